// Benches with known faults. The faults are written out here, apart from the product's own terms for them.
import { transform } from '../../core/base/geometry/pose.ts';
import { matrixFromRotationVector, rotate } from '../../core/base/geometry/rotation.ts';
import { normalize, scale } from '../../core/base/geometry/vector.ts';
import { Random } from '../../core/base/math/random.ts';
import { cameraOf, lensOf } from '../../core/camera/models/camera.ts';
import { randomPoses } from '../../core/simulate/views.ts';
import { boardCorners, placeBoard } from '../../core/targets/placement.ts';
import { LENS as MIRROR_LENS, throughMirror } from './traced.ts';

const SIZE = [1280, 1024];
export const BOARD = { size: [9, 6], squareMm: 30 };
export const LENS = { ...cameraOf('pinhole', SIZE, [940, 940, 635.2, 516.1, -0.14, 0.04]), fieldDeg: [0, 60] };
export const FISHEYE = {
  ...cameraOf('kannala-brandt', SIZE, [320, 320, 644.1, 508.3, -0.02, 0.003]),
  fieldDeg: [0, 92],
};
const FAR_MM = 1e7;

/** Where each corner truly is. Heights are toward the camera, which stands on the side of negative z. */
export function printBoard(board, { stretch = 0, shear = 0, bowMm = 0, twistMm = 0, printErrorMm = 0 }, random) {
  const [width, height] = board.size.map((count) => (count - 1) * board.squareMm);
  return boardCorners(board).map(([x, y]) => {
    const [s, t] = [(2 * x) / width - 1, (2 * y) / height - 1];
    const [dx, dy] = [0, 1].map(() => printErrorMm * random.gaussian());
    return [x + shear * y + dx, y * (1 + stretch) + dy, -bowMm * (1 - s * s) - twistMm * s * t];
  });
}

/** The pixel of a point, for a lens whose pupil moves and whose picture has ripples. */
export function opticsOf(camera, { pupilShiftMm = 0, ripplePx = 0 }) {
  const lens = lensOf(camera);
  return ([x, y, z]) => {
    let ahead = 0;
    for (let i = 0; pupilShiftMm && i < 12; i++) {
      const angle = Math.atan2(Math.hypot(x, y), z - ahead);
      ahead = (pupilShiftMm * (angle / Math.sin(angle) - 1)) / (Math.PI / 2 - 1);
    }
    const [u, v] = lens.project([x, y, z - ahead]);
    return [u + ripplePx * Math.sin(u / 83) * Math.cos(v / 101), v + ripplePx * Math.sin(v / 76 + u / 230)];
  };
}

function film(pixelOf, imageSize, poses, faults, random) {
  const { board = BOARD, noisePx = 0.1, readoutRad = 0, flexMm = 0, edit = (pixel) => pixel, renumber } = faults;
  const [drawn, printed] = [boardCorners(board), faults.printed ?? printBoard(board, faults, random)];
  const truth = [];
  const views = poses.map((pose, view) => {
    const spin = [0, 1, 2].map(() => readoutRad * random.gaussian());
    const flexed = printBoard(
      board,
      { bowMm: flexMm * random.gaussian(), twistMm: flexMm * random.gaussian() },
      random,
    );
    const pixels = printed.flatMap(([x, y, z], corner) => {
      const point = transform(pose, [x, y, z + flexed[corner][2]]);
      const ray = normalize(point);
      if (corner % 4 === 0) truth.push({ ray, pixel: pixelOf(scale(ray, FAR_MM)) });
      const time = pixelOf(point)[1] / imageSize[1] - 0.5;
      return edit(pixelOf(rotate(matrixFromRotationVector(scale(spin, time)), point)), view);
    });
    return {
      name: `view-${view}`,
      pointNames: drawn.map((_, corner) => String(corner)),
      pixels: Float64Array.from(pixels, (value) => value + noisePx * random.gaussian()),
      targetPoints: Float64Array.from(drawn.flatMap((corner) => renumber?.(corner, view) ?? corner)),
    };
  });
  return { views, imageSize, truth, printed };
}

/** `truth` has far rays where the corners were. `seenDeg` keeps the boards to the middle of the picture. */
export function benchOf(camera, seed, faults = {}) {
  const random = new Random(seed);
  const { count = 16, board = BOARD, seenDeg = camera.fieldDeg[1] } = faults;
  const poses = faults.poses ?? randomPoses({ ...camera, fieldDeg: [0, seenDeg] }, board, count, random);
  return { ...film(opticsOf(camera, faults), camera.imageSize, poses, faults, random), poses };
}

/** A ray-traced mirror, which has no single viewpoint unless it is a hyperbola in its place. */
export function mirrorBenchOf(shape, pose, seed, count = 12) {
  const random = new Random(seed);
  const poses = Array.from({ length: count }, (_, view) =>
    placeBoard(BOARD, {
      offAxisRad: random.uniform(1.85, 2.35),
      azimuthRad: (2 * Math.PI * view) / count,
      distanceMm: random.uniform(330, 480),
      tiltRad: random.uniform(0.2, 0.7),
      tiltAzimuthRad: random.uniform(0, 6),
      rollRad: random.uniform(0, 6),
    }),
  );
  return film(throughMirror(shape, pose), MIRROR_LENS.imageSize, poses, {}, random);
}

/** Far rays over the whole picture. */
export function wholePicture(camera) {
  const lens = lensOf(camera);
  return Array.from({ length: 15 * 12 }, (_, i) => {
    const pixel = [(((i % 15) + 0.5) * SIZE[0]) / 15, ((Math.floor(i / 15) + 0.5) * SIZE[1]) / 12];
    return { pixel, ray: lens.unproject(pixel) };
  });
}

export const PAPER = { printErrorMm: 0.15, bowMm: 0.7, twistMm: 0.4 };
export const zoomed = (camera, factor) => (pixel) =>
  [camera.parameters.cx, camera.parameters.cy].map((center, axis) => center + factor * (pixel[axis] - center));
export const halfTurned = (pixel) => pixel.map((value, axis) => SIZE[axis] - 1 - value);
