// The worker tasks for scenes with no target.
import type { Pose } from '../../core/base/geometry/pose.ts';
import { colorsAt, grayOf, rgbaOf, type Photo } from '../../core/base/image/photo.ts';
import type { Calibration } from '../../core/estimate/intrinsics/result.ts';
import type { Axes } from '../../core/estimate/selfcal/axes.ts';
import { Panorama } from '../../core/estimate/selfcal/panorama.ts';
import type { SimulatedCamera } from '../../core/simulate/cameras.ts';
import { SceneryRenderer } from '../../core/simulate/scenery.ts';
import type { Exposure } from '../../core/simulate/sensor.ts';
import type { Features } from '../../core/vision/features/describe.ts';
import { followPoints, type Followed, type FollowedPoint } from '../../core/vision/features/follow.ts';
import { choosePairs, type PhotoPair } from '../../core/vision/features/link.ts';
import { matchFeatures, type Match } from '../../core/vision/features/match.ts';
import { surveyPhoto, type PhotoSurvey } from '../../core/vision/rim/survey.ts';
import { describePhoto } from '../../core/workflows/runner.ts';
import { decodeAnyPhoto } from '../images/decode.ts';
import { encodeJpeg, encodePng, encodeThumbnail } from '../images/encode.ts';
import { releaseNativeCopies } from '../images/native-memory.ts';
import { rememberLast } from './remember-last.ts';

const sceneryFor = rememberLast((camera: SimulatedCamera) => new SceneryRenderer(camera));

export const sceneTasks = {
  async describe({ bytes }: { bytes: Uint8Array }): Promise<Features> {
    return describePhoto(await decodeAnyPhoto(bytes));
  },

  async survey({ bytes }: { bytes: Uint8Array }): Promise<PhotoSurvey> {
    return surveyPhoto(grayOf(await decodeAnyPhoto(bytes)));
  },

  choosePairs({ photos }: { photos: Features[] }): PhotoPair[] {
    return choosePairs(photos);
  },

  match({ first, second }: { first: Features; second: Features }): Match[] {
    return matchFeatures(first, second);
  },

  follow({
    previous,
    frame,
    followed,
  }: {
    previous: Photo | null;
    frame: Photo;
    followed: Followed;
  }): Promise<Followed> {
    return followPoints(previous && grayOf(previous), grayOf(frame), followed);
  },

  encodeKeyframe({ frame, points }: { frame: Photo; points: FollowedPoint[] }): {
    png: Uint8Array;
    thumbnail: Uint8Array;
    colors: Uint8Array;
  } {
    return {
      png: encodePng(rgbaOf(frame)),
      thumbnail: encodeThumbnail(frame),
      colors: colorsAt(
        frame,
        points.flatMap(({ pixel }) => pixel),
      ),
    };
  },

  /** A JPEG. */
  async panorama({
    calibration,
    axes,
    photos,
  }: {
    calibration: Calibration;
    axes: Axes;
    photos: { name: string; bytes: Uint8Array }[];
  }): Promise<Uint8Array<ArrayBuffer>> {
    const panorama = new Panorama(calibration, axes);
    for (const { name, bytes } of photos) {
      panorama.add(name, rgbaOf(await decodeAnyPhoto(bytes)));
      await releaseNativeCopies();
    }
    return encodeJpeg(panorama.image());
  },

  sceneryFrame({
    camera,
    cameraFromRoom,
    exposure,
  }: {
    camera: SimulatedCamera;
    cameraFromRoom: Pose;
    exposure: Exposure;
  }): Photo {
    const { width, height, data } = sceneryFor(camera).render(cameraFromRoom, exposure);
    return { width, height, channels: 4, samples: data, fullScale: 255 };
  },
};
