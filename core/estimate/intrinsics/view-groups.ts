// Finds out whether the views are of two cameras, and how those differ.
import type { Vec2 } from '../../base/geometry/vector.ts';
import { imageHeightOf, namedValues } from '../../camera/models/camera.ts';
import { evaluateRig, refineRig, type RigEstimate, type RigFit } from '../bench/rig-problem.ts';
import { StatedErrors } from '../bench/stated-errors.ts';
import { rigOfOne, type ProblemSettings } from './board-problem.ts';
import { cameraFit, type Fit } from './fit.ts';
import { observedAngleRad } from './observed-rays.ts';
import { MIN_GROUP, searchSplit } from './split-search.ts';
import { likeliestGroups } from './view-order.ts';

export interface ViewGroups {
  /** How many times the gain that a split needs this one has. */
  clearness: number;
  /** The usual camera first. */
  fits: [Fit, Fit];
  /** Of the difference between their centres in x and y, in pixels, and between their scales, as a fraction. */
  errors: { center: Vec2; scale: number };
}

/** Two cameras could fit fewer views whatever their faults. */
const MIN_VIEWS = 8;
/**
 * What a split must gain, in variances of the views' scatter within the groups. The best split of views that merely
 * scatter gains 1 to 2 for each view.
 */
const CLEAR_GAIN = { forEachView: 3, least: 25 };
/** Of that gain. The linear search understates a large difference, so a split is tried in earnest well short of it. */
const PROMISING = 0.6;
/** The first view's camera is the usual one, unless it took fewer than this fraction of the views. */
const USUAL_SHARE = 0.4;
const ROUNDS = 3;
const ROUGHLY = { maxIterations: 15, tolerance: 1e-3, smallSteps: 1 };

function assigned(estimate: RigEstimate, second: readonly boolean[]): RigEstimate {
  const frames = estimate.frames.map((frame, i) => ({
    ...frame,
    observations: [{ ...frame.observations[0], camera: Number(second[i]) }],
  }));
  return { ...estimate, frames };
}

/** Two cameras that see one board. Each view goes to the one that suits it. */
function fitTwoCameras(fit: Fit, start: readonly boolean[]): RigFit | null {
  const one = rigOfOne(fit, fit.views);
  let second = start;
  let two = evaluateRig({ ...one, rigCameras: [one.rigCameras[0], one.rigCameras[0]], unrelated: true });
  for (let round = 0; round < ROUNDS; round++) {
    const count = second.filter(Boolean).length;
    if (Math.min(count, second.length - count) < MIN_GROUP) return null;
    two = refineRig(assigned(two, second), ROUGHLY);
    const exchanged = refineRig(
      assigned(
        two,
        second.map((each) => !each),
      ),
      { ...ROUGHLY, posesOnly: true },
    );
    const { variance } = new StatedErrors(two);
    const next = likeliestGroups(
      two.frameCosts.map((cost, i) => ((second[i] ? 1 : -1) * (exchanged.frameCosts[i] - cost)) / (2 * variance)),
    );
    if (next.every((each, i) => each === second[i])) break;
    second = next;
  }
  return two;
}

/** How far out the fit's camera puts a ray halfway through what `reference` saw. */
export function pictureScaleOf(fit: Fit, reference: Fit): ReturnType<typeof imageHeightOf> {
  return imageHeightOf(fit, observedAngleRad(reference) / 2, 0);
}

/** Null unless the views clearly fall into two groups. */
export function findViewGroups(fit: Fit, settings: ProblemSettings = {}): ViewGroups | null {
  const clearGain = CLEAR_GAIN.least + CLEAR_GAIN.forEachView * fit.views.length;
  const split = fit.views.length < MIN_VIEWS ? null : searchSplit(fit, settings);
  const two = split && split.gain > PROMISING * clearGain ? fitTwoCameras(fit, split.second) : null;
  if (!two) return null;
  const errors = new StatedErrors(two);
  const clearness = (fit.cost - two.cost) / (clearGain * errors.variance);
  if (!(clearness > 1)) return null;

  const [a, b] = [0, 1].map((camera) => cameraFit(two, camera));
  const [first, later] = a.views[0] === fit.views[0] ? [a, b] : [b, a];
  const [blockA, blockB] = errors.problem.intrinsics;
  const [cx, cy] = ['cx', 'cy'].map((name) => errors.standardError([blockA, { [name]: 1 }], [blockB, { [name]: -1 }]));
  const [byA, byB] = [a, b].map((own, camera) => {
    const { px, derivatives } = pictureScaleOf(own, fit);
    return namedValues(
      own.model,
      derivatives.map((value) => (camera === 0 ? value : -value) / px),
    );
  });
  return {
    clearness,
    fits: first.views.length >= USUAL_SHARE * fit.views.length ? [first, later] : [later, first],
    errors: { center: [cx, cy], scale: errors.standardError([blockA, byA], [blockB, byB]) },
  };
}
