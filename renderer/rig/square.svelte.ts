// A rig's lengths are in squares until the side of one is known, so that is asked for before the first solve.
import { SvelteSet } from 'svelte/reactivity';
import type { OpenSession } from '../session/open-session.svelte.ts';
import type { Guidance } from '../session/solving.svelte.ts';

/** The rigs whose user has chosen to go on without. */
export const withoutSquare = new SvelteSet<number>();

export const ASK_FOR_SQUARE: Guidance = {
  sentence: 'Measure a square of the board, and enter its side.',
  detail: 'Without it the baseline is in squares, and cannot be held to a limit. For a tag, give its black edge.',
};

/** A points file has its own lengths. */
export function needsSquare({ id, cameras, shown, settings }: OpenSession): boolean {
  const lacksIt = cameras.some((camera) => camera.state.board && !camera.settings.squareMm);
  return lacksIt && !settings.squareMm && !shown.rig && !withoutSquare.has(id);
}
