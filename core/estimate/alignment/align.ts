import { InputError } from '../../base/errors.ts';
import { RADIANS_PER_DEGREE, type Vec2 } from '../../base/geometry/vector.ts';
import { imageCenter, type ImageSize } from '../../base/image/image.ts';
import { median, rootMeanSquare, sum } from '../../base/math/statistics.ts';
import { sizeMismatch } from '../../targets/detections.ts';
import { localFrameOf } from '../../targets/local-frame.ts';
import { pixelsOf, pointCount, type TargetView } from '../../targets/view.ts';
import { fitRadial } from '../intrinsics/radial.ts';
import { fitCentral, type CentralFit } from './central-fit.ts';
import { centringAdvice, measureCentring, type CentringOptions } from './centring.ts';
import { estimateFault } from './fault.ts';
import { readMirror, type MirrorOptions } from './mirror-reading.ts';
import { checkMillimetres } from './mirror/sizes.ts';
import { estimateNoisePx } from './noise.ts';
import {
  DEFAULT_EPSILON,
  HISTOGRAM,
  untestedView,
  type Alignment,
  type AlignmentView,
  type Centring,
} from './result.ts';
import { poolViews } from './verdict.ts';
import { isFlat, testView } from './view-test.ts';

export type CenterChoice = 'auto' | 'rim' | 'fit' | 'image' | Vec2;

export interface AlignmentOptions extends CentringOptions, MirrorOptions {
  /** `auto` takes the rim, else the fit. The fit falls back to the image centre for a lens that hardly distorts. */
  center?: CenterChoice;
  epsilon?: number;
  /** The photos show a blind centre, which is the mark of a mirror. */
  blindCenter?: boolean;
  onProgress?: (fraction: number) => void;
}

function untestableBecause(view: TargetView): string | null {
  if (pointCount(view) < 6) return 'It has fewer than six points.';
  if (localFrameOf(view).shape === 'line') return 'Its points lie on one line.';
  return !isFlat(view) && pointCount(view) < 8
    ? 'Its points are not in one plane, and there are fewer than eight.'
    : null;
}

function whyNoP(view: TargetView, groups: number): string {
  if (groups > 0) return 'It is too small or too noisy for this ε.';
  const flaw = isFlat(view) ? 'six has four points on a line' : 'eight has five points in a plane';
  return `Every group of ${flaw}, or lines up with the centre. Add points away from the others.`;
}

export function chooseCenter(
  wanted: CenterChoice,
  { rim, symmetryCenter }: Pick<Centring, 'rim' | 'symmetryCenter'>,
  imageSize: ImageSize,
): Pick<Alignment, 'center' | 'centerSource'> {
  if (typeof wanted !== 'string') return { center: wanted, centerSource: 'given' };
  if (wanted === 'rim' && !rim) throw new InputError('No rim was found. Give the rim, or choose another centre.');
  if (rim && (wanted === 'auto' || wanted === 'rim')) return { center: rim.center, centerSource: 'rim' };
  return symmetryCenter && wanted !== 'image'
    ? { center: symmetryCenter, centerSource: 'fit' }
    : { center: imageCenter(imageSize), centerSource: 'image' };
}

/** Throws when the mirror's pose is asked for and cannot be had. */
export function checkOptics({ lens, mirror }: AlignmentOptions, imageSize: ImageSize): void {
  const mismatch = lens && sizeMismatch(lens.imageSize, imageSize, 'these views');
  if (mismatch && !mismatch.usable)
    throw new InputError(`The bare lens's calibration does not match. ${mismatch.message}`);
  if (mirror) checkMillimetres(mirror);
}

/**
 * Healthy lenses lie tens of pixels off centre, so only a mirror is held to a tolerance that nobody gave. A mirror whose
 * axis is measured with no lens is not: its offset may be all the lens's own. With a rim alone there is no telling.
 */
function judgesCentring(options: AlignmentOptions, central: CentralFit | null, views: readonly TargetView[]): boolean {
  const { tolerancePx, lens, mirror, blindCenter } = options;
  if (tolerancePx || lens || views.length === 0) return true;
  return !mirror && (blindCenter === true || central?.kind === 'mirror');
}

/** Tests whether a camera has a single axis of symmetry, and where it lies. It needs no calibration. */
export function checkAlignment(
  allViews: readonly TargetView[],
  imageSize: ImageSize,
  options: AlignmentOptions = {},
): Alignment {
  const { epsilon = DEFAULT_EPSILON, mirror, onProgress } = options;
  checkOptics(options, imageSize);
  const views = allViews.filter((view) => untestableBecause(view) === null);
  if (views.length === 0 && !options.rim) {
    const causes = allViews.slice(0, 3).map((view) => `${view.name}: ${untestableBecause(view)} `);
    throw new InputError(
      `No view can be tested. ${causes.join('')}Add views with six points of a plane, or eight in space.`,
    );
  }
  const central = fitCentral(views, imageSize);
  // The invariant holds for a flat board, and a bowed one would pass for a fault of the optics.
  const flattened = views.map((view) => central?.flattened.get(view) ?? view);
  const centring = measureCentring(flattened, imageSize, options, central, judgesCentring(options, central, views));
  const { center, centerSource } = chooseCenter(options.center ?? 'auto', centring, imageSize);
  const tested = flattened.map((view, i) => {
    onProgress?.(i / views.length);
    const { errorsPx } = fitRadial([view], center);
    const noisePx = estimateNoisePx(view, errorsPx);
    const test = testView(view, noisePx, center, epsilon);
    const { rawP } = view === views[i] ? test : testView(views[i], noisePx, center, epsilon);
    return { view, errorsPx, noisePx, test: { ...test, rawP } };
  });
  const describe = (view: TargetView): AlignmentView => {
    const entry = tested.find((_, i) => views[i] === view);
    if (!entry) return untestedView(view.name, untestableBecause(view));
    const { P, rawP, groups } = entry.test;
    const tangential = pixelsOf(view).map(([u, v], i): [number, number, number] => [u, v, -entry.errorsPx[i]]);
    return {
      name: view.name,
      P,
      rawP,
      groups,
      noisePx: entry.noisePx,
      reason: P === null ? whyNoP(view, groups) : null,
      tangential,
    };
  };
  const any = views.length > 0;
  const mirrorPose = mirror && any ? readMirror(views, imageSize, { ...options, mirror }, central) : null;
  // A decentred element mostly moves the fitted centre. So a fit that is off centre may have absorbed the fault, unless a
  // model that has no such element explains the views.
  const explained = Boolean(central?.symmetric) || Boolean(mirrorPose?.fits);
  const centerIsFree = centerSource === 'fit' && !explained && (centring.offsetPx ?? 0) > centring.tolerancePx;
  const fault = any
    ? estimateFault(flattened, center, centerIsFree, median(tested.map(({ noisePx }) => noisePx)))
    : null;
  const pooled = poolViews(tested, center, epsilon, fault);
  const rawValues = tested.flatMap(({ test }) => test.rawP ?? []);
  const tangentialRmsPx = rootMeanSquare(tested.flatMap(({ errorsPx }) => [...errorsPx]));
  const radiusPx = rootMeanSquare(views.flatMap(pixelsOf).map(([u, v]) => Math.hypot(u - center[0], v - center[1])));
  // A failure comes before a doubt. The mirror's pose, where known, says more exactly what the others would.
  const parts = [
    {
      failed: mirrorPose?.verdict === 'fail',
      advice: mirrorPose && mirrorPose.verdict !== 'pass' ? [mirrorPose.instruction] : [],
    },
    {
      failed: centring.centered === false,
      advice: mirrorPose && mirrorPose.verdict !== 'pass' ? [] : centringAdvice(centring),
    },
    { failed: pooled.verdict === 'fail', advice: mirrorPose?.verdict === 'fail' ? [] : pooled.advice },
  ];
  return {
    ...pooled,
    rawP: rawValues.length > 0 ? Math.max(...rawValues) : null,
    epsilon,
    center,
    centerSource,
    ...centring,
    tangentialRmsPx: any ? tangentialRmsPx : null,
    tangentialRmsDeg: any ? tangentialRmsPx / radiusPx / RADIANS_PER_DEGREE : null,
    faultDeg: fault?.faultDeg ?? null,
    visibleFaultDeg: fault && Number.isFinite(fault.visibleFaultDeg) ? fault.visibleFaultDeg : null,
    mirrorPose,
    histogram: Array.from({ length: HISTOGRAM.binCount }, (_, bin) =>
      sum(tested.map(({ test }) => test.histogram[bin])),
    ),
    views: allViews.map(describe),
    advice: parts.sort((a, b) => Number(b.failed) - Number(a.failed)).flatMap(({ advice }) => advice),
    warnings: mirrorPose?.warnings ?? [],
  };
}
