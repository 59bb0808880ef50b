// Looks for two groups of views that want different cameras. All of it is done on the linearised fit, in which each
// view's cost is a quadratic in the intrinsics.
import { factorWithRidge, solveCholesky } from '../../base/math/cholesky.ts';
import { LinearSystem } from '../../base/math/linear-system.ts';
import { dotProduct, lowest, sum } from '../../base/math/statistics.ts';
import { costAfter, Linearization, type Contribution } from '../../optimize/linearization.ts';
import { MIN_NOISE } from '../bench/uncertainty.ts';
import { boardProblem, type ProblemSettings } from './board-problem.ts';
import type { Fit } from './fit.ts';

/** One view alone may be out for any reason. */
export const MIN_GROUP = 2;
const SEED_VIEWS = 6;
const ROUNDS = 8;

interface Split {
  second: boolean[];
  /** Of the unknowns, for each group. */
  steps: Float64Array[];
  cost: number;
}

const times = ({ information }: Contribution, vector: Float64Array): Float64Array =>
  vector.map((_, i) => dotProduct(vector, information.subarray(i * vector.length)));

class Splitter {
  private readonly views: Contribution[];
  /** How the groups may differ: in scale, and in the centre's x and y. They are given as steps of the unknowns. */
  private readonly directions: Float64Array[];
  /** For each view, its information times each direction. */
  private readonly responses: Float64Array[][];
  private readonly priors: Float64Array;

  constructor(views: Contribution[], directions: Float64Array[], priors: Float64Array) {
    this.views = views;
    this.directions = directions;
    this.responses = views.map((view) => directions.map((direction) => times(view, direction)));
    this.priors = priors;
  }

  /** The change that a view would make by itself after `step`, and what that would gain. */
  ownChange(view: number, step: Float64Array): { change: Float64Array; gain: number } {
    const system = new LinearSystem(3);
    this.directions.forEach((direction, a) => {
      system.right[a] = -dotProduct(direction, this.views[view].gradient) - dotProduct(this.responses[view][a], step);
      // A flat board tells a pinhole only two of the three.
      this.responses[view].forEach(
        (response, b) => (system.normal[3 * a + b] = dotProduct(direction, response) * (a === b ? 1.001 : 1)),
      );
    });
    const change = system.solve() ?? new Float64Array(3);
    return { change, gain: dotProduct(change, system.right) };
  }

  /** Alternately solves the two cameras and gives each view to the one that suits it. */
  settle(start: boolean[]): Split | null {
    let split = this.solve(start);
    for (let round = 0; split && round < ROUNDS; round++) {
      const { steps, second: before } = split;
      const second = this.views.map((view) => costAfter(view, steps[1]) < costAfter(view, steps[0]));
      if (second.every((each, i) => each === before[i])) break;
      split = this.solve(second);
    }
    return split;
  }

  /** All views share a step of every unknown, and the second group adds the three changes to it. */
  private solve(second: boolean[]): Split | null {
    const shared = this.directions[0].length;
    const size = shared + 3;
    if (second.every((each) => each === second[0])) return null;
    const [normal, step] = [new Float64Array(size * size), new Float64Array(size)];
    for (let i = 0; i < shared; i++) normal.set(this.priors.subarray(i * shared, (i + 1) * shared), i * size);
    this.views.forEach(({ information, gradient }, view) => {
      for (let i = 0; i < shared; i++) for (let j = 0; j <= i; j++) normal[i * size + j] += information[i * shared + j];
      if (!second[view]) return;
      this.responses[view].forEach((response, a) => {
        const row = (shared + a) * size;
        step[shared + a] -= dotProduct(this.directions[a], gradient);
        response.forEach((value, j) => (normal[row + j] += value));
        this.directions.forEach((direction, b) => (normal[row + shared + b] += dotProduct(direction, response)));
      });
    });
    const factor = factorWithRidge(normal, size);
    if (!factor) return null;
    solveCholesky(factor, size, step);
    const first = step.slice(0, shared);
    const steps = [first, first.map((value, i) => value + sum(this.directions.map((d, a) => d[i] * step[shared + a])))];
    const cost = sum(this.views.map((view, i) => costAfter(view, steps[Number(second[i])])));
    return { second, steps, cost };
  }
}

/**
 * The best split: for each view, whether it is in the second group. `gain` is the cost that it saves, in variances of
 * the views' scatter within the groups.
 */
export function searchSplit(fit: Fit, settings: ProblemSettings): { second: boolean[]; gain: number } | null {
  const {
    residualBlocks,
    intrinsics: [intrinsics],
  } = boardProblem(fit, fit.views, settings);
  const linearization = new Linearization(residualBlocks);
  const views = [...linearization.contributions()];
  const [fx, fy] = fit.parameters;
  const changes: Record<string, number>[] = [{ fx, fy }, { cx: 1 }, { cy: 1 }];
  const directions = changes.map((change) => linearization.vectorOf(intrinsics, change));
  const priors = linearization.wholeInformation();
  for (const { information } of views) information.forEach((value, i) => (priors[i] -= value));
  const splitter = new Splitter(views, directions, priors);

  const still = new Float64Array(linearization.size);
  const own = views.map((_, view) => splitter.ownChange(view, still));
  const seeds = own.toSorted((a, b) => b.gain - a.gain).slice(0, SEED_VIEWS);
  const towards = [
    ...directions,
    ...seeds.map(({ change }) => still.map((_, i) => sum(directions.map((d, a) => d[i] * change[a])))),
  ];
  const splits = towards.flatMap(
    (toward) => splitter.settle(views.map(({ gradient }) => dotProduct(gradient, toward) < 0)) ?? [],
  );
  const sizeOf = ({ second }: Split): number => second.filter(Boolean).length;
  const best = lowest(
    splits.filter((split) => Math.min(sizeOf(split), views.length - sizeOf(split)) >= MIN_GROUP),
    ({ cost }) => cost,
  );
  if (!best) return null;

  const left = sum(views.map((_, view) => splitter.ownChange(view, best.steps[Number(best.second[view])]).gain));
  const variance = Math.max(best.cost / linearization.redundancy, left / (2 * (views.length - 3)), MIN_NOISE ** 2);
  return { second: best.second, gain: (sum(views.map(({ cost }) => cost)) - best.cost) / variance };
}
