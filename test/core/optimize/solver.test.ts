import { inverse, Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { factorWithRidge } from '../../../core/base/math/cholesky.ts';
import { Random } from '../../../core/base/math/random.ts';
import { sum } from '../../../core/base/math/statistics.ts';
import { cameraOf } from '../../../core/camera/models/camera.ts';
import { RIGID } from '../../../core/estimate/bench/board-shape.ts';
import { boardProblem } from '../../../core/estimate/intrinsics/board-problem.ts';
import { totalPoints } from '../../../core/estimate/intrinsics/fit.ts';
import { solveDowndated } from '../../../core/optimize/downdate.ts';
import { chooseSpreads } from '../../../core/optimize/evidence.ts';
import { fillGram, fillGramPlainly } from '../../../core/optimize/gram.ts';
import { minimize } from '../../../core/optimize/levenberg-marquardt.ts';
import { Linearization } from '../../../core/optimize/linearization.ts';
import { ParameterBlock } from '../../../core/optimize/parameter-block.ts';
import { priorOn } from '../../../core/optimize/prior.ts';
import { fitSmall } from '../../../core/optimize/small-fit.ts';
import { SIMULATED_BOARD } from '../../../core/simulate/cameras.ts';
import { observe, randomPoses } from '../../../core/simulate/views.ts';
import { boardCorners } from '../../../core/targets/placement.ts';
import { DENSE_SPLINE, SPARSE_SPLINE, SPLINE_PARAMETERS } from '../../support/spline-model.ts';

const near = (values, digits = 7) => [...values].map((value) => expect.closeTo(value, digits));

/** A linear problem of two shared blocks and four eliminated ones, and the same as a dense matrix of its free columns. */
function linearProblem() {
  const random = new Random(3);
  const shared = [new ParameterBlock(['a', 'b', 'c'], [0, 0, 0], { fixed: ['b'] }), new ParameterBlock(['d'], [0])];
  const own = [2, 3, 1, 2].map(
    (size) => new ParameterBlock([...'xyz'.slice(0, size)], new Array(size).fill(0), { eliminated: true }),
  );
  const unknowns = [...shared, ...own].flatMap((block) => block.free.map((k) => ({ block, k })));
  const [rows, targets] = [[], []];
  const residualBlocks = own.map((last, i) => {
    const blocks = i % 2 ? [shared[1], last, shared[0]] : [...shared, last];
    const entries = blocks.map(({ coordinates }) =>
      coordinates.map(() => Array.from({ length: 7 }, () => random.gaussian())),
    );
    const wanted = Array.from({ length: 7 }, () => random.gaussian());
    rows.push(...wanted.map((_, row) => unknowns.map(({ block, k }) => entries[blocks.indexOf(block)]?.[k][row] ?? 0)));
    targets.push(...wanted);
    const evaluate = (residuals, jacobian) => {
      wanted.forEach((value, row) => {
        residuals[row] =
          sum(blocks.flatMap(({ values }, b) => entries[b].map((column, k) => column[row] * values[k]))) - value;
      });
      entries.forEach((columns, b) => jacobian?.columns.set(columns.flat(), jacobian.starts[b]));
    };
    return { blocks, observationCount: 7, dimension: 1, evaluate };
  });
  const values = () => unknowns.map(({ block, k }) => block.values[k]);
  return { shared, residualBlocks, values, dense: new Matrix(rows), targets: Matrix.columnVector(targets) };
}

describe('against dense linear algebra', () => {
  test('eliminating the blocks gives the least-squares solution, and a fixed coordinate stays', () => {
    const { shared, residualBlocks, values, dense, targets } = linearProblem();
    minimize(residualBlocks);
    expect(values()).toEqual(near(solve(dense, targets).getColumn(0)));
    expect(shared[0].values[1]).toBe(0);
  });

  test("a block's covariance is its part of the whole inverse", () => {
    const { shared, residualBlocks, dense } = linearProblem();
    const [[aa, ac], [, cc], [, , dd]] = inverse(dense.transpose().mmul(dense)).mul(4).to2DArray();
    const linearization = new Linearization(residualBlocks);
    expect(linearization.covariance(shared[0], 4)).toEqual([near([aa, 0, ac]), [0, 0, 0], near([ac, 0, cc])]);
    expect(linearization.standardErrors(shared[1], 4)).toEqual(near([Math.sqrt(dd)]));
    expect(linearization.redundancy).toBe(dense.rows - dense.columns);
  });

  test('leaving an eliminated block out moves the rest as solving without it does', () => {
    const { shared, residualBlocks } = linearProblem();
    minimize(residualBlocks);
    const linearization = new Linearization(residualBlocks);
    const step = linearization.partOf(shared[0], linearization.omissionStep([...linearization.contributions()][1]));
    const predicted = step.map((value, k) => shared[0].values[k] + value);
    minimize(residualBlocks.toSpliced(1, 1));
    expect([...shared[0].values]).toEqual(near(predicted));
  });

  test('that holds away from the minimum too', () => {
    const { shared, residualBlocks } = linearProblem();
    const linearization = new Linearization(residualBlocks);
    const step = linearization.partOf(shared[0], linearization.omissionStep([...linearization.contributions()][2]));
    minimize(residualBlocks.toSpliced(2, 1));
    expect([...shared[0].values]).toEqual(near(step));
  });

  test("a block's marginal information is the inverse of its covariance", () => {
    const { shared, residualBlocks } = linearProblem();
    const linearization = new Linearization(residualBlocks);
    expect(linearization.marginalInformation(shared[1])[0][0] * linearization.covariance(shared[1])[0][0]).toBeCloseTo(
      1,
      9,
    );
  });

  test('the others follow a considered coordinate as its sensitivity says', () => {
    const { shared, residualBlocks, dense } = linearProblem();
    const linearization = new Linearization(residualBlocks, [[shared[1], 'd']]);
    const [a, c] = solve(dense.clone().removeColumn(2), dense.getColumnVector(2).neg()).getColumn(0);
    expect(linearization.partOf(shared[0], linearization.sensitivityTo([shared[1], 'd']))).toEqual(near([a, 0, c]));
  });
});

test('two priors give the weighted mean and its variance', () => {
  const block = new ParameterBlock(['x'], [0]);
  const priors = [priorOn(block, { x: { mean: 10, sigma: 1 } }), priorOn(block, { x: { mean: 20, sigma: 2 } })];
  minimize(priors);
  expect([block.values[0], new Linearization(priors).covariance(block)[0][0]]).toEqual(near([12, 0.8]));
  expect(() => priorOn(block, { y: { mean: 0, sigma: 1 } })).toThrow('A prior names y');
});

test('a prior does not resist its free directions', () => {
  const block = new ParameterBlock(['x', 'y'], [0, 0]);
  const nearZero = { mean: 0, sigma: 1e-3 };
  const alike = priorOn(
    block,
    { x: nearZero, y: nearZero },
    { freeDirections: [Float64Array.of(Math.SQRT1_2, Math.SQRT1_2)] },
  );
  minimize([alike, priorOn(block, { x: { mean: 4, sigma: 1 }, y: { mean: 6, sigma: 1 } })]);
  expect([...block.values]).toEqual(near([5, 5], 4));
});

test('the likeliest spread is what the measurement has beyond its noise', () => {
  const values = [3, -3, 3, 0.1];
  const covariance = values.map((_, i) => values.map((_, j) => Number(i === j)));
  const [real, chance] = chooseSpreads({ values, covariance }, [[0, 1, 2], [3]]);
  expect([real.sigma, real.evidence]).toEqual(near([Math.sqrt(8), 1.5 * (8 - Math.log(9))], 3));
  expect([chance.sigma, chance.evidence]).toEqual(near([0, 0], 3));
});

describe('a random matrix of 40 columns', () => {
  const random = new Random(4);
  const [width, rows] = [40, 90];
  const columns = Float64Array.from({ length: width * rows }, () => random.gaussian());
  const starts = Int32Array.from({ length: width }, (_, i) => i * rows);
  const dense = Matrix.from1DArray(width, rows, columns);
  const gramOf = (count) =>
    dense.subMatrix(0, width - 1, 0, count - 1).mmul(dense.subMatrix(0, width - 1, 0, count - 1).transpose());
  const lower = (values) => [...values].filter((_, i) => i % width <= i / width);

  test.each([fillGram, fillGramPlainly])('has its products from %o', (fill) => {
    const gram = new Float64Array(width * width);
    fill(gram, width, columns, starts, rows);
    expect(lower(gram)).toEqual(near(lower(gramOf(rows).to1DArray()), 10));
  });

  test('is solved without some of its rows, from the factor of them all', () => {
    const [whole, part] = [rows, 6].map(gramOf);
    const factor = factorWithRidge(Float64Array.from(whole.to1DArray()), width);
    const right = columns.slice(0, width);
    const expected = solve(whole.sub(part), Matrix.columnVector([...right])).getColumn(0);
    expect([...solveDowndated(factor, Float64Array.from(part.to1DArray()), right)]).toEqual(near(expected, 2));
  });
});

test('a residual block may name a block only once, and only one that is eliminated', () => {
  const [first, second] = [0, 1].map(() => new ParameterBlock(['x'], [0], { eliminated: true }));
  expect(() => minimize([{ blocks: [first, first] }])).toThrow('twice');
  expect(() => minimize([{ blocks: [first, second] }])).toThrow('only one eliminated block');
});

test('a sparse Jacobian gives the fit and the covariance that the dense one does', () => {
  const camera = { ...cameraOf('kannala-brandt', [1280, 960], [400, 398, 640, 480, 0.01]), fieldDeg: [0, 65] };
  const cameraFromTarget = randomPoses(camera, SIMULATED_BOARD, 8, new Random(1));
  const noise = { px: 0.2, random: new Random(2) };
  const views = cameraFromTarget.map((pose) => observe(camera, '', boardCorners(SIMULATED_BOARD), pose, noise));
  const [sparse, dense] = [SPARSE_SPLINE, DENSE_SPLINE].map((model) => {
    const start = { model, parameters: SPLINE_PARAMETERS, boardShape: RIGID, cameraFromTarget };
    const {
      intrinsics: [intrinsics],
      residualBlocks,
    } = boardProblem(start, views, { fixed: ['knot0', 'knot3'], lossScalePx: 2 });
    const prior = priorOn(
      intrinsics,
      Object.fromEntries(model.shape.map(({ name }) => [name, { mean: 0, sigma: 0.1 }])),
    );
    const { cost } = minimize([...residualBlocks, prior]);
    return [cost, ...intrinsics.values, ...new Linearization([...residualBlocks, prior]).standardErrors(intrinsics)];
  });
  expect(sparse).toEqual(near(dense, 5));
  expect(Math.sqrt(sparse[0] / totalPoints(views))).toBeLessThan(0.2 * Math.SQRT2 * 1.05);
});

const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];

test.each([
  [Infinity, [1, 1]],
  [0.5, [0.5, 0.25]],
])("Rosenbrock's valley with x at most %d ends at %j", (limit, expected) => {
  const block = new ParameterBlock(['x', 'y'], [-1.2, 1], { upper: [limit, Infinity] });
  const evaluate = (residuals, jacobian) => {
    residuals.set(rosenbrock(block.values));
    jacobian?.columns.set([-20 * block.values[0], -1, 10, 0]);
  };
  const residualBlocks = [{ blocks: [block], observationCount: 2, dimension: 1, evaluate }];
  expect(minimize(residualBlocks).converged).toBe(true);
  expect([...block.values]).toEqual(near(expected, 5));
  expect(new Linearization(residualBlocks).size).toBe(limit === Infinity ? 2 : 1);
});

describe('a small dense fit', () => {
  test.each([1e-6, 1, 1e6])("ends Rosenbrock's valley with residuals scaled by %d", (factor) => {
    const { unknowns } = fitSmall((at) => rosenbrock(at).map((value) => factor * value), [-1.2, 1]);
    expect([...unknowns]).toEqual(near([1, 1], 4));
  });

  test('ends without throwing at the very edge of that region, and with two unknowns that do the same', () => {
    const walled = ([x, y]) => (x + y > 1 ? [NaN, NaN] : [x - 2, y - 1]);
    expect(sum(fitSmall(walled, [0, 0]).unknowns)).toBeCloseTo(1, 4);
    expect(fitSmall(([x, y]) => [(x + y) ** 3, (x + y) ** 3], [1, 1]).cost).toBeLessThan(1e-12);
  });

  test('steps round a region with no value, and stays at a start that has none', () => {
    const residuals = ([x]) => [Math.log(x), Math.log(x)];
    expect([...fitSmall(residuals, [20]).unknowns]).toEqual(near([1], 5));
    expect(fitSmall(residuals, [-1])).toEqual({ unknowns: Float64Array.of(-1), cost: Infinity });
  });
});
