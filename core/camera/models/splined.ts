import { InputError } from '../../base/errors.ts';
import { RADIANS_PER_DEGREE, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import { SplineAxis } from './b-spline.ts';
import { coefficients, type CameraModel, type ProjectionJacobians } from './model.ts';

/** The knots lie on a square grid about the axis, and the spline's domain is `fovXDeg` wide. */
export interface SplineLayout {
  order: number;
  knotsX: number;
  knotsY: number;
  fovXDeg: number;
}

const LAYOUT_NAMES = ['order', 'knotsX', 'knotsY', 'fovXDeg'] as const;
/** After fx, fy, cx, cy and the layout come the two values of each knot, row by row. */
export const FIRST_KNOT = 4 + LAYOUT_NAMES.length;
/** Several times mrcal's usual 30 × 20. */
const MAX_KNOTS = 5000;
/** In knots. Further outside its domain, a spline may turn back into the picture. */
const MARGIN = 1;
const FOLD_SEARCH = { azimuths: 48, stepInKnots: 0.2 };

/** The radius at which a stereographic projection puts a ray. */
const stereographicRadius = (angleRad: number): number => 2 * Math.tan(angleRad / 2);

export function stereographicPoint([x, y, z]: Vec3): Vec2 {
  const gain = 2 / (Math.hypot(x, y, z) + z);
  return [gain * x, gain * y];
}

/** In the stereographic plane. */
export function knotSpacing({ order, knotsX, fovXDeg }: SplineLayout): number {
  return (2 * stereographicRadius((fovXDeg * RADIANS_PER_DEGREE) / 2)) / (knotsX - order);
}

/** The surface u + Δu(u), at one point at a time. */
class Surface {
  readonly across = new SplineAxis();
  readonly down = new SplineAxis();
  readonly value = new Float64Array(2);
  /** By u, 2×2. */
  readonly slope = new Float64Array(4);
  readonly spacing: number;
  private readonly layout: SplineLayout;

  constructor(layout: SplineLayout) {
    this.layout = layout;
    this.spacing = knotSpacing(layout);
  }

  /** False outside the domain and its margin. */
  evaluate(parameters: Float64Array, ux: number, uy: number): boolean {
    const { across, down, value, slope, spacing } = this;
    const { order, knotsX, knotsY } = this.layout;
    const x = ux / spacing,
      y = uy / spacing;
    if (!(Math.abs(x) <= (knotsX - order) / 2 + MARGIN && Math.abs(y) <= (knotsY - order) / 2 + MARGIN)) return false;
    across.place(x + (knotsX - 1) / 2, knotsX, order);
    down.place(y + (knotsY - 1) / 2, knotsY, order);
    for (let axis = 0; axis < 2; axis++) {
      let total = 0,
        byX = 0,
        byY = 0;
      for (let j = 0; j <= order; j++) {
        for (let i = 0, at = this.knotAt(0, j) + axis; i <= order; i++, at += 2) {
          total += across.weights[i] * down.weights[j] * parameters[at];
          byX += across.slopes[i] * down.weights[j] * parameters[at];
          byY += across.weights[i] * down.slopes[j] * parameters[at];
        }
      }
      value[axis] = (axis === 0 ? ux : uy) + total;
      slope[2 * axis] = 1 - axis + byX / spacing;
      slope[2 * axis + 1] = axis + byY / spacing;
    }
    return true;
  }

  get determinant(): number {
    return this.slope[0] * this.slope[3] - this.slope[1] * this.slope[2];
  }

  /** The pixel's derivatives by the parameters, at the last point. */
  writeByParameters(parameters: Float64Array, { dPixelByParameters: d, touched }: ProjectionJacobians): void {
    const [{ order }, size] = [this.layout, parameters.length];
    for (let k = 4; k < touched.length; k++) d[touched[k]] = d[size + touched[k]] = 0;
    d[0] = this.value[0];
    d[size + 1] = this.value[1];
    d[2] = d[size + 3] = 1;
    for (let j = 0, k = 4; j <= order; j++) {
      for (let i = 0; i <= order; i++) {
        const at = this.knotAt(i, j),
          weight = this.across.weights[i] * this.down.weights[j];
        d[(touched[k++] = at)] = parameters[0] * weight;
        d[size + (touched[k++] = at + 1)] = parameters[1] * weight;
      }
    }
  }

  private knotAt(i: number, j: number): number {
    return FIRST_KNOT + 2 * ((this.down.first + j) * this.layout.knotsX + this.across.first + i);
  }
}

/** The radius in the plane of the nearest fold, or else of the surface's furthest corner. */
function validRadius(surface: Surface, parameters: Float64Array): number {
  for (let step = FOLD_SEARCH.stepInKnots * surface.spacing, radius = step; ; radius += step) {
    let inside = false;
    for (let i = 0; i < FOLD_SEARCH.azimuths; i++) {
      const azimuthRad = (2 * Math.PI * i) / FOLD_SEARCH.azimuths;
      if (!surface.evaluate(parameters, radius * Math.cos(azimuthRad), radius * Math.sin(azimuthRad))) continue;
      if (!(surface.determinant > 0)) return radius - step;
      inside = true;
    }
    if (!inside) return radius;
  }
}

/** Newton's method from the axis, each step halved until it brings the surface nearer to (x, y). */
function invert(surface: Surface, parameters: Float64Array, x: number, y: number, maxRadius: number): Vec2 | null {
  const { value, slope } = surface;
  const missAt = (ux: number, uy: number): number =>
    ux * ux + uy * uy < maxRadius * maxRadius && surface.evaluate(parameters, ux, uy)
      ? Math.abs(x - value[0]) + Math.abs(y - value[1])
      : Infinity;
  let [ux, uy, miss] = [0, 0, missAt(0, 0)];
  for (let iteration = 0; iteration < 40 && miss > 1e-13; iteration++) {
    let dx = (slope[3] * (x - value[0]) - slope[1] * (y - value[1])) / surface.determinant,
      dy = (slope[0] * (y - value[1]) - slope[2] * (x - value[0])) / surface.determinant;
    let next = missAt(ux + dx, uy + dy);
    for (let halvings = 0; halvings < 10 && !(next < miss); halvings++) next = missAt(ux + (dx /= 2), uy + (dy /= 2));
    if (!(next < miss)) break;
    [ux, uy, miss] = [ux + dx, uy + dy, next];
  }
  return miss < 1e-10 ? [ux, uy] : null;
}

function knotNames({ knotsX, knotsY }: SplineLayout): string[] {
  return Array.from({ length: knotsX * knotsY }, (_, i) => `${i % knotsX}_${Math.floor(i / knotsX)}`).flatMap(
    (knot) => [`dx${knot}`, `dy${knot}`],
  );
}

/**
 * The pixel is f·(u + Δu(u)) + c, where u = 2·(x, y) / (|p| + z) is the stereographic projection and Δu a B-spline
 * surface. Valid over the spline's domain and one knot beyond, out to the first fold.
 * Source: mrcal's `LENSMODEL_SPLINED_STEREOGRAPHIC`.
 */
export function splinedModel(layout: SplineLayout): CameraModel<'splined'> {
  const [surface, knots] = [new Surface(layout), coefficients(...knotNames(layout))];
  const shape = [...LAYOUT_NAMES.map((name) => ({ name, neutral: layout[name] })), ...knots];
  return {
    name: 'splined',
    label: 'Splined',
    shape,
    constants: LAYOUT_NAMES,
    sparseWidth: 4 + 2 * (layout.order + 1) ** 2,
    startingPoints: (focalPx) => [{ focalPx, shape: shape.map(({ neutral }) => neutral) }],
    maxAngleRad: (parameters) => 2 * Math.atan(validRadius(surface, parameters) / 2),

    project(parameters, point, pixel, jacobians) {
      const length = Math.sqrt(point[0] * point[0] + point[1] * point[1] + point[2] * point[2]);
      const gain = 2 / (length + point[2]);
      const ux = gain * point[0],
        uy = gain * point[1];
      if (!surface.evaluate(parameters, ux, uy)) return false;
      for (let axis = 0; axis < 2; axis++) pixel[axis] = parameters[axis] * surface.value[axis] + parameters[2 + axis];
      if (!jacobians) return true;
      surface.writeByParameters(parameters, jacobians);
      for (let axis = 0; axis < 2; axis++) {
        const byX = parameters[axis] * surface.slope[2 * axis],
          byY = parameters[axis] * surface.slope[2 * axis + 1];
        const byDepth = (-(byX * ux + byY * uy) * gain) / 2;
        jacobians.dPixelByPoint[3 * axis] = byX * gain + (byDepth * point[0]) / length;
        jacobians.dPixelByPoint[3 * axis + 1] = byY * gain + (byDepth * point[1]) / length;
        jacobians.dPixelByPoint[3 * axis + 2] = byDepth * (point[2] / length + 1);
      }
      return true;
    },

    unprojector(parameters) {
      const [[fx, fy, cx, cy], maxRadius] = [parameters, validRadius(surface, parameters)];
      return (pixel, ray) => {
        const u = invert(surface, parameters, (pixel[0] - cx) / fx, (pixel[1] - cy) / fy, maxRadius);
        if (!u) return false;
        const gain = 1 / (1 + (u[0] * u[0] + u[1] * u[1]) / 4);
        ray[0] = gain * u[0];
        ray[1] = gain * u[1];
        ray[2] = 2 * gain - 1;
        return true;
      };
    },
  };
}

/** The model that a camera's parameters lay out. */
export function splinedOf({ order, knotsX, knotsY, fovXDeg }: Record<string, number>): CameraModel<'splined'> {
  if (order !== 2 && order !== 3) throw new InputError('A spline’s order must be 2 or 3.');
  if (![knotsX, knotsY].every((count) => Number.isInteger(count) && count > order) || knotsX * knotsY > MAX_KNOTS)
    throw new InputError(`A spline needs more than ${order} knots along x and y, and at most ${MAX_KNOTS} in all.`);
  if (!(Number.isInteger(fovXDeg) && fovXDeg > 0 && fovXDeg < 360))
    throw new InputError('A spline’s field of view must be a whole number of degrees, from 1 to 359.');
  return splinedModel({ order, knotsX, knotsY, fovXDeg });
}

/** It stands for the kind in lists. Each fit lays out a spline of its own. */
export const splined = splinedModel({ order: 3, knotsX: 6, knotsY: 6, fovXDeg: 200 });
