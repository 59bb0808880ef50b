// What a fit's frames say of its errors. Independent noise on each corner is only part of them: a board flexes, a hand
// shakes, and one frame's corners err together. Leaving each frame out in turn shows that.
import { dotProduct, sum } from '../../base/math/statistics.ts';
import { costAfter, Linearization } from '../../optimize/linearization.ts';
import type { ParameterBlock } from '../../optimize/parameter-block.ts';
import { CornerEvidence } from './corner-offsets.ts';
import { pointsIn, rigProblem, type RigEstimate, type RigProblem, type RigSettings } from './rig-problem.ts';

/** With fewer frames than this, leaving one out leaves too little to fit. */
const MIN_HELD_OUT_FRAMES = 4;
/** What real boards give, for when no frame can be left out. */
const USUAL_SCATTER = 9;
/** Exact data would otherwise leave the priors no weight, and make even an undetermined camera look certain. */
export const MIN_NOISE = 1e-3;

export interface Omission {
  frame: number;
  /** The frame's cost under the fit to the others, its pose free. */
  heldOutCost: number;
  gradient: Float64Array;
  /** H⁻¹·gradient: how far the frame moves the unknowns. It understates its error, and `step` overstates it as much. */
  influence: Float64Array;
  /** How they would move without it, by one Gauss–Newton step. */
  step: Float64Array;
}

/** With the corners' offsets for each frame taken from the others. */
export function withHeldOutCorners(estimate: RigEstimate): RigEstimate {
  const { corners, heldOut } = estimate.boardShape;
  if (!corners || heldOut) return estimate;
  return { ...estimate, boardShape: new CornerEvidence(estimate).heldOutShape(corners.stiffness) };
}

export interface UncertaintySettings extends Pick<RigSettings, 'boardFixed'> {
  /** Tells the frames without which the fit would fall apart. */
  needed?: (frame: number) => boolean;
}

export class FitUncertainty {
  readonly problem: RigProblem;
  readonly linearization: Linearization;
  /** Of one residual, in its camera's units. */
  readonly variance: number;
  /** Of the frames that can be left out. */
  readonly omissions: Omission[];
  /** How many times the variance of independent noise the frames' disagreement amounts to, over all the unknowns. */
  readonly scatter: number;
  private readonly estimate: RigEstimate;

  constructor(estimate: RigEstimate, { needed, boardFixed }: UncertaintySettings = {}) {
    this.estimate = estimate;
    this.problem = rigProblem(withHeldOutCorners(estimate), { boardFixed });
    const linearization = new Linearization(this.problem.residualBlocks);
    this.linearization = linearization;
    this.variance = Math.max(MIN_NOISE ** 2, linearization.cost / Math.max(1, linearization.redundancy));
    const contributions = estimate.frames.length < MIN_HELD_OUT_FRAMES ? [] : linearization.contributions();
    this.omissions = Array.from(contributions, (contribution, frame): Omission[] => {
      const [{ gradient }, step] = [contribution, needed?.(frame) ? null : linearization.omissionStep(contribution)];
      if (!step) return [];
      const influence = linearization.solve(gradient);
      return [{ frame, heldOutCost: costAfter(contribution, step), gradient, influence, step }];
    }).flat();
    const leverage = sum(this.omissions.map(({ gradient, step }) => dotProduct(gradient, step)));
    this.scatter = this.omissions.length > 0 ? leverage / linearization.size / this.variance || 0 : USUAL_SCATTER;
  }

  /** The RMS error of each frame under the fit to the others. With too few frames it is generalised cross-validation. */
  heldOutRms(): number {
    const [{ frames }, { cost, redundancy }] = [this.estimate, this.linearization];
    const points = pointsIn(frames);
    if (frames.length < MIN_HELD_OUT_FRAMES)
      return (Math.sqrt(cost / points) * 2 * points) / Math.max(1e-3, redundancy);
    if (this.omissions.length < frames.length) return Infinity;
    return Math.sqrt(Math.max(0, sum(this.omissions.map(({ heldOutCost }) => heldOutCost))) / points);
  }

  /** Of the quantity that has these derivatives by the unknowns, as independent noise would give it. */
  noiseVarianceAlong(derivatives: Float64Array): number {
    return this.variance * Math.max(0, dotProduct(derivatives, this.linearization.solve(derivatives)));
  }

  /** As `scatter`, over one block's unknowns. */
  scatterOver(block: ParameterBlock): number {
    const { linearization, omissions, variance } = this;
    if (omissions.length === 0) return this.scatter;
    const information = linearization.marginalInformation(block);
    const leverages = omissions.map(({ influence, step }) => {
      const [own, without] = [influence, step].map((vector) => linearization.partOf(block, vector));
      return dotProduct(
        own,
        information.map((row) => dotProduct(row, without)),
      );
    });
    return sum(leverages) / block.free.length / variance || 0;
  }

  /** As `scatter`, for one such quantity. Null when it is fixed. */
  scatterAlong(derivatives: Float64Array): number | null {
    const byNoise = this.noiseVarianceAlong(derivatives);
    const byFrames = sum(
      this.omissions.map(({ influence, step }) => dotProduct(derivatives, influence) * dotProduct(derivatives, step)),
    );
    return byNoise > 0 ? byFrames / byNoise : null;
  }
}
