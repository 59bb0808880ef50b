import { IDENTITY } from '../../base/geometry/matrix.ts';
import { centerOf, compose, type Pose } from '../../base/geometry/pose.ts';
import { pointAt } from '../../base/geometry/vector.ts';
import { dotProduct } from '../../base/math/statistics.ts';
import { LOST_POINT_PX, type IntrinsicsBlock } from '../../camera/intrinsics-block.ts';
import { ParameterBlock, type BlockOptions } from '../../optimize/parameter-block.ts';
import { PoseBlock, writePoseRow } from '../../optimize/pose-block.ts';
import type { Jacobian, ResidualBlock } from '../../optimize/residual-block.ts';
import { pointCount, type TargetView } from '../../targets/view.ts';
import { addModes, departuresInView, offsetsOf, type BoardShape } from './board-shape.ts';
import type { PupilBlock } from './pupil.ts';

/** The pose of a rig's first camera, whose frame is the rig's. One camera is a rig of one. */
export const RIG_ORIGIN = new PoseBlock({ rotation: IDENTITY, translation: [0, 0, 0] }, { fixed: 'all' });

/** The coefficients of a board's modes. */
export class BoardShapeBlock extends ParameterBlock {
  readonly shape: BoardShape;

  constructor(shape: BoardShape, options?: BlockOptions) {
    super(
      shape.modes.map(({ name }) => name),
      shape.coefficients,
      options,
    );
    // A shape that is held stays the same object, so that what was summed for it can be used again.
    this.shape = this.free.length > 0 ? { ...shape, coefficients: this.values } : shape;
  }
}

/** Where the target stood in one frame. It rotates about the first point that `view` shows. */
export function targetPoseBlock(rigFromTarget: Pose, view: TargetView): PoseBlock {
  return new PoseBlock(rigFromTarget, { pivot: pointAt(view.targetPoints, 0), eliminated: true });
}

type UsualBlocks = readonly [
  intrinsics: IntrinsicsBlock,
  boardShape: BoardShapeBlock,
  cameraFromRig: PoseBlock,
  rigFromTarget: PoseBlock,
  pupil: PupilBlock,
];

/** A camera that sees a board of its own has two more: that board's pose beside the target, and its scale. */
export type ReprojectionBlocks =
  UsualBlocks | readonly [...UsualBlocks, targetFromBoard: PoseBlock, boardScale: ParameterBlock];

/** Of the target's pose, among those blocks. */
export const TARGET_POSE = 3;
const [OWN_POSE, OWN_SCALE] = [5, 6];

const vector = (): Float64Array => new Float64Array(3);
const NO_MODES = new Float64Array();
/** Shared by all, since a solve makes thousands of these blocks and evaluates one at a time. */
const SCRATCH = {
  onTarget: vector(),
  onOwnBoard: vector(),
  scaled: vector(),
  ownPivot: vector(),
  ownArm: vector(),
  byOwnBoard: vector(),
  inRig: vector(),
  pivot: vector(),
  arm: vector(),
  inCamera: vector(),
  fromViewpoint: vector(),
  byCamera: vector(),
  byRig: vector(),
  byTarget: vector(),
  pixel: new Float64Array(2),
};

/** Takes `SCRATCH.onTarget`, a point of a camera's own board, into the target's frame. */
function placeOwnPoint(targetFromBoard: PoseBlock, scale: number): void {
  const { onTarget, onOwnBoard, scaled } = SCRATCH;
  onOwnBoard.set(onTarget);
  for (let k = 0; k < 3; k++) scaled[k] = scale * onOwnBoard[k];
  targetFromBoard.transformInto(scaled, onTarget);
}

/** Writes a row's derivatives by that board's pose and scale, and leaves `SCRATCH.byTarget` as one by the board's point. */
function writeOwnRow(
  { columns, starts, stride }: Jacobian,
  row: number,
  targetFromBoard: PoseBlock,
  scale: number,
): void {
  const { onTarget, onOwnBoard, ownPivot, ownArm, byTarget, byOwnBoard } = SCRATCH;
  for (let k = 0; k < 3; k++) ownArm[k] = onTarget[k] - ownPivot[k];
  writePoseRow(columns, starts[OWN_POSE] + row, stride, ownArm, byTarget);
  targetFromBoard.pullBack(byTarget, byOwnBoard);
  columns[starts[OWN_SCALE] + row] = dotProduct(byOwnBoard, onOwnBoard);
  for (let k = 0; k < 3; k++) byTarget[k] = scale * byOwnBoard[k];
}

/** One view's errors: project(intrinsics, cameraFromRig · rigFromTarget · (point + departure) − viewpoint) − pixel. */
export class Reprojection implements ResidualBlock {
  readonly blocks: ReprojectionBlocks;
  readonly view: TargetView;
  readonly observationCount: number;
  readonly dimension = 2;
  readonly sigma: number;
  readonly lossScale: number;
  readonly sparseWidths: [number] | undefined;
  private readonly displacements: Float64Array;
  private readonly offsets: Float64Array | null;

  constructor(view: TargetView, blocks: ReprojectionBlocks, lossScale = Infinity, sigmaPx = 1) {
    const { shape } = blocks[1];
    this.blocks = blocks;
    this.view = view;
    this.observationCount = pointCount(view);
    this.sigma = sigmaPx;
    this.lossScale = lossScale;
    this.sparseWidths = blocks[0].sparseWidths;
    const held = blocks[1].free.length === 0;
    this.displacements = (held ? null : shape.board?.displacementsOf(view, shape.modes)) ?? NO_MODES;
    this.offsets = held ? departuresInView(shape, view) : offsetsOf(shape, view);
  }

  /**
   * 1 when the board's z points to the camera, and otherwise −1. Files number a board's corners either way round, so its
   * z may face either way. Its printed side cannot.
   */
  get towardCamera(): number {
    const [, , cameraFromRig, rigFromTarget, , targetFromBoard] = this.blocks;
    const cameraFromTarget = compose(cameraFromRig.pose, rigFromTarget.pose);
    const cameraFromBoard = targetFromBoard ? compose(cameraFromTarget, targetFromBoard.pose) : cameraFromTarget;
    return centerOf(cameraFromBoard)[2] < this.view.targetPoints[2] ? -1 : 1;
  }

  evaluate(residuals: Float64Array, jacobian?: Jacobian): void {
    const [intrinsics, board, cameraFromRig, rigFromTarget, pupil, targetFromBoard, boardScale] = this.blocks;
    const [{ pixels, targetPoints }, departures] = [this.view, this.departures()];
    const { onTarget, inRig, pivot, arm, byCamera, byTarget, pixel } = SCRATCH;
    const [atOrigin, central] = [cameraFromRig === RIG_ORIGIN, pupil.values.length === 0];
    // At the rig's origin the two frames are one.
    const { inCamera, byRig } = atOrigin ? { inCamera: inRig, byRig: byCamera } : SCRATCH;
    const fromViewpoint = central ? inCamera : SCRATCH.fromViewpoint;
    const [{ dPixelByPoint }, { dDepth }] = [intrinsics.jacobians, pupil];
    const towardCamera = departures ? this.towardCamera : 1;
    pivot.set(rigFromTarget.center);
    if (targetFromBoard) SCRATCH.ownPivot.set(targetFromBoard.center);
    for (let i = 0; i < this.observationCount; i++) {
      for (let k = 0; k < 3; k++)
        onTarget[k] = targetPoints[3 * i + k] + (departures ? (k === 2 ? towardCamera : 1) * departures[3 * i + k] : 0);
      if (targetFromBoard && boardScale) placeOwnPoint(targetFromBoard, boardScale.values[0]);
      rigFromTarget.transformInto(onTarget, inRig);
      if (!atOrigin) cameraFromRig.transformInto(inRig, inCamera);
      if (!central) pupil.seeFromViewpoint(inCamera, fromViewpoint);
      const seen = intrinsics.project(fromViewpoint, pixel, jacobian !== undefined);
      residuals[2 * i] = seen ? pixel[0] - pixels[2 * i] : LOST_POINT_PX;
      residuals[2 * i + 1] = seen ? pixel[1] - pixels[2 * i + 1] : 0;
      if (!seen || !jacobian) continue;

      const { columns, starts, stride } = jacobian;
      intrinsics.writeRows(jacobian, i);
      for (let k = 0; k < 3; k++) arm[k] = inRig[k] - pivot[k];
      for (let axis = 0, row = 2 * i; axis < 2; axis++, row++) {
        for (let k = 0; k < 3; k++) byCamera[k] = dPixelByPoint[3 * axis + k];
        if (!central) {
          const byDepth = byCamera[2];
          byCamera[0] += byDepth * dDepth[0];
          byCamera[1] += byDepth * dDepth[1];
          byCamera[2] = byDepth * dDepth[2];
          columns[starts[4] + row] = byDepth * dDepth[3];
        }
        if (!atOrigin) {
          cameraFromRig.pullBack(byCamera, byRig);
          writePoseRow(columns, starts[2] + row, stride, inCamera, byCamera);
        }
        if (targetFromBoard || board.free.length > 0) rigFromTarget.pullBack(byRig, byTarget);
        if (targetFromBoard && boardScale) writeOwnRow(jacobian, row, targetFromBoard, boardScale.values[0]);
        if (board.free.length > 0) this.writeBoardRow(jacobian, row, towardCamera);
        writePoseRow(columns, starts[TARGET_POSE] + row, stride, arm, byRig);
      }
    }
  }

  /** How far each point lies from its drawn place. Null when none does. */
  private departures(): Float64Array | null {
    const { displacements, offsets } = this;
    if (displacements.length === 0) return offsets;
    return addModes(
      displacements,
      this.blocks[1].values,
      offsets?.slice() ?? new Float64Array(this.view.targetPoints.length),
    );
  }

  private writeBoardRow({ columns, starts, stride }: Jacobian, row: number, toward: number): void {
    const { displacements } = this;
    const { byTarget } = SCRATCH;
    const modeCount = this.blocks[1].values.length;
    const byX = byTarget[0],
      byY = byTarget[1],
      byHeight = toward * byTarget[2];
    for (let k = 0, at = 3 * (row >> 1) * modeCount; k < modeCount; k++, at += 3)
      columns[starts[1] + k * stride + row] =
        byX * displacements[at] + byY * displacements[at + 1] + byHeight * displacements[at + 2];
  }
}
