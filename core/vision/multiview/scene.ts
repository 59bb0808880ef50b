import { centerOf, type Pose } from '../../base/geometry/pose.ts';
import { rotate } from '../../base/geometry/rotation.ts';
import { add, angleBetweenRad, scale, subtract, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import { median, MEDIAN_DISTANCE_IN_SIGMAS, rootMeanSquare, sum, sumOfSquares } from '../../base/math/statistics.ts';
import { imageHeightOf, Lens } from '../../camera/models/camera.ts';
import type { CameraModel } from '../../camera/models/model.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { Track } from '../features/tracks.ts';

/** Homogeneous and of unit length, so that a far point is no special case. With w = 0 it is a direction. */
export type HomogeneousPoint = [x: number, y: number, z: number, w: number];

export interface ScenePoint {
  /** The index of its track. */
  track: number;
  position: HomogeneousPoint;
  /** Those of the track's observations that agree on the position. */
  observations: Track;
}

/** Of a hand-held sweep; see sway.ts. */
export interface Sway {
  meanInverseDepth: number;
  /** That of each overlap, by `overlapOf`. */
  overlapMeans: ReadonlyMap<string, number>;
  noisePx: number;
  /** How much of an unknown a typical point's depth amounts to, from 0 to 1. */
  depthFreedom: number;
}

/** Cameras and points that explain some tracks. */
export interface Scene {
  model: CameraModel<ModelName>;
  parameters: Float64Array;
  /** False for a camera that only turns: every centre is the origin, and every point a direction, unless it sways. */
  moving: boolean;
  sway?: Sway;
  /** Null for a view that has not been placed. */
  cameraFromWorld: (Pose | null)[];
  /** For each view, a factor on the picture's scale about the principal point. */
  zooms: number[];
  points: ScenePoint[];
}

/** Exact data is taken to have this much noise, so that thresholds and standard errors keep a meaning. */
export const MIN_NOISE_PX = 0.01;

export function homogeneous(point: Vec3, w = 1): HomogeneousPoint {
  const length = Math.sqrt(point[0] ** 2 + point[1] ** 2 + point[2] ** 2 + w * w);
  return [point[0] / length, point[1] / length, point[2] / length, w / length];
}

export function euclidean([x, y, z, w]: HomogeneousPoint): Vec3 {
  return [x / w, y / w, z / w];
}

/** The direction in which a camera sees a point. */
export function sightOf({ rotation, translation }: Pose, [x, y, z, w]: HomogeneousPoint): Vec3 {
  return add(rotate(rotation, [x, y, z]), scale(translation, w));
}

export function registeredViews({ cameraFromWorld }: Scene): { view: number; pose: Pose }[] {
  return cameraFromWorld.flatMap((pose, view) => (pose ? { view, pose } : []));
}

/** Pixels for each radian at the axis. */
export function focalPxOf(scene: Scene): number {
  const angleRad = 1e-4;
  return imageHeightOf(scene, angleRad, 0).px / angleRad;
}

/** Each view's lens, with its zoom. */
export function lensesOf({ model, parameters, zooms }: Scene): Lens[] {
  const plain = new Lens(model, parameters);
  const scales = (i: number): boolean => i < 2 || model.shape[i - 4]?.name === 'skew';
  return zooms.map((zoom) =>
    zoom === 1
      ? plain
      : new Lens(
          model,
          parameters.map((value, i) => (scales(i) ? zoom * value : value)),
        ),
  );
}

/** For each observation of each point, the projected pixel less the observed one; null where it does not project. */
export function residualsOf(scene: Scene): (Vec2 | null)[][] {
  const lenses = lensesOf(scene);
  return scene.points.map(({ position, observations }) =>
    observations.map(({ view, pixel }) => {
      const pose = scene.cameraFromWorld[view];
      const projected = pose && lenses[view].project(sightOf(pose, position));
      return projected && [projected[0] - pixel[0], projected[1] - pixel[1]];
    }),
  );
}

const lengthOf = (residual: Vec2 | null): number =>
  residual ? Math.sqrt(residual[0] ** 2 + residual[1] ** 2) : Infinity;

export function rmsOfScene(scene: Scene): number {
  return rootMeanSquare(residualsOf(scene).flat().map(lengthOf).filter(Number.isFinite));
}

/** Each point's squared errors are a χ² variable. Its median is by Wilson and Hilferty's approximation. */
function noiseWithDepths(scene: Scene, { depthFreedom }: Sway): number {
  const variances = residualsOf(scene).map((residuals) => {
    const freedom = 2 * residuals.length - 2 - depthFreedom;
    return sumOfSquares(residuals.map(lengthOf)) / (freedom * (1 - 2 / (9 * freedom)) ** 3);
  });
  return Math.max(MIN_NOISE_PX, Math.sqrt(median(variances)) || 0);
}

/** The standard deviation of one coordinate, robustly, allowing for what each point's own freedom hides. */
export function noiseOfScene(scene: Scene): number {
  if (scene.sway) return noiseWithDepths(scene, scene.sway);
  const pointUnknowns = scene.moving ? 3 : 2;
  const errorsPx = residualsOf(scene).flatMap((residuals) =>
    residuals.map((residual) => lengthOf(residual) / Math.sqrt(1 - pointUnknowns / (2 * residuals.length))),
  );
  return Math.max(MIN_NOISE_PX, median(errorsPx) / MEDIAN_DISTANCE_IN_SIGMAS || 0);
}

export function observationCount(points: readonly ScenePoint[]): number {
  return sum(points.map(({ observations }) => observations.length));
}

/** The largest angle at a point between its first camera and another; zero for a point at or beyond infinity. */
export function convergenceRad({ position, observations }: ScenePoint, centers: readonly (Vec3 | null)[]): number {
  if (!(position[3] > 0)) return 0;
  const point = euclidean(position);
  const rays = observations.map(({ view }) => subtract(point, centers[view] ?? point));
  return Math.max(...rays.map((ray) => angleBetweenRad(ray, rays[0])));
}

export function centersOf({ cameraFromWorld }: Scene): (Vec3 | null)[] {
  return cameraFromWorld.map((pose) => pose && centerOf(pose));
}
