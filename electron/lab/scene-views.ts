// Hands a session's views to the workflows that use no target.
import { InputError } from '../../core/base/errors.ts';
import type { Features } from '../../core/vision/features/describe.ts';
import { runOf } from '../../core/vision/features/keyframes.ts';
import { correspondencesOf, type Correspondences } from '../../core/workflows/correspondences.ts';
import { matchPhotos } from '../../core/workflows/match-photos.ts';
import { runnerOn } from '../workers/runner.ts';
import type { SessionInputs, SessionView } from './inputs.ts';
import type { JobContext } from './job-list.ts';
import type { Lab } from './lab.ts';

/** Of the progress of a job that matches photos and then solves. */
export const MATCHING_FRACTION = 0.7;

/**
 * A tracks file's views if there are any; else the photos with no board, since a board usually moves while the camera
 * does not; else every photo.
 */
export function sceneViews({ views }: Pick<SessionInputs, 'views'>): SessionView[] {
  const present = views.filter(({ status }) => !['removed', 'earlier', 'skipped', 'waiting'].includes(status));
  const choices = [
    present.filter(({ tracked, photoSize }) => tracked && !photoSize),
    present.filter(({ grid, photoSize }) => photoSize && !grid),
    present.filter(({ photoSize }) => photoSize),
  ];
  return choices.find(({ length }) => length > 1) ?? [];
}

/** Points that were followed through one unbroken run serve as they are. Anything else is matched from the photos. */
export async function sessionCorrespondences(
  lab: Lab,
  inputs: SessionInputs,
  { signal, onProgress }: JobContext,
  { matchesOnly = false } = {},
): Promise<Correspondences> {
  const views = sceneViews(inputs);
  if (views.length === 0)
    throw new InputError('There are fewer than two views of a scene. Go live, or add photos that overlap.');
  const tracked = views.flatMap((view) => view.tracked ?? []);
  if (tracked.length === views.length && (!views[0].photoSize || new Set(tracked.map(runOf)).size === 1)) {
    if (!inputs.imageSize) throw new InputError('A tracks file does not hold the image size. Enter it in Set up.');
    return { ...correspondencesOf(tracked, inputs.imageSize), warnings: inputs.warnings };
  }
  const runner = runnerOn(lab.pool, ({ id }: SessionView) => lab.views.photo(id).bytes, signal);
  const describe = async (view: SessionView): Promise<Features> => {
    const known = lab.features.get(view.id);
    const features = known ?? (await runner.describe(view));
    if (!known) lab.features.save(view.id, features);
    return features;
  };
  const matched = await matchPhotos(views, { onProgress, matchesOnly }, { ...runner, describe });
  // The session has set aside the photos that cannot be used, so only it can tell of them.
  return { ...matched, warnings: [...new Set([...inputs.warnings, ...matched.warnings])] };
}
