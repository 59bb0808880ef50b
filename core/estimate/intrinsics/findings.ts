// Names what went wrong when views disagree: which views, and the likely cause.
import { imageCenter, type ImageSize } from '../../base/image/image.ts';
import { lowest, sum } from '../../base/math/statistics.ts';
import { counted, listed, twoDigits } from '../../base/text.ts';
import { pointCount } from '../../targets/view.ts';
import type { Optics } from '../bench/rig-problem.ts';
import { uncertaintyLimitPx } from '../field/trusted-part.ts';
import { bootstrap } from './bootstrap.ts';
import { rmsOf, totalPoints, typicalErrorPx, type Fit } from './fit.ts';
import type { Finding } from './result.ts';
import type { SolveRecord } from './solve.ts';
import { fitViewFault, VIEW_FAULTS } from './view-faults.ts';
import { findViewGroups, pictureScaleOf, type ViewGroups } from './view-groups.ts';

export interface Diagnosis {
  findings: readonly Finding[];
  /** The cameras that the views would give once the findings are dealt with. The errors must cover them. */
  alternatives: readonly Optics[];
}

export const NOTHING_FOUND: Diagnosis = { findings: [], alternatives: [] };

/** A difference counts beyond this many standard errors, and this fraction of the picture. */
const CLEAR = { errors: 3, fraction: 0.0005 };
/** For views that were left out, and fitted apart only roughly. As a fraction of the picture. */
const ROUGH_ERROR = 0.004;
/** Views that were left out are of one camera when it misses them by no more than this many times the rest's error. */
const AGREEING = 3;
const MIN_STRANGERS = 3;
/** Zooming moves the centre too, by up to this fraction of what it moves the picture's corners. */
const ZOOM_WANDER = 0.3;
/**
 * A view's own fault is named when it explains this much of all the squared error, and an RMS of this fraction of the
 * diagonal. Hand-held boards give up to a half, which the widened errors cover.
 */
const NOTABLE = { share: 0.62, fraction: 8e-5 };
/** Groups that are this many times clearer than they need be stand even when their views are distorted too. */
const BEYOND_DOUBT = 4;
const MIN_FAULT_VIEWS = 4;
/** Of all points. Trimming the tails of sound data takes half as many. */
const MANY_REJECTED = 0.05;
const NAMES_SHOWN = 4;
const APART = 'Leave out the views that disagree, or calibrate them by themselves.';

function viewsNamed(names: readonly string[]): string {
  return `${counted(names.length, 'view')} (${listed(names, { most: NAMES_SHOWN })})`;
}

/** Nothing for cameras that differ by less than is fit for use. A board that was mounted afresh can give that much. */
function describeGroups(
  { fits: [main, other], errors }: Omit<ViewGroups, 'clearness'>,
  imageSize: ImageSize,
): Finding[] {
  const [views, diagonalPx, middle] = [
    other.views.map(({ name }) => name),
    Math.hypot(...imageSize),
    imageCenter(imageSize),
  ];
  const tolerancesPx = errors.center.map((error) => CLEAR.errors * error + CLEAR.fraction * diagonalPx);
  const [apartPx, unmirroredPx] = [-1, 1].map((sign) =>
    middle.map((mid, axis) => Math.abs(other.parameters[2 + axis] - mid + sign * (main.parameters[2 + axis] - mid))),
  );
  const zoom = pictureScaleOf(other, main).px / pictureScaleOf(main, main).px - 1;
  if (Math.max(Math.hypot(...apartPx), (Math.abs(zoom) * diagonalPx) / 2) < uncertaintyLimitPx(imageSize)) return [];
  const zoomed = Math.abs(zoom) > CLEAR.errors * errors.scale + CLEAR.fraction;
  const wanderPx = zoomed ? (ZOOM_WANDER * Math.abs(zoom) * diagonalPx) / 2 : 0;
  const moved = apartPx.map((px, axis) => px > tolerancesPx[axis] + wanderPx);
  const [subject, distance] = [viewsNamed(views), `${twoDigits(Math.hypot(...apartPx))} px`];
  const focal = `a focal length ${twoDigits(100 * Math.abs(zoom))}% ${zoom > 0 ? 'longer' : 'shorter'}`;
  if (zoomed && !moved.includes(true)) {
    const message = `${subject} have ${focal} than the rest, so the zoom or the focus changed. ${APART} Lock both next time.`;
    return [{ kind: 'zoom', views, message }];
  }
  const mirrored = apartPx.every((px, axis) => Math.min(px, unmirroredPx[axis]) < tolerancesPx[axis]);
  if (!zoomed && mirrored && apartPx.some((px, axis) => unmirroredPx[axis] < px)) {
    const message =
      `${subject} have their centre ${distance} from the rest’s, opposite it about the middle, ` +
      'so they were probably turned or flipped. Turn those photos back, or leave them out.';
    return [{ kind: 'turned', views, message }];
  }
  const difference = zoomed ? `${focal} and a centre ${distance} away` : `their centre ${distance} from the rest’s`;
  const message = `${subject} have ${difference}, so they are probably from another camera. ${APART}`;
  return [{ kind: 'cameras', views, message }];
}

/** Views that the fit could not take at all, but that agree with one another. */
function groupLeftOut({ views, start, imageSize }: SolveRecord): Omit<ViewGroups, 'clearness'> | null {
  const strangers = views.filter((view) => !start.sources.includes(view));
  const other = strangers.length < MIN_STRANGERS ? null : bootstrap(strangers, imageSize, false, new Map());
  if (!other || other.sources.length < MIN_STRANGERS) return null;
  if (typicalErrorPx(other.fit) > AGREEING * typicalErrorPx(start.fit)) return null;
  const errorPx = ROUGH_ERROR * Math.hypot(...imageSize);
  return { fits: [start.fit, other.fit], errors: { center: [errorPx, errorPx], scale: ROUGH_ERROR } };
}

function findOwnFault(fit: Fit, imageSize: ImageSize): Diagnosis | null {
  if (fit.views.length < MIN_FAULT_VIEWS) return null;
  const tried = VIEW_FAULTS.map((fault) => ({ fault, ...fitViewFault(fit, fault) }));
  const { fault, gains, corrected } = lowest(tried, (each) => -sum(each.gains)) ?? tried[0];
  const notable = (NOTABLE.fraction * Math.hypot(...imageSize)) ** 2;
  if (!(sum(gains) > NOTABLE.share * fit.cost && sum(gains) > notable * totalPoints(fit.views))) return null;
  const views = fit.views.flatMap((view, i) => (gains[i] > notable * pointCount(view) ? view.name : []));
  const cause =
    fault === 'flexing'
      ? 'the board bent between photos. Mount it on something stiff'
      : 'the camera or the board moved while a rolling shutter read the picture out. Hold both still';
  const message = `${viewsNamed(views)} ${views.length === 1 ? 'is' : 'are'} distorted as if ${cause}, and take the photos again.`;
  return {
    findings: [{ kind: fault === 'flexing' ? fault : 'motion', views, message }],
    alternatives: [{ model: fit.model, parameters: corrected() }],
  };
}

function findRejected({ wholes, inliers }: SolveRecord): Finding[] {
  const rejected = wholes.map((view, i) => pointCount(view) - inliers[i].length);
  const fraction = sum(rejected) / totalPoints(wholes);
  if (fraction <= MANY_REJECTED) return [];
  const views = wholes.flatMap((view, i) => (rejected[i] > MANY_REJECTED * pointCount(view) ? view.name : []));
  const message =
    `${twoDigits(100 * fraction)}% of the points do not fit and were rejected, most of them in ${viewsNamed(views)}. ` +
    'Check that the target is rightly described, and that nothing covers it or shines on it.';
  return [{ kind: 'rejected', views, message }];
}

/** Two cameras in one fit make every view look distorted, and distorted views can seem to fall into groups. */
function explainDisagreement({ fit, coarse, imageSize }: SolveRecord): Diagnosis | null {
  // A spline leaves nothing that views have in common, and the formula that it replaced would show the lens's ripples.
  const formula = !fit.model.sparseWidth;
  // The board's finer terms can soak up some of a difference between cameras. Without them, a small one is lost.
  const finer = formula && fit.boardShape.corners;
  const groups = findViewGroups(coarse) ?? (finer ? findViewGroups(fit, { boardFixed: true }) : null);
  // Views that are distorted each in its own way disagree, and that has widened the noise.
  const scattered = (fit.noisePx ?? 0) > rmsOf(fit);
  const doubtful =
    !groups || (groups.clearness < BEYOND_DOUBT && groups.fits.some((own) => findOwnFault(own, imageSize)));
  const fault = formula && scattered && doubtful ? findOwnFault(fit, imageSize) : null;
  return fault ?? (groups && { findings: describeGroups(groups, imageSize), alternatives: groups.fits });
}

export function diagnose(record: SolveRecord): Diagnosis {
  const { findings, alternatives } = explainDisagreement(record) ?? NOTHING_FOUND;
  const leftOut = groupLeftOut(record);
  const strangers = leftOut ? describeGroups(leftOut, record.imageSize) : [];
  return { findings: [...findings, ...strangers, ...findRejected(record)], alternatives };
}
