import { fitRadialAbout, fitSymmetryCenter } from '../calibrate/radial.ts';
import { InputError } from '../errors.ts';
import type { Vec2 } from '../geometry/vector.ts';
import { imageCenter, type ImageSize } from '../image/image.ts';
import { rootMeanSquare, sum } from '../math/statistics.ts';
import { localFrameOf } from '../targets/local-frame.ts';
import { pointCount, type TargetView } from '../targets/view.ts';
import { directionName, twoDigits } from '../text.ts';
import { estimateNoisePx } from './noise.ts';
import { DEFAULT_EPSILON, HISTOGRAM, type Alignment, type AlignmentView } from './result.ts';
import { judgeViews } from './verdict.ts';
import { testView } from './view-test.ts';

export interface AlignmentOptions {
  /** `fit` falls back to the image centre for a lens that distorts too little to have a centre. */
  center?: 'image' | 'fit' | Vec2;
  epsilon?: number;
  /** How far the symmetry centre may lie from the image centre. */
  tolerancePx?: number | null;
  onProgress?: (share: number) => void;
}

/** Shares of the image's diagonal. */
const DEFAULT_TOLERANCE = 0.01;
const MAX_CENTER_ERROR = 0.004;
/** As a share of the target's size. The plane's invariant does not hold for anything thicker. */
const MAX_THICKNESS = 1e-3;

function untestableBecause(view: TargetView): string | null {
  if (pointCount(view) < 6) return 'It has fewer than six points.';
  const { shape, points } = localFrameOf(view);
  if (shape === 'line') return 'Its points lie on one line.';
  return points.some((value, i) => i % 3 === 2 && Math.abs(value) > MAX_THICKNESS)
    ? 'Its points do not lie in one plane.'
    : null;
}

type Centring = Pick<Alignment, 'symmetryCenter' | 'symmetryCenterErrorPx' | 'offsetPx' | 'centered' | 'advice'>;

function measureCentring(views: readonly TargetView[], imageSize: ImageSize, tolerancePx: number): Centring {
  const middle = imageCenter(imageSize);
  const { center, centerErrorPx } = fitSymmetryCenter(views, middle);
  const redundant = sum(views.map((view) => pointCount(view) - 5)) > 8;
  if (!redundant || !(centerErrorPx < MAX_CENTER_ERROR * Math.hypot(...imageSize))) {
    const advice = ['Centring is not measured: these views show too little distortion to place a centre of symmetry.'];
    return { symmetryCenter: null, symmetryCenterErrorPx: null, offsetPx: null, centered: null, advice };
  }
  const [dx, dy] = [center[0] - middle[0], center[1] - middle[1]];
  const offsetPx = Math.hypot(dx, dy);
  const centered = offsetPx <= tolerancePx;
  const advice = `The centre of symmetry lies ${twoDigits(offsetPx)} px from the image centre, toward the ${directionName(dx, dy)}. Adjust the optics to move the picture toward the ${directionName(-dx, -dy)}.`;
  return {
    symmetryCenter: center,
    symmetryCenterErrorPx: centerErrorPx,
    offsetPx,
    centered,
    advice: centered ? [] : [advice],
  };
}

function outermostPx(views: readonly TargetView[], [x, y]: Vec2): number {
  let reachPx = 0;
  for (const { pixels } of views) {
    for (let at = 0; at < pixels.length; at += 2)
      reachPx = Math.max(reachPx, Math.hypot(pixels[at] - x, pixels[at + 1] - y));
  }
  return reachPx;
}

/** Tests whether a camera has a single axis of symmetry, from views of a plane and with no calibration. */
export function checkAlignment(
  allViews: readonly TargetView[],
  imageSize: ImageSize,
  options: AlignmentOptions = {},
): Alignment {
  const { center: wanted = 'fit', epsilon = DEFAULT_EPSILON, onProgress } = options;
  const tolerancePx = options.tolerancePx ?? Math.round(DEFAULT_TOLERANCE * Math.hypot(...imageSize));
  const views = allViews.filter((view) => untestableBecause(view) === null);
  if (views.length === 0) {
    const causes = allViews.slice(0, 3).map((view) => `${view.name}: ${untestableBecause(view)} `);
    throw new InputError(`No view can be tested. ${causes.join('')}The ε test needs views of a flat target.`);
  }
  const centring = measureCentring(views, imageSize, tolerancePx);
  const fitted = wanted === 'fit' ? centring.symmetryCenter : null;
  const center = typeof wanted === 'string' ? (fitted ?? imageCenter(imageSize)) : wanted;
  const settings = { center, epsilon, reachPx: outermostPx(views, center) };
  const tested = views.map((view, i) => {
    onProgress?.(i / views.length);
    const { errorsPx } = fitRadialAbout([view], center);
    const noisePx = estimateNoisePx(view, errorsPx);
    return { view, errorsPx, noisePx, test: testView(view, noisePx, settings) };
  });
  const describe = (view: TargetView): AlignmentView => {
    const entry = tested.find((each) => each.view === view);
    if (!entry)
      return { name: view.name, P: null, rawP: null, groups: 0, noisePx: null, reason: untestableBecause(view) };
    const { P, rawP, groups } = entry.test;
    const reason =
      groups === 0
        ? 'Every group of six has four points on a line, or lines up with the centre.'
        : 'It is too small or too noisy for this ε.';
    return { name: view.name, P, rawP, groups, noisePx: entry.noisePx, reason: P === null ? reason : null };
  };
  const judgement = judgeViews(tested, center, epsilon);
  const rawValues = tested.flatMap(({ test }) => test.rawP ?? []);
  const [centringFirst, centringLast] = centring.centered === false ? [centring.advice, []] : [[], centring.advice];
  return {
    ...judgement,
    rawP: rawValues.length > 0 ? Math.max(...rawValues) : null,
    epsilon,
    center,
    centerSource: typeof wanted === 'string' ? (fitted ? 'fit' : 'image') : 'given',
    ...centring,
    imageCenter: imageCenter(imageSize),
    tolerancePx,
    tangentialRmsPx: rootMeanSquare(tested.flatMap(({ errorsPx }) => [...errorsPx])),
    histogram: Array.from({ length: HISTOGRAM.binCount }, (_, bin) =>
      sum(tested.map(({ test }) => test.histogram[bin])),
    ),
    views: allViews.map(describe),
    advice: [...centringFirst, ...judgement.advice, ...centringLast],
    warnings: [],
  };
}
