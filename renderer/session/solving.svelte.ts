// What the Align and Calibrate steps have in common: they solve from the views, and the result can go stale.
import type { ResultKind } from '../../electron/store/results.ts';
import { splitSentences } from '../lib/format.ts';
import type { OpenSession } from './open-session.svelte.ts';

export interface Guidance {
  sentence: string;
  detail?: string;
}

/** Starts the first solve as soon as there is something to solve, so that opening the step shows a result. */
export function solveWhenReady(session: () => OpenSession, kind: ResultKind): void {
  let started = false;
  $effect(() => {
    const open = session();
    if (
      started ||
      open[kind] ||
      open.state.jobs[kind] ||
      open.state.usableViews === 0 ||
      open.activity('import', 'detection')
    )
      return;
    started = true;
    void open.start(kind);
  });
}

/** What to say when there is no current result to speak of. `verb` is the step's action, such as "Calibrate". */
export function obstacle(session: OpenSession, kind: ResultKind, verb: string): Guidance | null {
  const failure = session.failure(kind);
  if (failure) {
    const [sentence, detail] = splitSentences(failure);
    return { sentence, detail };
  }
  if (session.views.length === 0 && session.settings.adjustments.length > 0) {
    return {
      sentence: 'Capture new views of the board.',
      detail: 'The optics have been adjusted since the last ones.',
    };
  }
  if (session[kind]?.stale)
    return {
      sentence: `${verb} again.`,
      detail: 'This result is stale: the views or the settings have changed since it was made.',
    };
  if (session[kind]) return null;
  if (session.state.usableViews === 0) return { sentence: 'Capture some views of the board first.' };
  return { sentence: `${verb} when you are ready.` };
}
