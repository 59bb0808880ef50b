// Decides from a calibration whether capture is done, and if not, which view to ask for.
import { lowest } from '../../base/math/statistics.ts';
import { twoDigits } from '../../base/text.ts';
import { uncertaintyLimitPx } from '../../estimate/field/trusted-part.ts';
import type { Benefit, Guidance, GuidedCalibration } from './guidance.ts';

export const DEFAULT_ACCURACY_PX = 0.3;
/** Uncertainty assumes that the model suits the lens. Only enough views, spread widely, can show that it does not. */
export const MIN_VIEWS = 8;
export const MIN_COVERAGE = 0.6;

export interface Plan {
  done: boolean;
  /** A finding that has outlasted enough views to finish on. More views will not clear it. */
  obstacle?: string;
  /** What the next view is for. */
  need: keyof Benefit;
  next: Guidance['suggestions'][number] | null;
}

/**
 * The uncertainty to reach. The default is what noise alone should come down to, so it widens with the errors, or a
 * webcam with a paper board would need hundreds of views. It never passes what is fit for use.
 */
export function goalPxOf(
  { imageSize, widenedBy = 1 }: Pick<GuidedCalibration, 'imageSize' | 'widenedBy'>,
  accuracyPx: number,
): number {
  return Math.min(
    uncertaintyLimitPx(imageSize),
    accuracyPx === DEFAULT_ACCURACY_PX ? Number(twoDigits(accuracyPx * widenedBy)) : accuracyPx,
  );
}

/** `skipped` are sectors that the operator cannot reach. */
export function planNext(calibration: GuidedCalibration, accuracyPx: number, skipped: readonly number[] = []): Plan {
  const { guidance, trust, viewsUsed } = calibration;
  if (!guidance) return { done: false, need: 'gain', next: null };
  const accurate = guidance.uncertaintyPx <= goalPxOf(calibration, accuracyPx) && trust !== 'undetermined';
  const need = accurate && (guidance.coverage < MIN_COVERAGE || trust === 'weak') ? 'coverageGain' : 'gain';
  const done = accurate && trust === 'good' && viewsUsed >= MIN_VIEWS && guidance.coverage >= MIN_COVERAGE;
  const open = guidance.suggestions.filter(({ sector }) => !skipped.includes(sector));
  const obstacle = viewsUsed >= 2 * MIN_VIEWS ? calibration.findings?.at(0)?.message : undefined;
  return { done, obstacle, need, next: done ? null : (lowest(open, (suggestion) => -suggestion[need]) ?? null) };
}
