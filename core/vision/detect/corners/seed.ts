import { scaledPx, type GrayImage } from '../../../base/image/image.ts';
import { CornerFrame } from './corner-frame.ts';
import type { CornerProbe } from './corner-probe.ts';
import { Lattice } from './lattice.ts';
import type { Saddle } from './saddles.ts';

/** Wider squares are found on a coarser level first. */
const MAX_PITCH_PX = 48;
const MIN_PITCH_PX = 3;
/** The sine of the largest angle between an edge and the line to the next corner on it. */
const MAX_DEVIATION = 0.4;

const MAX_TURN_RAD = Math.asin(MAX_DEVIATION);

/** Both lie from 0 to π. */
function nearlyParallel(aRad: number, bRad: number): boolean {
  return Math.abs(Math.abs(aRad - bRad) - Math.PI / 2) >= Math.PI / 2 - MAX_TURN_RAD;
}

/** The saddles of one pyramid level, filed by place. */
export class SaddleIndex {
  /** In the order of their cells, row by row, with x and y beside them for a quick first look. */
  private readonly saddles: Saddle[];
  private readonly places: Float64Array;
  /** Where each cell's saddles start. */
  private readonly starts: Int32Array;
  private readonly columns: number;

  constructor(saddles: readonly Saddle[], { width, height }: GrayImage) {
    // A border of empty cells gives every cell eight neighbours.
    this.columns = Math.ceil(width / MAX_PITCH_PX) + 2;
    const starts = (this.starts = new Int32Array(this.columns * (Math.ceil(height / MAX_PITCH_PX) + 2) + 2));
    for (const saddle of saddles) starts[this.cellOf(saddle) + 2]++;
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    [this.saddles, this.places] = [saddles.slice(), new Float64Array(2 * saddles.length)];
    for (const saddle of saddles) {
      const i = starts[this.cellOf(saddle) + 1]++;
      this.saddles[i] = saddle;
      this.places[2 * i] = saddle.x;
      this.places[2 * i + 1] = saddle.y;
    }
  }

  /** The nearest saddle along one of `from`'s edges, either way, that shares the edge and is about as strong. */
  neighborAlong(from: Saddle, edgeRad: number): Saddle | undefined {
    const { saddles, places, starts, columns } = this;
    const { x, y } = from;
    const cosine = Math.cos(edgeRad),
      sine = Math.sin(edgeRad);
    let nearest: Saddle | undefined;
    let nearestPx = MAX_PITCH_PX;
    for (let row = -1, middle = this.cellOf(from); row <= 1; row++) {
      for (let i = starts[middle + row * columns - 1], end = starts[middle + row * columns + 2]; i < end; i++) {
        const dx = places[2 * i] - x,
          dy = places[2 * i + 1] - y;
        const alongPx = Math.abs(dx * cosine + dy * sine);
        // One test, since the processor cannot foretell either half.
        if (Math.max(alongPx - nearestPx, Math.abs(dy * cosine - dx * sine) - MAX_DEVIATION * alongPx) >= 0) continue;
        const other = saddles[i];
        if (alongPx < MIN_PITCH_PX || other.score < 0.2 * from.score) continue;
        if (!nearlyParallel(other.edgesRad[0], edgeRad) && !nearlyParallel(other.edgesRad[1], edgeRad)) continue;
        nearest = other;
        nearestPx = alongPx;
      }
    }
    return nearest;
  }

  private cellOf({ x, y }: Saddle): number {
    return (Math.floor(y / MAX_PITCH_PX) + 1) * this.columns + Math.floor(x / MAX_PITCH_PX) + 1;
  }
}

const frame = new CornerFrame();

/** Tries to find one whole square that has `saddle` as a corner. Its u and v run clockwise in the picture. */
export function seedLattice(
  saddle: Saddle,
  index: SaddleIndex,
  level: number,
  probe: Pick<CornerProbe, 'mayBeCorner' | 'locate' | 'contrast'>,
): Lattice | null {
  let alongU = index.neighborAlong(saddle, saddle.edgesRad[0]);
  let alongV = alongU && index.neighborAlong(saddle, saddle.edgesRad[1]);
  if (!alongU || !alongV || alongU === alongV) return null;
  if ((alongU.x - saddle.x) * (alongV.y - saddle.y) < (alongU.y - saddle.y) * (alongV.x - saddle.x)) {
    [alongU, alongV] = [alongV, alongU];
  }
  const scale = 1 << level;
  frame.ux = (alongU.x - saddle.x) * scale;
  frame.uy = (alongU.y - saddle.y) * scale;
  frame.vx = (alongV.x - saddle.x) * scale;
  frame.vy = (alongV.y - saddle.y) * scale;

  const lattice = new Lattice();
  for (let i = 0; i < 4; i++) {
    const column = i & 1,
      row = i >> 1;
    frame.x = scaledPx(saddle.x, scale) + column * frame.ux + row * frame.vx;
    frame.y = scaledPx(saddle.y, scale) + column * frame.uy + row * frame.vy;
    if (i === 0 && !probe.mayBeCorner(frame)) return null;
    if (!probe.locate(frame, lattice.polarityAt(column, row))) return null;
    if (i === 0) lattice.polarity = Math.sign(probe.contrast);
    lattice.add({ column, row, x: frame.x, y: frame.y, contrast: Math.abs(probe.contrast) });
  }
  return lattice;
}
