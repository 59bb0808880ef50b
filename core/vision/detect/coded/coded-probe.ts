import type { Vec2 } from '../../../base/geometry/vector.ts';
import type { GrayImage } from '../../../base/image/image.ts';
import { CornerFrame } from '../corners/corner-frame.ts';
import { CornerMeter, WINDOW_SQUARES, type SymmetrySettings } from '../corners/corner-meter.ts';
import { CornerProbe, type CornerQuality } from '../corners/corner-probe.ts';
import { followEdge } from './follow-edge.ts';
import { brightnessAt, levelFor } from '../corners/sample.ts';

/** What lies round a corner of a coded target, in squares. */
export interface CornerRoom {
  /** How far each edge is flanked by plain colour. */
  width: number;
  /** How far along the edges that holds. */
  length: number;
  /** Out to here the pattern looks the same after a half turn. */
  symmetricRadius: number;
}

const COARSE: SymmetrySettings = { maxRadiusPx: 6, maxPairs: 48, tolerancePx: 0.05, evenLighting: 4 };
const MIN_CONTRAST = 1000;
const MAX_ASYMMETRY = 0.25;
/** Of the corner's contrast. */
const MIN_EDGE_FRACTION = 0.2;

/** Finds corners between markers: it looks only at the plain strips along their edges. */
export class CodedProbe {
  /** After `settle`: light minus dark. */
  contrast = NaN;
  private readonly pyramid: readonly GrayImage[];
  private readonly room: CornerRoom;
  private readonly meter: CornerMeter;
  private readonly polisher: CornerProbe;
  private readonly window = new CornerFrame();

  constructor(pyramid: readonly GrayImage[], room: CornerRoom) {
    this.pyramid = pyramid;
    this.room = room;
    this.meter = new CornerMeter(pyramid);
    this.polisher = new CornerProbe(pyramid);
  }

  /** The corner that lies about (s, t) squares from the frame's, along one axis. `polarity` is that of the frame's. */
  follow({ x, y, ux, uy, vx, vy }: CornerFrame, polarity: number, s: number, t: number): Vec2 | null {
    const reach = 0.55 * this.room.width * polarity * Math.sign(s + t);
    return followEdge(this.pyramid, {
      corner: [x, y],
      along: [s * ux + t * vx, s * uy + t * vy],
      toLight: t === 0 ? [reach * vx, reach * vy] : [reach * ux, reach * uy],
    });
  }

  /** Moves the frame onto the corner that is close by. `polarity` is positive when the square toward +u and +v is light. */
  settle(frame: CornerFrame, polarity: number): boolean {
    const level = levelFor(this.pyramid, this.room.width * frame.pitchPx, 4);
    const window = this.windowAt(frame);
    const contrast = polarity * this.twistAt(frame, level);
    if (!(contrast > MIN_CONTRAST)) return false;
    if (!this.meter.refine(window, level, contrast, COARSE)) return false;
    [frame.x, frame.y] = [window.x, window.y];
    this.contrast = polarity * this.twistAt(frame, level);
    return this.meter.asymmetry * contrast < MAX_ASYMMETRY * this.contrast;
  }

  /**
   * Whether all four edges leave the corner as the board's do. Something in front of the board can form a saddle with a
   * square, but not those. An edge that runs out of the picture is given the benefit of the doubt.
   */
  showsEdges(frame: CornerFrame, polarity: number, contrast: number): boolean {
    const level = levelFor(this.pyramid, this.room.width * frame.pitchPx, 4);
    const [along, beside] = [this.room.length, 0.55 * this.room.width];
    const at = (s: number, t: number): number => Math.sign(s * t) * this.brightness(frame, level, s, t);
    return [along, -along]
      .flatMap((far) => [at(far, beside) + at(far, -beside), at(beside, far) + at(-beside, far)])
      .every((step) => !(polarity * step < MIN_EDGE_FRACTION * contrast));
  }

  polish(frame: CornerFrame, contrast: number): CornerQuality | null {
    const window = this.windowAt(frame);
    const quality = this.polisher.polish(window, contrast);
    [frame.x, frame.y] = [window.x, window.y];
    return quality;
  }

  /** The frame of a plain checkerboard with squares so small that the refiner's window stays clear of the bits. */
  private windowAt(frame: CornerFrame): CornerFrame {
    return this.window.setScaled(frame, this.room.symmetricRadius / WINDOW_SQUARES);
  }

  private twistAt(frame: CornerFrame, level: number): number {
    const reach = 0.55 * this.room.width;
    const at = (s: number, t: number): number => this.brightness(frame, level, s, t);
    return (at(reach, reach) + at(-reach, -reach) - at(reach, -reach) - at(-reach, reach)) / 2;
  }

  private brightness(frame: CornerFrame, level: number, s: number, t: number): number {
    return brightnessAt(this.pyramid[level], level, frame.x + frame.offsetX(s, t), frame.y + frame.offsetY(s, t));
  }
}
