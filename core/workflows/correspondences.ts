// What the workflows that use no target start from.
import { InputError } from '../base/errors.ts';
import type { ImageSize } from '../base/image/image.ts';
import type { Camera } from '../camera/models/camera.ts';
import { sizeMismatch } from '../targets/detections.ts';
import { checkPointsFit } from '../targets/view.ts';
import { tracksOfViews, type StatedLens, type TrackedView, type TrackSet } from '../vision/features/tracks.ts';
import type { PictureFacts } from '../vision/rim/survey.ts';

export interface Correspondences {
  tracks: TrackSet;
  /** What the photos show of the camera itself, and what each one's EXIF says. */
  picture?: PictureFacts | null;
  statedLenses?: (StatedLens | null)[];
  warnings?: string[];
}

/** For points that are matched already: those of a tracks file, or those followed through a video. */
export function correspondencesOf(views: readonly TrackedView[], imageSize: ImageSize): Required<Correspondences> {
  checkPointsFit(views, imageSize);
  return { tracks: tracksOfViews(views, imageSize), picture: null, statedLenses: [], warnings: [] };
}

export function checkCameraFits({ viewNames, imageSize }: TrackSet, camera: Camera): void {
  const mismatch = sizeMismatch(imageSize, camera.imageSize, 'the calibration');
  if (viewNames.length > 0 && mismatch?.usable === false)
    throw new InputError(`These views do not suit the camera. Each view’s size is wrong: ${mismatch.message}`);
}
