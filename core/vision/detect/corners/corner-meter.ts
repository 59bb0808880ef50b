// Measures the picture round a corner, through the kernels of kernels/corner. They keep the pyramid in a memory of their own.
import type { GrayImage } from '../../../base/image/image.ts';
import { KernelMemory } from '../../../base/kernels/kernels.ts';
import type { Kernels } from '../../../base/kernels/signatures.ts';
import type { CornerFrame } from './corner-frame.ts';

export interface SymmetrySettings {
  /** The window's radius, in pixels of the level used; it never exceeds `WINDOW_SQUARES`. */
  maxRadiusPx: number;
  maxPairs: number;
  tolerancePx: number;
  /** How firmly the slope of the lighting is held near zero: in a small window it looks much like a shift. */
  evenLighting: number;
}

/** Short of half a square, because the outer squares of printed boards are often trimmed. */
export const WINDOW_SQUARES = 0.42;

/** Where each field of the kernels' `Probe` lies among its floats. The level's four integers follow those. */
const FIELD = { x: 0, y: 1, ux: 2, uy: 3, vx: 4, vy: 5, bend: 6 };
const READING = { contrast: 12, mismatch: 13, unevenness: 14, asymmetry: 15, edgeWidthPx: 16, stripiness: 17 };
const FLOATS = 18;

/** The pyramid that the kernels hold. Each level is copied in when it is first looked at. */
class HeldPyramid {
  readonly pyramid: readonly GrayImage[];
  readonly kernels: Kernels;
  readonly probe: number;
  readonly floats: Float64Array;
  private readonly integers: Int32Array;
  private readonly addresses: number[];
  private readonly copied: boolean[];

  constructor(memory: KernelMemory, pyramid: readonly GrayImage[]) {
    const { buffer, addresses } = memory.layOut([8 * FLOATS + 16, ...pyramid.map(({ data }) => data.byteLength)]);
    this.pyramid = pyramid;
    this.kernels = memory.kernels;
    [this.probe, ...this.addresses] = addresses;
    this.floats = new Float64Array(buffer, this.probe, FLOATS);
    this.integers = new Int32Array(buffer, this.probe + 8 * FLOATS, 4);
    this.copied = pyramid.map(() => false);
  }

  aim(frame: CornerFrame, level: number): this {
    const { floats, integers } = this;
    const image = this.pyramid[level];
    if (!this.copied[level]) new Uint16Array(floats.buffer, this.addresses[level]).set(image.data);
    this.copied[level] = true;
    floats[FIELD.x] = frame.x;
    floats[FIELD.y] = frame.y;
    floats[FIELD.ux] = frame.ux;
    floats[FIELD.uy] = frame.uy;
    floats[FIELD.vx] = frame.vx;
    floats[FIELD.vy] = frame.vy;
    floats.set(frame.bend, FIELD.bend);
    integers[0] = this.addresses[level];
    integers[1] = image.width;
    integers[2] = image.height;
    integers[3] = level;
    return this;
  }
}

let memory: KernelMemory | undefined;
let held: HeldPyramid | undefined;

export class CornerMeter {
  /** Light minus dark, positive when the square toward +u and +v is light. */
  contrast = NaN;
  /** After `measureSquares`: how unlike the squares of one colour are, and the variance within a square. */
  mismatch = NaN;
  unevenness = NaN;
  /** After `refine`: the RMS disagreement of opposite samples, as a fraction of the contrast. */
  asymmetry = NaN;
  /** After `refine`: roughly how far an edge takes to go from dark to light, in pixels of the level used. */
  edgeWidthPx = NaN;
  /** After `refine`: how far the gradients along the board's two axes agree. 0 at a corner, and 1 on slanted stripes. */
  stripiness = NaN;
  private readonly pyramid: readonly GrayImage[];

  /** Its pixels must not change afterwards. */
  constructor(pyramid: readonly GrayImage[]) {
    this.pyramid = pyramid;
  }

  /** The contrast that the pattern's twist shows, out to `reach` squares. */
  twist(frame: CornerFrame, level: number, reach: number): number {
    const { kernels, probe } = this.aim(frame, level);
    return kernels.twistOf(probe, reach);
  }

  /** Moves the frame roughly onto the corner, and sets `contrast`. False when there is none of that `polarity`. */
  centerOnTwist(frame: CornerFrame, level: number, polarity: number, minContrast: number): boolean {
    const { kernels, probe, floats } = this.aim(frame, level);
    const found = kernels.centerOnTwist(probe, polarity, minContrast);
    frame.x = floats[FIELD.x];
    frame.y = floats[FIELD.y];
    this.contrast = floats[READING.contrast];
    return found !== 0;
  }

  /** Sets `contrast` too. */
  measureSquares(frame: CornerFrame, level: number): void {
    const { kernels, probe, floats } = this.aim(frame, level);
    kernels.measureSquares(probe, WINDOW_SQUARES);
    this.contrast = floats[READING.contrast];
    this.mismatch = floats[READING.mismatch];
    this.unevenness = floats[READING.unevenness];
  }

  /** Moves the frame's corner to the centre of symmetry nearby. False, leaving it alone, when there is none. */
  refine(frame: CornerFrame, level: number, contrast: number, settings: SymmetrySettings): boolean {
    const { kernels, probe, floats } = this.aim(frame, level);
    const { maxRadiusPx, maxPairs, tolerancePx, evenLighting } = settings;
    if (!kernels.refineBySymmetry(probe, contrast, WINDOW_SQUARES, maxRadiusPx, maxPairs, tolerancePx, evenLighting))
      return false;
    frame.x = floats[FIELD.x];
    frame.y = floats[FIELD.y];
    this.asymmetry = floats[READING.asymmetry];
    this.edgeWidthPx = floats[READING.edgeWidthPx];
    this.stripiness = floats[READING.stripiness];
    return true;
  }

  private aim(frame: CornerFrame, level: number): HeldPyramid {
    if (held?.pyramid !== this.pyramid) held = new HeldPyramid((memory ??= new KernelMemory()), this.pyramid);
    return held.aim(frame, level);
  }
}
