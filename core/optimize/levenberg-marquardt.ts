import { Descent, type Objective } from './descent.ts';
import { equationsFor, type ProblemShape } from './normal-equations.ts';

/**
 * A sparse least-squares problem. Its state starts with the shared unknowns, which the solver steps by addition and
 * keeps within their bounds. The rest of the state belongs to the blocks, in any layout.
 */
export interface Problem extends ProblemShape, Pick<Objective, 'evaluate'> {
  readonly lowerBounds?: ArrayLike<number>;
  readonly upperBounds?: ArrayLike<number>;
  /** Writes the blocks' part of `next`. `step` is laid out like the gradient. */
  stepBlocks?(state: Float64Array, step: Float64Array, next: Float64Array): void;
}

export interface SolverOptions {
  maxIterations?: number;
  /** Stop when a step can lower the cost by less than this share. */
  tolerance?: number;
  /** Stop at the first such step, not the second. For a rough fit that another will follow. */
  hasty?: boolean;
  /** Give up once the linearised problem has no minimum below this cost, as when another start has reached it. */
  mustBeat?: number;
}

export interface Solution {
  state: Float64Array;
  cost: number;
  iterations: number;
  converged: boolean;
}

export function limitsOf(options: SolverOptions): Float64Array {
  const { maxIterations = 100, tolerance = 1e-8, hasty, mustBeat = Infinity } = options;
  return Float64Array.of(maxIterations, tolerance, hasty ? 1 : 2, mustBeat);
}

export function solutionOf(outcome: Float64Array, state: Float64Array): Solution {
  return { state, cost: outcome[0], iterations: outcome[1], converged: outcome[2] === 1 };
}

export function minimize(problem: Problem, start: Float64Array, options: SolverOptions = {}): Solution {
  const bounds = (given: ArrayLike<number> | undefined, otherwise: number): Float64Array =>
    new Float64Array(problem.sharedSize).map((_, i) => given?.[i] ?? otherwise);
  const descent = new Descent(
    {
      evaluate: (state, equations) => problem.evaluate(state, equations),
      completeStep: (state, step, next) => problem.stepBlocks?.(state, step, next),
    },
    equationsFor(problem),
    bounds(problem.lowerBounds, -Infinity),
    bounds(problem.upperBounds, Infinity),
    start,
  );
  const outcome = descent.run(limitsOf(options));
  return solutionOf(outcome, descent.state);
}
