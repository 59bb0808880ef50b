export type Vec2 = [x: number, y: number];
export type Vec3 = [x: number, y: number, z: number];

export const RADIANS_PER_DEGREE = Math.PI / 180;

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function normalize(a: Vec3): Vec3 {
  return scale(a, 1 / norm(a));
}

export function angleBetweenRad(a: Vec3, b: Vec3): number {
  return Math.atan2(norm(cross(a, b)), dot(a, b));
}

/** The angle of a direction from the optical axis, 0 to π. */
export function offAxisAngleRad(direction: Vec3): number {
  return Math.atan2(Math.sqrt(direction[0] ** 2 + direction[1] ** 2), direction[2]);
}

/** The unit ray at an angle from the optical axis and an azimuth from x toward y. */
export function rayAt(offAxisRad: number, azimuthRad: number): Vec3 {
  const sine = Math.sin(offAxisRad);
  return [sine * Math.cos(azimuthRad), sine * Math.sin(azimuthRad), Math.cos(offAxisRad)];
}

/** The point at `index` of a flat x, y, z list. */
export function pointAt(points: ArrayLike<number>, index: number): Vec3 {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

export function distancePx(a: Vec2, b: Vec2): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function meanOf(vectors: readonly Vec3[]): Vec3 {
  return scale(vectors.reduce(add), 1 / vectors.length);
}
