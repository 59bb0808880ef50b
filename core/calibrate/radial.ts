// Whatever the lens or mirror, a point appears in the direction, from the centre of symmetry, in which it lies from the
// axis. So the first two rows of a view's pose, its "radial camera", follow with no model of the lens.
import { compiled } from '../compiled/solver.ts';
import type { Vec2 } from '../geometry/vector.ts';
import { invertSymmetric } from '../math/cholesky.ts';
import { lowest, MEDIAN_SIZE_IN_SIGMAS, medianSize } from '../math/statistics.ts';
import { minimize, type Problem } from '../optimize/levenberg-marquardt.ts';
import { equationsFor, type NormalEquations } from '../optimize/normal-equations.ts';
import { robustCost, robustGain } from '../optimize/robust.ts';
import { reducedSystem } from '../optimize/schur.ts';
import { localFrameOf } from '../targets/local-frame.ts';
import { pointCount, type TargetView } from '../targets/view.ts';
import { applyRow, solveRadialCamera } from './point-loops.ts';

const ROWS_SIZE = 8;

const radialCameraCompiled = compiled('solveRadialCamera', solveRadialCamera);

/**
 * Two rows of four, up to a positive factor, that take a point of the view's local frame to the camera's x and y.
 * For a flat target the third column is zero.
 */
export function radialCamera(view: TargetView, [centerX, centerY]: Vec2): Float64Array | null {
  const { points, shape } = localFrameOf(view);
  return radialCameraCompiled(points, view.pixels, centerX, centerY, shape === 'solid' ? 4 : 3).at(0) ?? null;
}

/** How much a fault of unit size turns the pixel that lies (u, v) from the centre. */
export type TurnShape = (u: number, v: number) => number;

export interface RadialOptions {
  centerIsFree?: boolean;
  /** Tangential faults whose sizes are fitted too. */
  turnShapes?: readonly TurnShape[];
  /** A floor for the noise behind the standard errors, for when few points are left to measure it. */
  minNoisePx?: number;
}

/** The residual is how far a corner lies anticlockwise of its radial line. Shared: the centre, then the faults' sizes. */
class RadialProblem implements Problem {
  readonly sharedSize: number;
  readonly blockSize = ROWS_SIZE;
  readonly blockCount: number;
  robustScalePx = Infinity;
  /** After `evaluate`: the residuals of all views, one after another. */
  readonly errorsPx: Float64Array;
  private readonly views: readonly TargetView[];
  private readonly turnShapes: readonly TurnShape[];
  private readonly free: Int32Array;
  private readonly columns: Float64Array;
  private readonly slopes: Float64Array;

  constructor(views: readonly TargetView[], { centerIsFree = false, turnShapes = [] }: RadialOptions) {
    this.views = views;
    this.turnShapes = turnShapes;
    this.sharedSize = 2 + turnShapes.length;
    this.blockCount = views.length;
    this.slopes = new Float64Array(this.sharedSize);
    this.free = Int32Array.from(this.slopes.keys()).subarray(centerIsFree ? 0 : 2);
    this.errorsPx = new Float64Array(views.reduce((total, view) => total + pointCount(view), 0));
    this.columns = new Float64Array((this.sharedSize + ROWS_SIZE + 1) * Math.max(...views.map(pointCount)));
  }

  evaluate(state: Float64Array, equations?: NormalEquations): number {
    const { columns, robustScalePx, free, slopes, turnShapes } = this;
    let cost = 0,
      written = 0;
    for (let block = 0; block < this.blockCount; block++) {
      const { pixels } = this.views[block];
      const { points, shape } = localFrameOf(this.views[block]);
      const count = pixels.length / 2,
        at = this.sharedSize + ROWS_SIZE * block;
      for (let i = 0; i < count; i++) {
        const x = applyRow(state, at, points, i),
          y = applyRow(state, at + 4, points, i);
        const u = pixels[2 * i] - state[0],
          v = pixels[2 * i + 1] - state[1];
        const length = Math.sqrt(x * x + y * y) + 1e-300;
        const cosine = x / length,
          sine = y / length;
        let error = u * sine - v * cosine;
        for (let k = 0; k < turnShapes.length; k++)
          error += state[2 + k] * (slopes[2 + k] = Math.sqrt(u * u + v * v) * turnShapes[k](u, v));
        cost += robustCost(error * error, robustScalePx);
        this.errorsPx[written++] = error;
        if (!equations) continue;
        const gain = robustGain(error * error, robustScalePx);
        const byAngle = (gain * (u * cosine + v * sine)) / length;
        slopes[0] = -sine;
        slopes[1] = cosine;
        for (let k = 0; k < free.length; k++) columns[k * count + i] = gain * slopes[free[k]];
        for (let k = 0; k < 4; k++) {
          const coordinate = k === 3 ? 1 : k === 2 && shape !== 'solid' ? 0 : points[3 * i + k];
          columns[(free.length + k) * count + i] = -byAngle * sine * coordinate;
          columns[(free.length + 4 + k) * count + i] = byAngle * cosine * coordinate;
        }
        columns[(free.length + ROWS_SIZE) * count + i] = gain * error;
      }
      equations?.addRows(block, free, columns, count, count);
    }
    return cost;
  }

  stepBlocks(state: Float64Array, step: Float64Array, next: Float64Array): void {
    for (let i = this.sharedSize; i < state.length; i++) next[i] = state[i] + step[i];
  }
}

export interface RadialFit {
  center: Vec2;
  /** It is huge for a lens with no distortion, about whose every point the picture is radial. */
  centerErrorPx: number;
  /** Each corner's distance anticlockwise of its radial line, view after view. */
  errorsPx: Float64Array;
  turnsRad: number[];
  turnVariances: number[];
}

/** How radial the views are about a centre. */
export function fitRadial(views: readonly TargetView[], center: Vec2, options: RadialOptions = {}): RadialFit {
  const problem = new RadialProblem(views, options);
  const { sharedSize, errorsPx } = problem;
  let state: Float64Array = new Float64Array(sharedSize + ROWS_SIZE * views.length).fill(1, sharedSize);
  state.set(center);
  views.forEach((view, i) => state.set(radialCamera(view, center) ?? [], sharedSize + ROWS_SIZE * i));
  for (let round = 0; round < 2; round++) {
    problem.evaluate(state);
    problem.robustScalePx = Math.max(0.05, 6 * medianSize(errorsPx));
    state = minimize(problem, state, { maxIterations: 20, tolerance: 1e-4 }).state;
  }
  const equations = equationsFor(problem);
  problem.evaluate(state, equations);
  const inverse = invertSymmetric(reducedSystem(equations).information, sharedSize);
  const noisePx = Math.max(options.minNoisePx ?? 0.01, medianSize(errorsPx) / MEDIAN_SIZE_IN_SIGMAS);
  const variances = Array.from({ length: sharedSize }, (_, i) =>
    inverse ? noisePx ** 2 * inverse[i * sharedSize + i] : Infinity,
  );
  return {
    center: [state[0], state[1]],
    centerErrorPx: Math.sqrt(variances[0] + variances[1]),
    errorsPx,
    turnsRad: [...state.subarray(2, sharedSize)],
    turnVariances: variances.slice(2),
  };
}

/** The centre about which the views are most nearly radial, searched for from `near` and from the corners' middle. */
export function fitSymmetryCenter(views: readonly TargetView[], near: Vec2): RadialFit {
  const middle: Vec2 = [0, 0];
  for (const { pixels } of views)
    pixels.forEach((value, i) => (middle[i & 1] += (2 * value) / pixels.length / views.length));
  const fits = [near, middle].map((start) => fitRadial(views, start, { centerIsFree: true }));
  return lowest(fits, ({ errorsPx }) => medianSize(errorsPx)) ?? fits[0];
}
