// What a rig's motion leaves undetermined of a camera that sees a board of its own. Only rotation shows where a camera
// is, and only across its axis. Two directions, whether axes or lines of travel, show how the camera is turned.
import { groupBy } from '../../base/collections.ts';
import { decompose, IDENTITY, outer, scaleMatrix, sumMatrices } from '../../base/geometry/matrix.ts';
import { compose, type Pose } from '../../base/geometry/pose.ts';
import { multiply, rotate, transpose } from '../../base/geometry/rotation.ts';
import { add, RADIANS_PER_DEGREE, scale, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import { lowest } from '../../base/math/statistics.ts';
import { listed } from '../../base/text.ts';
import type { TargetView } from '../../targets/view.ts';
import { boxOf } from '../bench/board.ts';
import { camerasOf } from '../bench/frame.ts';
import type { RigEstimate } from '../bench/rig-problem.ts';
import { distanceOf, meanRotation, stillestPoint } from './hand-eye.ts';
import { nearestSymmetry, numberingOf } from './numbering.ts';
import type { Doubt } from './trust.ts';
import { TURN_THE_RIG } from './wording.ts';

/** Directions are unit vectors in the frame that the poses lead into. */
export interface Freedom {
  /** How many axes the rig turned about, up to the two that are enough. */
  axes: number;
  /** Along which the camera could stand anywhere. The first is the axis of rotation, when there is one. */
  freeDirections: Vec3[];
  /** About which it could be turned anyhow. */
  freeRotationAxes: Vec3[];
  /** To the board. */
  distance: number;
}

export interface MotionLimit extends Freedom {
  camera: number;
}

/**
 * As an RMS, in radians or as a fraction of the distance to the board. A board's pose is good to some tenths of a degree,
 * and motion must be several times that to be told from its noise.
 */
const LEAST_MOTION = 1.5 * RADIANS_PER_DEGREE;

function freedomAsNumbered(poses: readonly Pose[]): Freedom {
  const distance = distanceOf(poses);
  // The mean of the rotations keeps the length of a direction that none of them moves.
  const { left, values } = decompose(meanRotation(poses));
  const still = left.filter((_, i) => 1 - values[i] ** 2 < LEAST_MOTION ** 2);
  if (still.length === 0) return { axes: 2, freeDirections: [], freeRotationAxes: [], distance };
  const travel = stillestPoint(poses).travel.map((each) => scale(each, 1 / distance));
  const lines = scaleMatrix(sumMatrices(travel.map((each) => outer(each, each))), 1 / poses.length);
  const shown = decompose(sumMatrices(still.length === 1 ? [lines, outer(still[0], still[0])] : [lines]));
  const count = shown.values.filter((value) => value > LEAST_MOTION ** 2).length;
  return {
    axes: still.length === 1 ? 1 : 0,
    // On a turntable the camera could stand anywhere round the axis too.
    freeDirections: still.length === 1 && count > 1 ? still : left,
    freeRotationAxes: count === 0 ? IDENTITY : count === 1 ? [shown.left[0]] : [],
    distance,
  };
}

/** A plain board that is numbered another way round looks like a roll, so the poses are judged without such rolls too. `views` show that board. */
export function freedomOf(poses: readonly Pose[], views: TargetView[]): Freedom {
  const [numbering, { low, high }] = [numberingOf([views], null), boxOf(views)];
  const middle = scale(add(low, high), 0.5);
  const upright = poses.map((pose) => {
    const { symmetry } = nearestSymmetry(numbering, multiply(transpose(pose.rotation), poses[0].rotation));
    return compose(pose, { rotation: symmetry, translation: subtract(middle, rotate(symmetry, middle)) });
  });
  const ways = [poses, upright].map(freedomAsNumbered);
  return lowest(ways, ({ axes }) => axes) ?? ways[0];
}

/** For each camera but the first whose pose the frames that it shares do not determine. Directions are the rig's. */
export function judgeMotion({ rigCameras, frames }: RigEstimate): MotionLimit[] {
  const ofFirst = frames.flatMap(({ observations }) => observations.filter(({ camera }) => camera === 0));
  const views = ofFirst.map(({ whole }) => whole);
  return [...rigCameras.keys()].slice(1).flatMap((camera) => {
    const shared = frames.filter((frame) => frame.observations.length > 1 && camerasOf(frame).includes(camera));
    const freedom = freedomOf(
      shared.map(({ rigFromTarget }) => rigFromTarget),
      views,
    );
    return freedom.axes < 2 ? { camera, ...freedom } : [];
  });
}

/** `frame` names the camera in whose frame the directions are. */
export function describeFreedom(
  { axes, freeDirections, freeRotationAxes }: Freedom,
  subject: string,
  frame: string,
): string {
  const inFrame = (direction: Vec3): string => {
    const sign = Math.sign(lowest(direction, (value) => -Math.abs(value)) ?? 1);
    return `(${direction.map((value) => Number((sign * value).toFixed(2)) + 0).join(', ')}) in the frame of ${frame}`;
  };
  const oneAxis = axes === 1;
  const cause = oneAxis ? `The rig turned about one axis only, ${inFrame(freeDirections[0])}` : 'The rig hardly turned';
  const rotation =
    freeRotationAxes.length === 1
      ? `the rotation about ${oneAxis ? 'that axis' : `the line of travel, ${inFrame(freeRotationAxes[0])}`}`
      : 'the rotation';
  const parts = `the position of ${subject}${freeDirections.length === 1 ? ' along that axis' : ''}${freeRotationAxes.length > 0 ? `, nor ${rotation}` : ''}`;
  return `${cause}, so its motion does not determine ${parts}. ${TURN_THE_RIG}`;
}

export function motionDoubts(limits: readonly MotionLimit[], cameras: readonly { name: string }[]): Doubt[] {
  const alike = groupBy(limits, (limit) => describeFreedom(limit, '', ''));
  return [...alike.values()].map((group) => ({
    trust: 'undetermined',
    warning: describeFreedom(group[0], listed(group.map(({ camera }) => cameras[camera].name)), cameras[0].name),
  }));
}
