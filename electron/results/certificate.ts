import { needsOf } from '../../core/assess/conformity/spec.ts';
import { InputError } from '../../core/base/errors.ts';
import type { Lab } from '../lab/lab.ts';
import { rigCameras } from '../lab/rigs.ts';
import type { SessionFacts } from '../workers/export-tasks.ts';
import { ALIGNMENT } from './kinds/alignment.ts';
import { CALIBRATION } from './kinds/calibration.ts';
import { RIG } from './kinds/rig.ts';
import { SELFCAL } from './kinds/selfcal.ts';
import { sessionState } from './state.ts';

/**
 * What a session can certify. A result that is stale would misstate it, so it is refused, unless the optics were adjusted
 * since: then it is simply of the past. `resultId` chooses a calibration other than the newest.
 */
export function factsOfSession(lab: Lab, id: number, resultId?: number): SessionFacts {
  const { settings, simulated, results, cameraIds, job, spec, imageSize } = sessionState(lab, id);
  const { target, mixedSizes } = cameraIds.length > 0 ? rigCameras(lab, id)[0].inputs : lab.inputs(id);
  const adjustedAt = settings.adjustments.at(-1)?.at ?? '';
  const kind = cameraIds.length > 0 ? 'rig' : 'calibration';
  const fits = results[kind].filter(({ createdAt }) => createdAt > adjustedAt);
  const fit = fits.find((each) => each.id === resultId) ?? fits.at(0);
  // A check between two adjustments shows the optics neither as they came nor as they leave.
  const before = results.alignment.find(({ createdAt }) => createdAt <= (settings.adjustments.at(0)?.at ?? ''));
  const after = results.alignment.find(({ createdAt }) => createdAt > adjustedAt);
  const found = results.calibration.find(({ createdAt }) => createdAt <= (settings.adjustments.at(0)?.at ?? ''));
  // The verdict of this job is the newest sweep's, even if that gave no camera.
  const sweep = job === 'field' && (resultId === undefined || fit === fits.at(0)) ? results.selfcal.at(0) : undefined;
  const selfcal = sweep && lab.results.get(sweep.id, SELFCAL).data;
  if (selfcal && !selfcal.calibration) throw new InputError(`There is nothing to certify. ${selfcal.advice[0]}`);
  if ((sweep ?? fit)?.stale)
    throw new InputError('The calibration is stale: its views or settings have changed. Calibrate again.');
  if (after?.stale && needsOf(spec).includes('alignment'))
    throw new InputError('The alignment check is stale: its views or settings have changed. Check it again.');
  return {
    camera: settings.camera || settings.name,
    serial: settings.serial,
    operator: settings.operator,
    labName: settings.labName,
    notes: settings.notes,
    number: settings.certificateNumber,
    spec,
    imageSize,
    measuredAt: (fit ?? after ?? before)?.createdAt,
    target: target ?? settings.board,
    mixedSizes,
    squareMm: settings.squareMm,
    squareHeightMm: settings.squareHeightMm,
    ...(fit &&
      (kind === 'rig'
        ? { rig: lab.results.get(fit.id, RIG).data }
        : { calibration: lab.results.get(fit.id, CALIBRATION).data })),
    calibrationAsFound: found && lab.results.get(found.id, CALIBRATION).data,
    ...(selfcal?.calibration && {
      selfcal,
      calibration: { ...selfcal.calibration, focal: selfcal.focal ?? undefined },
    }),
    before: before && lab.results.get(before.id, ALIGNMENT).data,
    after: after && !after.stale ? lab.results.get(after.id, ALIGNMENT).data : undefined,
    adjustments: settings.adjustments,
    cautions: simulated ? ['Simulated. No real camera was measured.'] : [],
  };
}
