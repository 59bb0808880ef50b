import { determinant } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Random } from '../../../core/base/math/random.ts';
import { checkAlignment } from '../../../core/estimate/alignment/align.ts';
import { Criterion } from '../../../core/estimate/alignment/criterion.ts';
import { labelOfAlignment, overallVerdict } from '../../../core/estimate/alignment/result.ts';
import { SIMULATED_BOARD as BOARD, SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { observe, randomPoses, simulateViews } from '../../../core/simulate/views.ts';
import { boardCorners } from '../../../core/targets/placement.ts';
import { selectPoints } from '../../../core/targets/view.ts';
import { circle } from '../../../core/vision/rim/ellipse.ts';
import { countVerdicts, SCENES, withPrism } from '../../support/tangential.ts';

const { mirror, pinhole } = SIMULATED_CAMERAS;
const CENTER = [mirror.parameters.cx, mirror.parameters.cy];
const viewsOf = (noisePx, count = 10) => simulateViews(mirror, BOARD, count, noisePx, new Random(1));

function twisted(view, degrees) {
  const pixels = view.pixels.slice();
  for (let at = 0; at < pixels.length; at += 2) {
    const [dx, dy] = [pixels[at] - CENTER[0], pixels[at + 1] - CENTER[1]];
    const azimuth = Math.atan2(dy, dx) + ((degrees * Math.PI) / 180) * (Math.hypot(dx, dy) / 380) ** 2;
    pixels.set(
      [CENTER[0] + Math.hypot(dx, dy) * Math.cos(azimuth), CENTER[1] + Math.hypot(dx, dy) * Math.sin(azimuth)],
      at,
    );
  }
  return { ...view, pixels };
}

const choices = (items, size) =>
  size === 0 ? [[]] : items.flatMap((item, i) => choices(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
const orders = (items) =>
  items.length === 0 ? [[]] : items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/** I2D or I3D exactly as the paper writes them, for n points to a half. */
function printedCriterion({ u, v, points }, n) {
  const all = [...u.keys()];
  const space = (indices) => determinant(indices.map((i) => [...points.subarray(3 * i, 3 * i + n - 1), 1]));
  const ranked = (table) =>
    orders(all.slice(0, n))
      .map((order) => Math.abs(order.reduce((product, column, row) => product * table[row][column], 1)))
      .sort((a, b) => a - b)[n === 3 ? 4 : 21];
  const terms = choices(all, n).map((first) => {
    const rest = all.filter((i) => !first.includes(i));
    const images = rest.map((i) => first.toReversed().map((j) => u[j] * v[i] - v[j] * u[i]));
    const spaces = rest.map((i) => first.toReversed().map((j) => space([...first.filter((k) => k !== j), i])));
    return (
      (determinant(images.map((row, i) => row.map((value, k) => value * spaces[i][k]))) /
        (ranked(images) * ranked(spaces))) **
      2
    );
  });
  return terms.reduce((a, b) => a + b) / terms.length;
}

test.each([
  ['plane', 3],
  ['solid', 4],
])("on a %s the criterion is the paper's formula, and its noise gain that of differences", (shape, n) => {
  const random = new Random(1);
  const criterion = new Criterion(shape);
  const { u, v, points } = criterion;
  for (let trial = 0; trial < 8; trial++) {
    for (const values of [u, v, points]) values.set(values.map(() => random.gaussian()));
    expect(criterion.evaluate()).toBe(true);
    expect(criterion.root ** 2 / printedCriterion(criterion, n)).toBeCloseTo(1, 8);
  }
  // The weights are held still in the gain, so it is exact only where the invariant vanishes.
  u.set(u.map((_, i) => points[3 * i] + 2));
  v.set(v.map((_, i) => points[3 * i + 1] - 1));
  const squares = [u, v].flatMap((values) =>
    [...values].map((value, i) => {
      values[i] += 1e-7;
      criterion.evaluate();
      values[i] = value;
      return (criterion.root / 1e-7) ** 2;
    }),
  );
  expect(squares.reduce((a, b) => a + b) / criterion.noiseGain).toBeCloseTo(1, 4);
});

test('degenerate sets of points are explained', () => {
  const [view] = viewsOf(0.1, 1);
  const row = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const { views, verdict } = checkAlignment(
    [row, [...row, 30], [0, 8, 30]].map((indices) => selectPoints(view, indices)),
    mirror.imageSize,
  );
  expect(verdict).toBe('inconclusive');
  expect(views.map(({ reason }) => reason)).toEqual(
    [/on one line/, /four points on a line/, /fewer than six/].map((cause) => expect.stringMatching(cause)),
  );
});

test('a solid target passes and fails by I3D', () => {
  const random = new Random(4);
  const cloud = boardCorners(BOARD).map(([x, y]) => [x, y, random.uniform(-45, 45)]);
  const views = randomPoses(mirror, BOARD, 6, random).map((pose, i) =>
    observe(mirror, String(i), cloud, pose, { px: 0.1, random }),
  );
  const verdicts = [0, 10].map(
    (degrees) =>
      checkAlignment(
        views.map((view) => twisted(view, degrees)),
        mirror.imageSize,
        { center: CENTER },
      ).verdict,
  );
  expect(verdicts).toEqual(['pass', 'fail']);
});

test('over any boards and noise, no aligned camera fails and none with 3° passes; large views decide', () => {
  expect([countVerdicts('any', 0, 25).fail, countVerdicts('any', 3, 25).pass]).toEqual([0, 0]);
  expect([countVerdicts('large', 0, 6).pass, countVerdicts('large', 3, 6).fail]).toEqual([6, 6]);
});

test('the size of a fault is measured', () => {
  const { views } = SCENES.large(new Random(1));
  expect(checkAlignment(withPrism(views, 2), [1000, 1000], { center: [500, 500] }).faultDeg).toBeCloseTo(2.1, 0.3);
});

test('a rim alone gives centring, and never an aligned verdict', () => {
  const results = [480, 520].map((x) => checkAlignment([], mirror.imageSize, { rim: circle([x, 400], 380) }));
  expect(results.map(overallVerdict)).toEqual(['inconclusive', 'fail']);
  expect(results[1].offsetPx).toBeCloseTo(40.5, 1);
});

test('P vanishes for any radial distortion', () => {
  expect(checkAlignment(viewsOf(0, 4), mirror.imageSize, { center: CENTER }).rawP).toBeLessThan(1e-12);
});

test('a true mirror passes, and its centre is found', () => {
  const result = checkAlignment(viewsOf(0.15), mirror.imageSize);
  expect(result).toMatchObject({ verdict: 'pass', centered: true, centerSource: 'fit' });
  expect(Math.hypot(result.center[0] - CENTER[0], result.center[1] - CENTER[1])).toBeLessThan(
    3 * result.symmetryCenterErrorPx,
  );
  expect(result.tangentialRmsPx).toBeCloseTo(0.145, 1);
});

test('a tangential fault fails, unless ε allows it', () => {
  const views = viewsOf(0.15).map((view) => twisted(view, 5));
  expect(checkAlignment(views, mirror.imageSize, { center: CENTER }).verdict).toBe('fail');
  expect(checkAlignment(views, mirror.imageSize, { center: CENTER, epsilon: 100 }).verdict).not.toBe('fail');
});

test('one bad view does not decide, and is named', () => {
  const views = viewsOf(0.15);
  const { verdict, advice } = checkAlignment(views.with(3, twisted(views[3], 8)), mirror.imageSize, { center: CENTER });
  expect(verdict).toBe('pass');
  expect(advice[0]).toMatch(/^view-4 exceeds ε/);
});

test('views on one side are inconclusive, and the advice names the other', () => {
  const views = viewsOf(0.15, 30).filter(({ pixels }) => pixels.every((value, i) => i % 2 === 1 || value > CENTER[0]));
  expect(checkAlignment(views, mirror.imageSize)).toMatchObject({
    verdict: 'inconclusive',
    advice: ['Add views toward the left of the picture.'],
  });
});

test('optics that are symmetric but off centre are not aligned', () => {
  const result = checkAlignment(viewsOf(0.15), [1060, 800]);
  expect(result).toMatchObject({ centered: false, offsetPx: expect.closeTo(47, -0.5) });
  expect(overallVerdict(result)).toBe('fail');
  expect(result.advice[0]).toMatch(/move the picture 47 px toward the right/);
});

test('a plain lens that is off centre is judged only against a tolerance that was given', () => {
  const views = simulateViews(pinhole, BOARD, 10, 0.15, new Random(1));
  const [free, held] = [{}, { tolerancePx: 10 }].map((options) => checkAlignment(views, [1040, 720], options));
  expect(free).toMatchObject({ centered: null, offsetPx: expect.closeTo(36.4, -0.7), advice: [] });
  expect([free, held].map(labelOfAlignment)).toEqual(['Symmetric', 'Not aligned']);
});

test("a bowed board neither fails a lens nor parts its centre from the calibration's", () => {
  const { fisheye } = SIMULATED_CAMERAS;
  const [random, corners] = [new Random(3), boardCorners(BOARD)];
  const bowed = corners.map(([x, y]) => [x, y, -3 * (1 - (x / 120 - 1) ** 2)]);
  const views = randomPoses(fisheye, BOARD, 10, random).map((pose, i) => ({
    ...observe(fisheye, `view-${i}`, bowed, pose, { px: 0.05, random }),
    targetPoints: Float64Array.from(corners.flat()),
  }));
  const { verdict, symmetryCenter, symmetryCenterErrorPx } = checkAlignment(views, fisheye.imageSize);
  const { cx, cy } = fisheye.parameters;
  expect(verdict).toBe('pass');
  expect(Math.hypot(symmetryCenter[0] - cx, symmetryCenter[1] - cy)).toBeLessThan(
    Math.min(0.3, 3 * symmetryCenterErrorPx),
  );
});

test('a lens with no distortion has no centre, and the image centre is used', () => {
  const perfect = { ...pinhole, parameters: { ...pinhole.parameters, k1: 0, k2: 0, k3: 0, p1: 0, p2: 0 } };
  const result = checkAlignment(simulateViews(perfect, BOARD, 10, 0.15, new Random(1)), perfect.imageSize);
  expect(result).toMatchObject({ verdict: 'pass', centerSource: 'image', symmetryCenter: null, centered: null });
});
