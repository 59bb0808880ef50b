import { centerOf } from '../../../base/geometry/pose.ts';
import { rotate } from '../../../base/geometry/rotation.ts';
import {
  add,
  cross,
  pointAt,
  RADIANS_PER_DEGREE,
  scale,
  subtract,
  type Vec2,
  type Vec3,
} from '../../../base/geometry/vector.ts';
import { LOST_POINT_PX, type IntrinsicsBlock } from '../../../camera/intrinsics-block.ts';
import { Lens } from '../../../camera/models/camera.ts';
import type { CameraModel } from '../../../camera/models/model.ts';
import type { ModelName } from '../../../camera/models/registry.ts';
import type { ParameterBlock } from '../../../optimize/parameter-block.ts';
import { writePoseRow, type PoseBlock } from '../../../optimize/pose-block.ts';
import type { Jacobian, ResidualBlock } from '../../../optimize/residual-block.ts';
import { pointCount, type TargetView } from '../../../targets/view.ts';
import { addModes, offsetsOf } from '../../bench/board-shape.ts';
import type { BoardShapeBlock } from '../../bench/reprojection.ts';
import { mirrorOfValues, MirrorOptics } from './optics.ts';

export function opticsOfBlocks({ model, values }: IntrinsicsBlock, mirror: ParameterBlock): MirrorOptics {
  return new MirrorOptics(new Lens(model as CameraModel<ModelName>, values), mirrorOfValues(mirror.values));
}

/** From a derivative by a small rotation to one by the rotation vector, to second order in that. */
function byTiltDeg(byRotation: Vec3, tiltDeg: Vec2): Vec3 {
  const tilt = scale([...tiltDeg, 0], RADIANS_PER_DEGREE);
  const once = cross(byRotation, tilt);
  return scale(add(add(byRotation, scale(once, 1 / 2)), scale(cross(once, tilt), 1 / 6)), RADIANS_PER_DEGREE);
}

/** One view's errors: where the lens projects each point's reflection, less the pixel. No single viewpoint is assumed. */
export class MirrorReprojection implements ResidualBlock {
  readonly blocks: readonly [
    lens: IntrinsicsBlock,
    mirror: ParameterBlock,
    boardShape: BoardShapeBlock,
    mirrorFromTarget: PoseBlock,
  ];
  readonly view: TargetView;
  readonly observationCount: number;
  readonly dimension = 2;
  readonly lossScale: number;
  readonly sparseWidths: [number] | undefined;

  constructor(view: TargetView, blocks: MirrorReprojection['blocks'], lossScale = Infinity) {
    this.blocks = blocks;
    this.view = view;
    this.observationCount = pointCount(view);
    this.lossScale = lossScale;
    this.sparseWidths = blocks[0].sparseWidths;
  }

  evaluate(residuals: Float64Array, jacobian?: Jacobian): void {
    const [lens, mirror, board, mirrorFromTarget] = this.blocks;
    const { pixels, targetPoints } = this.view;
    const [optics, { center }] = [opticsOfBlocks(lens, mirror), mirrorFromTarget];
    const displacements = board.shape.board?.displacementsOf(this.view, board.shape.modes) ?? new Float64Array();
    const offsets = offsetsOf(board.shape, this.view) ?? new Float64Array(targetPoints.length);
    const departures = addModes(displacements, board.values, offsets);
    // Files number a board's corners either way round, so its z may face either way. Its printed side cannot.
    const toward = centerOf(mirrorFromTarget.pose)[2] < targetPoints[2] ? -1 : 1;
    const [point, vector, byTarget, pixel] = [3, 3, 3, 2].map((size) => new Float64Array(size));
    for (let i = 0; i < this.observationCount; i++) {
      for (let k = 0; k < 3; k++) vector[k] = targetPoints[3 * i + k] + (k === 2 ? toward : 1) * departures[3 * i + k];
      mirrorFromTarget.transformInto(vector, point);
      const image = optics.imageOf(point, pixels[2 * i], pixels[2 * i + 1]);
      if (image) vector.set(image);
      const seen = image !== null && lens.project(vector, pixel, jacobian !== undefined);
      residuals[2 * i] = seen ? pixel[0] - pixels[2 * i] : LOST_POINT_PX;
      residuals[2 * i + 1] = seen ? pixel[1] - pixels[2 * i + 1] : 0;
      if (!seen || !jacobian) continue;

      const { columns, starts, stride } = jacobian;
      lens.writeRows(jacobian, i);
      for (let axis = 0, row = 2 * i; axis < 2; axis++, row++) {
        const byPoint = this.writeMirrorRow(jacobian, row, optics, image, pointAt(lens.jacobians.dPixelByPoint, axis));
        writePoseRow(columns, starts[3] + row, stride, subtract(pointAt(point, 0), center), byPoint);
        vector.set(byPoint);
        mirrorFromTarget.pullBack(vector, byTarget);
        for (let k = 0, at = 3 * i * board.values.length; k < board.values.length; k++, at += 3)
          columns[starts[2] + k * stride + row] =
            byTarget[0] * displacements[at] +
            byTarget[1] * displacements[at + 1] +
            toward * byTarget[2] * displacements[at + 2];
      }
    }
  }

  /** In the order of `MIRROR_COORDINATES`. Returns the row's derivative by the point. */
  private writeMirrorRow(jacobian: Jacobian, row: number, optics: MirrorOptics, image: Vec3, byImage: Vec3): Vec3 {
    const [{ columns, starts, stride }, { values }] = [jacobian, this.blocks[1]];
    const bySurface = rotate(optics.mirrorFromLens, byImage);
    const { byEye, byPoint, byRadius, bySqueeze } = optics.reflection.pullBack(bySurface);
    const byTilt = byTiltDeg(cross(image, byImage), [values[0], values[1]]);
    const byVertex = subtract(bySurface, byEye);
    [byTilt[0], byTilt[1], byVertex[0], byVertex[1], byVertex[2], byRadius, bySqueeze].forEach(
      (derivative, k) => (columns[starts[1] + k * stride + row] = derivative),
    );
    return byPoint;
  }
}
