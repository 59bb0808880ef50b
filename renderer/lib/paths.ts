// Thousands of marks are drawn as one SVG path, since an element for each would make panning slow.
import type { Vec2 } from '../../core/geometry/vector.ts';

export { arrowsPath } from '../../core/geometry/arrows.ts';

export function pairsOf(flat: readonly number[]): Vec2[] {
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
}

/** Stroke it with round caps. */
export function dotsPath(points: readonly (readonly number[])[]): string {
  return points.map(([x, y]) => `M${x} ${y}h0`).join('');
}

export function ringsPath(points: readonly (readonly number[])[], radius: number): string {
  return points
    .map(
      ([x, y]) =>
        `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`,
    )
    .join('');
}

export function crossesPath(points: readonly (readonly number[])[], arm: number): string {
  return points.map(([x, y]) => `M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}`).join('');
}

export function polygonPath(points: readonly (readonly number[])[]): string {
  return points.length > 0 ? `M${points.map(([x, y]) => `${x} ${y}`).join('L')}Z` : '';
}

/** 1, 2 or 5 times a power of ten, at most `value`. */
export function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((step) => step * power <= value) ?? 1);
}
