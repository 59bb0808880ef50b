import type { SelfCalibration } from '../../../core/estimate/selfcal/result.ts';
import { stage } from '../../lab/job-list.ts';
import { MATCHING_FRACTION, sessionCorrespondences } from '../../lab/scene-views.ts';
import { CALIBRATION } from './calibration.ts';
import { selfcalSha256 } from './hashes.ts';
import { resultKind } from './kind.ts';

export const SELFCAL = resultKind({
  name: 'selfcal',
  async solve({ lab, inputs, settings: { motion, model, exif } }, context): Promise<SelfCalibration> {
    const matched = await sessionCorrespondences(lab, inputs, stage(context, 0, MATCHING_FRACTION));
    return lab.pool.call('autocalibrate', [matched, { motion, model, exif }], stage(context, MATCHING_FRACTION, 1));
  },
  hashesOf: ({ inputs, settings }) => [selfcalSha256(inputs, settings)],
  onStored({ calibration }, store) {
    if (calibration) store(CALIBRATION, calibration);
  },
  headlineOf: ({ status, focal }) => ({ status, focal }),
  lists: ['assumed', 'advice'],
});
