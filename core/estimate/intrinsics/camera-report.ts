// One camera of a fit as plain data, with its errors. A lone camera and a rig's are reported alike.
import { RADIANS_PER_DEGREE } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { lowest } from '../../base/math/statistics.ts';
import { focalOf, imageHeightOf, Lens, namedValues, standardErrorsOf } from '../../camera/models/camera.ts';
import { viewpointAt } from '../bench/pupil.ts';
import type { StatedErrors } from '../bench/stated-errors.ts';
import { coverRivals, type Rival } from '../field/cover-rivals.ts';
import { fieldOfViewOf } from '../field/field-of-view.ts';
import { fieldOfCamera, ROUND_FIELD_DEG, type FieldHints } from '../field/field.ts';
import { FieldCoverage, type FieldMap } from '../field/coverage.ts';
import type { Fit } from './fit.ts';
import { fieldCameraOf, observedAngleRad } from './observed-rays.ts';
import type { Calibration, OpticsReport } from './result.ts';

export type CameraReport = OpticsReport &
  Pick<
    Calibration,
    | 'model'
    | 'imageSize'
    | 'parameters'
    | 'standardErrors'
    | 'covariance'
    | 'errorFactor'
    | 'observedAnglesDeg'
    | 'region'
  >;

export interface ReportOptions extends FieldHints {
  imageSize: ImageSize;
  pixelSizeUm?: number | null;
  rivals?: readonly Rival[];
  /** Errors that hold too. They are stated instead when they are less over the field. */
  otherErrors?: Pick<CameraReport, 'covariance' | 'widenedBy'>;
}

const STEP_RAD = 0.5 * RADIANS_PER_DEGREE;
/** No detector would show less. */
const UNNOTICED_PX = 0.1;

/** A point at the distance d is seen from v along the axis, which turns its ray by v·sin θ / d. */
function holdsBeyond(fit: Fit, shift: number, uncertaintyPx: number): number {
  const angleRad = observedAngleRad(fit);
  const [inner, outer] = [angleRad - STEP_RAD, angleRad].map((angle) => imageHeightOf(fit, angle, 0).px);
  const pxAtUnitDistance = (viewpointAt(shift, angleRad) * Math.sin(angleRad) * (outer - inner)) / STEP_RAD;
  return Math.abs(pxAtUnitDistance) / Math.max(UNNOTICED_PX, uncertaintyPx);
}

/** A spline's covariance is most of its file, and needs no more digits than this. */
function shortened(covariance: number[][]): number[][] {
  return covariance.map((row) => row.map((value) => Number(value.toPrecision(8))));
}

export function reportCamera(
  fit: Fit,
  errors: StatedErrors,
  index: number,
  options: ReportOptions,
): { camera: CameraReport; map: FieldMap | null } {
  const { imageSize, pixelSizeUm, rivals = [], otherErrors } = options;
  const { model, pupilShift } = fit;
  const scale = namedValues(model, imageHeightOf(fit, observedAngleRad(fit) / 2, 0).derivatives);
  const widened = errors.covariance(errors.problem.intrinsics[index], [scale, { cx: 1 }, { cy: 1 }]);
  const seen = fieldCameraOf(fit, imageSize);
  const [lens, field] = [new Lens(model, fit.parameters), fieldOfCamera(seen, options)];
  const coverage = new FieldCoverage(field, fit.views);
  const sensitivity = coverage.sensitivityOf(lens);
  const covering = coverRivals(widened.covariance, rivals, coverage, sensitivity);
  const own = { covariance: covering.covariance, widenedBy: widened.widenedBy * Math.sqrt(covering.factor) };
  const stated = [own, otherErrors ?? []]
    .flat()
    .map((each) => ({ ...each, map: coverage.map(sensitivity, each.covariance) }));
  const { covariance, widenedBy, map } = lowest(stated, (each) => each.map?.uncertaintyPx ?? Infinity) ?? stated[0];
  const ringed = field.innerRadiusPx > 0 && seen.observedAnglesDeg[1] > ROUND_FIELD_DEG;
  const focal = focalOf(fit, covariance, 0);
  const mmPerPx = (pixelSizeUm ?? 0) / 1000;
  return {
    map,
    camera: {
      ...(ringed ? fieldCameraOf(fit, imageSize, true) : seen),
      standardErrors: standardErrorsOf(model, covariance),
      covariance: model.sparseWidth ? shortened(covariance) : covariance,
      errorFactor: 1,
      uncertaintyPx: map?.uncertaintyPx ?? null,
      widenedBy,
      focal: mmPerPx ? { ...focal, mm: mmPerPx * focal.px, standardErrorMm: mmPerPx * focal.standardErrorPx } : focal,
      fieldOfViewDeg: fieldOfViewOf(lens, field),
      pupilShiftMm: pupilShift ?? null,
      pupilShiftErrorMm: errors.standardErrors(errors.problem.pupils[index]).at(0) ?? null,
      holdsBeyondMm: pupilShift === undefined ? null : holdsBeyond(fit, pupilShift, map?.uncertaintyPx ?? 0),
    },
  };
}
