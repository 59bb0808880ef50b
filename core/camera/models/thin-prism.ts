import { difference, firstPositiveRoot, product } from '../../base/math/polynomial.ts';
import { coefficients, createJacobians, type CameraModel, type ProjectionJacobians } from './model.ts';
import { perspectiveThrough } from './perspective.ts';
import { PlaneDistortion, radialPolynomials } from './plane-distortion.ts';
import { rational } from './rational.ts';

const [S1, TAU_X, TAU_Y, SIZE] = [12, 16, 17, 18];

class PrismAndTilt extends PlaneDistortion {
  /** The rational model's parameters, with the identity for a camera matrix. */
  private readonly unit = Float64Array.from({ length: S1 }, (_, i) => Number(i < 2));
  private readonly distorted = new Float64Array(2);
  private readonly inner = createJacobians(rational);

  override toPixel(parameters: Float64Array, pixel: Float64Array, jacobians?: ProjectionJacobians): boolean {
    const { plane, unit, distorted, inner, dPixelByPlane } = this;
    for (let i = 4; i < S1; i++) unit[i] = parameters[i];
    if (!super.toPixel(unit, distorted, jacobians && inner)) return false;
    const r2 = plane[0] * plane[0] + plane[1] * plane[1];
    const x = distorted[0] + r2 * (parameters[S1] + r2 * parameters[S1 + 1]),
      y = distorted[1] + r2 * (parameters[S1 + 2] + r2 * parameters[S1 + 3]);
    const cosX = Math.cos(parameters[TAU_X]),
      sinX = Math.sin(parameters[TAU_X]),
      cosY = Math.cos(parameters[TAU_Y]),
      sinY = Math.sin(parameters[TAU_Y]);
    const w = sinY * x + cosY * (cosX - sinX * y);
    const tilted = [(cosX * x) / w, (cosY * y - sinX * sinY * x) / w];
    for (let row = 0; row < 2; row++) pixel[row] = parameters[row] * tilted[row] + parameters[2 + row];
    if (!jacobians) return w > 0;

    // The derivatives by x, y, τx and τy: of each row's numerator, and of w.
    const numeratorBy = [
      [cosX, 0, -sinX * x, 0],
      [-sinX * sinY, cosY, -cosX * sinY * x, -sinY * y - sinX * cosY * x],
    ];
    const wBy = [sinY, -cosY * sinX, -cosY * (sinX + cosX * y), cosY * x - sinY * (cosX - sinX * y)];
    const distortedByPlane = [...dPixelByPlane].map((value, i) => {
      const at = S1 + (i & 2);
      return value + 2 * plane[i & 1] * (parameters[at] + 2 * r2 * parameters[at + 1]);
    });
    for (let row = 0; row < 2; row++) {
      const [byX, byY, byTauX, byTauY] = numeratorBy[row].map(
        (value, i) => (parameters[row] * (value - tilted[row] * wBy[i])) / w,
      );
      for (let axis = 0; axis < 2; axis++)
        dPixelByPlane[2 * row + axis] = byX * distortedByPlane[axis] + byY * distortedByPlane[2 + axis];
      const d = jacobians.dPixelByParameters.subarray(SIZE * row);
      d[row] = tilted[row];
      d[2 + row] = 1;
      for (let i = 4; i < S1; i++) d[i] = byX * inner.dPixelByParameters[i] + byY * inner.dPixelByParameters[S1 + i];
      d.set([byX * r2, byX * r2 * r2, byY * r2, byY * r2 * r2, byTauX, byTauY], S1);
    }
    return w > 0;
  }

  override maxRadius(parameters: Float64Array): number {
    const [s1, s2, s3, s4, tauX, tauY] = parameters.subarray(S1);
    const unfolded = super.maxRadius(parameters, [0, 2 * Math.hypot(s1, s3), 0, 4 * Math.hypot(s2, s4)]);
    // Within that radius the other terms at most double the radial one, which so stays short of the tilt's horizon.
    const { numerator, denominator } = radialPolynomials(parameters.subarray(4, S1));
    const tangent = Math.tan(Math.acos(Math.cos(tauX) * Math.cos(tauY)));
    return firstPositiveRoot(difference(denominator, product([0, 2 * tangent], numerator)), unfolded);
  }
}

/**
 * The rational model, whose distorted point gains (s1·r² + s2·r⁴, s3·r² + s4·r⁴) and is then projected on to a sensor
 * tilted by tauX and tauY radians. It is only read from files.
 * Source: OpenCV's `calibrateCamera`, with `CALIB_THIN_PRISM_MODEL` and `CALIB_TILTED_MODEL`.
 */
export const thinPrism: CameraModel<'thin-prism'> = {
  name: 'thin-prism',
  label: 'Thin prism and tilt',
  shape: [
    ...rational.shape,
    ...coefficients('s1', 's2', 's3', 's4'),
    ...coefficients('tauX', 'tauY').map((parameter) => ({ ...parameter, lower: -1, upper: 1 })),
  ],
  startingPoints: (pixelsPerRadian) =>
    rational
      .startingPoints(pixelsPerRadian)
      .map(({ focalPx, shape }) => ({ focalPx, shape: [...shape, 0, 0, 0, 0, 0, 0] })),
  ...perspectiveThrough(new PrismAndTilt(8, SIZE)),
};
