import { InputError } from '../base/errors.ts';
import type { Detection } from '../targets/detections.ts';
import { findRims, observationsOf, type Observations, type TargetOptions } from './observations.ts';
import { IN_THIS_THREAD, type NamedPhoto, type PhotoSource, type Runner } from './runner.ts';

export interface DetectionOptions extends TargetOptions {
  /** Whether to look for an image circle or a mirror's rim, which intrinsics and alignment use. By default it does. */
  withRims?: boolean;
  onProgress?: (fraction: number) => void;
}

/** Finds the target in each photo. One that cannot be read, or is of another size, is skipped with a warning. */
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
  { target = null, squareMm, squareHeightMm, withRims = true, onProgress }: DetectionOptions = {},
  runner: Runner<NamedPhoto> = IN_THIS_THREAD,
): Promise<Required<Observations>> {
  let done = 0;
  const detections = await runner.each(photos, async (photo) => {
    const found = await runner.detect(photo, target).catch(unreadable);
    onProgress?.(++done / photos.length);
    return { name: photo.name, path: photo.path, ...found };
  });
  const observations = observationsOf(detections, { target, squareMm, squareHeightMm });
  if (!withRims) return observations;
  const rims = await findRims(photos, observations, (some) => runner.each(some, (photo) => runner.findRings(photo)));
  return { ...observations, rims };
}

function unreadable(thrown: unknown): Omit<Detection, 'name'> {
  if (thrown instanceof InputError) return { imageSize: null, grid: null, error: thrown.message };
  throw thrown;
}
