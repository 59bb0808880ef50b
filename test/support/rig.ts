import { compose, invert } from '../../core/base/geometry/pose.ts';
import { rotationAngleRad } from '../../core/base/geometry/rotation.ts';
import { norm, RADIANS_PER_DEGREE, subtract } from '../../core/base/geometry/vector.ts';
import { Random } from '../../core/base/math/random.ts';
import { lensFromRig } from '../../core/estimate/rig/result.ts';
import { SIMULATED_BOARD } from '../../core/simulate/cameras.ts';
import { rigPoses, seesBoard } from '../../core/simulate/rigs.ts';
import { observe } from '../../core/simulate/views.ts';
import { boardCorners } from '../../core/targets/placement.ts';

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
