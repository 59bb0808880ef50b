// What must be said of a mirror's inputs before its figures are believed.
import { imageCenter } from '../../base/image/image.ts';
import { MEDIAN_SIZE_IN_SIGMAS, medianSize, rootMeanSquare } from '../../base/math/statistics.ts';
import { plusMinus, twoDigits } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { QUANTITIES, type JudgedMirror } from './mirror-verdict.ts';
import type { MirrorSubject } from './mirror/fit.ts';
import type { FittedMirror, MeasuredMirror } from './mirror/measure.ts';
import { rmsOfMirror, type RefinedMirror } from './mirror/problem.ts';
import { semiAxesMm, surfaceOf, type DrawnMirror } from './mirror/shape.ts';
import { sizeWarnings } from './mirror/sizes.ts';
import { estimateNoisePx } from './noise.ts';

/**
 * How many times the noise a fit may leave. Real mirrors are not quite conics. The two that we have leave up to twice their
 * corners' roughness, and as much as a plain calibration does.
 */
const MAY_LEAVE = { roughness: 2.8, calibration: 1.4, leastPx: 0.08 };
/** Times what independent errors would give. Real boards reach 3, and a knock of one degree among the views gives 5. */
const MAX_DISAGREEMENT = 4;
/** Of the views. More misfits than this are no accidents. */
const MAX_LEFT_OUT = 1 / 3;
/** As a fraction of the picture's diagonal: about a pixel. */
export const MAX_RMS = 7e-4;
/** A typed shape that is further out than this is another mirror's. A sphere must be nearer, since its tilt is not fitted. */
const ANOTHER_MIRROR = { sizeRatio: 2, squeeze: 0.75, sphereSqueeze: 0.1 };
/** A typed distance is queried beyond both of these. */
const DISTANCE_SLIP = { mm: 2, fraction: 0.03 };

/** Each of one coordinate: what the fit leaves, and the part of that which changes from corner to corner. */
function scatterOf({ frames, residualsPx }: RefinedMirror): { sigmaPx: number; roughnessPx: number } {
  const roughness = frames.flatMap(({ view }, i) =>
    [0, 1].map((axis) =>
      estimateNoisePx(
        view,
        residualsPx[i].filter((_, k) => k % 2 === axis),
      ),
    ),
  );
  const sigmaPx = medianSize(residualsPx.flatMap((residuals) => [...residuals])) / MEDIAN_SIZE_IN_SIGMAS;
  return { sigmaPx, roughnessPx: rootMeanSquare(roughness) };
}

function misfitOf({ fit, leftOut }: MeasuredMirror, subject: MirrorSubject, calibrationPx: number): string | null {
  const [{ sigmaPx, roughnessPx }, rmsPx] = [scatterOf(fit), rmsOfMirror(fit)];
  const check = `Check the mirror's shape, ${subject.lens ? 'the lens, ' : ''}the side of a square, and that nothing moved between the views.`;
  const allowedPx = Math.min(MAY_LEAVE.roughness * roughnessPx, MAY_LEAVE.calibration * calibrationPx);
  if (!(sigmaPx <= Math.max(MAY_LEAVE.leastPx, allowedPx) && rmsPx < MAX_RMS * Math.hypot(...subject.imageSize))) {
    const noisePx = Math.SQRT2 * Math.min(roughnessPx, calibrationPx);
    return `${check} The views miss by ${twoDigits(rmsPx)} px, where their noise is ${twoDigits(noisePx)} px.`;
  }
  if (leftOut.length > MAX_LEFT_OUT * (leftOut.length + fit.frames.length))
    return `${check} ${leftOut.length} of them do not fit the others.`;
  const disagreement = fit.noisePx / Math.max(sigmaPx, roughnessPx);
  return disagreement > MAX_DISAGREEMENT
    ? `${check} They disagree by ${twoDigits(disagreement)} times what their noise allows.`
    : null;
}

function describeFound({ fit: { mirror }, family }: MeasuredMirror): string {
  if (!family) return 'of no clear family';
  const [a, b] = semiAxesMm(mirror).map((length) => length.toFixed(1));
  const radiusMm = Math.abs(mirror.vertexRadiusMm);
  if (family === 'parabolic') return `parabolic, with a focal length of ${(radiusMm / 2).toFixed(1)} mm`;
  return family === 'spherical'
    ? `spherical, of radius ${radiusMm.toFixed(1)} mm`
    : `${family}, with a = ${a} mm and b = ${b} mm`;
}

/** Null unless the typed shape is so far from the fitted one that its lengths cannot be leant on. */
function otherMirror(measured: MeasuredMirror, { mirror }: MirrorSubject): string | null {
  if (measured.seemsConcave) return 'Say whether the mirror is concave or convex. The views suit a concave one better.';
  if (mirror.shape === 'conic') return null;
  const [typed, fitted] = [surfaceOf(mirror), measured.fit.mirror];
  const ratio = fitted.distanceMm / fitted.vertexRadiusMm / (typed.distanceMm / typed.vertexRadiusMm);
  const limit = mirror.shape === 'spherical' ? ANOTHER_MIRROR.sphereSqueeze : ANOTHER_MIRROR.squeeze;
  const alike = measured.typedAgrees !== false || Math.abs(fitted.squeeze - typed.squeeze) < limit;
  if (alike && Math.abs(Math.log(ratio)) < Math.log(ANOTHER_MIRROR.sizeRatio)) return null;
  return `Check the mirror's shape and distance, or give the shape as unknown. The views show one that is ${describeFound(measured)}.`;
}

/** Why the figures mean nothing, or null. `calibrationPx` is what a plain calibration leaves of one coordinate. */
export function reasonToDisbelieve(
  measured: MeasuredMirror,
  subject: MirrorSubject,
  calibrationPx = Infinity,
): string | null {
  return misfitOf(measured, subject, calibrationPx) ?? otherMirror(measured, subject);
}

function shapeWarnings(measured: MeasuredMirror, mirror: DrawnMirror): string[] {
  const [typed, { fit, budget, asTyped }] = [surfaceOf(mirror), measured];
  if (measured.typedAgrees === false) {
    const constant = plusMinus(fit.mirror.squeeze - 1, budget.errors(({ squeeze }) => [squeeze])[0]);
    return [
      `The mirror's shape is not as typed: its conic constant is ${constant}, not ${(typed.squeeze - 1).toFixed(3)}. ` +
        `The fitted shape is used: ${describeFound(measured)}. Check the drawing, and the lens's focal length.`,
    ];
  }
  const distanceMm = asTyped?.fit.mirror.distanceMm ?? typed.distanceMm;
  return Math.abs(distanceMm - typed.distanceMm) > Math.max(DISTANCE_SLIP.mm, DISTANCE_SLIP.fraction * distanceMm)
    ? [
        `By its typed shape the mirror stands ${distanceMm.toFixed(1)} mm from the lens, not ${typed.distanceMm.toFixed(1)}. ` +
          "If it does not, check the shape's lengths.",
      ]
    : [];
}

/** Tools differ in whether a pixel's centre or its corner has whole coordinates. */
function hasNominalCenter({ parameters: { cx, cy }, imageSize }: CalibratedCamera): boolean {
  const [x, y] = imageCenter(imageSize);
  return [0, 0.5].some((shift) => cx === x + shift && cy === y + shift);
}

function lensWarnings({ fit, budget }: FittedMirror, { measured }: JudgedMirror, lens: CalibratedCamera): string[] {
  const warnings = [];
  if (!fit.beliefs.joint) {
    const [tiltDeg, decenterMm] = budget.effectOfOnePixel([QUANTITIES.Tilt, QUANTITIES.Decentre]).map(twoDigits);
    warnings.push(
      "The lens's calibration has no covariance, so it is taken as exact. One pixel of error in its centre would read as " +
        `${measured.Tilt ? `${tiltDeg}° of tilt and ` : ''}${decenterMm} mm of decentre.`,
    );
  }
  if (hasNominalCenter(lens))
    warnings.push(
      "The lens's centre is exactly the image's, so it looks uncalibrated. Real lenses are several pixels off, which " +
        "hides as much tilt and decentre. The axis's miss does not depend on it.",
    );
  return warnings;
}

export function mirrorWarnings(measured: MeasuredMirror, judged: JudgedMirror, subject: MirrorSubject): string[] {
  const { lens, mirror, rim } = subject;
  const unseenRim = mirror.shape === 'conic' && !mirror.distance && !rim;
  return [
    ...(mirror.shape === 'conic' ? [] : shapeWarnings(measured, mirror)),
    ...sizeWarnings(mirror),
    ...measured.leftOut.map((name) => `${name} does not fit the other views, and is left out of the mirror's pose.`),
    ...(unseenRim ? ["No rim was found, so the mirror's size is a guess. Mark the rim, or give the distance."] : []),
    ...(lens
      ? lensWarnings(measured, judged, lens)
      : [
          "Without the bare lens's calibration, the tilt and the decentre cannot be known: a lens that is turned about its " +
            "own centre looks like one whose principal point has moved. Only the axis's miss spoils a single viewpoint.",
        ]),
  ];
}
