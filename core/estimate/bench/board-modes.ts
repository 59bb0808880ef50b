// The smooth ways in which a flat board departs from its drawing. s and t run from −1 to 1 across it.
import type { Vec2, Vec3 } from '../../base/geometry/vector.ts';

export type ModeGroup = 'aspect' | 'shear' | 'bow' | 'twist' | 'waves' | 'ripples' | 'keystone' | 'creep';

export interface BoardMode {
  name: string;
  /** A group's modes earn their place together, and are shrunk alike. */
  group: ModeGroup;
  /** How far one unit moves a point along x, along y and toward the camera. `half` is half the board's size. */
  displacement(s: number, t: number, half: Vec2): Vec3;
}

/**
 * The linear and quadratic ones. A shift of their origin only moves the board as a whole, and a half turn leaves them
 * as they are, so they hold for any part of a board. The bow is mrcal's board warp. A unit of the first two is a
 * strain: it keeps the board's area, since nothing in the pictures tells which side has the stated length.
 */
export const COARSE_MODES: readonly BoardMode[] = [
  { name: 'aspect', group: 'aspect', displacement: (s, t, [x, y]) => [(-s * x) / 2, (t * y) / 2, 0] },
  { name: 'shear', group: 'shear', displacement: (s, t, [x, y]) => [(t * y) / 2, (s * x) / 2, 0] },
  { name: 'bowX', group: 'bow', displacement: (s) => [0, 0, 1 - s * s] },
  { name: 'bowY', group: 'bow', displacement: (_, t) => [0, 0, 1 - t * t] },
  { name: 'twist', group: 'twist', displacement: (s, t) => [0, 0, s * t] },
];

/** Legendre's polynomials, which leave the coarse modes their meaning. */
const LEGENDRE: ((x: number) => number)[] = [
  () => 1,
  (x) => x,
  (x) => (3 * x * x - 1) / 2,
  (x) => (x * (5 * x * x - 3)) / 2,
  (x) => (35 * x ** 4 - 30 * x * x + 3) / 8,
];

function polynomialModes(group: ModeGroup, degree: number, axes: number[]): BoardMode[] {
  return axes.flatMap((axis) =>
    Array.from({ length: degree + 1 }, (_, i): BoardMode => {
      const toUnitRms = Math.sqrt((2 * i + 1) * (2 * (degree - i) + 1));
      return {
        name: `${group}${'XYZ'[axis]}${i}`,
        group,
        displacement(s, t) {
          const moved: Vec3 = [0, 0, 0];
          moved[axis] = toUnitRms * LEGENDRE[i](s) * LEGENDRE[degree - i](t);
          return moved;
        },
      };
    }),
  );
}

/**
 * The next orders, which need each point's place on the board. Poses and lens can mimic much of them, so they are
 * solved together with those. What is finer still is left to the corners one by one.
 */
export const FINE_MODES: readonly BoardMode[] = [
  ...polynomialModes('waves', 3, [2]),
  ...polynomialModes('ripples', 4, [2]),
  ...polynomialModes('keystone', 2, [0, 1]),
  ...polynomialModes('creep', 3, [0, 1]),
];
