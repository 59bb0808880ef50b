// How the cameras of a rig are turned, in the angles that people think in.
import { expandPose } from '../../base/geometry/pose.ts';
import { multiply, rotationVectorFromMatrix, transpose } from '../../base/geometry/rotation.ts';
import { norm, RADIANS_PER_DEGREE, scale, type Vec3 } from '../../base/geometry/vector.ts';
import type { Baseline, Orientation, Rig, RigCamera } from './result.ts';

type Posed = Pick<RigCamera, 'cameraFromRig' | 'rotationErrorDeg'>;

/** The standard error, in degrees, of a small turn of a camera dotted with a vector of its own frame. */
export type TurnError = (weights: Vec3) => number;

/** A result that an older version stored has only the error about each axis, and not how they go together. */
function byAxes({ rotationErrorDeg }: Posed): TurnError {
  return (weights) => Math.hypot(...weights.map((weight, axis) => weight * rotationErrorDeg[axis]));
}

/**
 * rigFromCamera = Ry(yaw) · Rx(pitch) · Rz(roll). With x right, y down and z forward, yaw turns the camera to the right,
 * pitch turns it up, and roll turns it clockwise as seen from behind. Looking straight up or down, roll and yaw are one
 * turn, and their errors say so.
 */
export function orientationOf(camera: Posed & Partial<RigCamera>, errorOf = byAxes(camera)): Orientation {
  if (camera.orientation) return camera.orientation;
  const [[, , xz], [yx, yy, yz], [, , zz]] = transpose(expandPose(camera.cameraFromRig).rotation);
  const [roll, pitch, yaw] = [Math.atan2(yx, yy), Math.atan2(-yz, Math.hypot(yx, yy)), Math.atan2(xz, zz)];
  const [sin, cos] = [Math.sin(roll), Math.cos(roll)];
  const angle = (rad: number, weights: Vec3): [number, number] => [
    rad / RADIANS_PER_DEGREE + 0,
    Math.min(180, errorOf(weights)),
  ];
  const [rollDeg, rollErrorDeg] = angle(roll, [Math.tan(pitch) * sin, Math.tan(pitch) * cos, 1]);
  const [pitchDeg, pitchErrorDeg] = angle(pitch, [cos, -sin, 0]);
  const [yawDeg, yawErrorDeg] = angle(yaw, scale([sin, cos, 0], 1 / Math.cos(pitch)));
  return { rollDeg, rollErrorDeg, pitchDeg, pitchErrorDeg, yawDeg, yawErrorDeg };
}

/**
 * The whole turn from one camera to another. `errorAbout` is that of their difference about a unit axis, which has the same
 * coordinates in both. Near 0° and 180° an error about any axis changes the angle, so there they all count.
 */
export function relativeRotation(
  first: Posed,
  second: Posed,
  errorAbout: TurnError = (axis) => Math.hypot(byAxes(first)(axis), byAxes(second)(axis)),
): Required<Pick<Baseline, 'rotationDeg' | 'rotationErrorDeg'>> {
  const [from, to] = [first, second].map(({ cameraFromRig }) => expandPose(cameraFromRig).rotation);
  const vector = rotationVectorFromMatrix(multiply(to, transpose(from)));
  const rotationDeg = norm(vector) / RADIANS_PER_DEGREE;
  const along = rotationDeg > 0 ? errorAbout(scale(vector, 1 / norm(vector))) : 0;
  const anyAxis = Math.hypot(...first.rotationErrorDeg, ...second.rotationErrorDeg);
  const nearness = Math.min(1, anyAxis / Math.min(rotationDeg, 180 - rotationDeg) || 0);
  return { rotationDeg, rotationErrorDeg: Math.hypot(along, nearness * anyAxis) };
}

export function rotationBetween({ cameras }: Rig, baseline: Baseline): ReturnType<typeof relativeRotation> {
  const { rotationDeg, rotationErrorDeg, cameras: ends } = baseline;
  if (rotationDeg !== undefined && rotationErrorDeg !== undefined) return { rotationDeg, rotationErrorDeg };
  return relativeRotation(cameras[ends[0]], cameras[ends[1]]);
}
