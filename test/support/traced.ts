// Views through a displaced mirror, made without the product's ray tracer: by Fermat's principle, light reflects where
// its path from the lens to the point is stationary.
import { invert, transform } from '../../core/base/geometry/pose.ts';
import { matrixFromRotationVector } from '../../core/base/geometry/rotation.ts';
import { norm, normalize, subtract } from '../../core/base/geometry/vector.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { boardCorners, placeBoard } from '../../core/targets/placement.ts';

export const LENS = {
  model: 'pinhole',
  imageSize: [1200, 1000],
  parameters: { fx: 1150, fy: 1148, cx: 603, cy: 497, k1: -0.1, k2: 0, p1: 0, p2: 0, k3: 0 },
};
const BOARD = { size: [8, 6], squareMm: 40 };

export function hyperbola(a, b) {
  return {
    mirror: { shape: 'hyperbolic', a, b },
    height: (r2) => a * (Math.sqrt(1 + r2 / b ** 2) - 1),
    distance: a + Math.hypot(a, b),
  };
}

/** Each with the height of its surface above the vertex, and the vertex's distance from the lens. */
export const MIRRORS = {
  hyperbolic: hyperbola(30, 25),
  parabolic: { mirror: { shape: 'parabolic', focalLength: 12, distance: 80 }, height: (r2) => r2 / 48, distance: 80 },
  elliptic: {
    mirror: { shape: 'elliptic', a: 50, b: 36 },
    height: (r2) => 50 * (Math.sqrt(1 - r2 / 36 ** 2) - 1),
    distance: 50 + Math.sqrt(50 ** 2 - 36 ** 2),
  },
  spherical: {
    mirror: { shape: 'spherical', radius: 40, distance: 70 },
    height: (r2) => 40 - Math.sqrt(1600 - r2),
    distance: 70,
  },
};

function reflectionPoint(height, eye, target, side) {
  const surface = ([x, y]) => [x, y, height(x * x + y * y)];
  const slope = (at) => {
    const point = surface(at);
    const [a, b] = [eye, target].map((end) => normalize(subtract(point, end)));
    const r2 = at[0] ** 2 + at[1] ** 2;
    const rise = (height(r2 + 1e-3) - height(r2 - 1e-3)) / 1e-3;
    return [0, 1].map((axis) => a[axis] + b[axis] + (a[2] + b[2]) * rise * at[axis]);
  };
  let at = [0, 1].map((axis) => (side * 12 * target[axis]) / norm(target));
  for (let iteration = 0; iteration < 40; iteration++) {
    const [g, byX, byY] = [at, [at[0] + 1e-5, at[1]], [at[0], at[1] + 1e-5]].map(slope);
    const [a, c, b, d] = [...byX, ...byY].map((value, i) => (value - g[i % 2]) / 1e-5);
    const step = [(d * g[0] - b * g[1]) / (a * d - b * c), (a * g[1] - c * g[0]) / (a * d - b * c)];
    at = at.map((value, axis) => value - step[axis] / Math.max(1, Math.hypot(...step) / 3));
  }
  return surface(at);
}

/** Takes a point, in the lens's axes but from the mirror's nominal vertex, to its pixel. */
export function throughMirror(shape, { tiltDeg, offsetMm }, camera = LENS) {
  const { height, distance } = MIRRORS[shape] ?? shape;
  const turn = [...tiltDeg.map((angle) => (angle * Math.PI) / 180), 0];
  const lensFromMirror = {
    rotation: matrixFromRotationVector(turn),
    translation: [offsetMm[0], offsetMm[1], distance + offsetMm[2]],
  };
  const [mirrorFromLens, lens] = [invert(lensFromMirror), lensOf(camera)];
  return ([x, y, z]) => {
    const local = transform(mirrorFromLens, [x, y, z + distance]);
    const onMirror = reflectionPoint(height, mirrorFromLens.translation, local, shape === 'elliptic' ? -1 : 1);
    return lens.project(transform(lensFromMirror, onMirror));
  };
}

/** `shape` names one of the mirrors, or is another like them. The board bows toward the mirror along its length. */
export function tracedViews(shape, pose, count, noisePx, random, { lens = LENS, bowMm = 0 } = {}) {
  const pixelOf = throughMirror(shape, pose, lens);
  const corners = boardCorners(BOARD);
  const half = (BOARD.squareMm * (BOARD.size[0] - 1)) / 2;
  const bowed = corners.map(([x, y]) => [x, y, -bowMm * (1 - (x / half - 1) ** 2)]);
  return Array.from({ length: count }, (_, i) => {
    const placement = {
      offAxisRad: random.uniform(2, 2.2),
      azimuthRad: (2 * Math.PI * i) / count,
      distanceMm: 330,
      tiltRad: 0.4,
      tiltAzimuthRad: random.uniform(0, 6),
      rollRad: random.uniform(0, 6),
    };
    const pixels = bowed.flatMap((corner) => pixelOf(transform(placeBoard(BOARD, placement), corner)));
    return {
      name: `view-${i}`,
      pointNames: corners.map((_, k) => String(k)),
      pixels: Float64Array.from(pixels, (value) => value + noisePx * random.gaussian()),
      targetPoints: Float64Array.from(corners.flat()),
    };
  });
}
