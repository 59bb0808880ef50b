import type { Pose } from '../geometry/pose.ts';
import { matrixFromRotationVector } from '../geometry/rotation.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { sum } from '../math/statistics.ts';
import { followChart } from '../models/chart.ts';
import { createJacobians, type CameraModel, type ProjectionJacobians } from '../models/model.ts';
import type { Problem } from '../optimize/levenberg-marquardt.ts';
import type { NormalEquations } from '../optimize/normal-equations.ts';
import { robustCost, robustGain } from '../optimize/robust.ts';
import { pointCount, type TargetView } from '../targets/view.ts';
import type { BoardExtent } from './bow.ts';

/** A camera, and where the target stood in each of a list of views. */
export interface Estimate {
  model: CameraModel;
  parameters: Float64Array;
  /** How far the board's middle bulges toward the camera, along its x and its y. */
  bow: [number, number];
  cameraFromTarget: Pose[];
}

export interface ProblemSettings {
  /** The indices of the shared unknowns that stay as they are. */
  held?: readonly number[];
  /** The board bows when this is given. */
  extent?: BoardExtent | null;
  robustScalePx?: number;
}

/** The error charged for a point that the model cannot project, so that no step gains by losing points. */
export const LOST_POINT_PX = 1e4;
const POSE_SIZE = 12;
const NO_COLUMNS = new Float64Array();

/** The bounds of a model's parameters, then of `extra` unbounded unknowns. */
export function boundsOf(model: CameraModel, extra: number): { lower: number[]; upper: number[] } {
  const rest = new Array<number>(extra).fill(Infinity);
  return {
    lower: [
      1e-3,
      1e-3,
      -Infinity,
      -Infinity,
      ...model.shape.map(({ lower }) => lower ?? -Infinity),
      ...rest.map((x) => -x),
    ],
    upper: [Infinity, Infinity, Infinity, Infinity, ...model.shape.map(({ upper }) => upper ?? Infinity), ...rest],
  };
}

/** Hundreds of small problems are made in a calibration, and these are the same for all of one model. */
const ofModels = new WeakMap<CameraModel, ReturnType<typeof boundsOf> & { jacobians: ProjectionJacobians }>();

/** Reprojection of known points. Shared: the model's parameters, then the bow. One block a view: its pose. */
export class BoardProblem implements Problem {
  readonly sharedSize: number;
  readonly blockCount: number;
  readonly blockSize = 6;
  readonly lowerBounds: number[];
  readonly upperBounds: number[];
  /** The shared unknowns that may move. */
  readonly free: Int32Array;
  /** After `evaluate`: projected minus observed, u and v for each point of each view. */
  readonly residualsPx: Float64Array[];
  /** What `evaluate` last returned. */
  lastCost = NaN;
  private columnStore: Float64Array | null = null;
  private readonly model: CameraModel;
  private readonly views: readonly TargetView[];
  private readonly extent: BoardExtent | null;
  private readonly robustScalePx: number;
  private readonly jacobians: ProjectionJacobians;
  private readonly point = new Float64Array(3);
  private readonly pixel = new Float64Array(2);

  constructor(model: CameraModel, views: readonly TargetView[], settings: ProblemSettings = {}) {
    const { held = [], extent = null, robustScalePx = Infinity } = settings;
    const parameterCount = 4 + model.shape.length;
    this.model = model;
    this.views = views;
    this.extent = extent;
    this.robustScalePx = robustScalePx;
    this.sharedSize = parameterCount + 2;
    this.blockCount = views.length;
    const ofModel = ofModels.get(model) ?? { ...boundsOf(model, 2), jacobians: createJacobians(model) };
    ofModels.set(model, ofModel);
    ({ lower: this.lowerBounds, upper: this.upperBounds, jacobians: this.jacobians } = ofModel);
    const free = [];
    for (let i = 0; i < parameterCount + (extent ? 2 : 0); i++) if (!held.includes(i)) free.push(i);
    this.free = new Int32Array(free);
    const residuals = new Float64Array(2 * sum(views.map(pointCount)));
    let end = 0;
    this.residualsPx = views.map((view) => residuals.subarray(end, (end += 2 * pointCount(view))));
  }

  /** After `evaluateView` has linearised: the view's Jacobian and residuals, as `NormalEquations.addRows` takes them. */
  get columns(): Float64Array {
    return (this.columnStore ??= new Float64Array(
      (this.free.length + 7) * 2 * Math.max(0, ...this.views.map(pointCount)),
    ));
  }

  pack({ parameters, bow, cameraFromTarget }: Estimate): Float64Array {
    const state = new Float64Array(this.sharedSize + POSE_SIZE * this.blockCount);
    state.set(parameters);
    state.set(bow, parameters.length);
    cameraFromTarget.forEach(({ rotation, translation }, view) => {
      const at = this.sharedSize + POSE_SIZE * view;
      for (let k = 0; k < 3; k++) {
        for (let row = 0; row < 3; row++) state[at + 3 * row + k] = rotation[row][k];
        state[at + 9 + k] = translation[k];
      }
    });
    return state;
  }

  unpack(state: Float64Array): Estimate {
    const { model, sharedSize } = this;
    const cameraFromTarget = this.views.map((_, view): Pose => {
      const row = (i: number): Vec3 => {
        const at = sharedSize + POSE_SIZE * view + 3 * i;
        return [state[at], state[at + 1], state[at + 2]];
      };
      return { rotation: [row(0), row(1), row(2)], translation: row(3) };
    });
    const parameters = state.slice(0, sharedSize - 2);
    return { model, parameters, bow: [state[sharedSize - 2], state[sharedSize - 1]], cameraFromTarget };
  }

  evaluate(state: Float64Array, equations?: NormalEquations): number {
    let cost = 0;
    for (let view = 0; view < this.blockCount; view++) {
      cost += this.evaluateView(state, view, equations !== undefined);
      const rowCount = this.residualsPx[view].length;
      equations?.addRows(view, this.free, this.columns, rowCount, rowCount);
    }
    return (this.lastCost = cost);
  }

  bendShared(state: Float64Array, next: Float64Array): void {
    followChart(this.model, state, next);
  }

  /** A pose turns about the view's first point, not the camera, so that turning and sliding stay distinct. */
  stepBlocks(state: Float64Array, step: Float64Array, next: Float64Array): void {
    for (let view = 0; view < this.blockCount; view++) {
      const at = this.sharedSize + POSE_SIZE * view,
        from = this.sharedSize + 6 * view;
      const turn = matrixFromRotationVector([step[from], step[from + 1], step[from + 2]]);
      const pivot = this.views[view].targetPoints;
      for (let row = 0; row < 3; row++) {
        let translation = state[at + 9 + row] + step[from + 3 + row];
        for (let k = 0; k < 3; k++) {
          const entry =
            turn[row][0] * state[at + k] + turn[row][1] * state[at + 3 + k] + turn[row][2] * state[at + 6 + k];
          next[at + 3 * row + k] = entry;
          translation += (state[at + 3 * row + k] - entry) * pivot[k];
        }
        next[at + 9 + row] = translation;
      }
    }
  }

  evaluateView(state: Float64Array, view: number, linearize: boolean): number {
    const { model, point, pixel, free, extent, robustScalePx } = this;
    const columns = linearize ? this.columns : NO_COLUMNS;
    const { pixels, targetPoints } = this.views[view];
    const { dPixelByPoint, dPixelByParameters } = this.jacobians;
    const jacobians = linearize ? this.jacobians : undefined;
    const residuals = this.residualsPx[view];
    const rowCount = residuals.length,
      parameterCount = this.sharedSize - 2,
      freeCount = free.length;
    const at = this.sharedSize + POSE_SIZE * view;
    const r00 = state[at],
      r01 = state[at + 1],
      r02 = state[at + 2];
    const r10 = state[at + 3],
      r11 = state[at + 4],
      r12 = state[at + 5];
    const r20 = state[at + 6],
      r21 = state[at + 7],
      r22 = state[at + 8];
    const x0 = targetPoints[0],
      y0 = targetPoints[1],
      z0 = targetPoints[2];
    const pivotX = r00 * x0 + r01 * y0 + r02 * z0 + state[at + 9];
    const pivotY = r10 * x0 + r11 * y0 + r12 * z0 + state[at + 10];
    const pivotZ = r20 * x0 + r21 * y0 + r22 * z0 + state[at + 11];
    // Files number a board's corners either way round, so its z may face either way; its printed side cannot.
    const towardCamera = r02 * pivotX + r12 * pivotY + r22 * pivotZ > 0 ? -1 : 1;
    let cost = 0;

    for (let i = 0; 2 * i < rowCount; i++) {
      const x = targetPoints[3 * i] - x0,
        y = targetPoints[3 * i + 1] - y0;
      let z = targetPoints[3 * i + 2] - z0,
        bowX = 0,
        bowY = 0;
      if (extent) {
        const s = (x + x0 - extent.center[0]) / extent.halfSize[0],
          t = (y + y0 - extent.center[1]) / extent.halfSize[1];
        bowX = towardCamera * (1 - s * s);
        bowY = towardCamera * (1 - t * t);
        z += bowX * state[parameterCount] + bowY * state[parameterCount + 1];
      }
      const armX = r00 * x + r01 * y + r02 * z,
        armY = r10 * x + r11 * y + r12 * z,
        armZ = r20 * x + r21 * y + r22 * z;
      point[0] = pivotX + armX;
      point[1] = pivotY + armY;
      point[2] = pivotZ + armZ;
      const seen = model.project(state, point, pixel, jacobians);
      const errorU = (residuals[2 * i] = seen ? pixel[0] - pixels[2 * i] : LOST_POINT_PX);
      const errorV = (residuals[2 * i + 1] = seen ? pixel[1] - pixels[2 * i + 1] : 0);
      const squared = errorU * errorU + errorV * errorV;
      cost += robustCost(squared, robustScalePx);
      if (!linearize) continue;
      if (!seen) {
        for (let k = 0; k < freeCount + 7; k++) columns[k * rowCount + 2 * i] = columns[k * rowCount + 2 * i + 1] = 0;
        continue;
      }
      const gain = robustGain(squared, robustScalePx);
      for (let axis = 0; axis < 2; axis++) {
        const byX = gain * dPixelByPoint[3 * axis],
          byY = gain * dPixelByPoint[3 * axis + 1],
          byZ = gain * dPixelByPoint[3 * axis + 2];
        const byDepth = byX * r02 + byY * r12 + byZ * r22;
        let to = 2 * i + axis;
        for (let k = 0; k < freeCount; k++, to += rowCount) {
          const index = free[k];
          if (index < parameterCount) columns[to] = gain * dPixelByParameters[axis * parameterCount + index];
          else columns[to] = byDepth * (index === parameterCount ? bowX : bowY);
        }
        columns[to] = armY * byZ - armZ * byY;
        columns[to + rowCount] = armZ * byX - armX * byZ;
        columns[to + 2 * rowCount] = armX * byY - armY * byX;
        columns[to + 3 * rowCount] = byX;
        columns[to + 4 * rowCount] = byY;
        columns[to + 5 * rowCount] = byZ;
        columns[to + 6 * rowCount] = gain * residuals[2 * i + axis];
      }
    }
    return cost;
  }
}
