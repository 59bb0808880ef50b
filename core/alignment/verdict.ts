import { RADIANS_PER_DEGREE, type Vec2 } from '../geometry/vector.ts';
import type { TargetView } from '../targets/view.ts';
import { directionName, twoDigits } from '../text.ts';
import type { Verdict } from './result.ts';
import type { ViewTest } from './view-test.ts';

export interface TestedView {
  view: TargetView;
  test: ViewTest;
}

export interface Judgement {
  verdict: Verdict;
  reason: string;
  P: number | null;
  visibleFaultDeg: number | null;
  advice: string[];
}

/** From three views on, the worst tenth are set aside: a bent or blurred board must not decide for a set. */
const VIEWS_TO_OUTVOTE = 3;
const OUTVOTED_SHARE = 0.1;
const MAX_GAP_RAD = 120 * RADIANS_PER_DEGREE;
/** About the fault in the paper's own example. Views that would miss it prove nothing. */
const MAX_UNSEEN_FAULT_DEG = 10;
const COME_CLOSER = 'Hold the board closer, so that it spans a wide angle round the centre.';

/** The widest range of directions from the centre that holds no corner. */
function widestGap(views: readonly TargetView[], [x, y]: Vec2): { widthRad: number; middleRad: number } {
  const azimuths = Float64Array.from(
    views.flatMap(({ pointNames, pixels }) =>
      pointNames.map((_, i) => Math.atan2(pixels[2 * i + 1] - y, pixels[2 * i] - x)),
    ),
  ).sort();
  let gap = { widthRad: 0, middleRad: 0 };
  azimuths.forEach((from, i) => {
    const widthRad = (azimuths.at(i + 1) ?? azimuths[0] + 2 * Math.PI) - from;
    if (widthRad > gap.widthRad) gap = { widthRad, middleRad: from + widthRad / 2 };
  });
  return gap;
}

/** Pools the views that have steady groups. */
export function judgeViews(tested: readonly TestedView[], center: Vec2, epsilon: number): Judgement {
  const ranked = tested
    .flatMap(({ view, test }) => (test.P === null ? [] : [{ view, test, P: test.P }]))
    .sort((a, b) => b.P - a.P);
  if (ranked.length === 0) {
    const advice = ['Add sharp views of a flat board.', COME_CLOSER];
    return {
      verdict: 'inconclusive',
      reason: 'No view has six-point groups that stand clear of its noise.',
      P: null,
      visibleFaultDeg: null,
      advice,
    };
  }
  const deciding = ranked.length >= VIEWS_TO_OUTVOTE ? Math.ceil(OUTVOTED_SHARE * ranked.length) : 0;
  const { P } = ranked[deciding];
  const faultDeg = Math.max(
    ...ranked[0].test.visibleFaultsDeg.map(
      (_, shape) => Float64Array.from(ranked, ({ test }) => test.visibleFaultsDeg[shape]).sort()[deciding],
    ),
  );
  const figures = { P, visibleFaultDeg: Number.isFinite(faultDeg) ? faultDeg : null };
  const over = ranked.filter((each) => each.P >= epsilon);

  if (P >= epsilon && (over.length > 1 || ranked.length === 1)) {
    const reason = 'The picture is not radially symmetric about this centre.';
    return {
      ...figures,
      verdict: 'fail',
      reason,
      advice: ['Check that the board is flat, then re-seat the lens or mirror and take new views.'],
    };
  }
  if (P >= epsilon) {
    return {
      ...figures,
      verdict: 'inconclusive',
      reason: 'One of the two views exceeds ε and the other does not.',
      advice: ['Add more views.'],
    };
  }
  const advice = over.map(
    ({ view, P }) =>
      `${view.name} exceeds ε, at ${twoDigits(P)}, where most views do not. Take another view in the same place to be sure.`,
  );
  const gap = widestGap(
    ranked.map(({ view }) => view),
    center,
  );
  if (gap.widthRad > MAX_GAP_RAD) {
    const side = directionName(Math.cos(gap.middleRad), Math.sin(gap.middleRad));
    const reason = 'P is below ε, but the views do not go round the centre.';
    return {
      ...figures,
      verdict: 'inconclusive',
      reason,
      advice: [`Add views toward the ${side} of the picture.`, ...advice],
    };
  }
  if (faultDeg > MAX_UNSEEN_FAULT_DEG) {
    const reason = `P is below ε, but these views would miss a fault of ${MAX_UNSEEN_FAULT_DEG}°.`;
    return { ...figures, verdict: 'inconclusive', reason, advice: [COME_CLOSER, ...advice] };
  }
  return { ...figures, verdict: 'pass', reason: 'The picture is radially symmetric about this centre.', advice };
}
