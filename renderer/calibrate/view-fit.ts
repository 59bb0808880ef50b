import { rootMeanSquare } from '../../core/base/math/statistics.ts';
import type { Calibration } from '../../core/estimate/intrinsics/result.ts';
import { isBoardOf } from '../../core/targets/several-boards.ts';
import type { ViewState } from '../../electron/results/state.ts';
import { formatPx } from '../lib/format.ts';
import type { StepStatus } from '../session/steps.ts';

export function describeFit(result: Pick<Calibration, 'views'> | undefined, { name }: ViewState): StepStatus {
  const boards = result?.views.filter((each) => isBoardOf(each.name, name)) ?? [];
  if (boards.length === 0) return { tone: 'idle', text: 'Not used yet' };
  const errorsPx = boards.flatMap(({ used, rms }) => (used ? (rms ?? []) : []));
  return errorsPx.length > 0
    ? { tone: 'pass', text: formatPx(rootMeanSquare(errorsPx), 2) }
    : { tone: 'caution', text: 'Left out' };
}
