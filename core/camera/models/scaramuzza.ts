import { evaluate, firstPositiveRoot } from '../../base/math/polynomial.ts';
import { coefficients, minorCoefficients, normalizeRay, type CameraModel } from './model.ts';

/** In focal lengths. A bound keeps the search for ρ finite. */
const MAX_RHO = 1e3;

// A solver projects thousands of points with one parameter vector, so the last root search is remembered.
const remembered = new Float64Array(4).fill(NaN);

/** Where the angle of the ray stops growing with ρ: the first root of g − ρ·g′. */
function maxRho(parameters: Float64Array): number {
  const a2 = parameters[4],
    a3 = parameters[5],
    a4 = parameters[6];
  if (a2 !== remembered[0] || a3 !== remembered[1] || a4 !== remembered[2]) {
    for (let i = 0; i < 3; i++) remembered[i] = parameters[4 + i];
    remembered[3] = firstPositiveRoot([1, 0, -a2, -2 * a3, -3 * a4], MAX_RHO);
  }
  return remembered[3];
}

/**
 * Scaramuzza's polynomial, with the radius in focal lengths. The pixel is (fx·(mx + skew·my) + cx, fy·my + cy), and its
 * ray is (mx, my, g(ρ)), where ρ = |m| and g = 1 + a2·ρ² + a3·ρ³ + a4·ρ⁴. Valid while the ray's angle grows with ρ.
 * Source: OCamCalib, to the fourth degree.
 */
export const scaramuzza: CameraModel<'scaramuzza'> = {
  name: 'scaramuzza',
  label: 'Scaramuzza',
  shape: [
    ...coefficients('a2'),
    ...minorCoefficients('fifthOrder', 'a3', 'a4'),
    ...minorCoefficients('tangential', 'skew'),
  ],
  startingPoints: (focalPx) => [{ focalPx, shape: [-0.25, 0, 0, 0] }],

  maxAngleRad(parameters) {
    const rho = maxRho(parameters);
    return Math.atan2(rho, evaluate([1, 0, parameters[4], parameters[5], parameters[6]], rho));
  },

  project(parameters, point, pixel, jacobians) {
    const fx = parameters[0],
      fy = parameters[1];
    const a2 = parameters[4],
      a3 = parameters[5],
      a4 = parameters[6],
      skew = parameters[7];
    const x = point[0],
      y = point[1],
      z = point[2];
    const r = Math.sqrt(x * x + y * y);
    let low = 0,
      high = maxRho(parameters);
    if (!(z * high > r * (1 + high * high * (a2 + high * (a3 + high * a4))))) return false;

    // Solve z·ρ = r·g(ρ) by Newton's method inside a bracket, from the stereographic radius.
    let rho = Math.min((2 * r) / (z + Math.sqrt(r * r + z * z)), 0.9 * high);
    let g = 1,
      gSlope = 0;
    for (let iteration = 0; iteration < 80; iteration++) {
      g = 1 + rho * rho * (a2 + rho * (a3 + rho * a4));
      gSlope = rho * (2 * a2 + rho * (3 * a3 + rho * 4 * a4));
      const error = z * rho - r * g;
      const step = error / (z - r * gSlope);
      if (Math.abs(step) <= 1e-14 * rho) break;
      if (error > 0) high = rho;
      else low = rho;
      rho -= step;
      if (!(rho > low && rho < high)) rho = high > 4 * low + 4 ? 2 * low + 1 : (low + high) / 2;
    }
    const cosine = r > 0 ? x / r : 1,
      sine = r > 0 ? y / r : 0;
    const skewed = cosine + skew * sine;
    pixel[0] = fx * rho * skewed + parameters[2];
    pixel[1] = fy * rho * sine + parameters[3];
    if (!jacobians) return true;

    const inverseSlope = 1 / (z - r * gSlope);
    const along = g * inverseSlope;
    const across = r > 0 ? rho / r : along;
    const mixed = (along - across) * cosine * sine;
    const myByY = along * sine * sine + across * cosine * cosine;
    const { dPixelByPoint: byPoint, dPixelByParameters: d } = jacobians;
    byPoint[0] = fx * (along * cosine * cosine + across * sine * sine + skew * mixed);
    byPoint[1] = fx * (mixed + skew * myByY);
    byPoint[2] = -fx * skewed * rho * inverseSlope;
    byPoint[3] = fy * mixed;
    byPoint[4] = fy * myByY;
    byPoint[5] = -fy * sine * rho * inverseSlope;
    d[0] = rho * skewed;
    d[9] = rho * sine;
    d[2] = d[11] = 1;
    for (let i = 4, rhoByA = r * rho * rho * inverseSlope; i < 7; i++, rhoByA *= rho) {
      d[i] = fx * skewed * rhoByA;
      d[8 + i] = fy * sine * rhoByA;
    }
    d[7] = fx * rho * sine;
    return true;
  },

  unprojector(parameters) {
    const [fx, fy, cx, cy, a2, a3, a4, skew] = parameters;
    const limit = maxRho(parameters);
    return (pixel, ray) => {
      ray[1] = (pixel[1] - cy) / fy;
      ray[0] = (pixel[0] - cx) / fx - skew * ray[1];
      const rho = Math.sqrt(ray[0] * ray[0] + ray[1] * ray[1]);
      ray[2] = 1 + rho * rho * (a2 + rho * (a3 + rho * a4));
      return rho < limit && normalizeRay(ray);
    };
  },
};
