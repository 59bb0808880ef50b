// Decides from a set of photos whether each holds several cameras.
import { median } from '../../base/math/statistics.ts';
import type { AxisEvidence, SeamEvidence, SplitEvidence } from './evidence.ts';
import type { FrameSplit } from './split.ts';

// Each limit is for the median photo of a set, and lies between what ordinary sets and joined ones were seen to give.

/** Any cut beats its six neighbours over a seventh of its length. Seams gave 0.3 to 0.9, and less across a bar. */
const STEP = { plain: 0.25, strong: 0.5 };
/** Ordinary sets stay below 0.1, as does a sensor whose two halves differ in gain. Seams gave 0.25 to 1. */
const MISMATCH = { plain: 0.2, strong: 0.4 };
/** Ordinary scenes stay below 0.35. A board that squarely fills the picture is alike too, but it crosses the middle. */
const ALIKE = 0.45;
const NOTHING_CROSSES = 0.25;
/** One image circle gives 0 or less, two that touch 0.25 to 0.5, and four half as much. */
const WAIST = 0.07;
/** In fewer photos, a door's edge or two like things may stand at the middle by chance. */
const ENOUGH_PHOTOS = 3;

function isSeam(seams: readonly SeamEvidence[]): boolean {
  const [step, mismatch] = [median(seams.map((seam) => seam.step)), median(seams.map((seam) => seam.mismatch))];
  return seams.length < ENOUGH_PHOTOS
    ? step > STEP.strong && mismatch > MISMATCH.plain
    : mismatch > (step > STEP.plain ? MISMATCH.plain : MISMATCH.strong);
}

function partsAlong(photos: readonly AxisEvidence[]): number {
  const usual = (valueOf: (photo: AxisEvidence) => number): number => median(photos.map(valueOf));
  const twins =
    photos.length >= ENOUGH_PHOTOS &&
    usual(({ likeness }) => likeness) > ALIKE &&
    (usual(({ middle }) => middle.continuity) < NOTHING_CROSSES || usual(({ middle }) => middle.step) > STEP.strong);
  if (!twins && !isSeam(photos.map(({ middle }) => middle)) && !(usual(({ waist }) => waist) > WAIST)) return 1;
  return isSeam(photos.map(({ quarters }) => quarters)) ? 4 : 2;
}

/** Null for the photos of one camera. */
export function noticeFrameSplit(evidence: readonly SplitEvidence[]): FrameSplit | null {
  if (evidence.length === 0) return null;
  const split: FrameSplit = [
    partsAlong(evidence.map(({ across }) => across)),
    partsAlong(evidence.map(({ down }) => down)),
  ];
  return split[0] * split[1] > 1 ? split : null;
}
