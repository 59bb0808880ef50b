// One cell of a circle grid, from the blobs round one of them. A circle's image tells how the board is foreshortened
// there, so distances are measured in its radii, and on the board the nearest neighbours lie at a right angle.
import type { Vec2 } from '../../../base/geometry/vector.ts';
import { lowest } from '../../../base/math/statistics.ts';
import type { Blob } from './blobs.ts';

export interface Seed {
  /** At (0, 0), (1, 0), (0, 1) and (1, 1) of a lattice whose rows run clockwise of its columns. */
  centers: Vec2[];
  /** In pitches: the distance from a circle to its nearest neighbours. */
  radius: number;
}

/** In radii, from circles that nearly touch to small dots. */
const MIN_PITCH = 2;
const MAX_PITCH = 16;
/** Between neighbours, which perspective and a fisheye's rim make unequal. */
const MAX_AREA_RATIO = 2.2;
const MAX_PITCH_RATIO = 1.6;
const MAX_COSINE = 0.45;
/** In pitches: how far the fourth circle may lie from where the other three put it. */
const MAX_FOURTH_MISS = 0.3;

/** The scalar product of two steps in the picture, as it is on the board, in the blob's squared radii. */
function productOn({ xx, xy, yy }: Blob, a: Vec2, b: Vec2): number {
  return (a[0] * (yy * b[0] - xy * b[1]) + a[1] * (xx * b[1] - xy * b[0])) / (4 * (xx * yy - xy * xy));
}

/** The steps to the blobs within reach that are like the one at `index`. `blobs` are sorted by y. */
function stepsFrom(blobs: readonly Blob[], index: number): Vec2[] {
  const blob = blobs[index];
  const [reachX, reachY] = [blob.xx, blob.yy].map((moment) => Math.SQRT2 * MAX_PITCH * 2 * Math.sqrt(moment));
  const steps: Vec2[] = [];
  for (const direction of [-1, 1]) {
    for (let i = index + direction; i >= 0 && i < blobs.length; i += direction) {
      const { x, y, polarity, areaPx } = blobs[i];
      if (Math.abs(y - blob.y) > reachY) break;
      if (Math.abs(x - blob.x) > reachX || polarity !== blob.polarity) continue;
      if (Math.max(areaPx / blob.areaPx, blob.areaPx / areaPx) < MAX_AREA_RATIO) steps.push([x - blob.x, y - blob.y]);
    }
  }
  return steps;
}

export function seedAt(blobs: readonly Blob[], index: number): Seed | null {
  const [blob, steps] = [blobs[index], stepsFrom(blobs, index)];
  const lengthOf = (step: Vec2): number => Math.sqrt(productOn(blob, step, step));
  const u = lowest(steps, lengthOf);
  const pitch = u ? lengthOf(u) : NaN;
  if (!u || pitch < MIN_PITCH || pitch > MAX_PITCH) return null;
  const crossWith = (step: Vec2): number => u[0] * step[1] - u[1] * step[0];
  const isClockwiseNeighbor = (step: Vec2): boolean =>
    crossWith(step) > 0 && Math.abs(productOn(blob, u, step)) < MAX_COSINE * pitch * lengthOf(step);
  const v = lowest(steps.filter(isClockwiseNeighbor), lengthOf);
  if (!v || lengthOf(v) > MAX_PITCH_RATIO * pitch) return null;
  const missOf = ([x, y]: Vec2): number => lengthOf([x - u[0] - v[0], y - u[1] - v[1]]);
  const fourth = lowest(steps, missOf);
  if (!fourth || missOf(fourth) > MAX_FOURTH_MISS * pitch) return null;
  return {
    centers: [[0, 0], u, v, fourth].map(([x, y]) => [blob.x + x, blob.y + y]),
    radius: Math.sqrt(blob.areaPx / Math.PI / crossWith(v)),
  };
}
