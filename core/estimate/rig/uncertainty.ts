import { centerOf } from '../../base/geometry/pose.ts';
import { rotate } from '../../base/geometry/rotation.ts';
import { dot, scale, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import type { PoseBlock } from '../../optimize/pose-block.ts';
import { coefficientOf } from '../bench/board-shape.ts';
import { camerasOf } from '../bench/frame.ts';
import type { RigFit } from '../bench/rig-problem.ts';
import { StatedErrors } from '../bench/stated-errors.ts';
import { groupsOf } from './chain.ts';

/** The errors of a rig's extrinsics. */
export class RigUncertainty {
  readonly errors: StatedErrors;
  /** Of every length, as a fraction. On a stretched board, either side may be the one whose length was entered. */
  private readonly scaleError: number;

  constructor(fit: RigFit) {
    const ties = fit.frames.map(camerasOf);
    const needed = (frame: number): boolean => groupsOf(fit.rigCameras.length, ties.toSpliced(frame, 1)).length > 1;
    this.errors = new StatedErrors(fit, { needed });
    this.scaleError = coefficientOf(fit.boardShape, 'aspect') / 2;
  }

  /** About an axis of the camera's own frame. */
  rotationErrorRad(camera: number, [rx, ry, rz]: Vec3): number {
    return this.errors.standardError([this.errors.problem.extrinsics[camera], { rx, ry, rz }]);
  }

  /** Of a camera's position along a direction of the rig's frame, measured from another camera. */
  positionError(camera: number, direction: Vec3, from = 0): number {
    const [own, other] = [camera, from].map((each) => this.errors.problem.extrinsics[each]);
    // A step (ω, δ) of a camera's pose moves its position by −Rᵀδ.
    const along = (block: PoseBlock, sign: number): [PoseBlock, Record<string, number>] => {
      const [tx, ty, tz] = scale(rotate(block.pose.rotation, direction), sign);
      return [block, { tx, ty, tz }];
    };
    const length = dot(subtract(centerOf(own.pose), centerOf(other.pose)), direction);
    return Math.hypot(this.errors.standardError(along(own, 1), along(other, -1)), this.scaleError * length);
  }
}
