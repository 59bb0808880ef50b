// Turns the joint fit into the plain data that is shown, stored and printed.
import { groupBy } from '../../base/collections.ts';
import { IDENTITY } from '../../base/geometry/matrix.ts';
import { compactPose, compose, invert, transform } from '../../base/geometry/pose.ts';
import { determinant } from '../../base/geometry/rotation.ts';
import {
  angleBetweenRad,
  norm,
  normalize,
  pointAt,
  RADIANS_PER_DEGREE,
  scale,
  subtract,
  type Vec3,
} from '../../base/geometry/vector.ts';
import { rootMeanSquare, sum } from '../../base/math/statistics.ts';
import { compareNames } from '../../base/text.ts';
import { lensOf } from '../../camera/models/camera.ts';
import { errorsOf } from '../../optimize/residual-block.ts';
import { outlineOf } from '../../targets/local-frame.ts';
import { pixelsOf } from '../../targets/view.ts';
import { bowOf, reportBoard, type LengthUnit } from '../bench/board-report.ts';
import { camerasOf } from '../bench/frame.ts';
import type { RigFit } from '../bench/rig-problem.ts';
import type { StatedErrors } from '../bench/stated-errors.ts';
import { reportCamera, type ReportOptions } from '../intrinsics/camera-report.ts';
import { cameraFit, rmsOf, totalPoints, type Fit } from '../intrinsics/fit.ts';
import type { Calibration, Doubt, PointResidual } from '../intrinsics/result.ts';
import { rivalsOf } from '../intrinsics/rivals.ts';
import { assessTrust } from '../intrinsics/trust.ts';
import { epipolarRmsPx } from './epipolar.ts';
import { orientationOf, relativeRotation } from './extrinsics.ts';
import { reportHeld, type JudgedCamera } from './known-camera.ts';
import type { LoneCamera, Solved } from './lone-camera.ts';
import { judgeMotion, motionDoubts } from './motion.ts';
import { negateX, type Baseline, type Rig, type RigCamera, type RigFrame } from './result.ts';
import { asSeenBy, scaleDoubts } from './separate-boards.ts';
import { assessRig } from './trust.ts';
import { RigUncertainty } from './uncertainty.ts';
import type { RigWording } from './wording.ts';

const OUT_OF_STEP = 'It is not synchronised: the other cameras saw the board elsewhere.';

/**
 * A rig's camera is off by no more than it was by itself, and by what the rig has moved it. Frames that are slightly
 * out of step disagree about far more than that.
 */
function errorsByLone({ parameters }: Fit, lone: Calibration): ReportOptions['otherErrors'] {
  const moved = lensOf(lone).parameters.map((value, k) => parameters[k] - value);
  const covariance = lone.covariance.map((row, j) => row.map((value, k) => value + moved[j] * moved[k]));
  return { covariance, widenedBy: lone.widenedBy ?? 1 };
}

function reportSolved(
  own: Fit,
  camera: number,
  { record, calibration }: Solved,
  hints: LoneCamera['hints'],
  errors: StatedErrors,
): JudgedCamera {
  const { imageSize, findings = [] } = calibration;
  const options = { ...hints, imageSize, rivals: rivalsOf(record), otherErrors: errorsByLone(own, calibration) };
  const { camera: report, map } = reportCamera(own, errors, camera, options);
  // How well the model suits the lens was judged when the camera was alone; here a misfit is the rig's.
  return {
    report,
    findings,
    coverage: map?.coverage,
    ...assessTrust(own, { ...report, map, generalRmsPx: Infinity, findings }),
  };
}

/** A mirrored camera is reported with x negated, which reverses its turns about y and z. */
function inFittedFrame({ mirrored }: Pick<RigCamera, 'mirrored'>, [x, y, z]: Vec3): Vec3 {
  return mirrored ? [x, -y, -z] : [x, y, z];
}

function describeCamera(
  fit: RigFit,
  camera: number,
  own: Fit,
  { name, source, rmsPx, hints }: LoneCamera,
  uncertainty: RigUncertainty,
): { camera: RigCamera; warnings: string[]; doubts: Doubt[] } {
  const { cameraFromRig } = fit.rigCameras[camera];
  const {
    report,
    findings,
    trust,
    warnings,
    doubts,
    coverage = null,
  } = 'known' in source
    ? reportHeld(own, camera, source, hints, uncertainty.errors)
    : reportSolved(own, camera, source, hints, uncertainty.errors);
  const alongAxes = (errorOf: (axis: Vec3) => number): Vec3 => pointAt(IDENTITY.map(errorOf), 0);
  const mirrored = determinant(cameraFromRig.rotation) < 0;
  const turnErrorDeg = (weights: Vec3): number =>
    uncertainty.rotationErrorRad([camera, inFittedFrame({ mirrored }, weights)]) / RADIANS_PER_DEGREE;
  const pose = compactPose(mirrored ? negateX(cameraFromRig) : cameraFromRig);
  const rotationErrorDeg = alongAxes(turnErrorDeg);
  const stated = doubts ?? (trust === 'good' ? [] : warnings.map((message): Doubt => ({ kind: 'model', message })));
  return {
    camera: {
      name,
      ...report,
      cameraFromRig: pose,
      mirrored,
      position: pointAt(
        invert(cameraFromRig).translation.map((value) => value + 0),
        0,
      ),
      positionError: alongAxes((axis) => uncertainty.positionError(camera, axis)),
      rotationErrorDeg,
      orientation: orientationOf({ cameraFromRig: pose, rotationErrorDeg }, turnErrorDeg),
      coverage,
      rms: rmsOf(own),
      rmsAlone: rmsPx,
      ...('known' in source ? { held: true } : {}),
      viewsUsed: own.views.length,
      trust,
      findings,
    },
    warnings: warnings.map((warning) => `${name}: ${warning}`),
    doubts: stated.map(({ kind, message }) => ({ kind, message: `${name}: ${message}` })),
  };
}

function baselinesOf(fit: RigFit, cameras: readonly RigCamera[], uncertainty: RigUncertainty): Baseline[] {
  const [ties, lenses] = [fit.frames.map(camerasOf), cameras.map(lensOf)];
  return cameras.flatMap((first, a) =>
    cameras.slice(a + 1).map((second, after): Baseline => {
      const b = a + 1 + after;
      const span = subtract(second.position, first.position);
      const length = norm(span);
      const [axisA, axisB] = [a, b].map((camera) => fit.rigCameras[camera].cameraFromRig.rotation[2]);
      const errorAbout = (axis: Vec3): number =>
        uncertainty.rotationErrorRad([b, inFittedFrame(second, axis)], [a, inFittedFrame(first, scale(axis, -1))]) /
        RADIANS_PER_DEGREE;
      return {
        cameras: [a, b],
        length,
        standardError: length > 0 ? uncertainty.positionError(b, normalize(span), a) : norm(second.positionError),
        angleDeg: angleBetweenRad(axisA, axisB) / RADIANS_PER_DEGREE,
        ...relativeRotation(first, second, errorAbout),
        epipolarRmsPx: epipolarRmsPx(fit, lenses, [a, b]),
        sharedFrames: ties.filter((tie) => tie.includes(a) && tie.includes(b)).length,
      };
    }),
  );
}

function residualsOf(kept: Fit, whole: Fit, index: number): PointResidual[] {
  const [keptPixels, errors] = [new Set(pixelsOf(kept.views[index]).map(String)), whole.residualsPx[index]];
  return pixelsOf(whole.views[index]).map((pixel, i) => [
    ...pixel,
    errors[2 * i],
    errors[2 * i + 1],
    keptPixels.has(String(pixel)) ? 1 : 0,
  ]);
}

function framesOf(fit: RigFit, fits: readonly Fit[], wholes: readonly Fit[], alone: readonly LoneCamera[]): RigFrame[] {
  const views = alone.flatMap(({ entries }, camera) =>
    entries.map(({ name, frame, used: usable, reason }) => {
      const index = fits[camera].views.findIndex((view) => view.name === name);
      const rms = index < 0 ? null : rootMeanSquare(errorsOf(fits[camera].residualsPx[index]));
      const view = { camera, name, used: index >= 0, rms, reason: usable && index < 0 ? OUT_OF_STEP : reason };
      return { frame, view: { ...view, residuals: index < 0 ? [] : residualsOf(fits[camera], wholes[camera], index) } };
    }),
  );
  const outlines = new Map(
    fit.frames.map(({ observations, rigFromTarget }) => [
      observations[0].frame,
      observations.slice(0, fit.ownBoards ? undefined : 1).map(({ camera, whole }) => {
        const own = fit.ownBoards?.[camera];
        const rigFromBoard = own ? compose(rigFromTarget, own.targetFromBoard) : rigFromTarget;
        return outlineOf(whole).map((corner) => transform(rigFromBoard, scale(corner, own?.scale ?? 1)));
      }),
    ]),
  );
  return [...groupBy(views, ({ frame }) => frame)]
    .map(([name, own]) => ({
      name,
      synchronised: own.every(({ view }) => view.reason !== OUT_OF_STEP),
      views: own.map(({ view }) => view),
      targetOutline: outlines.get(name)?.[0] ?? [],
      ...(fit.ownBoards ? { otherOutlines: outlines.get(name)?.slice(1) ?? [] } : {}),
    }))
    .sort((a, b) => compareNames(a.name, b.name));
}

export function summarizeRig(
  fit: RigFit,
  alone: readonly LoneCamera[],
  lengthUnit: LengthUnit,
  wording: RigWording,
): Rig {
  const motion = fit.ownBoards ? judgeMotion(fit) : [];
  const known = alone.map(({ source }) => ('known' in source ? source.known : null));
  const uncertainty = new RigUncertainty(fit, known, motion);
  const { errors } = uncertainty;
  const [kept, whole] = (['view', 'whole'] as const).map((points) =>
    alone.map((_, camera) => cameraFit(asSeenBy(fit, camera), camera, points)),
  );
  const described = alone.map((lone, camera) => describeCamera(fit, camera, kept[camera], lone, uncertainty));
  const ownShapes = errors.problem.ownBoards.map(({ shape }) =>
    reportBoard(shape.shape, errors.standardErrors(shape), lengthUnit),
  );
  const cameras = described.map(({ camera }, i) => (fit.ownBoards ? { ...camera, boardShape: ownShapes[i] } : camera));
  const countOf = (fits: Fit[]): number => totalPoints(fits.flatMap(({ views }) => views));
  const jointRms = (fits: Fit[]): number => Math.sqrt(sum(fits.map(({ cost }) => cost)) / countOf(fits));
  const rig = {
    cameras,
    baselines: baselinesOf(fit, cameras, uncertainty),
    ...(fit.ownBoards ? { separateBoards: true } : {}),
    lengthUnit,
    bow: bowOf(fit.boardShape),
    boardShape: reportBoard(fit.boardShape, errors.standardErrors(errors.problem.board), lengthUnit),
    findings: cameras.flatMap(({ findings = [] }, camera) => findings.map((finding) => ({ ...finding, camera }))),
    rms: jointRms(kept),
    rmsAll: jointRms(whole),
    pointsUsed: countOf(kept),
    pointsRejected: countOf(whole) - countOf(kept),
    frames: framesOf(fit, kept, whole, alone),
  };
  const { trust, warnings, doubts } = assessRig(rig, wording, [
    ...motionDoubts(motion, cameras),
    ...scaleDoubts(fit, cameras),
  ]);
  return {
    ...rig,
    trust,
    doubts: [...doubts, ...described.flatMap((each) => each.doubts)],
    warnings: [...warnings, ...described.flatMap((each) => each.warnings)],
  };
}
