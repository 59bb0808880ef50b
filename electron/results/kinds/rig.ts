import { naming } from '../../../core/base/errors.ts';
import type { RigObservations } from '../../../core/workflows/extrinsics.ts';
import type { Lab } from '../../lab/lab.ts';
import { ASK_FOR_SQUARE, noBoardYet, sessionObservations, withRims } from '../../lab/observations.ts';
import type { CameraSession } from '../../lab/rigs.ts';
import { sha256 } from '../../store/views.ts';
import { calibrationSha256 } from './calibration.ts';
import { resultKind } from './kind.ts';

async function observationsOf(
  lab: Lab,
  { settings, inputs }: CameraSession,
  signal: AbortSignal,
): Promise<RigObservations> {
  const { name, model, fix, fieldRadii } = settings;
  const observations = naming(name, () => {
    if (inputs.usable.length === 0) throw noBoardYet(settings);
    return sessionObservations(inputs, settings);
  });
  return { ...(await withRims(lab, inputs, observations, signal)), name, model, fix, fieldRadii };
}

export const RIG = resultKind({
  name: 'rig',
  async solve({ lab, cameras, settings: { plain } }, context) {
    const options = { plain, askForSquare: ASK_FOR_SQUARE };
    const observations = await Promise.all(cameras.map((camera) => observationsOf(lab, camera, context.signal)));
    return lab.pool.call('calibrateExtrinsics', [observations, options], context);
  },
  hashesOf({ cameras, settings: { plain } }, digest) {
    const each = cameras.map((camera) => [camera.settings.name, calibrationSha256(camera, digest)]);
    return [sha256(JSON.stringify([each, plain]))];
  },
  headlineOf: ({ rms, trust }) => ({ rms, trust }),
  lists: ['cameras', 'baselines', 'frames', 'warnings'],
  camerasIn: ({ cameras }) => cameras,
});
