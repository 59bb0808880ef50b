import { minimize, type Problem, type SolverOptions } from './levenberg-marquardt.ts';

const STEP = 1e-6;

/** Least squares in a few unknowns of about unit size, with numerical derivatives. */
export function fitSmall(
  residualsOf: (unknowns: Float64Array) => number[],
  start: ArrayLike<number>,
  options?: SolverOptions,
): { unknowns: Float64Array; cost: number } {
  const indices = new Int32Array(start.length).map((_, i) => i);
  const problem: Problem = {
    sharedSize: start.length,
    blockCount: 1,
    blockSize: 0,
    evaluate(state, equations) {
      const residuals = residualsOf(state);
      if (equations) {
        const columns = [...indices].flatMap((i) =>
          residualsOf(state.with(i, state[i] + STEP)).map((value, row) => (value - residuals[row]) / STEP),
        );
        equations.addRows(
          0,
          indices,
          Float64Array.from([...columns, ...residuals]),
          residuals.length,
          residuals.length,
        );
      }
      return residuals.reduce((total, value) => total + value * value, 0);
    },
  };
  const { state, cost } = minimize(problem, Float64Array.from(start), options);
  return { unknowns: state, cost: Number.isNaN(cost) ? Infinity : cost };
}
