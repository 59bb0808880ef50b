// The settings that a spec settles. Whatever it is silent on stays as the user has it.
import { alignmentOptionsOf, type Spec } from '../../core/assess/conformity/spec.ts';
import type { Settings } from '../store/settings.ts';

/** Those that each camera of a rig gets too. */
export function cameraSettingsOf(spec: Spec): Partial<Settings> {
  const { target, squareMm, squareHeightMm = null, pixelSizeUm, imageSize, model } = spec;
  return {
    ...(target && { board: target }),
    ...(squareMm && { squareMm, squareHeightMm }),
    ...(pixelSizeUm && { pixelSizeUm }),
    ...(imageSize && { imageSize }),
    ...(model && { model }),
  };
}

export function settingsOfSpec(spec: Spec): Partial<Settings> {
  return { spec, job: spec.job, ...cameraSettingsOf(spec), ...alignmentOptionsOf(spec, spec.imageSize) };
}
