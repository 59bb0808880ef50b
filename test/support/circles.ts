// Any target through the simulated 200° fisheye, from its pictures to the camera's true error.
import { distancePx } from '../../core/base/geometry/vector.ts';
import { Random } from '../../core/base/math/random.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { randomPoses } from '../../core/simulate/views.ts';
import { parseTarget } from '../../core/targets/target.ts';
import { detectorFor } from '../../core/vision/detect/find-target.ts';
import { observationsOf } from '../../core/workflows/observations.ts';
import { boardOf } from './coded.ts';
import { trueErrorPx } from './true-error.ts';

export async function viewsOf(images, target) {
  const find = await detectorFor(target);
  const detections = images.map((image, i) => ({
    name: String(i),
    imageSize: [image.width, image.height],
    error: null,
    ...find(image),
  }));
  return observationsOf(detections, { target, squareMm: 30 });
}

/** From ten views, over the field out to about 95°. `renderer` is the fisheye's. */
export async function fisheyeErrorPx(renderer, text, seed) {
  const [camera, board] = [SIMULATED_CAMERAS.fisheye, boardOf(parseTarget(text))];
  const lens = lensOf(camera);
  const truth = Array.from({ length: 32 * 27 }, (_, i) => [30 * (i % 32), 30 * Math.floor(i / 32)])
    .filter((pixel) => distancePx(pixel, [476, 402]) < 380)
    .map((pixel) => ({ pixel, ray: lens.unproject(pixel) }));
  const images = randomPoses(camera, board, 10, new Random(seed)).map((pose, i) =>
    renderer.render(board, pose, { seed: i }),
  );
  const { views } = await viewsOf(images, board.target);
  return trueErrorPx(calibrate(views, camera.imageSize, { model: camera.model }), truth);
}
