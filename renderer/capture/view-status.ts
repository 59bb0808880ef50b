import { counted } from '../../core/base/text.ts';
import type { Target } from '../../core/targets/registry.ts';
import { pointNoun } from '../../core/targets/target.ts';
import type { ViewState } from '../../electron/results/state.ts';
import type { StepStatus } from '../session/steps.ts';

export function describeView(
  { status, pixels, photoSize, otherBoards }: ViewState,
  target?: Target | null,
): StepStatus {
  if (status === 'waiting') return { tone: 'idle', text: 'Waiting' };
  if (status === 'skipped') return { tone: 'fail', text: 'Skipped' };
  if (status === 'no-board') return { tone: 'caution', text: 'No board' };
  if (otherBoards.length > 0) return { tone: 'pass', text: `${otherBoards.length + 1} boards` };
  return {
    tone: 'pass',
    text: counted(
      pixels.length / 2,
      photoSize && status !== 'marked' && status !== 'tracked' ? pointNoun(target) : 'point',
    ),
  };
}
