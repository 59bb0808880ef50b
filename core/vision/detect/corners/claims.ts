import type { Vec2 } from '../../../base/geometry/vector.ts';
import { Lattice } from './lattice.ts';

/** Its pixels are 4 px wide. That is narrow enough for a coarse level's saddles to grow a board again, and better. */
const USUAL_LEVEL = 2;

/** Remembers where grids have been grown, so that their corners seed no more of them. */
export class Claims {
  private readonly cellsByLevel = new Map<number, Set<number>>();

  claim(lattice: Lattice): void {
    this.claimAround(
      lattice.corners().map(({ x, y }) => [x, y]),
      USUAL_LEVEL,
    );
  }

  /** Claims 3×3 pixels of a pyramid level round each point of the full picture. */
  claimAround(points: readonly Vec2[], level: number): void {
    const cells = this.cellsByLevel.get(level) ?? new Set<number>();
    this.cellsByLevel.set(level, cells);
    for (const [x, y] of points) {
      for (let i = 0; i < 9; i++)
        cells.add(Lattice.key((x >> level) + (i % 3) - 1, (y >> level) + Math.floor(i / 3) - 1));
    }
  }

  holds(x: number, y: number): boolean {
    for (const [level, cells] of this.cellsByLevel) if (cells.has(Lattice.key(x >> level, y >> level))) return true;
    return false;
  }
}
