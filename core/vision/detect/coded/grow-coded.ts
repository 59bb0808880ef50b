// From one square with a marker to all the corners that are joined to it.
import type { Vec2 } from '../../../base/geometry/vector.ts';
import type { GrayImage } from '../../../base/image/image.ts';
import { median } from '../../../base/math/statistics.ts';
import { squaresAlong } from '../../../targets/common/lattice.ts';
import type { MarkerPattern } from '../../../targets/common/markers.ts';
import { CornerFrame } from '../corners/corner-frame.ts';
import { MAX_CORNERS, polishLattice, prune, STEPS } from '../corners/grow.ts';
import { Lattice, type LatticeCorner } from '../corners/lattice.ts';
import { CodedProbe, type CornerRoom } from './coded-probe.ts';
import { bitWidth, type MarkerStyle } from './marker-reader.ts';
import type { Quad } from './quads.ts';

/** An edge that ends this close to a corner ends at it: a fraction of the plain strips' width, or pixels. */
const SAME_CORNER_FRACTION = 0.35;
const SAME_CORNER_PX = 1.5;

/** How markers sit in their squares: all that growth needs to know of a board. */
export type MarkerSetting = Pick<MarkerPattern, 'gap' | 'borderBits'>;

function roomOf({ gap }: MarkerSetting, style: MarkerStyle): CornerRoom {
  const border = style.borderBits * bitWidth(style);
  const { margin } = style;
  // A disc may pass the border's inner edge a little, since the bits begin only on the diagonal.
  if (gap === null) return { width: margin, length: 0.25, symmetricRadius: Math.min(0.42, 1.1 * (margin + border)) };
  return {
    width: Math.min(margin, border),
    length: Math.min(0.25, 0.6 * margin),
    symmetricRadius: Math.min(0.8 * margin, 1.15 * border),
  };
}

export class Growth {
  readonly lattice: Lattice;
  private readonly room: CornerRoom;
  private readonly probe: CodedProbe;
  private readonly spacing: number;
  private readonly frame = new CornerFrame();

  constructor(pyramid: readonly GrayImage[], pattern: MarkerSetting, style: MarkerStyle) {
    this.room = roomOf(pattern, style);
    this.probe = new CodedProbe(pyramid, this.room);
    this.spacing = pattern.gap === null ? 1 : style.margin;
    this.lattice = new Lattice(this.spacing);
  }

  /** The quad becomes the square between corners (0, 0) and (1, 1), unless its corners are not joined by edges. */
  growFrom({ corners, isLight }: Quad): this {
    const { lattice } = this;
    const seeds = corners.map(([x, y], i) => ({ column: ((i + 1) >> 1) & 1, row: i >> 1, x, y, contrast: 0 }));
    lattice.polarity = isLight ? 1 : -1;
    for (const seed of seeds) lattice.add(seed);
    if (seeds.every((seed) => this.settle(seed)) && seeds.every((seed, i) => this.leadsTo(seed, seeds[(i + 1) % 4]))) {
      // An edge that was lost is tried again once there are more corners to tell its direction.
      for (let pass = 0, before = 0; pass < 3 && lattice.size > before; pass++) {
        before = lattice.size;
        this.spread();
      }
    } else for (const seed of seeds) lattice.remove(seed);
    return this;
  }

  /** Refines the corners, and drops the doubtful ones. Returns the typical edge's width in pixels. */
  finish(): number {
    const { lattice } = this;
    const edgeWidthPx = polishLattice(lattice, this.probe);
    for (const corner of lattice.corners().filter((each) => !this.isVouchedFor(each))) lattice.remove(corner);
    prune(lattice);
    return edgeWidthPx;
  }

  private spread(): void {
    const { lattice } = this;
    const queue = lattice.corners();
    for (const from of queue) {
      for (const [stepColumn, stepRow] of STEPS) {
        const [column, row] = [from.column + stepColumn, from.row + stepRow];
        const pixel = lattice.at(column, row) || lattice.size >= MAX_CORNERS ? null : this.follow(from, column, row);
        if (!pixel) continue;
        const corner = { column, row, x: pixel[0], y: pixel[1], contrast: 0 };
        lattice.add(corner);
        if (this.settle(corner)) queue.push(corner);
        else lattice.remove(corner);
      }
    }
  }

  /** One edge may mislead, where something lies across it. Two that meet do not. */
  private isVouchedFor(corner: LatticeCorner): boolean {
    const polarity = this.lattice.polarityAt(corner.column, corner.row);
    if (!this.fitFrame(corner) || !this.probe.showsEdges(this.frame, polarity, corner.contrast)) return false;
    let edges = 0;
    return STEPS.some(([stepColumn, stepRow]) => {
      const other = this.lattice.at(corner.column + stepColumn, corner.row + stepRow);
      return other && this.leadsTo(other, corner) && ++edges === 2;
    });
  }

  private leadsTo(from: LatticeCorner, to: LatticeCorner): boolean {
    const end = this.follow(from, to.column, to.row);
    if (!end || !this.fitFrame(to)) return false;
    return (
      this.frame.squaresTo(...end) < SAME_CORNER_FRACTION * this.room.width ||
      Math.hypot(end[0] - to.x, end[1] - to.y) < SAME_CORNER_PX
    );
  }

  private follow(from: LatticeCorner, column: number, row: number): Vec2 | null {
    if (!this.fitFrame(from)) return null;
    const s = squaresAlong(column, this.spacing) - squaresAlong(from.column, this.spacing);
    const t = squaresAlong(row, this.spacing) - squaresAlong(from.row, this.spacing);
    return this.probe.follow(this.frame, this.lattice.polarityAt(from.column, from.row), s, t);
  }

  /** Moves a corner that is roughly known onto its place, if the picture confirms it. */
  private settle(corner: LatticeCorner): boolean {
    const { frame, probe, lattice } = this;
    if (!this.fitFrame(corner) || !probe.settle(frame, lattice.polarityAt(corner.column, corner.row))) return false;
    [corner.x, corner.y, corner.contrast] = [frame.x, frame.y, probe.contrast];
    return true;
  }

  private fitFrame({ column, row, x, y }: LatticeCorner): boolean {
    const { frame } = this;
    const fitted = this.lattice.fitFrame(column, row, frame);
    [frame.x, frame.y] = [x, y];
    return fitted && frame.areaPx > 0;
  }
}

/** Each gap against the tags on both sides of it, which cancels perspective. NaN when no gap has both. */
export function measureSpacing(lattice: Lattice): number {
  const shares = lattice.corners().flatMap(({ column, row }) =>
    [0, 1].flatMap((axis) => {
      if ((axis ? row : column) & 1) return [];
      const line = [0, 1, 2, 3].flatMap((step) => lattice.at(column + step * (1 - axis), row + step * axis) ?? []);
      if (line.length < 4) return [];
      const [before, gap, after] = line.slice(1).map(({ x, y }, i) => Math.hypot(x - line[i].x, y - line[i].y));
      return gap / Math.sqrt(before * after);
    }),
  );
  return median(shares);
}
