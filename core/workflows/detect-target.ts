import { InputError, orFault } from '../base/errors.ts';
import type { Target } from '../targets/registry.ts';
import { findSharedRings, RIM_PHOTOS } from '../vision/rim/find-rim.ts';
import type { ReducedPicture } from '../vision/rim/reduced-picture.ts';
import { type Ring } from '../vision/rim/rings.ts';
import { findRims, observationsOf, type Observations, type TargetOptions } from './observations.ts';
import { recognizeTarget } from './recognize-target.ts';
import { IN_THIS_THREAD, type NamedPhoto, type PhotoSource, type Runner, type SearchedPhoto } from './runner.ts';
import type { WantedExtras } from './search-photo.ts';

export interface DetectionOptions extends TargetOptions {
  /** Whether to look for an image circle or a mirror's rim, which intrinsics and alignment use. By default it does. */
  withRims?: boolean;
  onProgress?: (fraction: number) => void;
}

/**
 * Finds the target in each photo, and first recognises it if none is given. A photo that cannot be read, or is of another
 * size, is skipped with a warning.
 */
export function detectTarget(
  photos: readonly PhotoSource[],
  options?: DetectionOptions,
): Promise<Required<Observations>>;
export function detectTarget<Source extends NamedPhoto>(
  photos: readonly Source[],
  options: DetectionOptions,
  runner: Runner<Source>,
): Promise<Required<Observations>>;
export async function detectTarget(
  photos: readonly NamedPhoto[],
  { withRims = true, onProgress, ...options }: DetectionOptions = {},
  runner: Runner<NamedPhoto> = IN_THIS_THREAD,
): Promise<Required<Observations>> {
  const search = async (index: number, target: Target | null, wanted: WantedExtras): Promise<SearchedPhoto> => {
    const found = await orFault(
      runner.detect(photos[index], target, { reduced: withRims && index < RIM_PHOTOS, ...wanted }),
    );
    return found instanceof InputError ? { imageSize: null, grid: null, error: found.message } : found;
  };

  const surveyed = new Map<number, SearchedPhoto>();
  const expected = await recognizeTarget(photos.length, options.target ?? null, (indices) =>
    runner.each(indices, async (index) => {
      const found = await search(index, null, { survey: true });
      surveyed.set(index, found);
      return found.extras?.survey ?? null;
    }),
  );

  let done = 0;
  const reducedPictures = new Map<NamedPhoto, ReducedPicture | undefined>();
  const detections = await runner.each([...photos.entries()], async ([index, photo]) => {
    const { extras, ...found } = (!expected && surveyed.get(index)) || (await search(index, expected, {}));
    reducedPictures.set(photo, extras?.reduced);
    onProgress?.(++done / photos.length);
    return { name: photo.name, path: photo.path, expected, ...found };
  });
  const observations = observationsOf(detections, options);
  if (!withRims) return observations;

  // One that was not reduced takes the place of an earlier photo that is skipped.
  const reducedOf = async (photo: NamedPhoto): Promise<ReducedPicture | undefined> =>
    reducedPictures.get(photo) ?? (await search(photos.indexOf(photo), expected, { reduced: true })).extras?.reduced;
  const ringsIn = async (some: NamedPhoto[]): Promise<Ring[]> => {
    const pictures = (await runner.each(some, reducedOf)).filter((picture) => picture !== undefined);
    return pictures.length > 0 ? findSharedRings(pictures) : [];
  };
  return { ...observations, rims: await findRims(photos, observations, ringsIn) };
}
