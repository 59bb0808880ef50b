import { derivative, evaluate } from '../../base/math/polynomial.ts';
import { inverseOfRadius } from './angle-polynomial.ts';
import { coefficients, type CameraModel } from './model.ts';

const SIZE = 7;

function radiusPolynomial([, , , , k2, k3, k4]: Float64Array): number[] {
  return [0, 1, k2, k3, k4];
}

/**
 * radius = θ + k2·θ² + k3·θ³ + k4·θ⁴, for the angle θ from the axis. Valid while the radius grows. It is only read from
 * files, since no other model has its even powers.
 * Source: WoodScape's `radial_poly`, whose coefficients are these times fx.
 */
export const radialPolynomial: CameraModel<'radial-polynomial'> = {
  name: 'radial-polynomial',
  label: 'Radial polynomial',
  shape: coefficients('k2', 'k3', 'k4'),
  startingPoints: (focalPx) => [{ focalPx, shape: [0, 0, 0] }],
  ...inverseOfRadius(radiusPolynomial),

  project(parameters, point, pixel, jacobians) {
    const [r, z] = [Math.hypot(point[0], point[1]), point[2]];
    const onAxis = r <= 1e-12 * Math.abs(z);
    if (onAxis && !(z > 0)) return false;
    const [polynomial, theta] = [radiusPolynomial(parameters), Math.atan2(r, z)];
    const [radius, outward] = [evaluate(polynomial, theta), onAxis ? [1, 0] : [point[0] / r, point[1] / r]];
    for (let row = 0; row < 2; row++) pixel[row] = parameters[row] * radius * outward[row] + parameters[2 + row];
    if (!jacobians) return Number.isFinite(radius);

    const slope = evaluate(derivative(polynomial), theta) / (r * r + z * z);
    const across = onAxis ? slope * z : radius / r;
    for (let row = 0; row < 2; row++) {
      const [focal, d] = [parameters[row], jacobians.dPixelByParameters.subarray(SIZE * row)];
      for (let axis = 0; axis < 2; axis++)
        jacobians.dPixelByPoint[3 * row + axis] =
          focal * ((slope * z - across) * outward[row] * outward[axis] + (row === axis ? across : 0));
      jacobians.dPixelByPoint[3 * row + 2] = -focal * slope * point[row];
      d[row] = radius * outward[row];
      d[2 + row] = 1;
      for (let i = 4; i < SIZE; i++) d[i] = focal * outward[row] * theta ** (i - 2);
    }
    return Number.isFinite(radius);
  },
};
