import { describe, expect, test } from 'vitest';
import { planNext } from '../../../core/assess/guidance/plan.ts';
import { diagonal } from '../../../core/base/geometry/matrix.ts';
import { Random } from '../../../core/base/math/random.ts';
import { calibrateIntrinsics } from '../../../core/workflows/intrinsics.ts';
import { benchOf, FISHEYE, halfTurned, LENS, PAPER, zoomed } from '../../support/bench.ts';
import { trueErrorPx } from '../../support/true-error.ts';

const named = (picks, count = 16) =>
  Array.from({ length: count }, (_, view) => view).flatMap((view) => (picks(view) ? `view-${view}` : []));
const odd = (view) => view % 2 === 1;
const third = (view) => view % 3 === 2;
const late = (view) => view >= 11;
const shifted = ([u, v]) => [u + 45, v - 8];

describe.each([1, 2])('seed %d', (seed) => {
  test.each([
    ['zoom', 'every other view 3% longer', LENS, odd, zoomed(LENS, 1.03)],
    ['zoom', 'the last views 1% shorter', FISHEYE, late, zoomed(FISHEYE, 0.99)],
    ['turned', 'every third photo turned', LENS, third, halfTurned],
    ['turned', 'every third photo flipped', FISHEYE, third, ([u, v]) => [1279 - u, v]],
    ['cameras', 'a second camera', FISHEYE, odd, shifted],
  ])('%s is named for %s, with those views', (kind, _, camera, picks, change) => {
    const bench = benchOf(camera, seed, { bowMm: 0.4, edit: (pixel, view) => (picks(view) ? change(pixel) : pixel) });
    const result = calibrateIntrinsics(bench);
    expect(result.findings).toMatchObject([{ kind, views: named(picks) }]);
    expect([result.trust, result.warnings[0]]).toEqual(['weak', result.findings[0].message]);
    expect(trueErrorPx(result, bench.truth)).toBeLessThan(2 * result.uncertaintyPx);
  });

  test.each([
    ['motion', { readoutRad: 0.008 }],
    ['flexing', { flexMm: 1 }],
  ])('%s is named, and the errors cover it', (kind, faults) => {
    const bench = benchOf(LENS, 2 * seed + 2, faults);
    const result = calibrateIntrinsics(bench);
    expect([result.trust, result.findings.map((finding) => finding.kind)]).toEqual(['weak', [kind]]);
    expect(trueErrorPx(result, bench.truth)).toBeLessThan(1.3 * result.uncertaintyPx);
  });
});

test.each([1, 2, 3])('a square-on view, which suits either zoom, goes with its neighbours: seed %d', (seed) => {
  const squareOn = { rotation: diagonal(1, 1, 1), translation: [-120, -75, 900] };
  const poses = benchOf(LENS, seed).poses.map((pose, view) => ([3, 7, 13].includes(view) ? squareOn : pose));
  const edit = (pixel, view) => (late(view) ? zoomed(LENS, 1.03)(pixel) : pixel);
  expect(calibrateIntrinsics(benchOf(LENS, seed, { poses, edit })).findings).toMatchObject([{ views: named(late) }]);
});

describe('two groups', () => {
  const bench = benchOf(LENS, 3, { count: 20, edit: (pixel, view) => (odd(view) ? zoomed(LENS, 1.03)(pixel) : pixel) });
  const result = calibrateIntrinsics(bench);
  const [{ views, message }] = result.findings;

  test.each([
    ['leaveOut', 940],
    ['only', 940 * 1.03],
  ])('come apart with %s', (option, focalPx) => {
    const apart = calibrateIntrinsics(bench, { [option]: views });
    expect(apart).toMatchObject({ findings: [], viewsUsed: 10 });
    expect(Math.abs(apart.focal.px - focalPx)).toBeLessThan(3 * apart.focal.standardErrorPx);
    expect(apart.views.filter(({ reason }) => /on request/.test(reason))).toHaveLength(10);
  });
  test('keep a live capture from finishing, and it says why', () =>
    expect(planNext(result, 100)).toMatchObject({ done: false, obstacle: message }));
  test('a name that no view has is refused', () =>
    expect(() => calibrateIntrinsics(bench, { leaveOut: ['view-99'] })).toThrow(/No view is named "view-99"/));
});

test('views of quite another camera, which the fit cannot take at all, are named as one group', () => {
  const [own, other] = [benchOf(LENS, 1), benchOf(FISHEYE, 2, { count: 5 })];
  const strangers = other.views.map((view) => ({ ...view, name: `other-${view.name}` }));
  const { findings, trust } = calibrateIntrinsics({ ...own, views: [...own.views, ...strangers] });
  expect([trust, findings[0].views]).toEqual(['weak', strangers.map(({ name }) => name)]);
});

test('many rejected points are a finding, with the views that have them', () => {
  const random = new Random(1);
  const stray = (pixel, view) =>
    view < 6 && random.uniform(0, 1) < 0.25 ? [pixel[0] + random.uniform(4, 30), pixel[1]] : pixel;
  expect(calibrateIntrinsics(benchOf(LENS, 1, { edit: stray })).findings).toMatchObject([
    { kind: 'rejected', views: named((view) => view < 6) },
  ]);
});

test.each([3, 4, 5])('a paper board held in the hand is no finding, seed %d', (seed) =>
  expect(calibrateIntrinsics(benchOf(LENS, seed, { ...PAPER, flexMm: 0.08, readoutRad: 0.0005 })).findings).toEqual([]),
);
