import { coefficients, minorCoefficients, normalizeRay, type CameraModel } from './model.ts';
import { PlaneDistortion } from './plane-distortion.ts';

const XI = 8;
const distortion = new PlaneDistortion(4);
const { plane, dPixelByPlane } = distortion;

/** The z of the unit ray that lands at a squared radius on the plane; NaN beyond the rim. */
function rayZ(xi: number, radiusSquared: number): number {
  return (xi + Math.sqrt(1 + (1 - xi * xi) * radiusSquared)) / (1 + radiusSquared) - xi;
}

// Undistorted, the plane's radius is (θ + a·θ³ + b·θ⁵ + …) / s, where s = 1 + ξ.
function cubicTerm(s: number): number {
  return 1 / (2 * s) - 1 / 6;
}

function quinticTerm(s: number): number {
  return 1 / 120 - 1 / (8 * s) + 1 / (4 * s * s);
}

/** The focal lengths and the tangential terms. */
function rescale(values: Float64Array, factor: number): void {
  for (let i = 0; i < 2; i++) {
    values[i] *= factor;
    values[6 + i] *= factor;
  }
}

/** The radius is F·(θ + A·θ³ + B·θ⁵ + …). The views fix F, A and B closely, and ξ hardly at all. */
function intoChart(values: Float64Array): void {
  const s = 1 + values[XI];
  values[4] /= s * s;
  values[5] = quinticTerm(s) + 3 * cubicTerm(s) * values[4] + values[5] / (s * s * s * s);
  values[4] += cubicTerm(s);
  rescale(values, 1 / s);
}

function backFromChart(values: Float64Array): void {
  const s = 1 + values[XI];
  values[4] -= cubicTerm(s);
  values[5] = (values[5] - quinticTerm(s) - 3 * cubicTerm(s) * values[4]) * s * s * s * s;
  values[4] *= s * s;
  rescale(values, s);
}

/**
 * Mei's unified model, for catadioptric cameras and fisheyes: the plane point is (x, y) / (z + ξ·|p|), then distorted.
 * Valid while cos θ > −min(ξ, 1/ξ) and the distortion does not fold.
 * Source: OpenCV's `cv::omnidir`, with no skew.
 */
export const mei: CameraModel<'mei'> = {
  name: 'mei',
  label: 'Mei (unified)',
  shape: [
    ...coefficients('k1'),
    ...minorCoefficients('fifthOrder', 'k2'),
    ...minorCoefficients('tangential', 'p1', 'p2'),
    { name: 'xi', neutral: 0, lower: 0, upper: 20 },
  ],
  startingPoints: (pixelsPerRadian) =>
    [1, 2, 0.2].map((xi) => ({ focalPx: pixelsPerRadian * (1 + xi), shape: [0, 0, 0, 0, xi] })),

  chart: { into: intoChart, back: backFromChart },

  maxAngleRad(parameters) {
    const xi = parameters[XI];
    const foldZ = rayZ(xi, distortion.maxRadius(parameters) ** 2);
    return Math.acos(Number.isNaN(foldZ) ? -1 / xi : foldZ);
  },

  project(parameters, point, pixel, jacobians) {
    const xi = parameters[XI];
    const x = point[0],
      y = point[1],
      z = point[2];
    const length = Math.sqrt(x * x + y * y + z * z);
    const depth = z + xi * length;
    if (!(depth > 0)) return false;
    const inverseDepth = 1 / depth;
    plane[0] = x * inverseDepth;
    plane[1] = y * inverseDepth;
    if (!distortion.toPixel(parameters, pixel, jacobians)) return false;
    if (!jacobians) return true;

    const { dPixelByPoint, dPixelByParameters } = jacobians;
    const xiPerLength = xi / length;
    for (let row = 0; row < 2; row++) {
      const byX = dPixelByPlane[2 * row] * inverseDepth,
        byY = dPixelByPlane[2 * row + 1] * inverseDepth;
      const byDepth = -(byX * plane[0] + byY * plane[1]);
      dPixelByPoint[3 * row] = byX + byDepth * xiPerLength * x;
      dPixelByPoint[3 * row + 1] = byY + byDepth * xiPerLength * y;
      dPixelByPoint[3 * row + 2] = byDepth * (1 + xiPerLength * z);
      dPixelByParameters[9 * row + XI] = byDepth * length;
    }
    return true;
  },

  unprojector(parameters) {
    const xi = parameters[XI];
    const maxRadius = distortion.maxRadius(parameters);
    return (pixel, ray) => {
      if (!distortion.fromPixel(parameters, pixel, maxRadius)) return false;
      ray[2] = rayZ(xi, plane[0] * plane[0] + plane[1] * plane[1]);
      ray[0] = plane[0] * (ray[2] + xi);
      ray[1] = plane[1] * (ray[2] + xi);
      return normalizeRay(ray);
    };
  },
};
