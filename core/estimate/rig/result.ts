import { expandPose, type CompactPose, type Pose } from '../../base/geometry/pose.ts';
import { scale, type Vec3 } from '../../base/geometry/vector.ts';
import { withError } from '../../base/text.ts';
import type { StereoCamera } from '../../camera/rectify/stereo.ts';
import type { BoardReport, LengthUnit } from '../bench/board-report.ts';
import type { Calibration, Doubt, Finding, OpticsReport, PointResidual, Trust } from '../intrinsics/result.ts';

export const MIN_CAMERAS = 2;
export const MAX_CAMERAS = 8;

type OwnFields =
  'model' | 'imageSize' | 'parameters' | 'standardErrors' | 'covariance' | 'observedAnglesDeg' | 'region';

/** Against the first camera. extrinsics.ts gives the convention. */
export interface Orientation {
  rollDeg: number;
  rollErrorDeg: number;
  pitchDeg: number;
  pitchErrorDeg: number;
  yawDeg: number;
  yawErrorDeg: number;
}

/** A result that an older version stored lacks the optional fields, here and below. */
export interface RigCamera
  extends
    Pick<Calibration, OwnFields | 'rms' | 'viewsUsed' | 'trust' | 'errorFactor' | 'findings'>,
    Partial<OpticsReport> {
  name: string;
  cameraFromRig: CompactPose;
  /** Its picture is reversed against the first camera's, as by a mirror: negate x after `cameraFromRig`. */
  mirrored: boolean;
  /** Of its centre, in the rig's frame. */
  position: Vec3;
  positionError: Vec3;
  /** About its own axes. */
  rotationErrorDeg: Vec3;
  orientation?: Orientation;
  coverage?: number | null;
  /** What it leaves when calibrated by itself. */
  rmsAlone: number;
  /** Its intrinsics were given, and are as they came. */
  held?: boolean;
  /** Of its own board, when each camera has one. */
  boardShape?: BoardReport | null;
}

export interface Baseline {
  cameras: [number, number];
  length: number;
  standardError: number;
  /** Between the optical axes. */
  angleDeg: number;
  /** The whole turn from one to the other, roll included. */
  rotationDeg?: number;
  rotationErrorDeg?: number;
  /** Null when they see no point in common. */
  epipolarRmsPx?: number | null;
  /** In which both see the board, or each its own. */
  sharedFrames: number;
}

export interface RigView {
  camera: number;
  name: string;
  used: boolean;
  rms: number | null;
  reason: string | null;
  residuals?: PointResidual[];
}

export interface RigFrame {
  name: string;
  /** False when any of its views was left out for being out of step. */
  synchronised: boolean;
  views: RigView[];
  /** A rectangle round the points seen, in the rig's frame. Empty when no view was used. */
  targetOutline: Vec3[];
  /** The same for the other cameras' boards, when each has its own. */
  otherOutlines?: Vec3[][];
}

export interface Rig {
  cameras: RigCamera[];
  /** For every two cameras. */
  baselines: Baseline[];
  /** The cameras have no view in common, and were placed by the rig's motion. */
  separateBoards?: boolean;
  lengthUnit: LengthUnit;
  bow: [number, number] | null;
  boardShape?: BoardReport | null;
  /** Those of all the cameras. */
  findings?: (Finding & { camera: number })[];
  rms: number;
  rmsAll: number;
  pointsUsed: number;
  pointsRejected: number;
  frames: RigFrame[];
  trust: Trust;
  doubts?: Doubt[];
  warnings: string[];
}

/** Its own inverse. */
export function negateX({ rotation: [x, y, z], translation }: Pose): Pose {
  return { rotation: [scale(x, -1), y, z], translation: [-translation[0], translation[1], translation[2]] };
}

/** Takes the rig's frame to the one in which the camera's model works, through the mirror if there is one. */
export function lensFromRig({ cameraFromRig, mirrored }: Pick<RigCamera, 'cameraFromRig' | 'mirrored'>): Pose {
  return mirrored ? negateX(expandPose(cameraFromRig)) : expandPose(cameraFromRig);
}

export function stereoCamerasOf({ cameras }: Rig, pair: readonly number[]): StereoCamera[] {
  return pair.map((camera) => ({ ...cameras[camera], lensFromRig: lensFromRig(cameras[camera]) }));
}

export function formatBaseline({ length, standardError }: Baseline, unit: LengthUnit): string {
  const { value, error } = withError(length, standardError);
  return `${value} ± ${error} ${unit}`;
}
