import { clamp } from '../base/math/statistics.ts';

export interface BlockOptions {
  /** The coordinates that stay as they are. A name that the block lacks is passed over. */
  fixed?: readonly string[] | 'all';
  /** Bounds of the values, for a block whose values are its coordinates. */
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
  /**
   * For the blocks that a problem has many of, such as a board's poses or a scene's points. The solver eliminates them,
   * so its work grows only linearly with their number. A residual block may touch one of them at most.
   */
  eliminated?: boolean;
}

/**
 * Some unknowns that belong together. A step has one number for each named coordinate, and is added to the values.
 * A block whose values lie on a manifold, as a rotation does, overrides `update`.
 */
export class ParameterBlock {
  // Only declared, since V8 is slow to define the fields of a class that has many subclasses, and scenes make many blocks.
  declare readonly coordinates: readonly string[];
  /** The solver changes these in place. */
  declare readonly values: Float64Array;
  /** The indices of the coordinates that are not fixed. */
  declare readonly free: readonly number[];
  /** For each coordinate, its place in `free`, or −1. */
  declare readonly slots: readonly number[];
  declare readonly lower: ArrayLike<number> | undefined;
  declare readonly upper: ArrayLike<number> | undefined;
  declare readonly eliminated: boolean;

  constructor(coordinates: readonly string[], values: ArrayLike<number>, options: BlockOptions = {}) {
    const { fixed = [], lower, upper, eliminated = false } = options;
    const free: number[] = [];
    this.slots = coordinates.map((name, k) => (fixed === 'all' || fixed.includes(name) ? -1 : free.push(k) - 1));
    this.coordinates = coordinates;
    this.values = new Float64Array(values);
    this.free = free;
    this.lower = lower;
    this.upper = upper;
    this.eliminated = eliminated;
  }

  /** Takes a step, in which the fixed coordinates are zero. Jacobians are derivatives by this step, at zero. */
  update(step: Float64Array): void {
    const { values, lower, upper } = this;
    for (const k of this.free) values[k] = clamp(values[k] + step[k], lower?.[k] ?? -Infinity, upper?.[k] ?? Infinity);
  }

  /** −1 when a coordinate rests on its lower bound, 1 on its upper one, and otherwise 0. */
  activeBound(coordinate: number): number {
    const value = this.values[coordinate];
    return this.lower && value <= this.lower[coordinate] ? -1 : this.upper && value >= this.upper[coordinate] ? 1 : 0;
  }
}
