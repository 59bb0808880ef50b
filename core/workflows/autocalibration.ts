import type { SelfCalibration } from '../estimate/selfcal/result.ts';
import { selfCalibrate, type SelfCalibrationOptions } from '../estimate/selfcal/self-calibrate.ts';
import type { Correspondences } from './correspondences.ts';

export interface Autocalibration extends SelfCalibration {
  /** About the input. Those about the camera are in `advice`. */
  warnings: string[];
}

/** Calibrates with no target, from how a scene moves in the picture. */
export function autocalibrate(
  { tracks, picture, statedLenses, warnings = [] }: Correspondences,
  options: SelfCalibrationOptions = {},
): Autocalibration {
  return { ...selfCalibrate(tracks, { picture, statedLenses, ...options }), warnings };
}
