import { distancePx, type Vec2 } from '../geometry/vector.ts';
import { Random } from '../math/random.ts';
import { DESCRIPTOR_WORDS, type Features } from './describe.ts';
import { STATIC_PX } from './tracks.ts';

/** A feature of the first photo and one of the second, by index. */
export type Match = [first: number, second: number];

const RATIO = 0.85;
/** Of 486. Unrelated features differ in about half. */
const MAX_DIFFERENT_BITS = 150;
const NEIGHBORS = 12;
const MIN_AGREEING = 5;
const LOCAL_TRIALS = 30;
/** No lens stretches a patch by more than this between two views that can still be matched. */
const MAX_AREA_CHANGE = 12;

/** The differing bits in four words of each. */
function differingBits(a: Int32Array, atA: number, b: Int32Array, atB: number): number {
  let bytes = 0;
  for (let k = 0; k < 4; k++) {
    let bits = a[atA + k] ^ b[atB + k];
    bits = (bits - ((bits >>> 1) & 0x55555555)) | 0;
    bits = ((bits & 0x33333333) + ((bits >>> 2) & 0x33333333)) | 0;
    bytes = (bytes + ((bits + (bits >>> 4)) & 0x0f0f0f0f)) | 0;
  }
  return Math.imul(bytes, 0x01010101) >>> 24;
}

/** Mutual nearest neighbours that pass the ratio test, among the first `limit` features of each photo. */
function matchDescriptors(first: Features, second: Features, limit: number): Match[] {
  const [a, b] = [first, second].map(
    ({ descriptors }) => new Int32Array(descriptors.subarray(0, limit * DESCRIPTOR_WORDS)),
  );
  const [countA, countB] = [a.length / DESCRIPTOR_WORDS, b.length / DESCRIPTOR_WORDS];
  const unmatched = Math.ceil(MAX_DIFFERENT_BITS / RATIO);
  const nearestToB = new Int32Array(countB).fill(unmatched);
  const found: { match: Match; bits: number }[] = [];
  for (let i = 0; i < countA; i++) {
    const atA = i * DESCRIPTOR_WORDS;
    let nearest = -1,
      best = unmatched,
      runnerUp = unmatched;
    for (let j = 0, atB = 0; j < countB; j++, atB += DESCRIPTOR_WORDS) {
      // Most candidates are plainly too far after a quarter of their bits.
      let bits = differingBits(a, atA, b, atB);
      if (bits > 8 + (runnerUp >> 2)) continue;
      for (let k = 4; k < DESCRIPTOR_WORDS && bits < runnerUp; k += 4) bits += differingBits(a, atA + k, b, atB + k);
      if (bits >= runnerUp) continue;
      if (bits < nearestToB[j]) nearestToB[j] = bits;
      runnerUp = Math.max(bits, best);
      if (bits >= best) continue;
      best = bits;
      nearest = j;
    }
    if (nearest >= 0 && best < RATIO * runnerUp) found.push({ match: [i, nearest], bits: best });
  }
  return found.filter(({ match, bits }) => bits === nearestToB[match[1]]).map(({ match }) => match);
}

/** Whether some affine map, drawn by RANSAC, carries enough neighbours from one set of offsets to the other. */
function movesTogether(from: Vec2[], to: Vec2[], random: Random): boolean {
  for (let trial = 0; trial < LOCAL_TRIALS; trial++) {
    const [p, q] = random.subset(2, from.length);
    const area = from[p][0] * from[q][1] - from[p][1] * from[q][0];
    const areaChange = (to[p][0] * to[q][1] - to[p][1] * to[q][0]) / area;
    if (!(areaChange > 1 / MAX_AREA_CHANGE && areaChange < MAX_AREA_CHANGE)) continue;
    const agreeing = from.filter(([x, y], i) => {
      const s = (x * from[q][1] - y * from[q][0]) / area,
        t = (from[p][0] * y - from[p][1] * x) / area;
      const predicted: Vec2 = [s * to[p][0] + t * to[q][0], s * to[p][1] + t * to[q][1]];
      return distancePx(predicted, to[i]) < 2 + 0.1 * distancePx(to[i], [0, 0]);
    });
    if (agreeing.length >= MIN_AGREEING) return true;
  }
  return false;
}

/**
 * Matches two photos. The lens and the motion are still unknown, so the geometric test is a local one, which holds
 * for them all. Features that stay on their pixel are left out: they ride with the camera.
 */
export function matchFeatures(first: Features, second: Features, limit = Infinity): Match[] {
  const moving = matchDescriptors(first, second, limit)
    .map((match) => {
      const [a, b] = [first, second].map(({ pixels }, side): Vec2 => [
        pixels[2 * match[side]],
        pixels[2 * match[side] + 1],
      ]);
      return { match, a, b };
    })
    .filter(({ a, b }) => distancePx(a, b) > STATIC_PX);
  if (moving.length <= MIN_AGREEING) return [];
  const random = new Random(1);
  const distances = new Float32Array(moving.length);
  const isCoherent = ({ a, b }: (typeof moving)[number]): boolean => {
    // One corner is often found at several scales, and those would vouch for each other.
    moving.forEach(
      (other, i) => (distances[i] = distancePx(a, other.a) > 2 * STATIC_PX ? distancePx(a, other.a) : Infinity),
    );
    const nearest: number[] = [];
    distances.forEach((distance, i) => {
      if (distance >= (distances[nearest[NEIGHBORS - 1]] ?? Infinity)) return;
      nearest.splice(nearest.findLastIndex((j) => distances[j] <= distance) + 1, 0, i);
    });
    const near = nearest.slice(0, NEIGHBORS).map((i) => moving[i]);
    const from = near.map((other): Vec2 => [other.a[0] - a[0], other.a[1] - a[1]]);
    const to = near.map((other): Vec2 => [other.b[0] - b[0], other.b[1] - b[1]]);
    return near.length >= MIN_AGREEING && movesTogether(from, to, random);
  };
  return moving.filter(isCoherent).map(({ match }) => match);
}
