import { diffCameras, type CameraDiff } from '../../core/compare/diff.ts';
import { verifyCamera, type Verification } from '../../core/compare/verify.ts';
import type { CameraFile } from '../../core/formats/camera-file.ts';
import type { ImageSize } from '../../core/image/image.ts';
import type { TargetView } from '../../core/targets/view.ts';

export const compareTasks = {
  diff({ first, second, tolerancePx }: { first: CameraFile; second: CameraFile; tolerancePx?: number }): CameraDiff {
    return diffCameras(first, second, tolerancePx);
  },

  verify({
    camera,
    views,
    imageSize,
  }: {
    camera: CameraFile;
    views: TargetView[];
    imageSize: ImageSize;
  }): Verification {
    return verifyCamera(camera, views, imageSize);
  },
};
