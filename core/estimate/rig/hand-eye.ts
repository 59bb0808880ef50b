// The hand-eye problem B = X·A·Y in closed form. A and B are two cameras' poses against their own boards, X is the pose
// between the cameras, and Y that between the boards. X turns the axes of A's rotations into those of B's. It does the
// same to the part of each translation that no rotation about a fixed point explains, which serves when there is one
// axis or none.
import {
  diagonal,
  invertMatrix,
  nearestRotation,
  outer,
  scaleMatrix,
  sumMatrices,
} from '../../base/geometry/matrix.ts';
import type { Pose } from '../../base/geometry/pose.ts';
import { multiply, rotate, transpose, determinant, type Mat3 } from '../../base/geometry/rotation.ts';
import { add, dot, meanOf, norm, scale, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import { rootMeanSquare, sum } from '../../base/math/statistics.ts';

export interface HandEye {
  bFromA: Pose;
  aBoardFromBBoard: Pose;
  /** The true size of b's board over its stated size, if a's is as stated. */
  boardScale: number;
}

/** In rad². Rotation of less than about 0.3° is the poses' noise, and says nothing of a lever arm. */
const RIDGE = 3e-5;
/** Of the distance to the board. With less travel than this, the boards are taken to be as stated. */
const MIN_TRAVEL = 0.01;

export function meanRotation(poses: readonly Pose[]): Mat3 {
  return scaleMatrix(sumMatrices(poses.map(({ rotation }) => rotation)), 1 / poses.length);
}

export function distanceOf(poses: readonly Pose[]): number {
  return rootMeanSquare(poses.map(({ translation }) => norm(translation)));
}

/** The point that the poses move least, in their source frame and their destination, and how far each moves it. */
export function stillestPoint(poses: readonly Pose[]): { source: Vec3; destination: Vec3; travel: Vec3[] } {
  const [rotation, translation] = [meanRotation(poses), meanOf(poses.map((pose) => pose.translation))];
  const spread = sumMatrices([
    diagonal(1 + RIDGE, 1 + RIDGE, 1 + RIDGE),
    scaleMatrix(multiply(transpose(rotation), rotation), -1),
  ]);
  const pull = meanOf(poses.map((pose) => rotate(transpose(pose.rotation), subtract(translation, pose.translation))));
  const source = rotate(invertMatrix(spread), pull);
  const destination = add(rotate(rotation, source), translation);
  const travel = poses.map((pose) => subtract(add(rotate(pose.rotation, source), pose.translation), destination));
  return { source, destination, travel };
}

/** The axis of the rotation from one pose to another, times the sine of its angle, which has no jump at a half turn. */
function axisBetween(first: Pose, second: Pose): Vec3 {
  const m = multiply(second.rotation, transpose(first.rotation));
  return scale([m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]], 0.5);
}

/** `handedness` is −1 when one camera's picture is reversed against the other's, as by a mirror. */
export function solveHandEye(a: readonly Pose[], b: readonly Pose[], handedness: 1 | -1): HandEye {
  const [travelA, travelB] = [a, b].map((poses) => stillestPoint(poses).travel);
  const [distanceA, distanceB] = [a, b].map(distanceOf);
  const ofAxes = a.flatMap((_, j) =>
    a.slice(0, j).map((_, i) => outer(scale(axisBetween(b[i], b[j]), 1 / a.length), axisBetween(a[i], a[j]))),
  );
  const ofTravel = a.map((_, i) => outer(scale(travelB[i], handedness / (distanceA * distanceB)), travelA[i]));
  const rotation = scaleMatrix(nearestRotation(sumMatrices([...ofAxes, ...ofTravel])), handedness);

  const asStated = a.length * (MIN_TRAVEL * distanceB) ** 2;
  const together = sum(travelB.map((each, i) => dot(each, rotate(rotation, travelA[i]))));
  const boardScale = (Math.max(0, together) + asStated) / (sum(travelB.map((each) => dot(each, each))) + asStated);

  const between = a.map((pose, i) => [transpose(pose.rotation), transpose(rotation), b[i].rotation].reduce(multiply));
  const sign = Math.sign(determinant(between[0]));
  const { source, destination } = stillestPoint(
    a.map((pose, i) => ({
      rotation: pose.rotation,
      translation: subtract(pose.translation, rotate(transpose(rotation), scale(b[i].translation, boardScale))),
    })),
  );
  return {
    bFromA: { rotation, translation: scale(rotate(rotation, destination), -1) },
    aBoardFromBBoard: {
      rotation: scaleMatrix(nearestRotation(scaleMatrix(sumMatrices(between), sign)), sign),
      translation: source,
    },
    boardScale,
  };
}
