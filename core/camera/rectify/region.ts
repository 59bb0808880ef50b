import type { Vec2 } from '../../base/geometry/vector.ts';
import type { RgbaImage } from '../../base/image/image.ts';

/** The part of the picture in which a calibration saw points. Outside it, the model extrapolates. */
export interface CalibratedRegion {
  /** Convex. */
  outline: Vec2[];
  /** A mirror's blind centre; the radius is zero for a lens. */
  holeCenter: Vec2;
  holeRadiusPx: number;
}

/** One side of the convex hull of points that are sorted along x, without its last point. */
function halfHull(points: readonly Vec2[]): Vec2[] {
  const chain: Vec2[] = [];
  for (const point of points) {
    while (chain.length >= 2) {
      const a = chain[chain.length - 2],
        b = chain[chain.length - 1];
      if ((b[0] - a[0]) * (point[1] - a[1]) > (b[1] - a[1]) * (point[0] - a[0])) break;
      chain.pop();
    }
    chain.push(point);
  }
  return chain.slice(0, -1);
}

/** Whether a convex outline, as `convexOutline` gives it, holds a point. */
export function encloses(outline: readonly Vec2[], [x, y]: Vec2): boolean {
  for (let i = 0; i < outline.length; i++) {
    const from = outline[i],
      to = outline[(i + 1) % outline.length];
    if (!((to[0] - from[0]) * (y - from[1]) >= (to[1] - from[1]) * (x - from[0]))) return false;
  }
  return outline.length > 2;
}

export function convexOutline(unsorted: readonly Vec2[]): Vec2[] {
  const points = unsorted.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...halfHull(points), ...halfHull(points.toReversed())];
}

/** For many questions about the convex hull of some pixels. Most are settled by its bounding box. */
export function hullTest(pixels: readonly Vec2[]): (x: number, y: number) => boolean {
  const outline = convexOutline(pixels);
  const [xs, ys] = [outline.map((point) => point[0]), outline.map((point) => point[1])];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return (x, y) => x >= left && x <= right && y >= top && y <= bottom && encloses(outline, [x, y]);
}

export function regionAround(pixels: readonly Vec2[], center: Vec2, blindCenter: boolean): CalibratedRegion {
  const points = pixels.map((pixel): Vec2 => [Math.round(pixel[0]), Math.round(pixel[1])]);
  const nearestSquared = points.reduce(
    (nearest, point) => Math.min(nearest, (point[0] - center[0]) ** 2 + (point[1] - center[1]) ** 2),
    Infinity,
  );
  return {
    outline: convexOutline(points),
    holeCenter: center,
    holeRadiusPx: blindCenter ? Math.floor(Math.sqrt(nearestSquared)) : 0,
  };
}

/** Dims the picture, in place, and tints it blue, so that the shade shows on dark and light scenes alike. */
export function shadeOutside(
  { width, height, data }: RgbaImage,
  { outline, holeCenter, holeRadiusPx }: CalibratedRegion,
): void {
  const shadeRun = (y: number, from: number, to: number): void => {
    const end = 4 * (y * width + Math.min(width, Math.ceil(to)));
    for (let at = 4 * (y * width + Math.max(0, Math.ceil(from))); at < end; at += 4) {
      data[at] >>= 1;
      data[at + 1] = (data[at + 1] >> 1) + 6;
      data[at + 2] = (data[at + 2] >> 1) + 30;
    }
  };
  for (let y = 0; y < height; y++) {
    let [left, right] = [width, -1];
    outline.forEach(([x0, y0], i) => {
      const [x1, y1] = outline[(i + 1) % outline.length];
      if (y0 === y1 || (y - y0) * (y - y1) > 0) return;
      const x = x0 + ((y - y0) / (y1 - y0)) * (x1 - x0);
      [left, right] = [Math.min(left, x), Math.max(right, x)];
    });
    shadeRun(y, 0, left);
    if (right >= left) shadeRun(y, right + 0.5, width);
    const halfChord = Math.sqrt(holeRadiusPx ** 2 - (y - holeCenter[1]) ** 2);
    if (halfChord > 0)
      shadeRun(y, Math.max(left, holeCenter[0] - halfChord), Math.min(right, holeCenter[0] + halfChord));
  }
}
