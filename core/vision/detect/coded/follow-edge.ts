// Between two corners of a coded target runs one unbroken edge, whose colours swap at the second. Following it finds
// the next corner however the lens bends the board, and cannot stray to a saddle among a marker's bits.
import type { Vec2 } from '../../../base/geometry/vector.ts';
import type { GrayImage } from '../../../base/image/image.ts';
import { clamp } from '../../../base/math/statistics.ts';
import { brightnessAt, levelFor } from '../corners/sample.ts';

/** In the pixels of the full image. */
export interface EdgeStart {
  corner: Vec2;
  /** Roughly to the next corner. */
  along: Vec2;
  /** To the middle of the plain strip on the edge's light side, parallel to the edges that cross it. */
  toLight: Vec2;
}

const MIN_CONTRAST = 1000;
const MIN_REACH_PX = 1.2;
/** Of the length expected. Past an AprilGrid's gap that is hidden, the colours would swap at over twice that. */
const MIN_LENGTH_FRACTION = 0.4;
const MAX_LENGTH_FRACTION = 1.65;
/**
 * Fractions of the contrast so far: below the first, the edge is fading; below the second, its colours have swapped.
 */
const FADING = 0.6;
const SWAPPED = -0.3;
const MAX_FADED_STEPS = 6;

/** Where the colours swap, to about a pixel. Null when the edge is hidden, or ends at the board's border. */
export function followEdge(pyramid: readonly GrayImage[], { corner, along, toLight }: EdgeStart): Vec2 | null {
  const expectedPx = Math.hypot(...along);
  let [headingX, headingY] = [along[0] / expectedPx, along[1] / expectedPx];
  const clearancePx = Math.abs(headingX * toLight[1] - headingY * toLight[0]);
  const widening = Math.max(1, MIN_REACH_PX / clearancePx);
  const [acrossX, acrossY] = [widening * toLight[0], widening * toLight[1]];
  const level = levelFor(pyramid, clearancePx, 2);
  const stepPx = Math.max(1, Math.min(clearancePx, expectedPx / 8));
  let [x, y] = corner;
  const at = (fraction: number): number =>
    brightnessAt(pyramid[level], level, x + fraction * acrossX, y + fraction * acrossY);

  let [usual, before, fadedSteps] = [0, 0, 0];
  let crossing: Vec2 | null = null;
  for (let travelledPx = stepPx; travelledPx < MAX_LENGTH_FRACTION * expectedPx + 2 * stepPx; travelledPx += stepPx) {
    x += stepPx * headingX;
    y += stepPx * headingY;
    const [dark, light] = [at(-1), at(1)];
    const contrast = light - dark;
    const isNearStart = travelledPx < MIN_LENGTH_FRACTION * expectedPx;
    if (Number.isNaN(contrast)) return null;
    if (contrast > Math.max(MIN_CONTRAST, FADING * usual)) {
      const lightFraction = ((at(-2 / 3) + at(0) + at(2 / 3)) / 3 - dark) / contrast;
      const miss = clamp(1 - 2 * lightFraction, -1, 1);
      x += miss * acrossX;
      y += miss * acrossY;
      // Steering by part of the miss follows a curve without swinging about it.
      const gain = (0.3 * miss) / Math.max(stepPx, clearancePx * widening);
      const [turnedX, turnedY] = [headingX + gain * acrossX, headingY + gain * acrossY];
      const length = Math.hypot(turnedX, turnedY);
      [headingX, headingY] = [turnedX / length, turnedY / length];
      usual = Math.max(contrast, 0.85 * usual);
      [fadedSteps, crossing] = [0, null];
    } else {
      if (before > 0 && contrast <= 0) {
        const backPx = (stepPx * contrast) / (contrast - before);
        crossing = [x - backPx * headingX, y - backPx * headingY];
      }
      if (usual > 0 && contrast < SWAPPED * usual) return isNearStart ? null : crossing;
      if (++fadedSteps > MAX_FADED_STEPS) return null;
      // A shadow or glare weakens the edge for good.
      usual *= 0.85;
    }
    before = contrast;
  }
  return null;
}
