import type { Color, Track } from '../features/tracks.ts';
import { norm, subtract, type Vec3 } from '../geometry/vector.ts';
import type { Camera } from '../models/camera.ts';
import type { Method } from './methods.ts';

export interface PlacedView {
  name: string;
  /** This and the next two are null for a view that could not be placed. */
  center: Vec3 | null;
  /** From the scene to the camera, as a rotation vector in radians. */
  rotation: Vec3 | null;
  /** Its fx, in pixels. */
  focal: number | null;
}

export interface CloudPoint {
  place: Vec3;
  color: Color | null;
  errorPx: number;
  observations: Track;
}

/** The frame is that of the first camera placed, and the unit is the distance from it to the furthest. */
export interface Reconstruction {
  camera: Camera;
  method: Method;
  views: PlacedView[];
  points: CloudPoint[];
  /** The reprojection error of the invariant equations' solution. */
  rmsBefore: number;
  /** The same, after the bundle adjustment if there was one. */
  rms: number;
  refined: boolean;
  warnings: string[];
}

export function scaledBy(reconstruction: Reconstruction, factor: number): Reconstruction {
  const grown = ([x, y, z]: Vec3): Vec3 => [factor * x, factor * y, factor * z];
  return {
    ...reconstruction,
    views: reconstruction.views.map((view) => ({ ...view, center: view.center && grown(view.center) })),
    points: reconstruction.points.map((point) => ({ ...point, place: grown(point.place) })),
  };
}

export function lengthBetween({ points }: Reconstruction, [first, second]: readonly number[]): number | null {
  return points[first] && points[second] ? norm(subtract(points[first].place, points[second].place)) : null;
}

/** From one length that the user knows, between two of the points. */
export function millimetresPerUnit(
  scene: Reconstruction,
  known: { points: readonly number[]; mm: number },
): number | null {
  const length = lengthBetween(scene, known.points);
  return length ? known.mm / length : null;
}
