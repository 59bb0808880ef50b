import { CornerFrame } from './corner-frame.ts';
import type { CornerProbe } from './corner-probe.ts';
import { Lattice } from './lattice.ts';
import type { Saddle } from './saddles.ts';

/** Wider squares are found on a coarser level first. */
const MAX_PITCH_PX = 48;
const MIN_PITCH_PX = 3;
/** The sine of the largest angle between an edge and the line to the next corner on it. */
const MAX_DEVIATION = 0.4;

/** The saddles of one pyramid level, filed by place. */
export class SaddleIndex {
  private readonly cells = new Map<number, Saddle[]>();

  constructor(saddles: readonly Saddle[]) {
    for (const saddle of saddles) {
      const key = Lattice.key(Math.floor(saddle.x / MAX_PITCH_PX), Math.floor(saddle.y / MAX_PITCH_PX));
      const cell = this.cells.get(key);
      if (cell) cell.push(saddle);
      else this.cells.set(key, [saddle]);
    }
  }

  /** The nearest saddle along one of `from`'s edges, either way, that shares the edge and is about as strong. */
  neighborAlong(from: Saddle, edgeRad: number): Saddle | undefined {
    const cosine = Math.cos(edgeRad),
      sine = Math.sin(edgeRad);
    const column = Math.floor(from.x / MAX_PITCH_PX),
      row = Math.floor(from.y / MAX_PITCH_PX);
    let nearest: Saddle | undefined;
    let nearestPx = MAX_PITCH_PX;
    for (let i = 0; i < 9; i++) {
      const cell = this.cells.get(Lattice.key(column + (i % 3) - 1, row + ((i / 3) | 0) - 1));
      if (!cell) continue;
      for (const other of cell) {
        const dx = other.x - from.x,
          dy = other.y - from.y;
        const alongPx = Math.abs(dx * cosine + dy * sine);
        if (alongPx < MIN_PITCH_PX || alongPx >= nearestPx || other.score < 0.2 * from.score) continue;
        if (Math.abs(dy * cosine - dx * sine) > MAX_DEVIATION * alongPx) continue;
        const turn = Math.min(
          Math.abs(Math.sin(other.edgesRad[0] - edgeRad)),
          Math.abs(Math.sin(other.edgesRad[1] - edgeRad)),
        );
        if (turn > MAX_DEVIATION) continue;
        nearest = other;
        nearestPx = alongPx;
      }
    }
    return nearest;
  }
}

const frame = new CornerFrame();

/** Tries to find one whole square that has `saddle` as a corner. Its u and v run clockwise in the picture. */
export function seedLattice(saddle: Saddle, index: SaddleIndex, level: number, probe: CornerProbe): Lattice | null {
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
    frame.x = (saddle.x + 0.5) * scale - 0.5 + column * frame.ux + row * frame.vx;
    frame.y = (saddle.y + 0.5) * scale - 0.5 + column * frame.uy + row * frame.vy;
    if (!probe.locate(frame, lattice.polarityAt(column, row))) return null;
    if (i === 0) lattice.polarity = Math.sign(probe.contrast);
    lattice.add({ column, row, x: frame.x, y: frame.y, contrast: Math.abs(probe.contrast) });
  }
  return lattice;
}
