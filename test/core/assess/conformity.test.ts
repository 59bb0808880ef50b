import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { spreadsOf } from '../../../core/assess/conformity/batch.ts';
import { judgeUnit } from '../../../core/assess/conformity/conformity.ts';
import { describeRow } from '../../../core/assess/conformity/describe.ts';
import { JOBS } from '../../../core/assess/conformity/jobs.ts';
import { STANDARD_SPECS, standardSpecFor } from '../../../core/assess/conformity/standard-specs.ts';
import { groupedNotices } from '../../../core/base/notices.ts';
import { overallVerdict } from '../../../core/estimate/alignment/result.ts';
import { formatSpecFile, parseSpecFile } from '../../../core/io/spec/spec-file.ts';
import { WRONG_SIZE_ADVICE } from '../../../core/targets/resolve-target.ts';
import { measureAlignment } from '../../../core/workflows/alignment.ts';
import { inspectCamera } from '../../../core/workflows/inspection.ts';
import { calibrateIntrinsics } from '../../../core/workflows/intrinsics.ts';
import { FISHEYE, zoomed } from '../../support/bench.ts';
import { FOCAL_PX, SPEC, specFile, unitViews } from '../../support/units.ts';

const calibrated = (observations) => calibrateIntrinsics(observations, { model: SPEC.model });
const good = calibrated(unitViews());
const withLimits = (limits, calibration = good) => judgeUnit({ ...SPEC, limits }, { calibration });

describe('a spec', () => {
  test('passes a good unit, fails one that is 5% long, and cannot tell at the limit', () => {
    const verdicts = [FOCAL_PX, 1.05 * FOCAL_PX, 324].map(
      (focalPx) => inspectCamera(unitViews(focalPx), SPEC).conformity,
    );
    expect(verdicts.map(({ verdict }) => verdict)).toEqual(['pass', 'fail', 'inconclusive']);
    expect(verdicts[1].rows).toMatchObject([
      { name: 'focalPx', value: expect.closeTo(336, 0), min: 316, max: 324, verdict: 'fail' },
      { name: 'rms', error: null, min: null, max: 0.3, verdict: 'pass' },
    ]);
  });

  test.each([
    [1.97, 'pass'],
    [1.95, 'inconclusive'],
    [-1.95, 'inconclusive'],
    [-1.97, 'fail'],
  ])('with its limit %f standard errors beyond the value gives %s, on either side', (sigmas, verdict) => {
    const { px, standardErrorPx } = good.focal;
    const limits = [{ max: px + sigmas * standardErrorPx }, { min: px - sigmas * standardErrorPx }];
    expect(limits.map((focalPx) => withLimits({ focalPx }).verdict)).toEqual([verdict, verdict]);
  });

  test('does not pass what it could not measure, nor a unit at another size or with another model', () => {
    const judged = [
      withLimits({ focalMm: { max: 100 } }),
      withLimits({ focalPx: { max: 999 } }, { ...good, focal: undefined, covariance: undefined }),
      judgeUnit({ ...SPEC, imageSize: [640, 512] }, { calibration: good }),
      judgeUnit({ ...SPEC, model: 'eucm' }, { calibration: good }),
      judgeUnit(SPEC, { calibration: { ...good, trust: 'undetermined', warnings: ['Too few.'] } }),
      judgeUnit(SPEC, {}),
      judgeUnit(SPEC, { calibration: { ...good, doubts: undefined, widenedBy: undefined } }),
      judgeUnit(SPEC, { calibration: { ...good, warnings: [`Not 9×6. ${WRONG_SIZE_ADVICE}`] } }),
    ];
    expect(judged.map(({ verdict }) => verdict)).toEqual(judged.map(() => 'inconclusive'));
    expect(judged.map(({ advice }) => advice.slice(0, 21))).toEqual([
      'It needs the size of ',
      'Its error is not know',
      'The pictures are 1280',
      'The model is Kannala–',
      'Too few.',
      'The camera has not be',
      'An older version made',
      'Not 9×6. Check the si',
    ]);
  });

  test('neither passes nor fails the focal length of views at two zooms', () => {
    const edit = (pixel, view) => (view % 2 ? zoomed(FISHEYE, 1.04)(pixel) : pixel);
    const mixed = calibrated(unitViews(FOCAL_PX, 1, { count: 20, edit }));
    const verdicts = [999, 200].map((max) => withLimits({ focalPx: { max } }, mixed).verdict);
    expect(verdicts).toEqual(['inconclusive', 'inconclusive']);
  });

  test('overrules a warning only with a limit of its own on that figure', () => {
    const weak = (kind) => ({ ...good, trust: 'weak', doubts: [{ kind, message: 'Doubtful.' }] });
    const generous = { uncertaintyPx: { max: 50 } };
    const judged = [
      withLimits(SPEC.limits, weak('uncertainty')),
      withLimits(generous, weak('uncertainty')),
      withLimits(generous, weak('views')),
    ];
    expect(judged.map(({ verdict }) => verdict)).toEqual(['inconclusive', 'pass', 'inconclusive']);
  });

  test.each([1, 5.6, 20])('judges the centre as the alignment check does, at a tolerance of %f px', (tolerancePx) => {
    const alignment = measureAlignment(unitViews(), { tolerancePx });
    const conformity = judgeUnit(standardSpecFor('mirror', alignment), { alignment, calibration: good });
    expect(conformity.verdict).toBe(overallVerdict(alignment));
    expect(conformity.rows[0].value).toBeCloseTo(Math.hypot(644.1 - 639.5, 508.3 - 511.5), 0);
  });

  test('shows a value with the digits that put it on its side of the limit', () =>
    expect(describeRow({ name: 'rms', value: 0.30002, error: null, interval: null, max: 0.3 }).value).toBe(
      '0.30002 px',
    ));
});

test('the standard specs never change, since sessions without a spec of their own keep their verdicts by them', () => {
  const percent = (max) => ({ max, percentOfDiagonal: true });
  const sound = { uncertaintyPx: percent(0.15), rms: percent(0.05) };
  expect(JOBS.map((job) => STANDARD_SPECS[job].limits)).toEqual([
    sound,
    { ...sound, centerOffsetPx: percent(0.5), P: { max: 0.01 } },
    sound,
    { focalErrorPercent: { max: 1 }, rms: percent(0.15) },
  ]);
});

describe('a spec file', () => {
  const read = (text) => parseSpecFile(Buffer.from(text));

  test('of version 1 still opens', () =>
    expect(read(readFileSync(new URL('../../fixtures/spec-1.json', import.meta.url)))).toMatchObject({
      ...SPEC,
      target: [9, 6],
    }));

  test('is read as it was written', () => {
    const full = read(specFile({ target: 'charuco:7x5:4X4_50', squareMm: 30, export: 'opencv' }));
    for (const spec of [full, ...Object.values(STANDARD_SPECS)]) expect(read(formatSpecFile(spec))).toEqual(spec);
  });

  test.each([
    [{ limits: { focalPX: { max: 1 } } }, /limits.focalPX: a lens spec can limit only focalPx,/],
    [{ limits: { baselineMm: { max: 1 } } }, /a lens spec can limit only/],
    [{ limits: { focalPx: { min: 910, max: 890 } } }, /min is above max/],
    [{ limits: { focalPx: { maximum: 1 } } }, /maximum/],
    [{ limits: { coverage: { min: 60 } } }, /0.6 for 60%/],
    [{ limits: { rms: { min: 0.3 } } }, /takes only max/],
    [{ limits: {} }, /every unit would pass/],
    [{ imagesize: [1, 1] }, /imagesize/],
    [{ version: 2 }, /Update Boresight/],
    [{ format: 'boresight-camera' }, /It is a camera file/],
  ])('with %j is refused', (changes, cause) => expect(() => read(specFile(changes))).toThrow(cause));
});

test('a unit is odd when it is far from the rest, and by more than its own error', () => {
  const spreadOf = (values, error, more = {}) =>
    spreadsOf(
      values.map((value, i) => ({
        conformity: { rows: [], readings: [{ name: 'focalPx', value, error }] },
        simulated: more[i],
      })),
    )[0];
  const values = [900, 901, 899, 900.5, 912];
  expect(spreadOf(values, 0.5)).toMatchObject({
    odd: [4],
    mean: 902.5,
    standardDeviation: expect.closeTo(5.362, 3),
    min: 899,
    max: 912,
  });
  expect([spreadOf(values, 5).odd, spreadOf(values.slice(1), 0.5).odd]).toEqual([[], []]);
  expect(spreadOf(values, 0.5, { 4: true })).toMatchObject({ count: 4, max: 901 });
});

test('warnings that differ only in the view that they name are one', () => {
  const leftOut = [1, 2, 3].map((i) => `${i}.jpg is left out. No board was found.`);
  expect(
    groupedNotices([
      'left: Add views.',
      ...leftOut,
      'right: Add views.',
      '4.jpg is left out. It is blurred.',
      'Alone.',
      'Alone.',
    ]),
  ).toEqual([
    'left and right: Add views.',
    '1.jpg, 2.jpg and 3.jpg are left out. No board was found.',
    '4.jpg is left out. It is blurred.',
    'Alone.',
  ]);
});
