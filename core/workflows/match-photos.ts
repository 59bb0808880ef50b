import { InputError, orFault } from '../base/errors.ts';
import type { ImageSize } from '../base/image/image.ts';
import { thinned } from '../base/math/statistics.ts';
import { sizeMismatch } from '../targets/detections.ts';
import { commonest } from '../targets/resolve-target.ts';
import type { Features } from '../vision/features/describe.ts';
import { linkMatches, type PhotoPair } from '../vision/features/link.ts';
import { RIM_PHOTOS } from '../vision/rim/find-rim.ts';
import { factsOfSurveys } from '../vision/rim/survey.ts';
import type { Correspondences } from './correspondences.ts';
import { IN_THIS_THREAD, type NamedPhoto, type PhotoSource, type Runner } from './runner.ts';

export interface MatchingOptions {
  /** Matches each photo with the next alone. */
  neighborsOnly?: boolean;
  /** Skips the search for an image circle, and EXIF, which only a self-calibration uses. */
  matchesOnly?: boolean;
  onProgress?: (fraction: number) => void;
}

/** Every two photos are compared, so the work grows with the square of this. */
const MAX_SCENE_PHOTOS = 200;
/** Of the progress shown. */
const DESCRIBING_FRACTION = 0.6;

/** Photos that cannot be read, or are of another size, are skipped with a warning. */
function keepUsable(
  photos: readonly NamedPhoto[],
  found: readonly (Features | InputError)[],
): { names: string[]; features: Features[]; imageSize: ImageSize; warnings: string[] } {
  const imageSize = commonest(found.flatMap((each) => (each instanceof InputError ? [] : [each.imageSize])));
  const warnings: string[] = [];
  const usable = found.flatMap((features, i) => {
    const fault =
      features instanceof InputError
        ? { usable: false, message: features.message }
        : imageSize && sizeMismatch(features.imageSize, imageSize, 'the other photos');
    if (fault) warnings.push(`${photos[i].name}${fault.usable ? ':' : ' is skipped.'} ${fault.message}`);
    return features instanceof InputError || fault?.usable === false ? [] : { name: photos[i].name, features };
  });
  if (!imageSize) throw new InputError(`No photo could be read. ${warnings[0] ?? ''}`);
  return {
    names: usable.map(({ name }) => name),
    features: usable.map(({ features }) => features),
    imageSize,
    warnings,
  };
}

/** Finds the natural features of unordered photos, and links their matches into tracks. */
export function matchPhotos(
  photos: readonly PhotoSource[],
  options?: MatchingOptions,
): Promise<Required<Correspondences>>;
export function matchPhotos<Source extends NamedPhoto>(
  photos: readonly Source[],
  options: MatchingOptions,
  runner: Runner<Source>,
): Promise<Required<Correspondences>>;
export async function matchPhotos(
  photos: readonly NamedPhoto[],
  { neighborsOnly = false, matchesOnly = false, onProgress }: MatchingOptions = {},
  runner: Runner<NamedPhoto> = IN_THIS_THREAD,
): Promise<Required<Correspondences>> {
  if (photos.length > MAX_SCENE_PHOTOS && !neighborsOnly)
    throw new InputError(
      `There are ${photos.length} photos, and at most ${MAX_SCENE_PHOTOS} can be matched. Use fewer: a few dozen are plenty.`,
    );
  let [photosDone, pairsDone] = [0, 0];
  const found = await runner.each(photos, async (photo) => {
    const features = await orFault(runner.describe(photo));
    onProgress?.((DESCRIBING_FRACTION * ++photosDone) / photos.length);
    return features;
  });
  const { names, features, imageSize, warnings } = keepUsable(photos, found);
  const used = photos.filter(({ name }) => names.includes(name));
  // Choosing the pairs keeps only one thread busy.
  const [pairs, surveyed] = await Promise.all([
    neighborsOnly ? features.slice(1).map((_, i): PhotoPair => [i, i + 1]) : runner.choosePairs(features),
    runner.each(matchesOnly ? [] : thinned(used, RIM_PHOTOS), async (photo) => runner.survey?.(photo)),
  ]);
  const matched = await runner.each(pairs, async (pair) => {
    const matches = await runner.match(features[pair[0]], features[pair[1]]);
    onProgress?.(DESCRIBING_FRACTION + ((1 - DESCRIBING_FRACTION) * ++pairsDone) / pairs.length);
    return { photos: pair, matches };
  });
  const surveys = surveyed.filter((survey) => survey !== undefined);
  return {
    tracks: { ...linkMatches(names, features, matched), imageSize },
    picture: surveys.length > 1 ? factsOfSurveys(surveys, imageSize) : null,
    statedLenses: matchesOnly ? [] : used.map((photo) => runner.statedLens?.(photo, imageSize) ?? null),
    warnings,
  };
}
