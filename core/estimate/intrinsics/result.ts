import type { CompactPose } from '../../base/geometry/pose.ts';
import type { Vec3 } from '../../base/geometry/vector.ts';
import type { Camera, Focal } from '../../camera/models/camera.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { CalibratedRegion } from '../../camera/rectify/region.ts';
import type { BoardReport, LengthUnit } from '../bench/board-report.ts';
import type { FieldOfView } from '../field/field-of-view.ts';

export type PointResidual = [u: number, v: number, errorU: number, errorV: number, kept: 0 | 1];

export interface ViewResult {
  name: string;
  used: boolean;
  /** Over the points kept. */
  rms: number | null;
  /** Why the view was left out. */
  reason: string | null;
  cameraFromTarget: CompactPose | null;
  /** A rectangle round the view's points, in the target's frame. */
  targetOutline: Vec3[];
  /** The observed pixel, and the projected one less that. */
  residuals: PointResidual[];
}

export interface ModelTrial {
  model: ModelName;
  rms: number | null;
  heldOutRms: number | null;
  /** The error to expect over the usable field: its uncertainty, and how far it lies from the models that fit best. */
  expectedPx?: number | null;
  /** Why the model is not offered. */
  reason: string | null;
}

/** `weak` is usable but has warnings to act on. With `undetermined`, the parameters mean nothing. */
export type Trust = 'good' | 'weak' | 'undetermined';

/**
 * With `model` and `views`, the stated errors may be wrong: the fit is unsound, or the views are too few, too alike or at
 * odds. `assumptions` stand in for what a self-calibration could not measure. The others say that one figure is poor.
 */
export const DOUBT_KINDS = [
  'model',
  'views',
  'assumptions',
  'residuals',
  'precision',
  'coverage',
  'uncertainty',
  'baseline',
] as const;

/** One reason that a result is not `good`. */
export interface Doubt {
  kind: (typeof DOUBT_KINDS)[number];
  message: string;
}

/** Views that disagree with the rest, and the likely cause. */
export interface Finding {
  /**
   * `cameras`: two are mixed. `zoom`: zoom or focus changed. `turned`: photos were turned or flipped. `motion`: the camera
   * or the board moved during readout. `flexing`: the board bent between photos. `rejected`: many points do not fit.
   */
  kind: 'cameras' | 'zoom' | 'turned' | 'motion' | 'flexing' | 'rejected';
  views: string[];
  message: string;
}

/** The kinds whose views are sound, but of another camera, so that they could be calibrated by themselves. */
export const SEPARABLE_KINDS: readonly Finding['kind'][] = ['cameras', 'zoom', 'turned'];

/** What a solve with a target tells of a camera's optics, in terms that mean the same in every model. */
export interface OpticsReport {
  /** `mm` needs the size of a pixel. */
  focal: Focal & { mm?: number; standardErrorMm?: number };
  fieldOfViewDeg: FieldOfView | null;
  /** How far the entrance pupil lies ahead, for rays at 90°, of its place for rays on the axis. Null for a central camera. */
  pupilShiftMm: number | null;
  pupilShiftErrorMm: number | null;
  /** The distance beyond which that moves no pixel by more than the calibration's own uncertainty. */
  holdsBeyondMm: number | null;
  /** The RMS over the usable field of how far a ray may project wrongly. Null when no part of the field has a ray. */
  uncertaintyPx: number | null;
  /** How many times wider the stated errors are than independent noise would make them. */
  widenedBy: number;
}

/** A self-calibration, and a result that an older version stored, lack the optional fields. */
export interface Calibration extends Camera, Partial<OpticsReport> {
  /** Null for a parameter that was held, or that rests on its bound. */
  standardErrors: Record<string, number | null>;
  /** Of the parameters, in their order. */
  covariance: number[][];
  /** What the errors are still to be multiplied by: 1, except in a result that an older version stored. */
  errorFactor?: number;
  /** How far the board's middle bulges toward the camera along its x and y, or null when it was taken as flat. */
  bow: [number, number] | null;
  /** Null when the board is as drawn, or was taken to be. */
  boardShape?: BoardReport | null;
  /** Of every length here, whatever its field's name says. */
  lengthUnit?: LengthUnit;
  findings?: Finding[];
  /** A solid target was seen reversed; the poses are of the target with its z negated. */
  mirrored: boolean;
  rms: number;
  rmsAll: number;
  heldOutRms: number | null;
  viewsUsed: number;
  pointsUsed: number;
  pointsRejected: number;
  /** The angles from the axis between which points were seen. */
  observedAnglesDeg: [min: number, max: number];
  region: CalibratedRegion;
  /** Made with no target: each view's `cameraFromTarget` is its pose in the scene. */
  selfCalibrated?: true;
  trust: Trust;
  doubts?: Doubt[];
  views: ViewResult[];
  models: ModelTrial[];
  warnings: string[];
}

export const TRUST_LABELS: Record<Trust, string> = {
  good: 'Calibrated',
  weak: 'Calibrated, with warnings',
  undetermined: 'Not determined',
};

export function unusedView(name: string, reason: string): ViewResult {
  return { name, used: false, rms: null, reason, cameraFromTarget: null, targetOutline: [], residuals: [] };
}

/** Lists the photos that never reached the solver too, each in its place, and adds the input's warnings. */
export function withAllViews<Result extends Pick<Calibration, 'views' | 'warnings'>>(
  result: Result,
  inputs: readonly { name: string; reason: string | null }[],
  warnings: readonly string[],
): Result {
  const solved = new Map(result.views.map((view) => [view.name, view]));
  const views = inputs.map(({ name, reason }) => solved.get(name) ?? unusedView(name, reason ?? ''));
  return { ...result, views, warnings: [...result.warnings, ...warnings] };
}
