import { compose, invert } from '../../core/base/geometry/pose.ts';
import { matrixFromRotationVector, rotate, rotationAngleRad } from '../../core/base/geometry/rotation.ts';
import { norm, RADIANS_PER_DEGREE, subtract } from '../../core/base/geometry/vector.ts';
import { Random } from '../../core/base/math/random.ts';
import { lensFromRig } from '../../core/estimate/rig/result.ts';
import { SIMULATED_BOARD } from '../../core/simulate/cameras.ts';
import { rigPoses, seesBoard } from '../../core/simulate/rigs.ts';
import { observe } from '../../core/simulate/views.ts';
import { boardCorners, boardMiddle } from '../../core/targets/placement.ts';

/**
 * What `calibrateRig` takes, with each camera's true model. A camera has a view where it sees the whole board.
 * `disturb(cameraFromBoard, camera, frame)` may move the board for one camera alone. `points` are where the corners truly are.
 */
export function simulateRig(
  cameras,
  { frames = 16, board = SIMULATED_BOARD, noisePx = 0.1, seed = 1, disturb, points = boardCorners(board) } = {},
) {
  const random = new Random(seed);
  const poses = rigPoses(cameras, board, frames, random);
  return cameras.map((camera, index) => ({
    name: camera.name,
    imageSize: camera.imageSize,
    model: camera.model,
    views: poses.flatMap((rigFromBoard, frame) => {
      if (!seesBoard(camera, board, rigFromBoard)) return [];
      const pose = compose(camera.cameraFromRig, rigFromBoard);
      const noise = { px: noisePx, random };
      return [observe(camera, `${camera.name}_${frame}.png`, points, disturb?.(pose, index, frame) ?? pose, noise)];
    }),
  }));
}

/** The same pixels, with each point's place on the target changed. */
export function renumbered(view, change) {
  const places = view.pointNames.flatMap((_, i) => [...change(...view.targetPoints.slice(3 * i, 3 * i + 2)), 0]);
  return { ...view, targetPoints: Float64Array.from(places) };
}

/** The largest errors of any camera's orientation and position. */
export function poseErrors(rig, truth) {
  const errors = rig.cameras.map((camera, i) => {
    const rigFromTruth = invert(truth[i].cameraFromRig);
    return {
      deg: rotationAngleRad(compose(lensFromRig(camera), rigFromTruth).rotation) / RADIANS_PER_DEGREE,
      mm: norm(subtract(invert(lensFromRig(camera)).translation, rigFromTruth.translation)),
    };
  });
  return { deg: Math.max(...errors.map(({ deg }) => deg)), mm: Math.max(...errors.map(({ mm }) => mm)) };
}

/** How a rig moves between frames: a rotation vector in radians, and a travel in millimetres. */
const MOTIONS = {
  general: (wander) => [
    [wander(0.4), wander(0.4), wander(0.5)],
    [wander(70), wander(70), wander(70)],
  ],
  tripod: (wander) => [
    [wander(0.4), wander(0.4), wander(0.5)],
    [0, 0, 0],
  ],
  driving: (wander) => [
    [0, wander(0.6), 0],
    [wander(90), 0, wander(70)],
  ],
  turntable: (wander) => [
    [0, wander(0.6), 0],
    [0, 0, 0],
  ],
  gantry: (wander) => [
    [0, 0, 0],
    [wander(120), wander(120), wander(70)],
  ],
  rail: (wander) => [
    [0, 0, 0],
    [wander(120), 0, 0],
  ],
};

/**
 * Each camera has a fixed board of its own, `distanceMm` ahead of it when the rig is at rest, and squarely so unless
 * `askew`. `disturb(worldFromRig, camera, frame)` may move the rig for one camera alone.
 */
export function simulateSeparateRig(
  cameras,
  {
    frames = 12,
    motion = 'general',
    boards = [],
    distanceMm = 330,
    askew = true,
    noisePx = 0.1,
    seed = 1,
    disturb,
  } = {},
) {
  const random = new Random(seed);
  const wander = (reach) => random.uniform(-reach, reach);
  const poses = Array.from({ length: frames }, () => {
    const [turn, translation] = MOTIONS[motion](wander);
    return { rotation: matrixFromRotationVector(turn), translation };
  });
  return cameras.map((camera, index) => {
    const board = boards[index] ?? SIMULATED_BOARD;
    const rotation = matrixFromRotationVector(askew ? [wander(0.4), wander(0.4), wander(0.3)] : [0, 0, 0]);
    const ahead = [askew ? wander(50) : 0, askew ? wander(50) : 0, distanceMm];
    const atRest = { rotation, translation: subtract(ahead, rotate(rotation, boardMiddle(board))) };
    const worldFromBoard = compose(invert(camera.cameraFromRig), atRest);
    const views = poses.map((worldFromRig, frame) => {
      const rigFromWorld = invert(disturb?.(worldFromRig, index, frame) ?? worldFromRig);
      const pose = [camera.cameraFromRig, rigFromWorld, worldFromBoard].reduce(compose);
      return observe(camera, `${camera.name}_${frame}.png`, boardCorners(board), pose, { px: noisePx, random });
    });
    return { name: camera.name, imageSize: camera.imageSize, model: camera.model, views };
  });
}
