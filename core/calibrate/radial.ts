// Whatever the lens or mirror, a point appears in the direction, from the centre of symmetry, in which it lies from the
// axis. So the first two rows of a view's pose, its "radial camera", follow with no model of the lens.
import type { Vec2 } from '../geometry/vector.ts';
import { invertSymmetric } from '../math/cholesky.ts';
import { LinearSystem } from '../math/linear-system.ts';
import { lowest, MEDIAN_SIZE_IN_SIGMAS, medianSize } from '../math/statistics.ts';
import { minimize, type Problem } from '../optimize/levenberg-marquardt.ts';
import { NormalEquations } from '../optimize/normal-equations.ts';
import { robustCost, robustGain } from '../optimize/robust.ts';
import { reducedSystem } from '../optimize/schur.ts';
import { localFrameOf } from '../targets/local-frame.ts';
import { pointCount, type TargetView } from '../targets/view.ts';

const ROWS_SIZE = 8;

/**
 * Two rows of four, up to a positive factor, that take a point of the view's local frame to the camera's x and y.
 * For a flat target the third column is zero.
 */
export function radialCamera(view: TargetView, [centerX, centerY]: Vec2): Float64Array | null {
  const { points, shape } = localFrameOf(view);
  const { pixels } = view;
  const terms = shape === 'solid' ? 4 : 3;
  const system = new LinearSystem(2 * terms);
  for (let i = 0; i < pointCount(view); i++) {
    for (let k = 0; k < terms; k++) {
      const coordinate = k === terms - 1 ? 1 : points[3 * i + k];
      system.row[k] = (centerY - pixels[2 * i + 1]) * coordinate;
      system.row[terms + k] = (pixels[2 * i] - centerX) * coordinate;
    }
    system.add();
  }
  const h = system.nullVector();
  if (!h) return null;
  const rows = terms === 4 ? h : Float64Array.of(h[0], h[1], 0, h[2], h[3], h[4], 0, h[5]);
  let agreement = 0;
  for (let i = 0; i < pointCount(view); i++) {
    agreement += applyRow(rows, 0, points, i) * (pixels[2 * i] - centerX);
    agreement += applyRow(rows, 4, points, i) * (pixels[2 * i + 1] - centerY);
  }
  return agreement < 0 ? rows.map((value) => -value) : rows;
}

export function applyRow(rows: Float64Array, at: number, points: Float64Array, i: number): number {
  return rows[at] * points[3 * i] + rows[at + 1] * points[3 * i + 1] + rows[at + 2] * points[3 * i + 2] + rows[at + 3];
}

/** The residual is a corner's distance from the radial line that it should lie on. */
class RadialProblem implements Problem {
  readonly sharedSize = 2;
  readonly blockSize = ROWS_SIZE;
  readonly blockCount: number;
  robustScalePx = Infinity;
  /** After `evaluate`: the residuals of all views, one after another. */
  readonly errorsPx: Float64Array;
  private readonly views: readonly TargetView[];
  private readonly centerIndices: Int32Array;
  private readonly columns: Float64Array;

  constructor(views: readonly TargetView[], centerIsFree: boolean) {
    this.views = views;
    this.blockCount = views.length;
    this.centerIndices = centerIsFree ? Int32Array.of(0, 1) : Int32Array.of();
    this.errorsPx = new Float64Array(views.reduce((total, view) => total + pointCount(view), 0));
    this.columns = new Float64Array((ROWS_SIZE + 3) * Math.max(...views.map(pointCount)));
  }

  evaluate(state: Float64Array, equations?: NormalEquations): number {
    const { columns, robustScalePx, centerIndices } = this;
    const first = centerIndices.length;
    let cost = 0,
      written = 0;
    for (let block = 0; block < this.blockCount; block++) {
      const { pixels } = this.views[block];
      const { points, shape } = localFrameOf(this.views[block]);
      const count = pixels.length / 2,
        at = 2 + ROWS_SIZE * block;
      for (let i = 0; i < count; i++) {
        const x = applyRow(state, at, points, i),
          y = applyRow(state, at + 4, points, i);
        const u = pixels[2 * i] - state[0],
          v = pixels[2 * i + 1] - state[1];
        const length = Math.sqrt(x * x + y * y) + 1e-300;
        const cosine = x / length,
          sine = y / length;
        const error = u * sine - v * cosine;
        cost += robustCost(error * error, robustScalePx);
        this.errorsPx[written++] = error;
        if (!equations) continue;
        const gain = robustGain(error * error, robustScalePx);
        const byAngle = (gain * (u * cosine + v * sine)) / length;
        columns[i] = -gain * sine;
        columns[count + i] = gain * cosine;
        for (let k = 0; k < 4; k++) {
          const coordinate = k === 3 ? 1 : k === 2 && shape !== 'solid' ? 0 : points[3 * i + k];
          columns[(first + k) * count + i] = -byAngle * sine * coordinate;
          columns[(first + 4 + k) * count + i] = byAngle * cosine * coordinate;
        }
        columns[(first + ROWS_SIZE) * count + i] = gain * error;
      }
      equations?.addRows(block, centerIndices, columns, count, count);
    }
    return cost;
  }

  stepBlocks(state: Float64Array, step: Float64Array, next: Float64Array): void {
    for (let i = 2; i < state.length; i++) next[i] = state[i] + step[i];
  }
}

export interface RadialFit {
  center: Vec2;
  /** Along the worse direction. It is huge for a lens with no distortion, about whose every point the picture is radial. */
  centerErrorPx: number;
  /** Each corner's signed distance from its radial line, view after view. */
  errorsPx: Float64Array;
}

function fitFrom(views: readonly TargetView[], start: Vec2, centerIsFree: boolean): RadialFit {
  const problem = new RadialProblem(views, centerIsFree);
  let state: Float64Array = new Float64Array(2 + ROWS_SIZE * views.length).fill(1);
  state.set(start);
  views.forEach((view, i) => state.set(radialCamera(view, start) ?? [], 2 + ROWS_SIZE * i));
  for (let round = 0; round < 2; round++) {
    problem.evaluate(state);
    problem.robustScalePx = Math.max(0.05, 6 * medianSize(problem.errorsPx));
    state = minimize(problem, state, { maxIterations: 20, tolerance: 1e-4 }).state;
  }
  const equations = new NormalEquations(problem);
  problem.evaluate(state, equations);
  const inverse = invertSymmetric(reducedSystem(equations).information, 2);
  const noisePx = Math.max(0.01, medianSize(problem.errorsPx) / MEDIAN_SIZE_IN_SIGMAS);
  const centerErrorPx = inverse ? noisePx * Math.sqrt(inverse[0] + inverse[3]) : Infinity;
  return { center: [state[0], state[1]], centerErrorPx, errorsPx: problem.errorsPx };
}

/** How radial the views are about a given centre. */
export function fitRadialAbout(views: readonly TargetView[], center: Vec2): RadialFit {
  return fitFrom(views, center, false);
}

/** The centre about which the views are most nearly radial, searched for from `near` and from the corners' middle. */
export function fitSymmetryCenter(views: readonly TargetView[], near: Vec2): RadialFit {
  const middle: Vec2 = [0, 0];
  for (const { pixels } of views)
    pixels.forEach((value, i) => (middle[i & 1] += (2 * value) / pixels.length / views.length));
  const fits = [near, middle].map((start) => fitFrom(views, start, true));
  return lowest(fits, ({ errorsPx }) => medianSize(errorsPx)) ?? fits[0];
}
