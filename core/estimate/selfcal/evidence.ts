// All that is known before a camera is fitted.
import { sum } from '../../base/math/statistics.ts';
import type { Track, TrackSet } from '../../vision/features/tracks.ts';
import type { ViewPair } from '../../vision/multiview/pairs.ts';
import type { Scene } from '../../vision/multiview/scene.ts';
import type { PictureFacts } from '../../vision/rim/survey.ts';
import type { TwoViewGeometries } from './two-view-geometries.ts';

export interface Evidence extends TrackSet {
  pairs: ViewPair[];
  /** What fundamental matrices leave, and the fraction of matches that they fit. No motion can do much better. */
  floor: Pick<TwoViewGeometries, 'noisePx' | 'inlierFraction'>;
  /** Null for points that came without their photos. */
  picture: PictureFacts | null;
}

/** Two views with fewer in common are no pair. */
export const MIN_SHARED_POINTS = 12;
/** A whole track must agree where a pair needs only its two views, so even the right scene keeps only about this much. */
export const ENOUGH_EXPLAINED = 0.7;

/** The fraction of the matches between its views that a scene explains, over the floor's. */
export function explainedBy({ points, cameraFromWorld }: Scene, tracks: readonly Track[], { floor }: Evidence): number {
  const matches = (count: number): number => count * (count - 1);
  const offered = sum(tracks.map((track) => matches(track.filter(({ view }) => cameraFromWorld[view]).length)));
  return sum(points.map(({ observations }) => matches(observations.length))) / offered / floor.inlierFraction;
}
