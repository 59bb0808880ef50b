import { coefficients, minorCoefficients, type CameraModel } from './model.ts';
import { perspectiveThrough } from './perspective.ts';
import { pinhole } from './pinhole.ts';
import { PlaneDistortion } from './plane-distortion.ts';

/**
 * The pinhole, with the radial factor (1 + k1·r² + k2·r⁴ + k3·r⁶) / (1 + k4·r² + k5·r⁴ + k6·r⁶).
 * Valid in front of the camera, out to the first fold or pole.
 * Source: OpenCV's `calibrateCamera`, with `CALIB_RATIONAL_MODEL`.
 */
export const rational: CameraModel<'rational'> = {
  name: 'rational',
  label: 'Rational',
  shape: [
    ...pinhole.shape,
    ...coefficients('k4'),
    ...minorCoefficients('fifthOrder', 'k5'),
    ...minorCoefficients('seventhOrder', 'k6'),
  ],
  // A factor common to numerator and denominator cancels, so the fit has many minima; start in several of them.
  startingPoints: (focalPx) => [
    { focalPx, shape: [0, 0, 0, 0, 0, 0, 0, 0] },
    { focalPx, shape: [0.7, 0.06, 0, 0, 0, 1.05, 0.22, 0.005] },
    { focalPx, shape: [10, 10, 0, 0, 0, 10, 10, 0] },
    { focalPx, shape: [-4, 16, 0, 0, 0, -4, 16, 0] },
  ],
  ...perspectiveThrough(new PlaneDistortion(8)),
};
