// OpenCV's distortion of a normalised plane, shared by the pinhole, rational and Mei models:
//   x' = x·N/D + 2·p1·x·y + p2·(r² + 2x²)      N = 1 + k1·r² + k2·r⁴ + k3·r⁶
//   y' = y·N/D + p1·(r² + 2y²) + 2·p2·x·y      D = 1 + k4·r² + k5·r⁴ + k6·r⁶
// The coefficients follow fx, fy, cx, cy in the order k1 k2 p1 p2 [k3 [k4 k5 k6]].
import { derivative, difference, firstPositiveRoot, product, type Polynomial } from '../../base/math/polynomial.ts';
import type { ProjectionJacobians } from './model.ts';

/** Further out than this, a ray is within 0.006° of the plane's horizon. */
const MAX_PLANE_RADIUS = 1e4;

/** N and D as polynomials in r, from the coefficients. */
export function radialPolynomials([k1, k2, , , k3 = 0, k4 = 0, k5 = 0, k6 = 0]: Float64Array): {
  numerator: number[];
  denominator: number[];
} {
  return { numerator: [1, 0, k1, 0, k2, 0, k3], denominator: [1, 0, k4, 0, k5, 0, k6] };
}

export class PlaneDistortion {
  /** The undistorted point: the input of `toPixel` and the output of `fromPixel`. */
  readonly plane = new Float64Array(2);
  /** 2×2, row-major; written by `toPixel` together with the Jacobians. */
  readonly dPixelByPlane = new Float64Array(4);
  private readonly coefficientCount: number;
  private readonly trialPixel = new Float64Array(2);
  private readonly trialJacobians: ProjectionJacobians;

  /** Of 4, 5 or 8 coefficients. A subclass with more terms gives its count of parameters. */
  constructor(coefficientCount: number, parameterCount = 4 + coefficientCount) {
    this.trialJacobians = {
      dPixelByPoint: new Float64Array(6),
      dPixelByParameters: new Float64Array(2 * parameterCount),
      touched: new Int32Array(0),
    };
    this.coefficientCount = coefficientCount;
  }

  toPixel(parameters: Float64Array, pixel: Float64Array, jacobians?: ProjectionJacobians): boolean {
    const count = this.coefficientCount;
    const fx = parameters[0],
      fy = parameters[1];
    const k1 = parameters[4],
      k2 = parameters[5],
      p1 = parameters[6],
      p2 = parameters[7];
    const k3 = count > 4 ? parameters[8] : 0;
    const k4 = count > 5 ? parameters[9] : 0;
    const k5 = count > 5 ? parameters[10] : 0;
    const k6 = count > 5 ? parameters[11] : 0;
    const x = this.plane[0],
      y = this.plane[1];
    const r2 = x * x + y * y;
    const inverseD = 1 / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
    const gain = (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) * inverseD;
    const distortedX = x * gain + 2 * p1 * x * y + p2 * (r2 + 2 * x * x);
    const distortedY = y * gain + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y;
    pixel[0] = fx * distortedX + parameters[2];
    pixel[1] = fy * distortedY + parameters[3];
    if (!jacobians) return Number.isFinite(gain);

    const dGainByR2 = (k1 + r2 * (2 * k2 + 3 * k3 * r2) - gain * (k4 + r2 * (2 * k5 + 3 * k6 * r2))) * inverseD;
    const mixed = 2 * (x * y * dGainByR2 + p1 * x + p2 * y);
    const byPlane = this.dPixelByPlane;
    byPlane[0] = fx * (gain + 2 * x * x * dGainByR2 + 2 * p1 * y + 6 * p2 * x);
    byPlane[1] = fx * mixed;
    byPlane[2] = fy * mixed;
    byPlane[3] = fy * (gain + 2 * y * y * dGainByR2 + 6 * p1 * y + 2 * p2 * x);

    const d = jacobians.dPixelByParameters;
    const v = d.length >> 1;
    const uByK1 = fx * x * r2 * inverseD,
      vByK1 = fy * y * r2 * inverseD;
    d[0] = distortedX;
    d[v + 1] = distortedY;
    d[2] = d[v + 3] = 1;
    d[4] = uByK1;
    d[v + 4] = vByK1;
    d[5] = uByK1 * r2;
    d[v + 5] = vByK1 * r2;
    d[6] = fx * 2 * x * y;
    d[v + 6] = fy * (r2 + 2 * y * y);
    d[7] = fx * (r2 + 2 * x * x);
    d[v + 7] = fy * 2 * x * y;
    if (count > 4) {
      d[8] = uByK1 * r2 * r2;
      d[v + 8] = vByK1 * r2 * r2;
    }
    for (let i = 9, factor = -gain; i < 4 + count; i++, factor *= r2) {
      d[i] = uByK1 * factor;
      d[v + i] = vByK1 * factor;
    }
    return Number.isFinite(gain);
  }

  /**
   * The radius within which the distortion is one to one. Its Jacobian is symmetric, and the tangential terms move
   * the eigenvalues by at most 6·|p|·r, so it is enough that the radial slope and gain both exceed that.
   * `moreMargin` bounds likewise what a subclass's terms do.
   */
  maxRadius(parameters: Float64Array, moreMargin: Polynomial = []): number {
    const { numerator, denominator } = radialPolynomials(parameters.subarray(4, 4 + this.coefficientCount));
    const radius = [0, ...numerator];
    const tangential = [0, 6 * Math.hypot(parameters[6], parameters[7])];
    const margin = product(
      difference(
        tangential,
        moreMargin.map((term) => -term),
      ),
      denominator,
    );
    const slope = difference(product(derivative(radius), denominator), product(radius, derivative(denominator)));
    const limits = [denominator, difference(numerator, margin), difference(slope, product(margin, denominator))];
    return limits.reduce((limit, polynomial) => firstPositiveRoot(polynomial, limit), MAX_PLANE_RADIUS);
  }

  /** Newton's method from the centre, with steps halved until they stay within `maxRadius` and come closer. */
  fromPixel(parameters: Float64Array, pixel: Float64Array, maxRadius: number): boolean {
    const { plane, trialPixel, dPixelByPlane: j } = this;
    let x = 0,
      y = 0;
    let stepX = (pixel[0] - parameters[2]) / parameters[0];
    let stepY = (pixel[1] - parameters[3]) / parameters[1];
    let bestSquared = Infinity;
    for (let trial = 0; trial < 150 && bestSquared > 1e-22; trial++) {
      plane[0] = x + stepX;
      plane[1] = y + stepY;
      if (plane[0] * plane[0] + plane[1] * plane[1] < maxRadius * maxRadius) {
        this.toPixel(parameters, trialPixel, this.trialJacobians);
        const errorU = pixel[0] - trialPixel[0],
          errorV = pixel[1] - trialPixel[1];
        const squared = errorU * errorU + errorV * errorV;
        if (squared < bestSquared) {
          const inverseDeterminant = 1 / (j[0] * j[3] - j[1] * j[2]);
          bestSquared = squared;
          x = plane[0];
          y = plane[1];
          stepX = (j[3] * errorU - j[1] * errorV) * inverseDeterminant;
          stepY = (j[0] * errorV - j[2] * errorU) * inverseDeterminant;
          continue;
        }
        if (bestSquared < 1e-16) break;
      }
      stepX /= 2;
      stepY /= 2;
    }
    plane[0] = x;
    plane[1] = y;
    return bestSquared < 1e-12;
  }
}
