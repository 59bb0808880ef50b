import { diffCameras } from '../../core/assess/compare/diff.ts';
import { verifyCamera } from '../../core/assess/compare/verify.ts';
import { Random } from '../../core/base/math/random.ts';
import { median } from '../../core/base/math/statistics.ts';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';

/** Halves whose boards lay in different parts of the picture cannot be compared. */
function diffWhereShared(a, b) {
  try {
    return diffCameras(a, b);
  } catch (error) {
    if (!/different parts/.test(error.message)) throw error;
    return { verdict: 'inconclusive', rmsPx: null };
  }
}

/** Splits a set at random, calibrates each half, and holds each against the other. */
export function compareHalves({ views, imageSize, rims }, seed) {
  const picked = new Set(new Random(seed).subset(views.length >> 1, views.length));
  const halves = [true, false].map((side) => views.filter((_, i) => picked.has(i) === side));
  const [a, b] = halves.map((half) => calibrate(half, imageSize, { rims }));
  const measured = ({ focal, parameters, standardErrors }) => [
    [focal.px, focal.standardErrorPx],
    ...['cx', 'cy'].map((name) => [parameters[name], standardErrors[name]]),
  ];
  const { verdict, rmsPx } = diffWhereShared(a, b);
  const verified = [verifyCamera(a, halves[1], imageSize), verifyCamera(b, halves[0], imageSize)];
  return {
    /** How many standard errors apart the focal lengths and the centres are. */
    scores: measured(a).map(
      ([value, error], i) => Math.abs(value - measured(b)[i][0]) / Math.hypot(error, measured(b)[i][1]),
    ),
    sameModel: a.model === b.model,
    apartPx: rmsPx,
    /** Of `diff`, and of `verify` each way. */
    alarms: [verdict === 'changed', ...verified.map((each) => each.verdict === 'fail')],
  };
}

/** Over many such splits. All but the median are fractions. */
export function agreementOf(runs) {
  const share = (flags) => flags.filter(Boolean).length / flags.length;
  const scores = runs.flatMap((run) => run.scores);
  return {
    medianScore: median(scores),
    beyondThree: share(scores.map((score) => score > 3)),
    sameModel: share(runs.map((run) => run.sameModel)),
    falseAlarms: share(runs.flatMap(({ alarms }) => alarms)),
  };
}
