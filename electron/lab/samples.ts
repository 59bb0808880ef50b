// Sessions of simulated photos. Each is returned at once, and its photos follow.
import { compose } from '../../core/base/geometry/pose.ts';
import { Random } from '../../core/base/math/random.ts';
import {
  SIMULATED_BOARD,
  SIMULATED_CAMERAS,
  SIMULATED_LABELS,
  type SimulatedKind,
} from '../../core/simulate/cameras.ts';
import {
  rigPoses,
  seesBoard,
  SIMULATED_RIG_LABELS,
  SIMULATED_RIGS,
  type SimulatedRigKind,
} from '../../core/simulate/rigs.ts';
import { NORMAL_EXPOSURE } from '../../core/simulate/sensor.ts';
import { cameraFromRoom, SCENE_SAMPLES, type SceneSampleKind } from '../../core/simulate/stand.ts';
import { randomPoses } from '../../core/simulate/views.ts';
import { startDetection } from './detection.ts';
import type { Lab } from './lab.ts';
import { createRig } from './rigs.ts';

const SAMPLE_VIEWS = 12;
const SAMPLE_FRAMES_PER_CAMERA = 7;

interface SamplePhoto {
  sessionId: number;
  name: string;
  /** A PNG. */
  render(seed: number, signal: AbortSignal): Promise<Uint8Array>;
}

/** `ownerId` is the session that holds the job: for a rig's cameras, the rig. */
function startRendering(lab: Lab, ownerId: number, photos: readonly SamplePhoto[]): void {
  lab.jobs.start(ownerId, 'import', async ({ signal, onProgress }) => {
    let done = 0;
    await lab.pool.each(photos, async (photo, seed) => {
      lab.views.addPhoto(photo.sessionId, photo.name, await photo.render(seed, signal));
      startDetection(lab, photo.sessionId);
      onProgress(++done / photos.length);
    });
  });
}

export function createSample(lab: Lab, kind: SimulatedKind): number {
  const label = SIMULATED_LABELS[kind];
  const { size: board, squareMm } = SIMULATED_BOARD;
  const job = kind === 'mirror' ? 'mirror' : 'lens';
  const sessionId = lab.sessions.create(
    { name: `${label} sample`, camera: `Simulated ${label.toLowerCase()}`, board, squareMm, job },
    true,
  );
  const camera = SIMULATED_CAMERAS[kind];
  const photos = randomPoses(camera, SIMULATED_BOARD, SAMPLE_VIEWS, new Random(1)).map(
    (cameraFromBoard, i): SamplePhoto => ({
      sessionId,
      name: `${kind}-${i + 1}.png`,
      render: (seed, signal) => lab.pool.run('simulatePhoto', { camera, cameraFromBoard, seed }, { signal }),
    }),
  );
  startRendering(lab, sessionId, photos);
  return sessionId;
}

export function createSceneSample(lab: Lab, kind: SceneSampleKind): number {
  const { label, stands } = SCENE_SAMPLES[kind];
  const camera = SIMULATED_CAMERAS.pinhole;
  const [name, { model, imageSize, parameters }] = ['Simulated pinhole', camera];
  const sessionId = lab.sessions.create(
    {
      name: `${label} sample`,
      camera: name,
      job: 'field',
      sceneCamera: kind === 'walk' ? { name, camera: { model, imageSize, parameters } } : null,
    },
    true,
  );
  const photos = stands.map((stand, i): SamplePhoto => ({
    sessionId,
    name: `${kind}-${i + 1}.png`,
    async render(seed, signal) {
      const view = { camera, cameraFromRoom: cameraFromRoom(camera, stand), exposure: { ...NORMAL_EXPOSURE, seed } };
      return lab.pool.run('encodeFrame', { frame: await lab.pool.run('sceneryFrame', view, { signal }) }, { signal });
    },
  }));
  startRendering(lab, sessionId, photos);
  return sessionId;
}

export function createSimulatedRig(lab: Lab, kind: SimulatedRigKind, suffix: string): number {
  const { size: board, squareMm } = SIMULATED_BOARD;
  const label = SIMULATED_RIG_LABELS[kind];
  const settings = { name: `${label} ${suffix}`, camera: `Simulated ${label.toLowerCase()}`, board, squareMm };
  return createRig(
    lab,
    settings,
    SIMULATED_RIGS[kind].map(({ name }) => name),
    true,
  );
}

export function createRigSample(lab: Lab, kind: SimulatedRigKind): number {
  const rigId = createSimulatedRig(lab, kind, 'sample');
  const [cameras, sessions] = [SIMULATED_RIGS[kind], lab.sessions.camerasOf(rigId)];
  const poses = rigPoses(cameras, SIMULATED_BOARD, SAMPLE_FRAMES_PER_CAMERA * cameras.length, new Random(1));
  const photos = cameras.flatMap((camera, i) =>
    poses.flatMap((rigFromBoard, frame): SamplePhoto | [] => {
      if (!seesBoard(camera, SIMULATED_BOARD, rigFromBoard)) return [];
      const cameraFromBoard = compose(camera.cameraFromRig, rigFromBoard);
      return {
        sessionId: sessions[i].id,
        name: `${camera.name}-${frame + 1}.png`,
        render: (seed, signal) => lab.pool.run('simulatePhoto', { camera, cameraFromBoard, seed }, { signal }),
      };
    }),
  );
  startRendering(lab, rigId, photos);
  return rigId;
}
