// A camera that nobody has calibrated, from the one number that its maker states.
import { InputError } from '../base/errors.ts';
import { RADIANS_PER_DEGREE } from '../base/geometry/vector.ts';
import { imageCenter, type ImageSize } from '../base/image/image.ts';
import { cameraOf, type Camera } from './models/camera.ts';

/** The field of view is across the picture's width. */
export type TypedLens = { focalPx: number } | { fovDeg: number };

/** A wider lens is a fisheye, whose distortion no single number describes. */
const FOV_DEG = { least: 0.5, most: 130 };

export const TYPED_CAMERA_WARNING =
  'A typed lens is taken as centred and free of distortion. Any error in that, or in its focal length, bends the scene.';

export function typedCamera(imageSize: ImageSize, lens: TypedLens): Camera {
  const halfWidthPx = imageSize[0] / 2;
  const fovDeg = 'fovDeg' in lens ? lens.fovDeg : (2 * Math.atan(halfWidthPx / lens.focalPx)) / RADIANS_PER_DEGREE;
  if (!(fovDeg >= FOV_DEG.least && fovDeg <= FOV_DEG.most)) {
    const cause =
      'fovDeg' in lens
        ? ''
        : `A focal length of ${lens.focalPx} px gives a field of ${fovDeg.toFixed(1)}°. Give it in pixels, not millimetres. `;
    throw new InputError(
      `${cause}The field of view must lie from ${FOV_DEG.least}° to ${FOV_DEG.most}°. A fisheye needs a calibration.`,
    );
  }
  const focalPx = 'focalPx' in lens ? lens.focalPx : halfWidthPx / Math.tan((fovDeg * RADIANS_PER_DEGREE) / 2);
  return cameraOf('pinhole', imageSize, [focalPx, focalPx, ...imageCenter(imageSize)]);
}
