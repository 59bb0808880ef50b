import { formatSize } from '../../core/base/image/image.ts';
import { cornerCounts, misfitAdvice, pointNoun } from '../../core/targets/target.ts';
import type { OpenSession } from './open-session.svelte.ts';

/** The camera, of a rig, whose photos do not show the board that was stated. */
export function withWrongBoard(session: OpenSession): OpenSession | undefined {
  return [session, ...session.cameras].find(({ state: { shownInstead, target, usableViews }, views }) => {
    const misfits = target && usableViews === 0 && views.some(({ reason }) => reason === misfitAdvice(target));
    return shownInstead ?? misfits;
  });
}

/** It comes before any other advice, since nothing else will help. */
export function wrongBoard(session: OpenSession): { sentence: string; detail: string; failed: true } | null {
  const { shownInstead, board, target } = withWrongBoard(session)?.state ?? {};
  if (!target) return null;
  const remedy = session.settings.spec?.target
    ? 'Use the spec’s board, or another spec.'
    : `The size counts ${pointNoun(target) === 'corner' ? 'inner corners, where four squares meet' : `${pointNoun(target)}s`}.`;
  if (!shownInstead || !board)
    return {
      sentence: 'These photos show another board than the one in Set up.',
      detail: misfitAdvice(target),
      failed: true,
    };
  const sentence = `The board’s size is wrong: the photos show ${formatSize(cornerCounts(shownInstead))}, not ${formatSize(board)}.`;
  return { sentence, detail: remedy, failed: true };
}
