import type { GrayImage } from '../base/image/image.ts';
import { isNamed, type Target } from '../targets/registry.ts';
import { findGrids } from '../vision/detect/corners/find-grid.ts';
import { detectorFor } from '../vision/detect/find-target.ts';
import { surveyTargets, type TargetSurvey } from '../vision/detect/recognize.ts';
import { frameSplitEvidence } from '../vision/frame-split/evidence.ts';
import { reducePicture, type ReducedPicture } from '../vision/rim/reduced-picture.ts';
import type { PhotoDetection } from './observations.ts';

type Finding = Pick<PhotoDetection, 'grid' | 'otherGrids' | 'misfit' | 'split'>;
export type PhotoSearch = (image: GrayImage) => Finding;

/** What a few photos of a set are needed for besides. It is asked for with their search, so that they are decoded once. */
export interface SearchExtras {
  /** To recognise the target. It goes with a search for no target in particular. */
  survey?: TargetSurvey;
  /** To find the rim. */
  reduced?: ReducedPicture;
}

export type WantedExtras = Partial<Record<keyof SearchExtras, boolean>>;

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

export async function extrasOf(
  image: GrayImage,
  { grid, otherGrids = [] }: Finding,
  wanted: WantedExtras,
): Promise<SearchExtras> {
  return {
    ...(wanted.survey && { survey: await surveyTargets(image, grid ? [grid, ...otherGrids] : []) }),
    ...(wanted.reduced && { reduced: reducePicture(image) }),
  };
}
