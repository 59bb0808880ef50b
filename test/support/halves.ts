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

export function halvesOf(views, seed) {
  const picked = new Set(new Random(seed).subset(views.length >> 1, views.length));
  return [true, false].map((side) => views.filter((_, i) => picked.has(i) === side));
}

/** How many of their standard errors apart two cameras' focal lengths and centres are. */
export function scoresBetween(a, b) {
  const measured = ({ focal, parameters, standardErrors }) => [
    focal ? [focal.px, focal.standardErrorPx] : [parameters.fx, standardErrors.fx],
    ...['cx', 'cy'].map((name) => [parameters[name], standardErrors[name]]),
  ];
  return measured(a).map(
    ([value, error], i) => Math.abs(value - measured(b)[i][0]) / Math.hypot(error, measured(b)[i][1]),
  );
}

/** Splits a set at random, calibrates each half, and holds each against the other. */
export function compareHalves({ views, imageSize, rims }, seed) {
  const halves = halvesOf(views, seed);
  const [a, b] = halves.map((half) => calibrate(half, imageSize, { rims }));
  const { verdict, rmsPx } = diffWhereShared(a, b);
  const verified = [verifyCamera(a, halves[1], imageSize), verifyCamera(b, halves[0], imageSize)];
  return {
    scores: scoresBetween(a, b),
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
