import { determinant } from 'ml-matrix';
import { expect, test } from 'vitest';
import { checkAlignment } from '../../../core/alignment/align.ts';
import { overallVerdict } from '../../../core/alignment/result.ts';
import { SixPointCriterion } from '../../../core/alignment/six-point.ts';
import { Random } from '../../../core/math/random.ts';
import { SIMULATED_BOARD as BOARD, SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { simulateViews } from '../../../core/simulate/views.ts';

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

/** I2D exactly as the paper writes it. */
function printedCriterion({ u, v, x, y }) {
  const image = (a, b) => u[a] * v[b] - v[a] * u[b];
  const space = (...points) => determinant(points.map((i) => [x[i], y[i], 1]));
  const orders = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ];
  const fifth = (table) =>
    orders
      .map((order) => Math.abs(table[0][order[0]] * table[1][order[1]] * table[2][order[2]]))
      .sort((a, b) => a - b)[4];
  let total = 0;
  for (let mask = 0; mask < 64; mask++) {
    const [first, rest] = [1, 0].map((bit) => [0, 1, 2, 3, 4, 5].filter((i) => ((mask >> i) & 1) === bit));
    if (first.length !== 3) continue;
    const [a, b, c] = first;
    const images = rest.map((i) => [image(c, i), image(b, i), image(a, i)]);
    const spaces = rest.map((i) => [space(a, b, i), space(a, c, i), space(b, c, i)]);
    total +=
      (determinant(images.map((row, i) => row.map((value, k) => value * spaces[i][k]))) /
        (fifth(images) * fifth(spaces))) **
        2 /
      20;
  }
  return total;
}

test("I2D equals the paper's formula, and its gradient central differences", () => {
  const random = new Random(1);
  const criterion = new SixPointCriterion();
  for (let trial = 0; trial < 20; trial++) {
    for (const values of [criterion.u, criterion.v, criterion.x, criterion.y])
      values.set(values.map(() => random.gaussian()));
    expect(criterion.evaluate()).toBe(true);
    expect(criterion.root ** 2 / printedCriterion(criterion)).toBeCloseTo(1, 8);
  }
  // The weights are held still in the gradient, so it is exact only where the invariant vanishes.
  criterion.u.set(criterion.x.map((x) => x + 2));
  criterion.v.set(criterion.y.map((y) => y - 1));
  criterion.evaluate();
  const slope = criterion.gradient[2];
  criterion.u[2] += 1e-7;
  criterion.evaluate();
  expect(criterion.root / 1e-7 / slope).toBeCloseTo(1, 4);
});

test('a group with four points on a line is refused', () => {
  const criterion = new SixPointCriterion();
  criterion.x.set([0, 1, 2, 3, 0, 2]);
  criterion.y.set([0, 0, 0, 0, 1, 3]);
  criterion.u.set([1, 2, 3, 5, 7, 4]);
  criterion.v.set([9, 4, 8, 1, 3, 6]);
  expect(criterion.evaluate()).toBe(false);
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
  expect(result).toMatchObject({ verdict: 'pass', centered: false, offsetPx: expect.closeTo(47, -0.5) });
  expect(overallVerdict(result)).toBe('fail');
  expect(result.advice[0]).toMatch(/move the picture toward the right/);
});

test('a lens with no distortion has no centre, and the image centre is used', () => {
  const perfect = { ...pinhole, parameters: { ...pinhole.parameters, k1: 0, k2: 0, k3: 0, p1: 0, p2: 0 } };
  const result = checkAlignment(simulateViews(perfect, BOARD, 10, 0.15, new Random(1)), perfect.imageSize);
  expect(result).toMatchObject({ verdict: 'pass', centerSource: 'image', symmetryCenter: null, centered: null });
});
