import { distancePx, type Vec2 } from '../../base/geometry/vector.ts';
import { imageCenter, type ImageSize } from '../../base/image/image.ts';
import { lowest, sum } from '../../base/math/statistics.ts';
import { directionName, twoDigits } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { pointCount, type TargetView } from '../../targets/view.ts';
import type { Ellipse } from '../../vision/rim/ellipse.ts';
import { fitSymmetryCenter } from '../intrinsics/radial.ts';
import type { CentralFit } from './central-fit.ts';
import { REGION_SIGMAS } from './dial.ts';
import { beliefInLens } from './mirror/beliefs.ts';
import type { Centring } from './result.ts';

export interface CentringOptions {
  rim?: Ellipse | null;
  /** The bare lens, whose principal point is where the centre belongs. */
  lens?: CalibratedCamera | null;
  tolerancePx?: number | null;
}

/** Of the image's diagonal. On a typical mirror, it is what one degree of tilt does. */
const DEFAULT_CENTRING_TOLERANCE = 0.005;
/** A centre that is less sure than this could not be held to that tolerance. */
const MAX_CENTER_ERROR = 0.004;
/** A view's radial camera has up to this many unknowns. The points left over must be three times the centre's two. */
const RADIAL_CAMERA_UNKNOWNS = 7;
const MIN_SPARE_POINTS = 6;

/**
 * A calibration that allows for a decentred element may put the centre elsewhere. Which is right is a matter of
 * definition, so the error is widened until its 95% interval reaches that one.
 */
function fitCenter(
  views: readonly TargetView[],
  imageSize: ImageSize,
  near: Vec2,
  central: CentralFit | null,
): { center: Vec2; centerErrorPx: number } | null {
  if (sum(views.map((view) => pointCount(view) - RADIAL_CAMERA_UNKNOWNS)) <= MIN_SPARE_POINTS) return null;
  const radial = fitSymmetryCenter(views, near);
  if (!(radial.centerErrorPx < MAX_CENTER_ERROR * Math.hypot(...imageSize))) return null;
  const { center, centerErrorPx } = central?.symmetric ?? {
    center: radial.center,
    centerErrorPx: Math.max(radial.centerErrorPx, radial.centerScatterPx),
  };
  return { center, centerErrorPx: Math.hypot(centerErrorPx, distancePx(center, central?.center ?? center) / 2) };
}

function errorOfPrincipalPointPx(lens: CalibratedCamera): number {
  const { names = [], covariance = [] } = beliefInLens(lens) ?? {};
  return Math.sqrt(sum(names.map((name, i) => (name === 'cx' || name === 'cy' ? covariance[i][i] : 0))));
}

export interface CenterOffset {
  of: 'symmetry' | 'rim';
  offsetPx: number;
  /** One standard error along the offset, and the ends of the 95% interval. */
  errorPx: number;
  low: number;
  high: number;
}

/** For each centre that was found. The rim's has only the error of what it is measured from. */
export function centerOffsets(
  centring: Pick<Centring, 'offsetPx' | 'rimOffsetPx' | 'symmetryCenterErrorPx' | 'referenceErrorPx'>,
): CenterOffset[] {
  const { offsetPx, rimOffsetPx, symmetryCenterErrorPx, referenceErrorPx = 0 } = centring;
  const found = (of: CenterOffset['of'], px: number | null, ownErrorPx: number | null): CenterOffset[] => {
    if (px === null || ownErrorPx === null) return [];
    const errorPx = Math.hypot(ownErrorPx, referenceErrorPx) / Math.SQRT2;
    return [
      { of, offsetPx: px, errorPx, low: Math.max(0, px - REGION_SIGMAS * errorPx), high: px + REGION_SIGMAS * errorPx },
    ];
  };
  return [...found('symmetry', offsetPx, symmetryCenterErrorPx), ...found('rim', rimOffsetPx, 0)];
}

/** `judged` is false for optics that need not be centred. */
export function measureCentring(
  views: readonly TargetView[],
  imageSize: ImageSize,
  { rim = null, lens, tolerancePx: wanted }: CentringOptions,
  central: CentralFit | null = null,
  judged = true,
): Centring {
  const referenceCenter: Vec2 = lens ? [lens.parameters.cx, lens.parameters.cy] : imageCenter(imageSize);
  const tolerancePx = wanted ?? Math.round(DEFAULT_CENTRING_TOLERANCE * Math.hypot(...imageSize));
  const fit = fitCenter(views, imageSize, rim?.center ?? referenceCenter, central);
  const [symmetryOffsetPx, rimOffsetPx] = [fit, rim].map((found) => found && distancePx(found.center, referenceCenter));
  const referenceErrorPx = lens ? errorOfPrincipalPointPx(lens) : 0;
  const symmetryCenterErrorPx = fit?.centerErrorPx ?? null;
  const offsets = { offsetPx: symmetryOffsetPx ?? rimOffsetPx, rimOffsetPx, symmetryCenterErrorPx, referenceErrorPx };
  const intervals = judged ? centerOffsets(offsets) : [];
  const within = intervals.length > 0 && intervals.every(({ high }) => high <= tolerancePx);
  return {
    referenceCenter,
    referenceSource: lens ? 'lens' : 'image',
    symmetryCenter: fit?.center ?? null,
    rim,
    ...offsets,
    tolerancePx,
    centringJudged: judged,
    centered: intervals.some(({ low }) => low > tolerancePx) ? false : within || null,
  };
}

/** From the reference to whichever centre lies further from it. */
export function worstOffset({ symmetryCenter, rim, referenceCenter: [x, y] }: Centring): Vec2 | undefined {
  const offsets = [symmetryCenter, rim?.center].flatMap((center): Vec2[] =>
    center ? [[center[0] - x, center[1] - y]] : [],
  );
  return lowest(offsets, (offset) => -Math.hypot(...offset));
}

export function centringMove(offset: Vec2): string {
  const side = directionName(-offset[0], -offset[1]);
  return `Adjust the optics to move the picture ${twoDigits(Math.hypot(...offset))} px toward the ${side}.`;
}

export function centringAdvice(centring: Centring): string[] {
  const offset = worstOffset(centring);
  if (centring.centered || centring.centringJudged === false) return [];
  if (!offset)
    return ['Add closer views, or mark the rim: with so little distortion in sight, centring cannot be measured.'];
  return centring.centered === false
    ? [centringMove(offset)]
    : ['Add closer views all round: the centre is too near its tolerance, or too uncertain, for a verdict.'];
}
