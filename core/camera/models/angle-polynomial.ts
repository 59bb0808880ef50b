// What the models share whose radius is a polynomial in the angle from the axis.
import { derivative, evaluate, firstPositiveRoot, type Polynomial } from '../../base/math/polynomial.ts';
import type { CameraModel } from './model.ts';

/** The domain reaches as far as the radius grows. */
export function inverseOfRadius(
  radiusPolynomial: (parameters: Float64Array) => Polynomial,
): Pick<CameraModel, 'maxAngleRad' | 'unprojector'> {
  const maxAngleRad = (parameters: Float64Array): number =>
    firstPositiveRoot(derivative(radiusPolynomial(parameters)), Math.PI);
  return {
    maxAngleRad,

    unprojector(parameters) {
      const polynomial = radiusPolynomial(parameters);
      const slope = derivative(polynomial);
      const limitRad = maxAngleRad(parameters);
      const maxRadius = evaluate(polynomial, limitRad);
      return (pixel, ray) => {
        const x = (pixel[0] - parameters[2]) / parameters[0],
          y = (pixel[1] - parameters[3]) / parameters[1];
        const radius = Math.sqrt(x * x + y * y);
        if (!(radius < maxRadius)) return false;
        // Newton's method, kept inside a bracket because the slope vanishes at the rim.
        let low = 0,
          high = limitRad;
        let theta = Math.min(radius, 0.9 * limitRad);
        for (let iteration = 0; iteration < 60; iteration++) {
          const error = evaluate(polynomial, theta) - radius;
          if (Math.abs(error) < 1e-14) break;
          if (error > 0) high = theta;
          else low = theta;
          theta -= error / evaluate(slope, theta);
          if (!(theta > low && theta < high)) theta = (low + high) / 2;
        }
        const gain = radius > 0 ? Math.sin(theta) / radius : 0;
        ray[0] = x * gain;
        ray[1] = y * gain;
        ray[2] = Math.cos(theta);
        return true;
      };
    },
  };
}
