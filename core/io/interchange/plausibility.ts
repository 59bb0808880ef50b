// Signs that a file's numbers, though sound, do not belong together.
import { formatSize, imageCenter } from '../../base/image/image.ts';
import { formatPixel } from '../../base/text.ts';
import type { Camera } from '../../camera/models/camera.ts';

/** A lens is mounted within a few percent of the middle. A matrix for half the stated size is off by a quarter, and one for two thirds by a sixth. */
const OFF_CENTER_FRACTION = 0.15;

/** How far the centre lies from the picture's middle, as a fraction of the side along which that is furthest. */
export function offCenterFraction({ imageSize, parameters: { cx, cy } }: Camera): number {
  return Math.max(...imageCenter(imageSize).map((middle, axis) => Math.abs([cx, cy][axis] - middle) / imageSize[axis]));
}

export function centerWarnings(camera: Camera): string[] {
  if (offCenterFraction(camera) < OFF_CENTER_FRACTION) return [];
  const { cx, cy } = camera.parameters;
  return [
    `Its centre, ${formatPixel([cx, cy])}, is far from the middle of its ${formatSize(camera.imageSize)} picture. ` +
      'Unless the picture is cropped or the lens shifted, it was calibrated at another resolution or binning. Check its image size.',
  ];
}
