import { naming } from '../../../core/base/errors.ts';
import { checkParameters } from '../../../core/io/files/camera-schema.ts';
import type { RigObservations } from '../../../core/workflows/extrinsics.ts';
import type { Lab } from '../../lab/lab.ts';
import { ASK_FOR_SQUARE, noBoardYet, sessionObservations, withRims } from '../../lab/observations.ts';
import type { CameraSession } from '../../lab/rigs.ts';
import { sha256 } from '../../store/views.ts';
import { calibrationSha256 } from './calibration.ts';
import { resultKind } from './kind.ts';

const WORDING = {
  askForSeparateBoards: 'turn on “Each camera has its own board”',
  askForOrder: 'set “Pair pictures” to “In order”',
  askForTarget: 'choose it in Set up',
};

async function observationsOf(
  lab: Lab,
  { settings, inputs }: CameraSession,
  signal: AbortSignal,
): Promise<RigObservations> {
  const { name, model, fix, fieldRadii } = settings;
  const intrinsics = settings.intrinsics?.camera;
  const observations = naming(name, () => {
    if (inputs.usable.length === 0) throw noBoardYet(settings);
    if (intrinsics) checkParameters(intrinsics);
    return sessionObservations(inputs, settings, intrinsics?.imageSize);
  });
  return { ...(await withRims(lab, inputs, observations, signal)), name, model, fix, fieldRadii, intrinsics };
}

/** A removed picture keeps its place in the order, or all after it would get the wrong partners. */
function withEveryPicture(observations: RigObservations, { inputs }: CameraSession): RigObservations {
  const entries = inputs.views.map(
    ({ name, reason }) =>
      observations.entries?.find((entry) => entry.name === name) ?? {
        name,
        reason: reason ?? 'It was removed.',
        skipped: false,
      },
  );
  return { ...observations, entries };
}

export const RIG = resultKind({
  name: 'rig',
  async solve({ lab, cameras, settings: { plain, separateBoards, pairing } }, context) {
    const options = { plain, separateBoards, pairing, askForSquare: ASK_FOR_SQUARE, wording: WORDING };
    const observations = await Promise.all(cameras.map((camera) => observationsOf(lab, camera, context.signal)));
    const listed = observations.map((own, i) => (pairing === 'order' ? withEveryPicture(own, cameras[i]) : own));
    return lab.pool.call('calibrateExtrinsics', [listed, options], context);
  },
  hashesOf({ cameras, settings: { plain, separateBoards, pairing } }, digest) {
    const each = cameras.map((camera) => [camera.settings.name, calibrationSha256(camera, digest)]);
    const known = cameras.map(({ settings }) => settings.intrinsics?.camera);
    // With none of these set, the hash is the one that older results hold.
    const more = separateBoards || pairing !== 'auto' || known.some(Boolean) ? [separateBoards, pairing, known] : [];
    return [sha256(JSON.stringify([each, plain, ...more]))];
  },
  headlineOf: ({ rms, trust }) => ({ rms, trust }),
  lists: ['cameras', 'baselines', 'frames', 'warnings'],
  camerasIn: ({ cameras }) => cameras,
});
