// How the work on photos is run. The command line and the lab spread it over threads; by default it runs in this one.
import type { ImageSize } from '../base/image/image.ts';
import { colorsAt, grayOf, type Photo } from '../base/image/photo.ts';
import type { Target } from '../targets/registry.ts';
import { describeFeatures, type Features } from '../vision/features/describe.ts';
import { choosePairs, type PhotoPair } from '../vision/features/link.ts';
import { matchFeatures, type Match } from '../vision/features/match.ts';
import type { StatedLens } from '../vision/features/tracks.ts';
import { surveyPhoto, type PhotoSurvey } from '../vision/rim/survey.ts';
import type { PhotoDetection } from './observations.ts';
import { extrasOf, photoSearchFor, type SearchExtras, type WantedExtras } from './search-photo.ts';

export interface NamedPhoto {
  /** Unique within its set. */
  name: string;
  /** How errors refer to it, where that is not by its name. */
  path?: string;
}

/** It is read whenever it is needed, so that a set is never in memory all at once. */
export interface PhotoSource extends NamedPhoto {
  read(): Photo | Promise<Photo>;
  /** From its EXIF. */
  statedLens?: StatedLens | null;
}

export type SearchedPhoto = Omit<PhotoDetection, 'name'> & { extras?: SearchExtras };

/** `Source` is whatever stands for a photo. One that cannot be read makes a step throw an `InputError`. */
export interface Runner<Source> {
  /** Calls `work` on every item, some at once if it can. The results keep the items' order. */
  each<Item, Result>(items: readonly Item[], work: (item: Item) => Promise<Result>): Promise<Result[]>;
  /** Without the extras that are `wanted`, no target is recognised and no rim is found. */
  detect(photo: Source, target: Target | null, wanted: WantedExtras): Promise<SearchedPhoto>;
  describe(photo: Source): Promise<Features>;
  /** Without these two, a self-calibration goes by the matches alone. */
  survey?(photo: Source): Promise<PhotoSurvey>;
  statedLens?(photo: Source, imageSize: ImageSize): StatedLens | null;
  choosePairs(photos: Features[]): Promise<PhotoPair[]>;
  match(first: Features, second: Features): Promise<Match[]>;
}

export function describePhoto(photo: Photo): Promise<Features> {
  return describeFeatures(grayOf(photo), (pixels) => colorsAt(photo, pixels));
}

export const IN_THIS_THREAD: Runner<PhotoSource> = {
  async each(items, work) {
    const results = [];
    for (const item of items) results.push(await work(item));
    return results;
  },
  async detect(source, target, wanted) {
    const [find, photo] = await Promise.all([photoSearchFor(target), source.read()]);
    const gray = grayOf(photo);
    const found = find(gray);
    return {
      imageSize: [photo.width, photo.height],
      ...found,
      error: null,
      extras: await extrasOf(gray, found, wanted),
    };
  },
  describe: async (source) => describePhoto(await source.read()),
  survey: async (source) => surveyPhoto(grayOf(await source.read())),
  statedLens: ({ statedLens = null }) => statedLens,
  choosePairs: (photos) => Promise.resolve(choosePairs(photos)),
  match: (first, second) => Promise.resolve(matchFeatures(first, second)),
};
