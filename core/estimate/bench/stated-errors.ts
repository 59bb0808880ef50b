// The errors that a result states. They start from what independent noise would give, and are widened by what leaving
// each frame out shows. Nobody has to multiply them by anything.
import { dotProduct, sum } from '../../base/math/statistics.ts';
import type { ParameterBlock } from '../../optimize/parameter-block.ts';
import type { RigEstimate, RigProblem } from './rig-problem.ts';
import { FitUncertainty, type UncertaintySettings } from './uncertainty.ts';

/** The widening is at least √(this / frames), since few frames can agree by luck. */
const FRAMES_TO_BELIEVE = 9;

export class StatedErrors {
  readonly problem: RigProblem;
  readonly uncertainty: FitUncertainty;
  /** Of every factor on a variance. */
  private readonly floor: number;

  constructor(estimate: RigEstimate, settings?: UncertaintySettings) {
    const rigCameras = estimate.rigCameras.map((each) =>
      each.prior?.cautious ? { ...each, prior: { beliefs: each.prior.cautious } } : each,
    );
    this.uncertainty = new FitUncertainty({ ...estimate, rigCameras }, settings);
    this.problem = this.uncertainty.problem;
    this.floor = Math.max(1, FRAMES_TO_BELIEVE / estimate.frames.length);
  }

  /** What one residual is worth, in its camera's units. */
  get variance(): number {
    return Math.max(this.floor, this.uncertainty.scatter) * this.uncertainty.variance;
  }

  /**
   * The frames' disagreement over the block widens it all. Where they disagree more about the quantities that matter most,
   * those are widened further, with whatever goes with them. `keys` are their derivatives by the block.
   */
  covariance(
    block: ParameterBlock,
    keys: readonly Record<string, number>[],
  ): { covariance: number[][]; widenedBy: number } {
    const { uncertainty, floor } = this;
    const { linearization } = uncertainty;
    const vectors = keys.map((key) => linearization.vectorOf(block, key)).filter((vector) => vector.some(Boolean));
    const overall = Math.max(floor, uncertainty.scatterOver(block));
    const ofKeys = Math.max(
      overall,
      sum(vectors.map((vector) => uncertainty.scatterAlong(vector) ?? 0)) / vectors.length || 0,
    );
    const covariance = linearization.covariance(block, overall * uncertainty.variance);
    // Each key in turn, less what the earlier ones explain of it.
    const earlier: { vector: Float64Array; response: Float64Array }[] = [];
    for (const key of vectors) {
      const vector = earlier.reduce((rest, each) => {
        const shared = dotProduct(rest, each.response) / dotProduct(each.vector, each.response);
        return rest.map((value, i) => value - shared * each.vector[i]);
      }, key);
      const response = linearization.solve(vector);
      const gain = ((ofKeys - overall) * uncertainty.variance) / dotProduct(vector, response);
      if (!(gain > 0)) break;
      const along = linearization.partOf(block, response);
      covariance.forEach((row, i) => along.forEach((value, j) => (row[j] += gain * (along[i] * value))));
      earlier.push({ vector, response });
    }
    return { covariance, widenedBy: Math.sqrt(ofKeys) };
  }

  /** Of the sum of some blocks' coordinates, each times its weight. */
  standardError(...terms: [block: ParameterBlock, weights: Record<string, number>][]): number {
    const { uncertainty } = this;
    const { linearization } = uncertainty;
    const derivatives = terms
      .map(([block, weights]) => linearization.vectorOf(block, weights))
      .reduce((total, vector) => total.map((value, i) => value + vector[i]));
    const factor = Math.max(this.floor, uncertainty.scatter, uncertainty.scatterAlong(derivatives) ?? 0);
    return Math.sqrt(factor * uncertainty.noiseVarianceAlong(derivatives));
  }

  standardErrors(block: ParameterBlock): number[] {
    return block.coordinates.map((name) => this.standardError([block, { [name]: 1 }]));
  }
}
