import type { GrayImage } from '../base/image/image.ts';
import { isNamed, type Target } from '../targets/registry.ts';
import { findGrids } from '../vision/detect/corners/find-grid.ts';
import { detectorFor } from '../vision/detect/find-target.ts';
import { frameSplitEvidence } from '../vision/frame-split/evidence.ts';
import type { PhotoDetection } from './observations.ts';

export type PhotoSearch = (image: GrayImage) => Pick<PhotoDetection, 'grid' | 'otherGrids' | 'misfit' | 'split'>;

/** All that a still photo is searched for: the target, any further checkerboards, and signs of several cameras. */
export async function photoSearchFor(target: Target | null): Promise<PhotoSearch> {
  if (isNamed(target)) {
    const find = await detectorFor(target);
    return (image) => ({ ...find(image), split: frameSplitEvidence(image) });
  }
  return (image) => {
    const [grid = null, ...otherGrids] = findGrids(image, target ?? undefined);
    return { grid, otherGrids, misfit: false, split: frameSplitEvidence(image) };
  };
}
