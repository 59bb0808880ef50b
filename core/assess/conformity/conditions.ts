// What must hold besides the limits, for a unit to pass.
import { formatSize, type ImageSize } from '../../base/image/image.ts';
import { modelNamed } from '../../camera/models/registry.ts';
import type { Alignment } from '../../estimate/alignment/result.ts';
import type { Doubt } from '../../estimate/intrinsics/result.ts';
import { WRONG_SIZE_ADVICE } from '../../targets/resolve-target.ts';
import type { JudgedCamera } from './measure-camera.ts';
import type { QuantityName } from './quantities.ts';
import type { Spec } from './spec.ts';

/** A spec that limits one of these has made that judgement its own. No limit excuses errors that may be wrong. */
const OVERRULED_BY: Record<Doubt['kind'], readonly QuantityName[]> = {
  model: [],
  views: [],
  assumptions: ['focalPx', 'focalMm'],
  residuals: ['rms'],
  precision: ['focalPx', 'focalMm'],
  coverage: ['coverage'],
  uncertainty: ['uncertaintyPx'],
  baseline: ['baselineMm'],
};

/** Version 0.1.0 stated the errors of noise alone, which were several times too small on real benches. */
export const MADE_BY_FIRST_RELEASE =
  'An older version made this result, and its errors may be too small. Run it again from its views.';

export type JudgedFit = Pick<JudgedCamera, 'trust' | 'doubts' | 'warnings'>;

/** Part of another board can fit well, but its squares may be of another size. */
function ofWrongBoard(warnings: readonly string[]): string[] {
  return warnings.filter((warning) => warning.endsWith(WRONG_SIZE_ADVICE));
}

export function doubtsOfFit(fit: JudgedFit, cameras: readonly JudgedCamera[], { limits }: Spec): string[] {
  const { trust, doubts, warnings = [] } = fit;
  if (!trust) return ['Nothing records how far this camera can be trusted. Calibrate from the views themselves.'];
  if (trust === 'undetermined')
    return warnings.length > 0 ? warnings : ['The views did not determine the camera. Add views.'];
  if (!doubts && !cameras.some(({ widenedBy }) => widenedBy)) return [MADE_BY_FIRST_RELEASE];
  // A result that does not say of what kind its warnings are has none overruled.
  const standing = doubts
    ?.filter(({ kind }) => !OVERRULED_BY[kind].some((name) => limits[name]))
    .map(({ message }) => message);
  const unsorted =
    trust === 'good' ? [] : warnings.length > 0 ? warnings : ['The calibration has warnings. Calibrate again.'];
  return [...ofWrongBoard(warnings), ...(doubts?.length && standing ? standing : unsorted)];
}

export function doubtsOfCheck({ mirrorPose, centringJudged, warnings }: Alignment): string[] {
  if (centringJudged === undefined) return [MADE_BY_FIRST_RELEASE];
  return [...ofWrongBoard(warnings), ...(mirrorPose && !mirrorPose.fits ? [mirrorPose.instruction] : [])];
}

/** Limits in pixels mean nothing at another resolution. */
export function wrongSize({ imageSize: wanted }: Spec, size: ImageSize | undefined): string | null {
  if (!wanted || !size || formatSize(wanted) === formatSize(size)) return null;
  return (
    `The pictures are ${formatSize(size)}, and the spec is for ${formatSize(wanted)}. ` +
    'Capture at that size, or choose another spec.'
  );
}

export function wrongModels({ model: wanted = 'auto' }: Spec, cameras: readonly JudgedCamera[]): string[] {
  const other = cameras.find(({ model, held }) => model !== wanted && !held);
  if (wanted === 'auto' || !other) return [];
  const [used, asked] = [other.model, wanted].map((name) => modelNamed(name).label);
  return [`The model is ${used}, and the spec asks for ${asked}. Calibrate again with the spec’s model.`];
}
