// Fits a mirror, checks the shape that was typed against it, and states its errors.
import { InputError } from '../../../base/errors.ts';
import type { TargetView } from '../../../targets/view.ts';
import { withModes, type BoardShape } from '../../bench/board-shape.ts';
import { checkedBeliefInMirror } from './beliefs.ts';
import { ErrorBudget, worthOfResidual } from './budget.ts';
import { EXACTLY, fitMirror, type MirrorSubject } from './fit.ts';
import { profileFocal } from './focal-profile.ts';
import { CONIC } from './optics.ts';
import { refineMirror, rmsOfMirror, type RefinedMirror } from './problem.ts';
import { surfaceOf, type DrawnMirror, type MirrorFamily } from './shape.ts';

export interface FittedMirror {
  fit: RefinedMirror;
  budget: ErrorBudget;
}

export interface MeasuredMirror extends FittedMirror {
  /** The names of the views that no pose explains. */
  leftOut: string[];
  /** Null when the conic constant is too uncertain to tell. */
  family: MirrorFamily | null;
  /** For a mirror of unknown shape that was taken as convex: a concave one fits far better. */
  seemsConcave: boolean;
  /** Whether the views bear out the typed conic constant. Null when none was typed, or they cannot tell. */
  typedAgrees: boolean | null;
  /** With the shape held as typed, where it agrees and the lens is known. Only then is the distance known closely. */
  asTyped: FittedMirror | null;
}

/** Chance passes this about once in 400 times. */
const CLEAR_SIGMAS = 3;
/** And this once in 20. */
const LIKELY_SIGMAS = 2;
/** As a ratio of two fits' RMS. Over hundreds of corners, chance gives less than a tenth of this gain. */
const FAR_BETTER = 0.93;
/** A conic constant that is this near another is the same, for a mirror that was made or typed to three digits. */
const SAME_SQUEEZE = 0.005;
/** With a larger error than this in the conic constant, a parabola or a sphere could be anything. */
const TELLS_FAMILY = 0.05;

const withBudget = (fit: RefinedMirror): FittedMirror => ({ fit, budget: new ErrorBudget(fit) });
const squeezeErrorOf = ({ budget }: FittedMirror): number => budget.errors(({ squeeze }) => [squeeze])[0];

function hasSqueeze(fitted: FittedMirror, squeeze: number): boolean {
  const gap = Math.abs(fitted.fit.mirror.squeeze - squeeze);
  return gap <= Math.max(SAME_SQUEEZE, CLEAR_SIGMAS * squeezeErrorOf(fitted));
}

function familyOf(fitted: FittedMirror): MirrorFamily | null {
  const told = squeezeErrorOf(fitted) < TELLS_FAMILY;
  if (told && hasSqueeze(fitted, 1)) return 'spherical';
  if (told && hasSqueeze(fitted, 0)) return 'parabolic';
  const { squeeze } = fitted.fit.mirror;
  if (Math.min(Math.abs(squeeze), Math.abs(squeeze - 1)) < LIKELY_SIGMAS * squeezeErrorOf(fitted)) return null;
  return squeeze < 0 ? 'hyperbolic' : 'elliptic';
}

/** An aligned mirror fits as well either way. One that is out of true does not, and its fault would be read reversed. */
function seemsConcave(views: readonly TargetView[], subject: MirrorSubject, convex: RefinedMirror): boolean {
  const { mirror } = subject;
  if (mirror.shape !== 'conic' || mirror.concave !== undefined) return false;
  try {
    const concave = fitMirror(views, { ...subject, mirror: { ...mirror, concave: true } }, true);
    return concave.frames.length >= convex.frames.length && rmsOfMirror(concave) < FAR_BETTER * rmsOfMirror(convex);
  } catch (thrown) {
    if (thrown instanceof InputError) return false;
    throw thrown;
  }
}

function fitFreely(views: readonly TargetView[], subject: MirrorSubject, hasAxis: boolean): FittedMirror {
  const first = fitMirror(views, subject, hasAxis);
  const fit = refineMirror({ ...first, noisePx: worthOfResidual(first) }, EXACTLY);
  if (subject.lens || subject.mirror.shape !== 'conic') return withBudget(fit);
  const typical = profileFocal(fit, subject.imageSize);
  return { fit: typical.fit, budget: new ErrorBudget(typical.fit, typical.rivals) };
}

/** The board's modes that might be chance are held at zero. */
function tamedBoard({ fit: { boardShape }, budget }: FittedMirror): BoardShape {
  const { modes, coefficients } = boardShape;
  const covariance = budget.covarianceBetween(modes.map(({ name }) => name));
  const clear = modes.filter((_, k) => Math.abs(coefficients[k]) > CLEAR_SIGMAS * Math.sqrt(covariance[k][k]));
  return withModes(boardShape, clear, ({ name }) => boardShape.beliefs[name].sigma);
}

/** A bow mimics a move along the axis, so the estimate allows only for a clear one. Its error allows for any. */
function heldAsTyped(free: FittedMirror, mirror: DrawnMirror): FittedMirror {
  const [{ fit }, { vertexRadiusMm, squeeze }] = [free, surfaceOf(mirror)];
  const distanceMm = (fit.mirror.distanceMm * vertexRadiusMm) / fit.mirror.vertexRadiusMm;
  const { tiltX, tiltY } = fit.beliefs.mirror;
  const start = {
    ...fit,
    mirror: { ...fit.mirror, vertexRadiusMm, squeeze, distanceMm },
    fixed: [...fit.fixed, ...CONIC],
    boardShape: tamedBoard(free),
    beliefs: { ...fit.beliefs, mirror: { tiltX, tiltY } },
  };
  const held = refineMirror(start, EXACTLY);
  return { fit: held, budget: new ErrorBudget({ ...held, boardShape: fit.boardShape }) };
}

/** The tilt and the decentre always come from a fit with the shape free, so a slip too small to detect does not bias them. */
export function measureMirror(views: readonly TargetView[], subject: MirrorSubject): MeasuredMirror {
  const { mirror, lens } = subject;
  const free = fitFreely(views, subject, mirror.shape !== 'spherical');
  const fittedNames = new Set(free.fit.frames.map(({ view }) => view.name));
  const leftOut = views.map(({ name }) => name).filter((name) => !fittedNames.has(name));
  const verdicts = { family: familyOf(free), seemsConcave: seemsConcave(views, subject, free.fit) };
  const found = { ...free, ...verdicts, leftOut, typedAgrees: null, asTyped: null };
  if (mirror.shape === 'conic')
    return found.family === 'spherical' ? { ...found, ...fitFreely(views, subject, false) } : found;
  const typedAgrees = hasSqueeze(free, surfaceOf(mirror).squeeze);
  const family = typedAgrees ? mirror.shape : found.family;
  // An unknown lens can stand in for a wrong shape, so then an agreement proves nothing.
  if (typedAgrees && !lens) return { ...found, family };
  const beliefs = { ...free.fit.beliefs, mirror: checkedBeliefInMirror(mirror, free.fit.mirror, typedAgrees) };
  const checked = withBudget(refineMirror({ ...free.fit, beliefs }, EXACTLY));
  return { ...found, ...checked, family, typedAgrees, asTyped: typedAgrees ? heldAsTyped(checked, mirror) : null };
}
