// Follows a board from frame to frame, to tell when it is still and sharp.
import { quantile } from '../math/statistics.ts';
import { footprintGapPx, type Footprint } from './footprint.ts';

/** Long enough to rule out the turning point of a swing. */
const HOLD_MS = 450;
/** The drift allowed during the hold, as a share of the picture's diagonal: a hand's tremor, but not its travel. */
const MAX_DRIFT = 0.003;
/** Edges this much wider than this camera's best are out of focus or smeared. */
const MAX_SOFTENING = 1.5;
/** And these are, whatever the camera: a width in pixels, plus a share of the diagonal. */
const MAX_EDGE_PX = 7;
const MAX_EDGE_SHARE = 0.002;
const WIDTHS_KEPT = 300;

export function isSharp(edgeWidthPx: number, usualWidthsPx: readonly number[], diagonalPx: number): boolean {
  return (
    edgeWidthPx <= Math.min(MAX_EDGE_PX + MAX_EDGE_SHARE * diagonalPx, MAX_SOFTENING * quantile(usualWidthsPx, 0.25))
  );
}

export class Steadiness {
  private anchor: { footprint: Footprint; atMs: number } | null = null;
  private readonly widthsPx: number[] = [];

  lose(): void {
    this.anchor = null;
  }

  /** `held` runs from 0 to 1 as the board stays still. */
  observe(
    footprint: Footprint,
    edgeWidthPx: number,
    diagonalPx: number,
    nowMs: number,
  ): { held: number; sharp: boolean } {
    if (!this.anchor || footprintGapPx(footprint, this.anchor.footprint) > MAX_DRIFT * diagonalPx)
      this.anchor = { footprint, atMs: nowMs };
    if (this.widthsPx.push(edgeWidthPx) > WIDTHS_KEPT) this.widthsPx.shift();
    return {
      held: Math.min(1, (nowMs - this.anchor.atMs) / HOLD_MS),
      sharp: isSharp(edgeWidthPx, this.widthsPx, diagonalPx),
    };
  }
}
