// What the steps that solve have in common: they start from the views, and the result can go stale.
import type { ResultName } from '../../electron/results/kinds/registry.ts';
import { cutShort } from '../import/cut-short.ts';
import { splitSentences } from '../lib/format.ts';
import type { OpenSession } from './open-session.svelte.ts';
import { withWrongBoard, wrongBoard } from './wrong-board.ts';

export interface Guidance {
  sentence: string;
  detail?: string;
  /** The sentence tells of a failure. */
  failed?: boolean;
}

const showsScene = (kind: ResultName): boolean => kind === 'selfcal' || kind === 'reconstruction';

export function hasViews({ state, cameras }: OpenSession, kind: ResultName): boolean {
  if (kind === 'rig') return cameras.every((camera) => camera.state.usableViews > 0);
  return (showsScene(kind) ? state.sceneViewIds.length : state.usableViews) > 0;
}

/** Starts the first solve as soon as there is something to solve, so that opening the step shows a result. */
export function solveWhenReady(session: () => OpenSession, kind: ResultName, wanted = (): boolean => true): void {
  let started = false;
  $effect(() => {
    const open = session();
    if (
      started ||
      open.shown[kind] ||
      open.state.jobs[kind] ||
      !hasViews(open, kind) ||
      !wanted() ||
      (!showsScene(kind) && withWrongBoard(open)) ||
      open.missingFiles.length > 0 ||
      open.activity('import', 'detection')
    )
      return;
    started = true;
    void open.start(kind);
  });
}

/** What to say when there is no current result to speak of. `verb` is the step's action, such as "Calibrate". */
export function obstacle(session: OpenSession, kind: ResultName, verb: string): Guidance | null {
  const wrong = showsScene(kind) ? null : wrongBoard(session);
  if (wrong) return wrong;
  const failure =
    session.failure(kind) ?? (showsScene(kind) && !hasViews(session, kind) ? session.failure('import') : null);
  if (failure) {
    const [sentence, detail] = splitSentences(failure);
    return { sentence, detail, failed: true };
  }
  const unfinished = session.shown[kind]
    ? null
    : cutShort(
        session.missingFiles,
        `Resume it in ${session.job === 'field' ? 'Sweep' : session.job === 'mirror' ? 'Views' : 'Capture'}, or go on without.`,
      );
  if (unfinished) return unfinished;
  if (!showsScene(kind) && session.views.length === 0 && session.settings.adjustments.length > 0) {
    return {
      sentence: 'Capture new views of the board.',
      detail: 'The optics have been adjusted since the last ones.',
    };
  }
  if (session.shown[kind]?.stale)
    return {
      sentence: `${verb} again.`,
      detail: 'This result is stale: the views or the settings have changed since it was made.',
    };
  if (session.shown[kind]) return null;
  if (!hasViews(session, kind))
    return {
      sentence: showsScene(kind)
        ? 'Add overlapping views of a scene with detail.'
        : `Capture some views of the board${kind === 'rig' ? ' with every camera' : ''} first.`,
    };
  return { sentence: `${verb} when you are ready.` };
}
