import { angleBetweenRad, RADIANS_PER_DEGREE, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import type { Lens } from '../../camera/models/camera.ts';
import type { UsableField } from './field.ts';

/** From edge to edge of the usable field, through its centre. It may exceed 180°. */
export interface FieldOfView {
  across: number;
  down: number;
  diagonal: number;
}

const HALVINGS = 30;

/** The furthest ray on the way from the field's centre to a pixel, within the field's rim and the model's domain. */
function lastRay(lens: Lens, { center, outerRadiusPx }: UsableField, [u, v]: Vec2): Vec3 | null {
  const [du, dv] = [u - center[0], v - center[1]];
  const rayAt = (fraction: number): Vec3 | null =>
    lens.unproject([center[0] + fraction * du, center[1] + fraction * dv]);
  let [inside, outside] = [0, Math.min(1, outerRadiusPx / Math.hypot(du, dv))];
  if (rayAt(outside)) return rayAt(outside);
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (inside + outside) / 2;
    if (rayAt(middle)) inside = middle;
    else outside = middle;
  }
  return rayAt(inside);
}

/** Null when the field's centre has no ray. */
export function fieldOfViewOf(lens: Lens, field: UsableField): FieldOfView | null {
  const [middle, [u, v]] = [lens.unproject(field.center), field.center];
  if (!middle) return null;
  // The picture ends half a pixel beyond the centres of its outer pixels.
  const [first, right, bottom] = [-0.5, field.imageSize[0] - 0.5, field.imageSize[1] - 0.5];
  const spanDeg = (...ends: Vec2[]): number =>
    ends.reduce((total, end) => total + angleBetweenRad(middle, lastRay(lens, field, end) ?? middle), 0) /
    RADIANS_PER_DEGREE;
  return {
    across: spanDeg([first, v], [right, v]),
    down: spanDeg([u, first], [u, bottom]),
    diagonal: spanDeg([first, first], [right, bottom], [right, first], [first, bottom]) / 2,
  };
}
