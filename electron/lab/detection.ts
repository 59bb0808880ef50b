import type { Target } from '../../core/targets/registry.ts';
import { searchesAlike } from '../../core/targets/target.ts';
import type { TargetSurvey } from '../../core/vision/detect/recognize.ts';
import { recognizeTarget } from '../../core/workflows/recognize-target.ts';
import type { ViewRecord } from '../store/views.ts';
import { isSearched, needsDetection } from './inputs.ts';
import type { Lab } from './lab.ts';

/** The target is recognised afresh as photos arrive, partly from the same ones. By the view's id. */
const surveysByView = new WeakMap<Lab, Map<number, TargetSurvey | null>>();

/** The first 1, 3, 9, 27 and so on. Each new photo would otherwise shift the sample, and have others surveyed. */
function earliestOf(photos: ViewRecord[]): ViewRecord[] {
  let count = 1;
  while (3 * count <= photos.length) count *= 3;
  return photos.slice(0, count);
}

function recognizeIn(
  lab: Lab,
  photos: ViewRecord[],
  stated: Target | null,
  signal: AbortSignal,
): Promise<Target | null> {
  const known = surveysByView.get(lab) ?? new Map<number, TargetSurvey | null>();
  surveysByView.set(lab, known);
  const surveyOf = async (index: number): Promise<TargetSurvey | null> => {
    const { id } = photos[index];
    if (!known.has(id))
      known.set(id, await lab.pool.run('surveyTargets', { bytes: lab.views.photo(id).bytes }, { signal }));
    return known.get(id) ?? null;
  };
  return recognizeTarget(photos.length, stated, (indices) => lab.pool.each(indices, surveyOf));
}

/**
 * Searches every photo that is waiting, those added meanwhile too. Cancelling or quitting loses only the photo in hand.
 * When new photos change what the target is taken to be, the earlier ones are searched again.
 */
export function startDetection(lab: Lab, sessionId: number): void {
  const statedNow = (): Target | null => lab.sessions.get(sessionId).settings.board;
  const isWaiting = (): boolean => {
    const stated = statedNow();
    return lab.views.list(sessionId).some((view) => needsDetection(view, stated));
  };
  if (lab.jobs.statuses(sessionId).detection?.state === 'running' || !isWaiting()) return;
  lab.jobs.start(sessionId, 'detection', async ({ signal, onProgress }) => {
    let done = 0;
    while (isWaiting()) {
      const [stated, photos] = [statedNow(), lab.views.list(sessionId).filter(isSearched)];
      const telling = lab.awaitsFiles(sessionId) ? earliestOf(photos) : photos;
      const expected = await recognizeIn(lab, telling, stated, signal);
      const batch = photos.filter(
        (view) => needsDetection(view, stated) || !searchesAlike(view.finding?.expected ?? null, expected),
      );
      const total = done + batch.length;
      await lab.pool.each(batch, async ({ id }) => {
        if (JSON.stringify(stated) !== JSON.stringify(statedNow())) return;
        const { bytes } = lab.views.photo(id);
        const { thumbnail, ...found } = await lab.pool.run(
          'detect',
          { bytes, board: expected, withThumbnail: true },
          { signal },
        );
        lab.views.saveFinding(id, { ...found, ms: undefined, expected, stated }, thumbnail);
        onProgress(++done / total);
      });
    }
  });
}
