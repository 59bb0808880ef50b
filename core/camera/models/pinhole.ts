import { coefficients, minorCoefficients, type CameraModel } from './model.ts';
import { perspectiveThrough } from './perspective.ts';
import { PlaneDistortion } from './plane-distortion.ts';

/**
 * The plane point (x, y) / z is scaled by 1 + k1·r² + k2·r⁴ + k3·r⁶ and gains the tangential terms of
 * plane-distortion.ts.
 * Valid in front of the camera, out to where the distortion folds.
 * Source: OpenCV's `calibrateCamera`, with five coefficients.
 */
export const pinhole: CameraModel<'pinhole'> = {
  name: 'pinhole',
  label: 'Pinhole',
  shape: [
    ...coefficients('k1'),
    ...minorCoefficients('fifthOrder', 'k2'),
    ...minorCoefficients('tangential', 'p1', 'p2'),
    ...minorCoefficients('seventhOrder', 'k3'),
  ],
  startingPoints: (focalPx) => [{ focalPx, shape: [0, 0, 0, 0, 0] }],
  ...perspectiveThrough(new PlaneDistortion(5)),
};
