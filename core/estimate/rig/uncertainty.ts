import { centerOf } from '../../base/geometry/pose.ts';
import { rotate, transpose } from '../../base/geometry/rotation.ts';
import { dot, scale, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import type { PoseBlock } from '../../optimize/pose-block.ts';
import { coefficientOf } from '../bench/board-shape.ts';
import { camerasOf } from '../bench/frame.ts';
import type { RigFit } from '../bench/rig-problem.ts';
import { StatedErrors } from '../bench/stated-errors.ts';
import { groupsOf } from './chain.ts';
import { HeldLensErrors, type ExtrinsicTerm } from './held-lens-errors.ts';
import type { MotionLimit } from './motion.ts';

/** The errors of a rig's extrinsics. */
export class RigUncertainty {
  readonly errors: StatedErrors;
  /** Of every length, as a fraction. On a stretched board, either side may be the one whose length was entered. */
  private readonly scaleError: number;

  private readonly heldLenses: HeldLensErrors | null;
  private readonly motion: readonly MotionLimit[];

  /** `known` has each camera whose intrinsics are held. */
  constructor(fit: RigFit, known: readonly (CalibratedCamera | null)[], motion: readonly MotionLimit[]) {
    const ties = fit.frames.map(camerasOf);
    const needed = (frame: number): boolean => groupsOf(fit.rigCameras.length, ties.toSpliced(frame, 1)).length > 1;
    this.errors = new StatedErrors(fit, { needed });
    this.scaleError = coefficientOf(fit.ownBoards?.[0].shape ?? fit.boardShape, 'aspect') / 2;
    this.heldLenses = known.some(Boolean) ? new HeldLensErrors(fit, known, this.errors.variance) : null;
    this.motion = motion;
  }

  /** Of the sum of some cameras' small turns, each dotted with a vector of that camera's own frame. */
  rotationErrorRad(...turns: [camera: number, weights: Vec3][]): number {
    const free = turns.flatMap(([camera, weights]) => {
      const inRig = rotate(transpose(this.errors.problem.extrinsics[camera].pose.rotation), weights);
      const axes = this.motion.filter((limit) => limit.camera === camera).flatMap((limit) => limit.freeRotationAxes);
      return axes.map((axis) => dot(axis, inRig));
    });
    const terms = turns.map(([camera, [rx, ry, rz]]): ExtrinsicTerm => [camera, { rx, ry, rz }]);
    return Math.hypot(this.errorOf(...terms), ...free);
  }

  /** Of a camera's position along a direction of the rig's frame, measured from another camera. */
  positionError(camera: number, direction: Vec3, from = 0): number {
    const [own, other] = [camera, from].map((each) => this.errors.problem.extrinsics[each]);
    // A step (ω, δ) of a camera's pose moves its position by −Rᵀδ.
    const along = (each: number, sign: number): ExtrinsicTerm => {
      const [tx, ty, tz] = scale(rotate(this.errors.problem.extrinsics[each].pose.rotation, direction), sign);
      return [each, { tx, ty, tz }];
    };
    const length = dot(subtract(centerOf(own.pose), centerOf(other.pose)), direction);
    // Noise in the poses passes for a little motion, so the fit is too sure of what the motion leaves free.
    const free = this.motion
      .filter((limit) => camera !== from && [camera, from].includes(limit.camera))
      .flatMap(({ freeDirections, distance }) => freeDirections.map((each) => distance * dot(each, direction)));
    return Math.hypot(this.errorOf(along(camera, 1), along(from, -1)), this.scaleError * length, ...free);
  }

  private errorOf(...terms: ExtrinsicTerm[]): number {
    const { extrinsics } = this.errors.problem;
    const ofFit = this.errors.standardError(
      ...terms.map(([camera, weights]): [PoseBlock, typeof weights] => [extrinsics[camera], weights]),
    );
    return Math.hypot(ofFit, this.heldLenses?.errorOf(terms) ?? 0);
  }
}
