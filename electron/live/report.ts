// What the lab tells the window about each live frame.
import type { Vec2 } from '../../core/base/geometry/vector.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import type { GaugeReading } from '../../core/estimate/alignment/gauge-reading.ts';
import type { SelfCalibration } from '../../core/estimate/selfcal/result.ts';
import type { SweepGuidance } from '../../core/estimate/selfcal/sweep-guidance.ts';
import type { RailReading } from '../../core/estimate/structure/rail.ts';
import type { CameraReadings } from '../capture/frames/source.ts';

/** What the frames are wanted for. Only `capture`, `sweep` and `rig` take views. */
export const LIVE_PURPOSES = ['capture', 'adjust', 'watch', 'sweep', 'rail', 'rig'] as const;
export type LivePurpose = (typeof LIVE_PURPOSES)[number];

export interface Coaching {
  sentence: string;
  detail: string;
  /** Where to hold the board next. */
  outline: Vec2[];
  /** From 0 to 1, as a board that is worth taking stays still. */
  held: number;
  done: boolean;
}

export interface SweepReport extends SweepGuidance, Pick<SelfCalibration, 'axes' | 'focal' | 'parallax'> {
  /** u, v for each point that is being followed. */
  pixels: number[];
  /** How many frames are saved. */
  views: number;
  /** The turn that is wanted about each axis. */
  wantedDeg: number;
}

export interface RailReport {
  pixels: number[];
  /** The latest, and how many there have been. */
  reading: RailReading | null;
  readings: number;
  /** Why there can be none. */
  obstacle: string | null;
}

export interface FrameReport {
  status: 'running';
  label: string;
  width: number;
  height: number;
  /** Of the eight-bit pixels that follow the report; zero when the window sent the frame itself. */
  channels: number;
  /** Of those pixels. It is less than the frame's where the window shows the picture small. */
  previewSize?: ImageSize;
  /** Views saved since the source was started. */
  captures: number;
  readings: CameraReadings | null;
  /** Found in this very frame: u, v for each, and its column and row. */
  corners: { pixels: number[]; lattice: number[]; clipped: boolean };
  coaching: Coaching | null;
  gauge: GaugeReading | null;
  sweep: SweepReport | null;
  rail: RailReport | null;
}

/** After `lost`, asking for another frame tries to open the source again. */
export type LiveReport = FrameReport | { status: 'lost' | 'ended'; message: string };
