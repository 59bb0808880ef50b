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

/** What a session's user asked for, or null. A session of version 0.1.0 does not say whether its value was typed. */
export function wantedPxOf({
  accuracyPx,
  accuracyTyped,
}: {
  accuracyPx: number;
  accuracyTyped: boolean;
}): number | null {
  return accuracyTyped || accuracyPx !== DEFAULT_ACCURACY_PX ? accuracyPx : null;
}

/**
 * The uncertainty to reach. The default is what noise alone should come down to, so it widens with the errors, or a
 * webcam with a paper board would need hundreds of views. It never passes what is fit for use.
 */
export function goalPxOf(
  calibration: Pick<GuidedCalibration, 'imageSize' | 'widenedBy'> | undefined,
  wantedPx: number | null,
): number {
  const goalPx = wantedPx ?? Number(twoDigits(DEFAULT_ACCURACY_PX * (calibration?.widenedBy ?? 1)));
  return calibration ? Math.min(uncertaintyLimitPx(calibration.imageSize), goalPx) : goalPx;
}

/** `skipped` are sectors that the operator cannot reach. */
export function planNext(
  calibration: GuidedCalibration,
  wantedPx: number | null,
  skipped: readonly number[] = [],
): Plan {
  const { guidance, trust, viewsUsed } = calibration;
  if (!guidance) return { done: false, need: 'gain', next: null };
  const accurate = guidance.uncertaintyPx <= goalPxOf(calibration, wantedPx) && trust !== 'undetermined';
  const need = accurate && (guidance.coverage < MIN_COVERAGE || trust === 'weak') ? 'coverageGain' : 'gain';
  const done = accurate && trust === 'good' && viewsUsed >= MIN_VIEWS && guidance.coverage >= MIN_COVERAGE;
  const open = guidance.suggestions.filter(({ sector }) => !skipped.includes(sector));
  const obstacle = viewsUsed >= 2 * MIN_VIEWS ? calibration.findings?.at(0)?.message : undefined;
  return { done, obstacle, need, next: done ? null : (lowest(open, (suggestion) => -suggestion[need]) ?? null) };
}
