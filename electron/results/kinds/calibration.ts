import type { GuidedCalibration } from '../../../core/assess/guidance/guidance.ts';
import type { Lab } from '../../lab/lab.ts';
import { noBoardYet, sessionObservations, withRims } from '../../lab/observations.ts';
import { boardSha256, selfcalSha256, type ViewDigest } from './hashes.ts';
import { resultKind, type Snapshot } from './kind.ts';

export function calibrationSha256(
  { inputs, settings }: Pick<Snapshot, 'inputs' | 'settings'>,
  digest?: ViewDigest,
): string {
  const { model, fix, plain, fieldRadii, pixelSizeUm } = settings;
  // Without a pixel size, the hash is the one that older results hold.
  return boardSha256(inputs, [{ model, fix, plain }, fieldRadii, ...(pixelSizeUm ? [pixelSizeUm] : [])], digest);
}

export const CALIBRATION = resultKind({
  name: 'calibration',
  async solve({ lab, inputs, settings }, context) {
    if (inputs.usable.length === 0) throw noBoardYet(settings);
    const observations = await withRims(lab, inputs, sessionObservations(inputs, settings), context.signal);
    const { model, fix, plain, fieldRadii } = settings;
    return lab.pool.call('calibrateIntrinsics', [observations, { model, fix, plain, fieldRadii }], context);
  },
  hashesOf: (session, digest) => [calibrationSha256(session, digest), selfcalSha256(session.inputs, session.settings)],
  headlineOf({ model, rms, trust, viewsUsed, selfCalibrated }: GuidedCalibration) {
    return { model, rms, trust, viewsUsed, selfCalibrated };
  },
  lists: ['views', 'covariance', 'models', 'warnings'],
  camerasIn: (calibration) => [calibration],
});

/** Of those that are determined. */
export function newestCalibrationId(lab: Lab, sessionId: number): number | undefined {
  return lab.results.list(sessionId, CALIBRATION).find(({ headline }) => headline.trust !== 'undetermined')?.id;
}
