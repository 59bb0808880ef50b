// The radial alignment constraint. Whatever the lens or mirror, a point appears in the direction, from the centre of
// symmetry, in which it lies from the axis. So the first two rows of a view's pose, its "radial camera", follow with no
// model of the lens.
import type { Vec2 } from '../../base/geometry/vector.ts';
import { LinearSystem } from '../../base/math/linear-system.ts';
import { lowest, MEDIAN_SIZE_IN_SIGMAS, medianSize, sumOfSquares } from '../../base/math/statistics.ts';
import { minimize } from '../../optimize/levenberg-marquardt.ts';
import { Linearization } from '../../optimize/linearization.ts';
import { ParameterBlock } from '../../optimize/parameter-block.ts';
import { residualsOf, type ResidualBlock } from '../../optimize/residual-block.ts';
import { localFrameOf } from '../../targets/local-frame.ts';
import { pointCount, type TargetView } from '../../targets/view.ts';
import { applyRow, radialResiduals } from './radial-residuals.ts';

const RADIAL_CAMERA = ['xx', 'xy', 'xz', 'x1', 'yx', 'yy', 'yz', 'y1'];

/**
 * Two rows of four, up to a positive factor, that take a point p of the view's local frame to the camera's x and y.
 * They are the null vector of u·(second·p) − v·(first·p) = 0. For a flat target the third column is zero.
 */
export function radialCamera(view: TargetView, [centerX, centerY]: Vec2): Float64Array | null {
  const [{ points, shape }, { pixels }] = [localFrameOf(view), view];
  const columns = shape === 'solid' ? [0, 1, 2, 3] : [0, 1, 3];
  const system = new LinearSystem(2 * columns.length);
  for (let i = 0; i < pointCount(view); i++) {
    for (let k = 0; k < columns.length; k++) {
      const coordinate = columns[k] === 3 ? 1 : points[3 * i + k];
      system.row[k] = (centerY - pixels[2 * i + 1]) * coordinate;
      system.row[columns.length + k] = (pixels[2 * i] - centerX) * coordinate;
    }
    system.add();
  }
  const solution = system.nullVector();
  if (!solution) return null;
  const rows = new Float64Array(8);
  columns.forEach((column, k) => ([rows[column], rows[4 + column]] = [solution[k], solution[columns.length + k]]));
  let agreement = 0;
  for (let i = 0; i < pointCount(view); i++) {
    agreement += applyRow(rows, 0, points, i) * (pixels[2 * i] - centerX);
    agreement += applyRow(rows, 4, points, i) * (pixels[2 * i + 1] - centerY);
  }
  return agreement < 0 ? rows.map((value) => -value) : rows;
}

export interface RadialOptions {
  centerIsFree?: boolean;
  /**
   * Fits three tangential faults too. At unit size they rotate the pixel that lies (u, v) from the centre, in units of
   * this reach, by u, by v and by u² + v².
   */
  faultReachPx?: number;
  /** A floor for the noise behind the standard errors, for when few points are left to measure it. */
  minNoisePx?: number;
}

export interface RadialFit {
  center: Vec2;
  /** Of a free centre. It is huge for a lens with no distortion, about whose every point the picture is radial. */
  centerErrorPx: number;
  /** As the views' disagreement gives it. */
  centerScatterPx: number;
  /** Each corner's distance anticlockwise of its radial line, view after view. */
  errorsPx: Float64Array;
  faultsRad: number[];
  faultVariances: number[];
}

export function radialProblem(
  views: readonly TargetView[],
  start: Vec2,
  { centerIsFree = false, faultReachPx }: RadialOptions,
): { center: ParameterBlock; faults: ParameterBlock; residualBlocks: (lossScalePx: number) => ResidualBlock[] } {
  const center = new ParameterBlock(['cx', 'cy'], start, { fixed: centerIsFree ? [] : 'all' });
  const faults = new ParameterBlock(['u', 'v', 'twist'], [0, 0, 0], { fixed: faultReachPx === undefined ? 'all' : [] });
  const cameras = views.map(
    (view) =>
      new ParameterBlock(RADIAL_CAMERA, radialCamera(view, start) ?? RADIAL_CAMERA.map(() => 1), {
        fixed: localFrameOf(view).shape === 'solid' ? [] : ['xz', 'yz'],
        eliminated: true,
      }),
  );
  const residualBlocks = (lossScalePx: number): ResidualBlock[] =>
    views.map((view, i) => radialResiduals(view, [center, faults, cameras[i]], faultReachPx ?? 1, lossScalePx));
  return { center, faults, residualBlocks };
}

/** How radial the views are about a centre. */
export function fitRadial(views: readonly TargetView[], start: Vec2, options: RadialOptions = {}): RadialFit {
  const { center, faults, residualBlocks } = radialProblem(views, start, options);
  let blocks = residualBlocks(Infinity);
  const errorsNow = (): Float64Array => new Float64Array(blocks.flatMap((block) => [...residualsOf(block)]));
  for (let round = 0; round < 2; round++) {
    blocks = residualBlocks(Math.max(0.05, 6 * medianSize(errorsNow())));
    minimize(blocks, { maxIterations: 20, tolerance: 1e-4 });
  }
  const errorsPx = errorsNow();
  const noisePx = Math.max(options.minNoisePx ?? 0.01, medianSize(errorsPx) / MEDIAN_SIZE_IN_SIGMAS);
  const linearization = new Linearization(blocks);
  const influences = ['cx', 'cy'].flatMap((name) =>
    linearization.influences(linearization.vectorOf(center, { [name]: 1 })),
  );
  return {
    center: [center.values[0], center.values[1]],
    centerErrorPx: Math.hypot(...linearization.standardErrors(center, noisePx ** 2)),
    centerScatterPx: Math.sqrt(sumOfSquares(influences)),
    errorsPx,
    faultsRad: [...faults.values],
    faultVariances: linearization.standardErrors(faults, noisePx ** 2).map((error) => error ** 2),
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
