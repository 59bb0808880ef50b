// Whether a match moves as its neighbours do. The lens and the motion are still unknown, so the test is a local one, which
// holds for them all.
import { distancePx, type Vec2 } from '../../base/geometry/vector.ts';
import { Random } from '../../base/math/random.ts';
import { STATIC_PX } from './tracks.ts';

/** Where one feature lies in the first photo and in the second. */
export interface Move {
  a: Vec2;
  b: Vec2;
}

const NEIGHBORS = 12;
const MIN_AGREEING = 5;
const LOCAL_TRIALS = 30;
/** No lens stretches a patch by more than this between two views that can still be matched. */
const MAX_AREA_CHANGE = 12;

/** Those nearest in the first photo, nearest first. `byU` is sorted along u, and is searched outward from `place`. */
function neighborsOf(byU: readonly Move[], place: number): Move[] {
  const { a } = byU[place];
  const nearest: Move[] = [];
  const distancesPx: number[] = [];
  for (let step = 1, reachPx = Infinity, isInReach = true; isInReach; step++) {
    isInReach = false;
    for (let i = place - step; i <= place + step; i += 2 * step) {
      if (i < 0 || i >= byU.length || Math.abs(byU[i].a[0] - a[0]) > reachPx) continue;
      isInReach = true;
      const apartPx = distancePx(a, byU[i].a);
      // One corner is often found at several scales, and those would vouch for each other.
      if (apartPx <= 2 * STATIC_PX || apartPx >= reachPx) continue;
      let slot = Math.min(nearest.length, NEIGHBORS - 1);
      for (; slot > 0 && distancesPx[slot - 1] > apartPx; slot--) {
        nearest[slot] = nearest[slot - 1];
        distancesPx[slot] = distancesPx[slot - 1];
      }
      nearest[slot] = byU[i];
      distancesPx[slot] = apartPx;
      if (nearest.length === NEIGHBORS) reachPx = distancesPx[NEIGHBORS - 1];
    }
  }
  return nearest;
}

function cross(p: Vec2, q: Vec2): number {
  return p[0] * q[1] - p[1] * q[0];
}

/** Whether some linear map, drawn by RANSAC, carries enough of these offsets from the first photo to the second. */
function movesTogether(offsets: readonly Move[], random: Random): boolean {
  for (let trial = 0; trial < LOCAL_TRIALS; trial++) {
    const sample = random.subset(2, offsets.length);
    const p = offsets[sample[0]],
      q = offsets[sample[1]];
    const area = cross(p.a, q.a);
    const areaChange = cross(p.b, q.b) / area;
    if (!(areaChange > 1 / MAX_AREA_CHANGE && areaChange < MAX_AREA_CHANGE)) continue;
    let agreeing = 0;
    for (const { a, b } of offsets) {
      const s = cross(a, q.a) / area,
        t = cross(p.a, a) / area;
      const missPx = distancePx([s * p.b[0] + t * q.b[0], s * p.b[1] + t * q.b[1]], b);
      if (missPx < 2 + 0.1 * Math.sqrt(b[0] * b[0] + b[1] * b[1])) agreeing++;
    }
    if (agreeing >= MIN_AGREEING) return true;
  }
  return false;
}

export function keepCoherent<Each extends Move>(moves: readonly Each[]): Each[] {
  const byU = moves.toSorted((first, second) => first.a[0] - second.a[0]);
  const places = new Map(byU.map((move, place) => [move, place]));
  const random = new Random(1);
  return moves.filter((move) => {
    const offsets = neighborsOf(byU, places.get(move) ?? 0).map(({ a, b }): Move => ({
      a: [a[0] - move.a[0], a[1] - move.a[1]],
      b: [b[0] - move.b[0], b[1] - move.b[1]],
    }));
    return offsets.length >= MIN_AGREEING && movesTogether(offsets, random);
  });
}
