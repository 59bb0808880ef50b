import { clamp } from '../math/statistics.ts';
import { NormalEquations, type ProblemShape } from './normal-equations.ts';
import { SchurSolver } from './schur.ts';

/**
 * A sparse least-squares problem. Its state starts with the shared unknowns, which the solver steps by addition and
 * keeps within their bounds. The rest of the state belongs to the blocks, in any layout.
 */
export interface Problem extends ProblemShape {
  readonly lowerBounds?: ArrayLike<number>;
  readonly upperBounds?: ArrayLike<number>;
  /** The sum of squared residuals, after any robust loss. Adds the linearisation to `equations` when given. */
  evaluate(state: Float64Array, equations?: NormalEquations): number;
  /** May bend the shared part of `next`, by no more than the square of the step, to follow a curved valley. */
  bendShared?(state: Float64Array, next: Float64Array): void;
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

const MIN_DAMPING = 1e-14;
const MAX_DAMPING = 1e10;
/** Before this many steps, the linearisation is too far from the minimum to foretell it. */
const FORETELLING_STEPS = 2;

/** A bounded unknown is held for an iteration when it sits on its bound and the cost falls outward. */
function markHeld(problem: Problem, state: Float64Array, gradient: Float64Array, held: Uint8Array): void {
  for (let i = 0; i < problem.sharedSize; i++) {
    const atLower = state[i] <= (problem.lowerBounds?.[i] ?? -Infinity);
    const atUpper = state[i] >= (problem.upperBounds?.[i] ?? Infinity);
    held[i] = Number((atLower && gradient[i] > 0) || (atUpper && gradient[i] < 0));
  }
}

function applyStep(problem: Problem, state: Float64Array, step: Float64Array, next: Float64Array): void {
  for (let i = 0; i < problem.sharedSize; i++) {
    next[i] = clamp(state[i] + step[i], problem.lowerBounds?.[i] ?? -Infinity, problem.upperBounds?.[i] ?? Infinity);
  }
  problem.bendShared?.(state, next);
  problem.stepBlocks?.(state, step, next);
}

/** The least cost that the linearisation allows. */
function floorOf(
  cost: number,
  { gradient }: NormalEquations,
  solver: SchurSolver,
  held: Uint8Array,
  step: Float64Array,
): number {
  if (!solver.reduce(100 * MIN_DAMPING) || !solver.solve(held, step)) return 0;
  return step.reduce((floor, value, i) => floor + value * gradient[i], cost);
}

/** Levenberg–Marquardt with Marquardt's scaling, so the units of the unknowns do not matter. */
export function minimize(problem: Problem, start: Float64Array, options: SolverOptions = {}): Solution {
  const { maxIterations = 100, tolerance = 1e-8, hasty, mustBeat } = options;
  const equations = new NormalEquations(problem);
  const solver = new SchurSolver(equations);
  const step = new Float64Array(equations.gradient.length);
  const held = new Uint8Array(problem.sharedSize);
  let state = start.slice();
  let next = start.slice();
  let cost = problem.evaluate(state, equations);
  let damping = 1e-6;
  let quietSteps = 0;

  for (let iterations = 1; iterations <= maxIterations; iterations++) {
    if (
      mustBeat !== undefined &&
      iterations > FORETELLING_STEPS &&
      cost > mustBeat &&
      floorOf(cost, equations, solver, held, step) > mustBeat
    )
      return { state, cost, iterations, converged: false };
    let nextCost = Infinity;
    for (let growth = 4; !(nextCost < cost); growth *= 2) {
      if (damping > MAX_DAMPING) return { state, cost, iterations, converged: Number.isFinite(cost) };
      const reduced = solver.reduce(damping);
      markHeld(problem, state, solver.reducedGradient, held);
      if (reduced && solver.solve(held, step)) {
        applyStep(problem, state, step, next);
        nextCost = problem.evaluate(next);
      }
      if (Math.abs(nextCost - cost) <= 1e-13 * cost) return { state, cost, iterations, converged: true };
      damping = nextCost < cost ? Math.max(MIN_DAMPING, damping / 8) : damping * growth;
    }
    // One small gain may only mean that the damping was still high.
    quietSteps = cost - nextCost <= tolerance * cost ? quietSteps + 1 : 0;
    [state, next, cost] = [next, state, nextCost];
    if (quietSteps === (hasty ? 1 : 2) || cost < 1e-22) return { state, cost, iterations, converged: true };
    if (iterations === maxIterations) break;
    equations.clear();
    problem.evaluate(state, equations);
  }
  return { state, cost, iterations: maxIterations, converged: false };
}
