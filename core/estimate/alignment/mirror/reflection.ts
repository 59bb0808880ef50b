// Where a point is reflected toward the lens. By Fermat's principle, the path from the lens's centre E by the surface
// point S to the point P is stationary: the sum m of the unit vectors from E and from P to S is normal to the surface.
// Newton's method solves that for the x and y of S. Everything here is in the mirror's frame.
import type { Vec3 } from '../../../base/geometry/vector.ts';
import type { Surface } from './shape.ts';

const MAX_STEPS = 12;
/** Of the vertex's radius. The step after one this small would be lost in rounding. */
const CONVERGED = 1e-7;
/** And the longest step, so that a poor start does not leap off the mirror. */
const MAX_STEP = 0.3;

/** The derivatives of some quantity that depends on where the light is reflected. */
export interface ReflectionDerivatives {
  byEye: Vec3;
  byPoint: Vec3;
  byRadius: number;
  bySqueeze: number;
}

/** One leg of the path, toward the surface. */
class Leg {
  readonly direction: Vec3 = [0, 0, 0];
  private length = 1;

  set(from: ArrayLike<number>, to: Vec3): void {
    const x = to[0] - from[0],
      y = to[1] - from[1],
      z = to[2] - from[2];
    this.length = Math.sqrt(x * x + y * y + z * z);
    this.direction[0] = x / this.length;
    this.direction[1] = y / this.length;
    this.direction[2] = z / this.length;
  }

  /** How its direction changes when its end moves by (x, y, z). */
  change(x: number, y: number, z: number): Vec3 {
    const { direction: d, length } = this;
    const along = d[0] * x + d[1] * y + d[2] * z;
    return [(x - along * d[0]) / length, (y - along * d[1]) / length, (z - along * d[2]) / length];
  }
}

export class Reflection {
  /** S, once `solve` has succeeded. */
  readonly onSurface: Vec3 = [0, 0, 0];
  private readonly surface: Surface;
  private readonly eye: Vec3;
  private readonly fromEye = new Leg();
  private readonly fromPoint = new Leg();
  /** The surface's slope is (x, y) over this. */
  private w = 1;
  /** Of the path's length by x and y: xx, xy and yy. */
  private readonly hessian: Vec3 = [0, 0, 0];

  constructor(surface: Surface, eye: Vec3) {
    [this.surface, this.eye] = [surface, eye];
  }

  /** From a start on the surface. False when no reflection is found on the side that faces the lens. */
  solve(point: ArrayLike<number>, startX: number, startY: number): boolean {
    const size = Math.abs(this.surface.vertexRadiusMm);
    let [x, y, length] = [startX, startY, Infinity];
    for (let step = 0; step < MAX_STEPS; step++) {
      this.moveTo(x, y, point);
      const [a, b, w] = [this.fromEye.direction, this.fromPoint.direction, this.w];
      if (length < CONVERGED * size) return a[2] + b[2] > 0 && a[2] > (a[0] * x + a[1] * y) / w;
      const [dx, dy] = this.divide(a[0] + b[0] + ((a[2] + b[2]) * x) / w, a[1] + b[1] + ((a[2] + b[2]) * y) / w);
      length = Math.sqrt(dx * dx + dy * dy);
      if (Number.isNaN(length)) return false;
      const fraction = Math.min(1, (MAX_STEP * size) / length);
      x -= fraction * dx;
      y -= fraction * dy;
    }
    return false;
  }

  /** From a quantity's derivative by S, by the implicit function theorem. */
  pullBack(bySurface: Vec3): ReflectionDerivatives {
    const { onSurface, w, fromEye, fromPoint } = this;
    const [[x, y, z], radius] = [onSurface, this.surface.vertexRadiusMm];
    const [tx, ty] = this.divide(bySurface[0] + (bySurface[2] * x) / w, bySurface[1] + (bySurface[2] * y) / w);
    const tz = (tx * x + ty * y) / w;
    const [byEye, byPoint] = [fromEye.change(tx, ty, tz), fromPoint.change(tx, ty, tz)];
    const byHeight = bySurface[2] - byEye[2] - byPoint[2];
    const byW = ((fromEye.direction[2] + fromPoint.direction[2]) * tz) / w;
    return {
      byEye,
      byPoint,
      byRadius: (byW * radius - byHeight * z) / w,
      bySqueeze: (byHeight * z * z - byW * (x * x + y * y)) / (2 * w),
    };
  }

  private moveTo(x: number, y: number, point: ArrayLike<number>): void {
    const { onSurface, fromEye, fromPoint, hessian } = this;
    const { vertexRadiusMm: radius, squeeze } = this.surface;
    const w = Math.sign(radius) * Math.sqrt(radius * radius - squeeze * (x * x + y * y));
    this.w = w;
    onSurface[0] = x;
    onSurface[1] = y;
    onSurface[2] = (x * x + y * y) / (radius + w);
    fromEye.set(this.eye, onSurface);
    fromPoint.set(point, onSurface);
    const slopeX = x / w,
      slopeY = y / w;
    const curving = (fromEye.direction[2] + fromPoint.direction[2]) / w;
    hessian[0] = curving * (1 + squeeze * slopeX * slopeX);
    hessian[1] = curving * squeeze * slopeX * slopeY;
    hessian[2] = curving * (1 + squeeze * slopeY * slopeY);
    for (const leg of [fromEye, fromPoint]) {
      const [alongX, alongY] = [leg.change(1, 0, slopeX), leg.change(0, 1, slopeY)];
      hessian[0] += alongX[0] + alongX[2] * slopeX;
      hessian[1] += alongX[1] + alongX[2] * slopeY;
      hessian[2] += alongY[1] + alongY[2] * slopeY;
    }
  }

  /** By the Hessian. */
  private divide(x: number, y: number): [number, number] {
    const [xx, xy, yy] = this.hessian;
    const determinant = xx * yy - xy * xy;
    return [(yy * x - xy * y) / determinant, (xx * y - xy * x) / determinant];
  }
}
