import type { Vec2 } from '../../base/geometry/vector.ts';
import { kernelsWith } from '../../base/kernels/kernels.ts';
import type { ReducedPicture } from './reduced-picture.ts';

/** A point on an edge, with the unit normal toward its light side. */
export interface Edge {
  x: number;
  y: number;
  normalX: number;
  normalY: number;
  /** The gradient of the logarithm of the brightness, so that a dark photo counts like a light one. */
  strength: number;
}

export interface EdgeMap {
  width: number;
  height: number;
  /** Full-size pixels in one of these. */
  scale: number;
  edges: Edge[];
}

const EDGE_NUMBERS = 5;
const VOTE_CELL_PX = 4;
const CENTERS = 3;

/** What an edge counts for in a vote. All that are plain to see count alike. */
export function weightOf({ strength }: Edge): number {
  return Math.min(1, 20 * strength);
}

/** Thin, sub-pixel edges. */
export function findEdges({ width, height, data, scale }: ReducedPicture): EdgeMap {
  const area = data.length;
  const { kernels, buffer, addresses } = kernelsWith(2 * area, 4 * area, 4 * area, 4 * EDGE_NUMBERS * area);
  const [source, values, strengths, found] = addresses;
  new Uint16Array(buffer, source).set(data);
  kernels.logGradient(source, width, height, values, strengths);
  const count = kernels.thinEdges(values, strengths, width, height, found);
  const numbers = new Float32Array(buffer, found);
  const edges: Edge[] = [];
  for (let at = 0; at < EDGE_NUMBERS * count; at += EDGE_NUMBERS)
    edges.push({
      x: numbers[at],
      y: numbers[at + 1],
      normalX: numbers[at + 2],
      normalY: numbers[at + 3],
      strength: numbers[at + 4],
    });
  return { width, height, scale, edges };
}

/** The few points in the middle of the picture that most edges face, from further off than `nearestPx`. */
export function likelyCenters({ width, height, edges }: EdgeMap, nearestPx: number): Vec2[] {
  const [columns, rows] = [width, height].map((side) => Math.ceil(side / VOTE_CELL_PX));
  const { kernels, buffer, addresses } = kernelsWith(4 * EDGE_NUMBERS * edges.length, 4 * columns * rows);
  const [numbers, votes] = addresses.map((address) => new Float32Array(buffer, address));
  edges.forEach((edge, i) => {
    numbers[EDGE_NUMBERS * i] = edge.x;
    numbers[EDGE_NUMBERS * i + 1] = edge.y;
    numbers[EDGE_NUMBERS * i + 2] = edge.normalX;
    numbers[EDGE_NUMBERS * i + 3] = edge.normalY;
    numbers[EDGE_NUMBERS * i + 4] = weightOf(edge);
  });
  kernels.voteForCenters(addresses[0], edges.length, width, height, nearestPx, VOTE_CELL_PX, addresses[1]);

  const around = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => row * columns + column));
  const totals = new Float32Array(columns * rows);
  const voted: number[] = [];
  for (let cell = 0; cell < totals.length; cell++) {
    if (votes[cell] === 0) continue;
    let total = votes[cell];
    for (let i = 0; i < around.length; i++) total += votes[cell + around[i]];
    totals[cell] = total;
    voted.push(cell);
  }
  return voted
    .filter((cell) => around.every((offset) => totals[cell + offset] <= totals[cell]))
    .sort((a, b) => totals[b] - totals[a])
    .slice(0, CENTERS)
    .map((cell) => [((cell % columns) + 0.5) * VOTE_CELL_PX, (Math.floor(cell / columns) + 0.5) * VOTE_CELL_PX]);
}
