import type { GrayImage } from '../../../base/image/image.ts';
import { CornerFrame } from './corner-frame.ts';
import { CornerMeter, type SymmetrySettings } from './corner-meter.ts';

/** The probe works on the pyramid level where a square is between this and twice this wide. */
const WORKING_PITCH_PX = 10;
const MIN_PITCH_PX = 2.5;
const MAX_ASYMMETRY = 0.22;
const MAX_STRIPINESS = 0.75;
/** About 1.5% of full scale. */
const MIN_CONTRAST = 1000;
const COARSE: SymmetrySettings = { maxRadiusPx: 7, maxPairs: 48, tolerancePx: 0.05, evenLighting: 2 };
const FINE: SymmetrySettings = { maxRadiusPx: 14, maxPairs: 260, tolerancePx: 0.004, evenLighting: 2 };
/** Across a small window even the edge of a shadow is close to the plain slope that the fit allows for. */
const TIGHT: SymmetrySettings = { ...FINE, maxRadiusPx: 5, evenLighting: 0.1 };
const SUSPECT_ASYMMETRY = 0.08;
/** Where `search` starts, in squares from the prediction, nearest first. */
const SEARCH_S = [0, 0.25, -0.25, 0, 0, 0.25, 0.25, -0.25, -0.25];
const SEARCH_T = [0, 0, 0, 0.25, -0.25, 0.25, -0.25, 0.25, -0.25];

export interface CornerQuality {
  asymmetry: number;
  edgeWidthPx: number;
}

/** Finds a corner near where the grid predicts one, and checks that the four squares round it are really there. */
export class CornerProbe {
  private readonly pyramid: readonly GrayImage[];
  private readonly meter: CornerMeter;
  private readonly closeFrame = new CornerFrame();

  constructor(pyramid: readonly GrayImage[]) {
    this.pyramid = pyramid;
    this.meter = new CornerMeter(pyramid);
  }

  /** After `locate`: light minus dark, positive when the square toward +u and +v is light. */
  get contrast(): number {
    return this.meter.contrast;
  }

  /** A quick look, with twice the slack of `locate`, at a frame that is on a saddle already. Most clutter fails it. */
  mayBeCorner(frame: CornerFrame): boolean {
    return frame.pitchPx >= MIN_PITCH_PX && this.showsFourSquares(frame, this.workingLevel(frame), 2);
  }

  /** Moves the frame onto the corner. `polarity` is the sign that `contrast` must have, or 0 for either. */
  locate(frame: CornerFrame, polarity: number): boolean {
    if (!(frame.pitchPx >= MIN_PITCH_PX)) return false;
    const startX = frame.x,
      startY = frame.y;
    const level = this.workingLevel(frame);
    const { meter } = this;
    if (!meter.centerOnTwist(frame, level, polarity, MIN_CONTRAST / 2)) return false;
    if (!meter.refine(frame, level, Math.abs(meter.contrast), COARSE)) return false;
    if (meter.asymmetry > MAX_ASYMMETRY || frame.squaresTo(startX, startY) > 0.45) return false;
    if (meter.stripiness > MAX_STRIPINESS) return false;
    if (!this.showsFourSquares(frame, level) || this.contrast * polarity < 0) return false;
    // Blur alone leaves at least a quarter of the twist at half the reach. Four blobs that do not meet leave less.
    return meter.twist(frame, level, 0.21) / meter.contrast > 0.17;
  }

  /**
   * A second try, looking at half the scale from several starts. It finds corners that a shadow's edge passes close to,
   * and those that a strong bend has carried from the prediction. Follow it with `confirm`.
   */
  search(frame: CornerFrame, polarity: number): boolean {
    const { closeFrame } = this;
    if (frame.pitchPx < 4 * MIN_PITCH_PX) return false;
    closeFrame.ux = frame.ux / 2;
    closeFrame.uy = frame.uy / 2;
    closeFrame.vx = frame.vx / 2;
    closeFrame.vy = frame.vy / 2;
    for (let i = 0; i < SEARCH_S.length; i++) {
      closeFrame.x = frame.x + SEARCH_S[i] * frame.ux + SEARCH_T[i] * frame.vx;
      closeFrame.y = frame.y + SEARCH_S[i] * frame.uy + SEARCH_T[i] * frame.vy;
      if (!this.locate(closeFrame, polarity)) continue;
      frame.x = closeFrame.x;
      frame.y = closeFrame.y;
      return true;
    }
    return false;
  }

  /** Whether, at full scale and under any lighting, both light squares are lighter than both dark ones. */
  confirm(frame: CornerFrame, polarity: number): boolean {
    this.meter.measureSquares(frame, this.workingLevel(frame));
    return this.contrast * polarity > Math.max(MIN_CONTRAST, 1.4 * this.meter.mismatch);
  }

  /**
   * The final position, at full resolution. Only an edge so blurred that it would fill the window moves the work to a
   * coarser level. Returns null when the corner does not hold up.
   */
  polish(frame: CornerFrame, contrast: number): CornerQuality | null {
    const { meter } = this;
    const startX = frame.x,
      startY = frame.y;
    const coarsest = this.workingLevel(frame);
    for (let level = 0; level <= coarsest; level++) {
      frame.x = startX;
      frame.y = startY;
      if (!meter.refine(frame, level, contrast, FINE)) continue;
      if (level < coarsest && meter.edgeWidthPx > 0.7 * FINE.maxRadiusPx) continue;
      const wide = { asymmetry: meter.asymmetry, edgeWidthPx: meter.edgeWidthPx * (1 << level) };
      if (wide.asymmetry < SUSPECT_ASYMMETRY) return wide;
      const wideX = frame.x,
        wideY = frame.y;
      // Noise is as strong in a small window as in a wide one, and then the wide one is the better.
      if (meter.refine(frame, level, contrast, TIGHT) && meter.asymmetry < 0.6 * wide.asymmetry) {
        return { ...wide, asymmetry: meter.asymmetry };
      }
      frame.x = wideX;
      frame.y = wideY;
      return wide;
    }
    return null;
  }

  /** Near the picture's edge a finer level is used, where the window still fits. */
  private workingLevel(frame: CornerFrame): number {
    const { width, height } = this.pyramid[0];
    const roomPx = Math.min(frame.x, frame.y, width - 1 - frame.x, height - 1 - frame.y);
    const reduction = Math.max(1, Math.min(frame.pitchPx / WORKING_PITCH_PX, roomPx / 6));
    return Math.min(this.pyramid.length - 1, Math.floor(Math.log2(reduction)));
  }

  /** Both light squares must be clearly lighter than both dark ones, and each must be fairly even. */
  private showsFourSquares(frame: CornerFrame, level: number, slack = 1): boolean {
    const { meter } = this;
    meter.measureSquares(frame, level);
    const allowed = slack * Math.abs(meter.contrast);
    return allowed > MIN_CONTRAST && meter.mismatch < 0.4 * allowed && meter.unevenness < (0.22 * allowed) ** 2;
  }
}
