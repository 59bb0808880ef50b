import { distancePx, type Vec2 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import type { FieldCamera } from '../../camera/rectify/framing.ts';
import { meanRadius } from '../../vision/rim/ellipse.ts';
import type { Rims } from '../../vision/rim/find-rim.ts';

/** The part of the picture that shows the world: all of it, a disc, or a ring. */
export interface UsableField {
  imageSize: ImageSize;
  center: Vec2;
  innerRadiusPx: number;
  outerRadiusPx: number;
}

export type FieldRadii = [innerPx: number, outerPx: number];

/** The last of an image circle is dim and smeared. */
const RIM_MARGIN = 0.97;
const CELLS_ACROSS = 40;
/** A field wider than this probably ends in a rim, even where none was found. */
export const ROUND_FIELD_DEG = 75;

/** What a caller knows of the field. */
export interface FieldHints {
  rims?: Rims | null;
  /** For when the rims do not give it. */
  fieldRadii?: FieldRadii | null;
}

/** Typed radii come first, then the rims found, then `fallback`. */
export function usableField(
  imageSize: ImageSize,
  center: Vec2,
  rims: Rims | null,
  typed: FieldRadii | null,
  fallback?: FieldRadii,
): UsableField {
  const [innerPx, outerPx] = fallback ?? [0, Math.hypot(...imageSize)];
  return {
    imageSize,
    center: rims?.outer?.center ?? center,
    innerRadiusPx: typed?.[0] ?? (rims?.inner ? meanRadius(rims.inner) : innerPx),
    outerRadiusPx: typed?.[1] ?? (rims?.outer ? RIM_MARGIN * meanRadius(rims.outer) : outerPx),
  };
}

/** A wide camera's field is taken to end a little beyond its corners, unless the hints say where. */
export function fieldOfCamera(
  { imageSize, parameters, observedAnglesDeg, region }: Required<FieldCamera>,
  { rims = null, fieldRadii = null }: FieldHints,
): UsableField {
  const furthestPx = Math.max(...region.outline.map((pixel) => distancePx(pixel, region.holeCenter)));
  const seen: FieldRadii = [0.85 * region.holeRadiusPx, 1.08 * furthestPx];
  const round = observedAnglesDeg[1] > ROUND_FIELD_DEG;
  return usableField(imageSize, [parameters.cx, parameters.cy], rims, fieldRadii, round ? seen : undefined);
}

/** The fraction of the field that a model may leave without rays. A rim is never found exactly, and a lens may fold there. */
export function blindAllowance({ imageSize, outerRadiusPx }: UsableField): number {
  return outerRadiusPx < Math.hypot(...imageSize) / 2 ? 0.18 : 0.02;
}

export function inField({ imageSize, center, innerRadiusPx, outerRadiusPx }: UsableField, [u, v]: Vec2): boolean {
  const radiusPx = Math.sqrt((u - center[0]) ** 2 + (v - center[1]) ** 2);
  return (
    u >= 0 && v >= 0 && u < imageSize[0] && v < imageSize[1] && radiusPx >= innerRadiusPx && radiusPx <= outerRadiusPx
  );
}

export function cellSidePx({ imageSize }: UsableField, across = CELLS_ACROSS): number {
  return Math.max(...imageSize) / across;
}

/** The middles of the square cells that lie in the field. */
export function fieldCells(field: UsableField, across = CELLS_ACROSS): Vec2[] {
  const sidePx = cellSidePx(field, across);
  const cells = Array.from({ length: across ** 2 }, (_, i): Vec2 => [
    ((i % across) + 0.5) * sidePx,
    (Math.floor(i / across) + 0.5) * sidePx,
  ]);
  return cells.filter((cell) => inField(field, cell));
}
