import { distancePx, type Vec2 } from '../../base/geometry/vector.ts';
import { kernelsWith } from '../../base/kernels/kernels.ts';
import { keepCoherent } from './coherence.ts';
import { DESCRIPTOR_WORDS, type Features } from './describe.ts';
import { STATIC_PX } from './tracks.ts';

/** A feature of the first photo and one of the second, by index. */
export type Match = [first: number, second: number];

const RATIO = 0.85;
/** Of 486. Unrelated features differ in about half. */
const MAX_DIFFERENT_BITS = 150;

/** Mutual nearest neighbours that pass the ratio test, among the first `limit` features of each photo. */
export function matchDescriptors(first: Uint32Array, second: Uint32Array, limit = Infinity): Match[] {
  const [a, b] = [first, second].map((descriptors) => descriptors.subarray(0, limit * DESCRIPTOR_WORDS));
  const [countA, countB] = [a.length / DESCRIPTOR_WORDS, b.length / DESCRIPTOR_WORDS];
  const { kernels, buffer, addresses } = kernelsWith(a.byteLength, b.byteLength, 12 * countA, 4 * countB);
  const [atA, atB, atFound, atNearest] = addresses;
  new Uint32Array(buffer, atA).set(a);
  new Uint32Array(buffer, atB).set(b);
  kernels.findNearest(atA, countA, atB, countB, Math.ceil(MAX_DIFFERENT_BITS / RATIO), atFound, atNearest);
  const [found, nearestToB] = [new Int32Array(buffer, atFound), new Int32Array(buffer, atNearest)];
  const matches: Match[] = [];
  for (let i = 0; i < countA; i++) {
    const [nearest, bits, runnerUpBits] = [found[3 * i], found[3 * i + 1], found[3 * i + 2]];
    if (nearest >= 0 && bits < RATIO * runnerUpBits && bits === nearestToB[nearest]) matches.push([i, nearest]);
  }
  return matches;
}

/** Matches two photos. Features that stay on their pixel are left out: they ride with the camera. */
export function matchFeatures(first: Features, second: Features, limit = Infinity): Match[] {
  const pixelOf = ({ pixels }: Features, feature: number): Vec2 => [pixels[2 * feature], pixels[2 * feature + 1]];
  const moves = matchDescriptors(first.descriptors, second.descriptors, limit)
    .map((match) => ({ match, a: pixelOf(first, match[0]), b: pixelOf(second, match[1]) }))
    .filter(({ a, b }) => distancePx(a, b) > STATIC_PX);
  return keepCoherent(moves).map(({ match }) => match);
}
