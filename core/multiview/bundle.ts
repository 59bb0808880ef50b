import type { Track } from '../features/tracks.ts';
import { factorWithRidge, solveCholesky } from '../math/cholesky.ts';
import { sum } from '../math/statistics.ts';
import { minimize, type SolverOptions } from '../optimize/levenberg-marquardt.ts';
import { NormalEquations } from '../optimize/normal-equations.ts';
import { reducedSystem } from '../optimize/schur.ts';
import { BundleProblem, type Freedom } from './bundle-problem.ts';
import { MIN_NOISE_PX, noiseOfScene, observationCount, type Scene } from './scene.ts';
import { triangulate } from './triangulate.ts';

export interface AdjustOptions extends SolverOptions {
  robustScalePx?: number;
}

/** Anything that moves cameras and points to fit the observations. */
export type Adjuster = (scene: Scene, options: AdjustOptions) => Scene;

export function adjustBundle(scene: Scene, freedom: Freedom, options: AdjustOptions = {}): Scene & { cost: number } {
  const problem = new BundleProblem(scene, freedom, options.robustScalePx);
  const { state, cost } = minimize(problem, problem.pack(), options);
  return { ...problem.unpack(state), cost };
}

export function bundleAdjuster(freedom: Freedom): Adjuster {
  return (scene, options) => adjustBundle(scene, freedom, options);
}

/** Adjusts under a robust loss and judges the tracks again, in turn, while the error falls. */
export function settle(start: Scene, tracks: readonly Track[], adjust: Adjuster, rounds: number): Scene {
  let scene = start;
  for (let round = 0; round < rounds; round++) {
    const [beforePx, countBefore] = [noiseOfScene(scene), observationCount(scene.points)];
    scene = triangulate(adjust(scene, { robustScalePx: 3 * beforePx, maxIterations: 10, tolerance: 3e-3 }), tracks);
    if (noiseOfScene(scene) > 0.93 * beforePx && observationCount(scene.points) < 1.02 * countBefore) break;
  }
  return scene;
}

/** How far a parameter that was held may really be off: one standard deviation. */
export type Doubt = [index: number, amount: number];

/**
 * Of the lens's parameters, scaled by the residuals' variance, and with what each doubt would do to the others. Those
 * held, or resting on a bound, have zeros.
 */
export function lensCovariance(scene: Scene, freedom: Freedom, doubts: readonly Doubt[] = []): number[][] {
  const doubted = doubts.map(([index]) => index);
  const problem = new BundleProblem(scene, { ...freedom, lens: [...freedom.lens, ...doubted].sort((a, b) => a - b) });
  const [state, equations] = [problem.pack(), new NormalEquations(problem)];
  const cost = problem.evaluate(state, equations);
  const { information } = reducedSystem(equations);
  const between = (i: number, j: number): number => information[Math.max(i, j) * problem.sharedSize + Math.min(i, j)];
  const indices = problem.moving.filter(
    (i) => !doubted.includes(i) && state[i] !== problem.lowerBounds[i] && state[i] !== problem.upperBounds[i],
  );
  const factor = factorWithRidge(
    Float64Array.from(indices.flatMap((i) => indices.map((j) => between(i, j)))),
    indices.length,
  );
  const slots = Array.from(scene.parameters, (_, i) => indices.indexOf(i === 1 && freedom.squarePixels ? 0 : i));
  const redundancy = 2 * observationCount(scene.points) - problem.blockSize * problem.blockCount - indices.length;
  if (!factor || redundancy <= 0) return slots.map((i) => slots.map((j) => 1e12 * Number(i === j && i >= 0)));
  const solved = (right: (index: number, slot: number) => number): number[] => {
    const vector = Float64Array.from(indices, right);
    solveCholesky(factor, indices.length, vector);
    return slots.map((slot) => vector[slot] ?? 0);
  };
  const variance = Math.max(MIN_NOISE_PX ** 2, cost / redundancy);
  const shifts = doubts.map(([held, amount]) => solved((index) => amount * between(index, held)));
  return slots.map((own, i) =>
    solved((_, slot) => variance * Number(slot === own)).map(
      (value, j) => value + sum(shifts.map((shift) => shift[i] * shift[j])),
    ),
  );
}
