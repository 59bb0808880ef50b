import { inverseOfRadius } from './angle-polynomial.ts';
import { coefficients, minorCoefficients, type CameraModel } from './model.ts';

function radiusPolynomial([, , , , k1, k2, k3, k4]: Float64Array): number[] {
  return [0, 1, 0, k1, 0, k2, 0, k3, 0, k4];
}

/**
 * radius = θ + k1·θ³ + k2·θ⁵ + k3·θ⁷ + k4·θ⁹, for the angle θ from the axis. Valid while the radius grows.
 * Source: OpenCV's `cv::fisheye`, but θ comes from atan2, so it goes past 90°.
 */
export const kannalaBrandt: CameraModel<'kannala-brandt'> = {
  name: 'kannala-brandt',
  label: 'Kannala–Brandt',
  shape: [
    ...coefficients('k1'),
    ...minorCoefficients('fifthOrder', 'k2'),
    ...minorCoefficients('seventhOrder', 'k3'),
    ...minorCoefficients('ninthOrder', 'k4'),
  ],
  startingPoints: (focalPx) => [{ focalPx, shape: [0, 0, 0, 0] }],
  ...inverseOfRadius(radiusPolynomial),

  project(parameters, point, pixel, jacobians) {
    const fx = parameters[0],
      fy = parameters[1];
    const k1 = parameters[4],
      k2 = parameters[5],
      k3 = parameters[6],
      k4 = parameters[7];
    const x = point[0],
      y = point[1],
      z = point[2];
    const r = Math.sqrt(x * x + y * y);
    const onAxis = r <= 1e-12 * Math.abs(z);
    if (onAxis && !(z > 0)) return false;
    const cosine = onAxis ? 1 : x / r,
      sine = onAxis ? 0 : y / r;
    const theta = Math.atan2(r, z);
    const t2 = theta * theta;
    const radius = theta * (1 + t2 * (k1 + t2 * (k2 + t2 * (k3 + t2 * k4))));
    pixel[0] = fx * radius * cosine + parameters[2];
    pixel[1] = fy * radius * sine + parameters[3];
    if (!jacobians) return Number.isFinite(radius);

    const slope = (1 + t2 * (3 * k1 + t2 * (5 * k2 + t2 * (7 * k3 + t2 * 9 * k4)))) / (r * r + z * z);
    const along = slope * z;
    const across = onAxis ? along : radius / r;
    const { dPixelByPoint: byPoint, dPixelByParameters: d } = jacobians;
    byPoint[0] = fx * (along * cosine * cosine + across * sine * sine);
    byPoint[1] = fx * (along - across) * cosine * sine;
    byPoint[2] = -fx * slope * x;
    byPoint[3] = fy * (along - across) * cosine * sine;
    byPoint[4] = fy * (along * sine * sine + across * cosine * cosine);
    byPoint[5] = -fy * slope * y;
    d[0] = radius * cosine;
    d[9] = radius * sine;
    d[2] = d[11] = 1;
    for (let i = 4, power = theta * t2; i < 8; i++, power *= t2) {
      d[i] = fx * cosine * power;
      d[8 + i] = fy * sine * power;
    }
    return Number.isFinite(radius);
  },
};
