import { partNames, partOfFrame, type FrameSplit } from '../vision/frame-split/split.ts';
import type { PhotoSource } from './runner.ts';

/** For frames that each hold several cameras: each camera's name, and its photos, for `detectTarget`. */
export function splitPhotos(
  frames: readonly PhotoSource[],
  split: FrameSplit,
): { name: string; photos: PhotoSource[] }[] {
  return partNames(split).map((name, part) => ({
    name,
    photos: frames.map((frame) => ({
      name: frame.name,
      path: frame.path,
      read: async () => partOfFrame(await frame.read(), split, part),
    })),
  }));
}
