// Places each track in a scene whose cameras are known, and decides which of its observations to believe.
import { invertMatrix } from '../../base/geometry/matrix.ts';
import { rotate, transpose, type Mat3 } from '../../base/geometry/rotation.ts';
import { add, dot, norm, scale, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import { quantile, thinned } from '../../base/math/statistics.ts';
import type { Observation, Track } from '../features/tracks.ts';
import {
  centersOf,
  euclidean,
  focalPxOf,
  homogeneous,
  lensesOf,
  noiseOfScene,
  sightOf,
  type HomogeneousPoint,
  type Scene,
  type ScenePoint,
} from './scene.ts';
import { placeInSway } from './sway.ts';

interface Sightline {
  observation: Observation;
  center: Vec3;
  direction: Vec3;
}

/** Normal noise exceeds this once in 3000 observations. */
const THRESHOLD_SIGMAS = 4;
/** A long track's rivals for its position are drawn from this many of its observations. */
const MAX_SEEDS = 6;
/** Of the distance of the scene's near parts. */
const STRAY_FRACTION = 0.35;

function directionOf(lines: readonly Sightline[]): HomogeneousPoint {
  return homogeneous(lines.map(({ direction }) => direction).reduce(add), 0);
}

/** The point nearest to the lines, in angle. Lines that diverge meet at infinity. */
function meetingOf(lines: readonly Sightline[]): HomogeneousPoint {
  let point: Vec3 | undefined;
  for (let pass = 0; pass < 2; pass++) {
    const normal: Mat3 = [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ];
    let right: Vec3 = [0, 0, 0];
    for (const { center, direction } of lines) {
      const weight: number = point ? norm(subtract(point, center)) ** -2 : 1;
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++) normal[i][j] += weight * (Number(i === j) - direction[i] * direction[j]);
      right = add(right, scale(subtract(center, scale(direction, dot(direction, center))), weight));
    }
    point = rotate(invertMatrix(normal), right);
  }
  const ahead = lines.every(({ center, direction }) => point && dot(subtract(point, center), direction) > 0);
  return point && ahead && point.every(Number.isFinite) ? homogeneous(point) : directionOf(lines);
}

/**
 * A wrong match that falls on its epipolar line passes every test of two views. It then lies absurdly near the cameras,
 * where it would seem to say more about their motion than all the rest.
 */
function withoutStrays(points: ScenePoint[], centers: readonly (Vec3 | null)[]): ScenePoint[] {
  const distances = points.map(({ position, observations }) =>
    Math.min(
      ...observations.map(({ view }) =>
        position[3] === 0 ? Infinity : norm(subtract(euclidean(position), centers[view] ?? [0, 0, 0])),
      ),
    ),
  );
  const nearest = STRAY_FRACTION * quantile(distances, 0.15);
  return points.filter(({ observations }, i) => observations.length > 2 || distances[i] >= nearest);
}

export function thresholdOf(scene: Scene): number {
  return THRESHOLD_SIGMAS * noiseOfScene(scene);
}

/** Every track is judged afresh, so an observation that a rougher camera refused can come back. */
export function triangulate(scene: Scene, tracks: readonly Track[], thresholdPx = thresholdOf(scene)): Scene {
  const { cameraFromWorld, moving } = scene;
  const [lenses, centers] = [lensesOf(scene), centersOf(scene)];
  const worldFromCamera = cameraFromWorld.map((pose) => pose && transpose(pose.rotation));
  const known = new Map(scene.points.map(({ track, position }) => [track, position]));
  const [{ sway }, focalPx] = [scene, focalPxOf(scene)];
  const placeOf = (lines: readonly Sightline[]): HomogeneousPoint =>
    moving ? meetingOf(lines) : sway ? placeInSway(lines, sway, focalPx) : directionOf(lines);
  const agrees = (position: HomogeneousPoint, { view, pixel }: Observation, limitPx: number): boolean => {
    const pose = cameraFromWorld[view];
    const projected = pose && lenses[view].project(sightOf(pose, position));
    return projected !== null && (projected[0] - pixel[0]) ** 2 + (projected[1] - pixel[1]) ** 2 <= limitPx ** 2;
  };
  const sightlineOf = (observation: Observation): Sightline[] => {
    const [rotation, center] = [worldFromCamera[observation.view], centers[observation.view]];
    const ray = lenses[observation.view].unproject(observation.pixel);
    return rotation && center && ray ? [{ observation, center, direction: rotate(rotation, ray) }] : [];
  };

  const points = tracks.flatMap((whole, track): ScenePoint[] => {
    const usable = whole.filter(({ view }) => cameraFromWorld[view]);
    if (usable.length < 2) return [];
    const withInliers = (position: HomogeneousPoint): ScenePoint => ({
      track,
      position,
      observations: usable.filter((each) => agrees(position, each, thresholdPx)),
    });
    const before = known.get(track);
    let best = before && withInliers(before);
    if (best && best.observations.length > Math.max(2, usable.length / 2)) return [best];
    if (best?.observations.length === usable.length) return [best];
    const lines = usable.flatMap(sightlineOf);
    const seeds = thinned(lines, MAX_SEEDS);
    for (const seed of [
      lines,
      ...seeds.flatMap((a, i) =>
        seeds
          .slice(i + 1)
          .reverse()
          .map((b) => [a, b]),
      ),
    ]) {
      if (seed.length < 2 || (best?.observations.length ?? 0) > Math.max(2, 0.7 * lines.length)) break;
      const rough = placeOf(seed);
      const near = lines.filter(({ observation }) => agrees(rough, observation, 2 * thresholdPx));
      if (near.length < 2) continue;
      const candidate = withInliers(placeOf(near));
      if (candidate.observations.length > (best?.observations.length ?? 0)) best = candidate;
    }
    return best && best.observations.length >= 2 ? [best] : [];
  });
  return { ...scene, points: moving ? withoutStrays(points, centers) : points };
}
