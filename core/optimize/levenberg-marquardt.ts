// Levenberg–Marquardt: each step solves (JᵀJ + λ·diag(JᵀJ))·step = −Jᵀr. With the diagonal in place of the identity,
// the units of the unknowns do not matter. Bounds are kept by clamping, and by an active set.
import { NormalEquations } from './normal-equations.ts';
import type { ParameterBlock } from './parameter-block.ts';
import { Problem } from './problem.ts';
import type { ResidualBlock } from './residual-block.ts';
import { SchurSolver } from './schur.ts';

export interface TerminationCriteria {
  maxIterations?: number;
  /** A step that lowers the cost by less than this fraction is small. */
  tolerance?: number;
  /** How many small steps in a row end the solve. By default two, since one may only mean that the damping was high. */
  smallSteps?: number;
  /** Give up once the linearised problem has no minimum below this cost, as when another start has reached it. */
  costToBeat?: number;
}

export interface SolverSummary {
  initialCost: number;
  cost: number;
  iterations: number;
  converged: boolean;
}

const FIRST_DAMPING = 1e-6;
const MIN_DAMPING = 1e-14;
const MAX_DAMPING = 1e10;
/** A change of the cost by this fraction, or a cost this small, is rounding. */
const ROUNDING = 1e-13;
const EXACT_COST = 1e-22;
/** Before this many steps, the linearisation is too far from the minimum to predict it. */
const STEPS_BEFORE_PREDICTING = 2;

/** Moves the free parameters of the residual blocks, in place, to the nearest minimum of their cost. */
export function minimize(residualBlocks: readonly ResidualBlock[], criteria: TerminationCriteria = {}): SolverSummary {
  return new LevenbergMarquardt(new Problem(residualBlocks)).run(criteria);
}

class LevenbergMarquardt {
  private cost = NaN;
  private damping = FIRST_DAMPING;
  private readonly problem: Problem;
  private readonly blocks: { block: ParameterBlock; first: number }[];
  private readonly equations: NormalEquations;
  private readonly solver: SchurSolver;
  private readonly step: Float64Array;
  private readonly blockStep: Float64Array;
  private readonly atBound: Uint8Array;
  /** Every block's values from before the step that is being tried. */
  private readonly saved: Float64Array;

  constructor(problem: Problem) {
    this.problem = problem;
    this.blocks = Array.from(problem.firstUnknowns, ([block, first]) => ({ block, first }));
    this.equations = new NormalEquations(problem);
    this.solver = new SchurSolver(this.equations);
    this.step = new Float64Array(problem.size);
    this.blockStep = new Float64Array(
      this.blocks.reduce((most, { block }) => Math.max(most, block.coordinates.length), 0),
    );
    this.atBound = new Uint8Array(problem.sharedSize);
    this.saved = new Float64Array(this.blocks.reduce((total, { block }) => total + block.values.length, 0));
  }

  run(criteria: TerminationCriteria): SolverSummary {
    const { maxIterations = 100, tolerance = 1e-8, smallSteps = 2, costToBeat = Infinity } = criteria;
    const initialCost = (this.cost = this.equations.linearize());
    const summary = (iterations: number, converged: boolean): SolverSummary => ({
      initialCost,
      cost: this.cost,
      iterations,
      converged,
    });
    for (let iterations = 1, small = 0; iterations <= maxIterations; iterations++) {
      const { cost } = this;
      if (iterations > 1) this.equations.linearize();
      if (iterations > STEPS_BEFORE_PREDICTING && cost > costToBeat && this.predictedMinimum() > costToBeat)
        return summary(iterations, false);
      if (!this.descend()) return summary(iterations, Number.isFinite(cost));
      small = cost - this.cost <= tolerance * cost ? small + 1 : 0;
      if (small === smallSteps || this.cost < EXACT_COST) return summary(iterations, true);
    }
    return summary(maxIterations, false);
  }

  /** Raises the damping until a step lowers the cost, and takes that step. False when none does. */
  private descend(): boolean {
    const { cost, solver } = this;
    this.copyValues('save');
    for (let growth = 4; this.damping <= MAX_DAMPING; this.damping *= growth, growth *= 2) {
      const reduced = solver.reduce(this.damping);
      this.markActiveBounds();
      if (!reduced || !solver.solve(this.atBound, this.step)) continue;
      this.applyStep();
      const nextCost = this.problem.cost();
      const unchanged = Math.abs(nextCost - cost) <= ROUNDING * cost;
      if (nextCost < cost && !unchanged) {
        this.cost = nextCost;
        this.damping = Math.max(MIN_DAMPING, this.damping / 8);
        return true;
      }
      this.copyValues('restore');
      if (unchanged) break;
    }
    return false;
  }

  /** An unknown stays still for an iteration when it rests on a bound and the cost falls outward. */
  private markActiveBounds(): void {
    const { reducedGradient } = this.solver;
    for (const { block, first } of this.blocks) {
      if (block.eliminated) return;
      block.free.forEach(
        (k, i) => (this.atBound[first + i] = Number(block.activeBound(k) * reducedGradient[first + i] < 0)),
      );
    }
  }

  private applyStep(): void {
    const { step, blockStep } = this;
    for (const { block, first } of this.blocks) {
      const { coordinates, free } = block;
      for (let k = 0; k < coordinates.length; k++) blockStep[k] = 0;
      for (let i = 0; i < free.length; i++) blockStep[free[i]] = step[first + i];
      block.update(blockStep);
    }
  }

  private copyValues(direction: 'save' | 'restore'): void {
    let at = 0;
    for (const { block } of this.blocks) {
      const { values } = block;
      if (direction === 'save') for (let i = 0; i < values.length; i++) this.saved[at++] = values[i];
      else for (let i = 0; i < values.length; i++) values[i] = this.saved[at++];
    }
  }

  /** The least cost that the linearisation allows. */
  private predictedMinimum(): number {
    const { solver, step, equations } = this;
    if (!solver.reduce(100 * MIN_DAMPING) || !solver.solve(this.atBound, step)) return 0;
    return step.reduce((cost, value, i) => cost + value * equations.gradient[i], this.cost);
  }
}
