import { factorCholesky, solveCholesky } from '../../../base/math/cholesky.ts';
import { squaresAlong } from '../../../targets/common/lattice.ts';
import type { CornerFrame } from './corner-frame.ts';

export interface LatticeCorner {
  column: number;
  row: number;
  x: number;
  y: number;
  /** Light minus dark; always positive. */
  contrast: number;
}

const TERMS = 6;
const normal = new Float64Array(TERMS * TERMS);
const right = new Float64Array(2 * TERMS);
const terms = new Float64Array(TERMS);
/** By squared distance in squares. Near corners decide; far ones only supply what the near ones cannot. */
const WEIGHTS = Float64Array.from({ length: 19 }, (_, distanceSquared) => 1 / (0.5 + distanceSquared) ** 3);

/** The corners of one board found so far, by integer position. Positions may be negative. */
export class Lattice {
  /** The sign of the contrast at (0, 0); it alternates from corner to corner. */
  polarity = 0;
  private readonly byKey = new Map<number, LatticeCorner>();
  /** The width of every second row and column, in squares. */
  private readonly spacing: number;

  constructor(spacing = 1) {
    this.spacing = spacing;
  }

  static key(column: number, row: number): number {
    return (row + 2048) * 4096 + column + 2048;
  }

  get size(): number {
    return this.byKey.size;
  }

  corners(): LatticeCorner[] {
    return [...this.byKey.values()];
  }

  at(column: number, row: number): LatticeCorner | undefined {
    return this.byKey.get(Lattice.key(column, row));
  }

  add(corner: LatticeCorner): void {
    this.byKey.set(Lattice.key(corner.column, corner.row), corner);
  }

  remove(corner: LatticeCorner): void {
    this.byKey.delete(Lattice.key(corner.column, corner.row));
  }

  /** The first and last column, then the first and last row. */
  bounds(): [left: number, right: number, top: number, bottom: number] {
    const corners = this.corners();
    const [columns, rows] = [corners.map(({ column }) => column), corners.map(({ row }) => row)];
    return [Math.min(...columns), Math.max(...columns), Math.min(...rows), Math.max(...rows)];
  }

  /** A lattice of the same board, with only these corners. They are shared, not copied. */
  subset(corners: Iterable<LatticeCorner>): Lattice {
    const part = new Lattice(this.spacing);
    part.polarity = this.polarity;
    for (const corner of corners) part.add(corner);
    return part;
  }

  polarityAt(column: number, row: number): number {
    return (column + row) & 1 ? -this.polarity : this.polarity;
  }

  /** Whether the corner belongs to a square whose other three corners are known too. */
  closesSquare({ column, row }: LatticeCorner): boolean {
    for (let i = 0; i < 4; i++) {
      const otherColumn = column + (i & 1 ? 1 : -1),
        otherRow = row + (i & 2 ? 1 : -1);
      if (this.at(otherColumn, row) && this.at(column, otherRow) && this.at(otherColumn, otherRow)) return true;
    }
    return false;
  }

  /** Fits a quadratic to the corners around a position, known or not. It follows any lens, and needs no model of it. */
  fitFrame(column: number, row: number, frame: CornerFrame): boolean {
    normal.fill(0);
    right.fill(0);
    const { spacing } = this;
    const originS = squaresAlong(column, spacing),
      originT = squaresAlong(row, spacing);
    for (let t = -3; t <= 3; t++) {
      for (let s = -3; s <= 3; s++) {
        const corner = s * s + t * t <= 10 ? this.at(column + s, row + t) : undefined;
        if (!corner) continue;
        terms[0] = 1;
        terms[1] = squaresAlong(column + s, spacing) - originS;
        terms[2] = squaresAlong(row + t, spacing) - originT;
        terms[3] = terms[1] * terms[1];
        terms[4] = terms[1] * terms[2];
        terms[5] = terms[2] * terms[2];
        for (let i = 0; i < TERMS; i++) {
          const weighted = terms[i] * WEIGHTS[s * s + t * t];
          right[i] += weighted * corner.x;
          right[TERMS + i] += weighted * corner.y;
          for (let j = 0; j <= i; j++) normal[i * TERMS + j] += weighted * terms[j];
        }
      }
    }
    // Two rows of corners cannot show a bend; this sets it to zero there, and is negligible elsewhere.
    for (let i = 3; i < TERMS; i++) normal[i * TERMS + i] += 1e-4;
    if (!factorCholesky(normal, TERMS)) return false;
    solveCholesky(normal, TERMS, right, 0);
    solveCholesky(normal, TERMS, right, TERMS);
    frame.x = right[0];
    frame.y = right[TERMS];
    frame.ux = right[1];
    frame.uy = right[TERMS + 1];
    frame.vx = right[2];
    frame.vy = right[TERMS + 2];
    for (let i = 0; i < 3; i++) {
      frame.bend[2 * i] = right[3 + i];
      frame.bend[2 * i + 1] = right[TERMS + 3 + i];
    }
    return true;
  }
}
