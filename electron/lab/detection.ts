import type { ViewRecord } from '../store/views.ts';
import { needsDetection } from './inputs.ts';
import type { Lab } from './lab.ts';

/**
 * Searches every photo that is waiting, those added meanwhile too. Cancelling or quitting loses only the photo in hand.
 */
export function startDetection(lab: Lab, sessionId: number): void {
  const waiting = (): ViewRecord[] => {
    const { board } = lab.sessions.get(sessionId).settings;
    return lab.views.list(sessionId).filter((view) => needsDetection(view, board));
  };
  if (lab.jobs.statuses(sessionId).detection?.state === 'running' || waiting().length === 0) return;
  lab.jobs.start(sessionId, 'detection', async ({ signal, onProgress }) => {
    let done = 0;
    for (let batch = waiting(); batch.length > 0; batch = waiting()) {
      const total = done + batch.length;
      await lab.pool.each(batch, async ({ id }) => {
        const { board } = lab.sessions.get(sessionId).settings;
        const { bytes } = lab.views.photo(id);
        const { imageSize, grid, error, misfit, pixelSizeUm, thumbnail } = await lab.pool.run(
          'detect',
          { bytes, board, withThumbnail: true },
          { signal },
        );
        lab.views.saveFinding(id, { imageSize, grid, error, misfit, pixelSizeUm, expected: board }, thumbnail);
        onProgress(++done / total);
      });
    }
  });
}
