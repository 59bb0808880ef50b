// The worker tasks that search a picture.
import { InputError, orFault } from '../../core/base/errors.ts';
import { createGray, type GrayImage, type ImageSize } from '../../core/base/image/image.ts';
import { grayOf, type Photo } from '../../core/base/image/photo.ts';
import type { CornerGrid } from '../../core/targets/grid.ts';
import type { Target } from '../../core/targets/registry.ts';
import { isClipped } from '../../core/vision/detect/corners/clipping.ts';
import { detectorFor } from '../../core/vision/detect/find-target.ts';
import { surveyTargets, type TargetSurvey } from '../../core/vision/detect/recognize.ts';
import { frameSplitEvidence, type SplitEvidence } from '../../core/vision/frame-split/evidence.ts';
import type { Ellipse } from '../../core/vision/rim/ellipse.ts';
import { findRings, findSharedRings, followRim } from '../../core/vision/rim/find-rim.ts';
import { reducePicture, type ReducedPicture } from '../../core/vision/rim/reduced-picture.ts';
import { type Ring } from '../../core/vision/rim/rings.ts';
import type { SearchedPhoto } from '../../core/workflows/runner.ts';
import { extrasOf, photoSearchFor, type WantedExtras } from '../../core/workflows/search-photo.ts';
import { decodeAnyPhoto } from '../images/decode.ts';
import { encodeThumbnail } from '../images/encode.ts';
import { pixelSizeUmOf } from '../images/exif.ts';
import { rememberLast } from './remember-last.ts';

export interface PhotoDetection extends SearchedPhoto {
  /** The detector alone, without decoding. */
  ms: number;
  thumbnail: Uint8Array | null;
}

export interface FrameDetection {
  imageSize: ImageSize;
  grid: CornerGrid | null;
  misfit?: boolean;
  /** Not for a live frame. */
  split?: SplitEvidence;
  clipped: boolean;
  ms: number;
}

/** Live, each doubling of a picture's shorter side from this doubles the smallest square, to keep empty frames quick. */
const LIVE_COARSE_SIDE_PX = 800;

/** Fresh memory for each picture would cost more than filling it. */
const grayBuffer = rememberLast(createGray);

type Picture = { bytes: Uint8Array } | { frame: Photo };

async function grayIn(picture: Picture): Promise<GrayImage> {
  return grayOf('frame' in picture ? picture.frame : await decodeAnyPhoto(picture.bytes));
}

export const detectTasks = {
  /** A file that cannot be read is a finding about that photo, not a failure of the job. */
  async detect({
    bytes,
    board,
    wanted = {},
    withThumbnail = false,
  }: {
    bytes: Uint8Array;
    board: Target | null;
    wanted?: WantedExtras;
    withThumbnail?: boolean;
  }): Promise<PhotoDetection> {
    const find = await photoSearchFor(board);
    try {
      const photo = await decodeAnyPhoto(bytes);
      // The extras outlast the search, so they need memory of their own.
      const isKept = wanted.survey || wanted.reduced;
      const gray = grayOf(photo, isKept ? undefined : grayBuffer(photo.width, photo.height));
      const start = performance.now();
      const found = find(gray);
      const ms = performance.now() - start;
      return {
        imageSize: [photo.width, photo.height],
        ...found,
        error: null,
        pixelSizeUm: pixelSizeUmOf(bytes, photo.width),
        ms,
        ...(isKept && { extras: await extrasOf(gray, found, wanted) }),
        thumbnail: withThumbnail ? encodeThumbnail(photo) : null,
      };
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      return { imageSize: null, grid: null, error: thrown.message, ms: 0, thumbnail: null };
    }
  },

  /** Null for a file that cannot be read, which `detect` then reports. */
  async surveyTargets(input: Picture): Promise<TargetSurvey | null> {
    const gray = await orFault(grayIn(input));
    return gray instanceof InputError ? null : surveyTargets(gray);
  },

  async detectFrame({
    frame,
    board,
    live,
  }: {
    frame: Photo;
    board: Target | null;
    live: boolean;
  }): Promise<FrameDetection> {
    const find = await detectorFor(board);
    const gray = grayOf(frame, grayBuffer(frame.width, frame.height));
    const start = performance.now();
    const finestLevel = live
      ? Math.max(0, Math.floor(Math.log2(Math.min(gray.width, gray.height) / LIVE_COARSE_SIDE_PX) + 1))
      : 0;
    const { grid, misfit } = find(gray, finestLevel);
    return {
      imageSize: [gray.width, gray.height],
      grid,
      misfit,
      split: live ? undefined : frameSplitEvidence(gray),
      clipped: grid !== null && isClipped(gray, grid),
      ms: performance.now() - start,
    };
  },

  async reducePicture(input: Picture): Promise<ReducedPicture> {
    return reducePicture(await grayIn(input));
  },

  findSharedRings({ pictures }: { pictures: ReducedPicture[] }): Ring[] {
    return findSharedRings(pictures);
  },

  findRings({ frame }: { frame: Photo }): Ring[] {
    return findRings(grayOf(frame));
  },

  followRim({ frame, last }: { frame: Photo; last: Ellipse | null }): Ellipse | null {
    return followRim(grayOf(frame), last);
  },
};
