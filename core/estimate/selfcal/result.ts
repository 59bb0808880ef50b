import type { Focal } from '../../camera/models/camera.ts';
import type { Calibration } from '../intrinsics/result.ts';
import type { Axes } from './axes.ts';
import type { ExifWitness } from './exif-witness.ts';
import type { Motion } from './motions.ts';
import type { Intrinsics } from './start.ts';

/** `partial` rests on the assumptions listed. `degenerate` has no camera. */
export type SelfCalibrationStatus = 'ok' | 'partial' | 'degenerate';

export const STATUS_LABELS: Record<SelfCalibrationStatus, string> = {
  ok: 'Self-calibrated',
  partial: 'Partly determined',
  degenerate: 'Not determined',
};

export interface SelfCalibration {
  status: SelfCalibrationStatus;
  /** The motion solved for. `translation` and `unknown` are those that no method can use. */
  motion: Motion | 'translation' | 'unknown';
  /** False when the camera turned on the spot, so that its views make a panorama. */
  moving: boolean;
  assumed: string[];
  /** The most important first. */
  advice: string[];
  axes: Axes | null;
  /** Of a sweep: the parallax in its typical pair, and whether that is more than the result allows for. */
  parallax: { deg: number; translating: boolean } | null;
  /** The paper's own solution, before distortion and the adjustment. */
  linear: Intrinsics | null;
  /** False when the adjustment started from a search for the focal length alone. An older result lacks this and `exif`. */
  startedFromLinear?: boolean;
  /** It has millimetres when EXIF gives the size of a pixel. */
  focal: (Focal & { mm?: number; standardErrorMm?: number }) | null;
  exif?: ExifWitness | null;
  /** For each view, its focal length over that of `calibration`; null unless zooming. */
  zooms: number[] | null;
  /** Each view's `cameraFromTarget` is its pose in the scene. */
  calibration: Calibration | null;
}
