import { InputError } from '../base/errors.ts';
import type { TargetSurvey } from '../vision/detect/recognize.ts';
import { findRims, observationsOf, type Observations, type TargetOptions } from './observations.ts';
import { recognizeTarget } from './recognize-target.ts';
import { IN_THIS_THREAD, type NamedPhoto, type PhotoSource, type Runner } from './runner.ts';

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
  const surveyOf = async (index: number): Promise<TargetSurvey | null> =>
    (await runner.surveyTargets?.(photos[index]).catch(unreadable(() => null))) ?? null;
  const expected = await recognizeTarget(photos.length, options.target ?? null, (indices) =>
    runner.each(indices, surveyOf),
  );
  let done = 0;
  const detections = await runner.each(photos, async (photo) => {
    const found = await runner
      .detect(photo, expected)
      .catch(unreadable((error) => ({ imageSize: null, grid: null, error })));
    onProgress?.(++done / photos.length);
    return { name: photo.name, path: photo.path, expected, ...found };
  });
  const observations = observationsOf(detections, options);
  if (!withRims) return observations;
  const rims = await findRims(photos, observations, (some) => runner.each(some, (photo) => runner.findRings(photo)));
  return { ...observations, rims };
}

/** Catches a fault of the file, and no other. */
function unreadable<Result>(resultOf: (message: string) => Result): (thrown: unknown) => Result {
  return (thrown) => {
    if (thrown instanceof InputError) return resultOf(thrown.message);
    throw thrown;
  };
}
