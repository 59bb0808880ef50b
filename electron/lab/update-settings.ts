// A change of settings, and all that follows from it.
import { JOB_TITLES } from '../../core/assess/conformity/jobs.ts';
import { InputError } from '../../core/base/errors.ts';
import type { Settings } from '../store/settings.ts';
import type { Lab } from './lab.ts';
import { targetOf } from './rigs.ts';
import { cameraSettingsOf, settingsOfSpec } from './spec-settings.ts';

/** A spec brings its job and its settings. */
export function withSpecApplied(changes: Partial<Settings>): Partial<Settings> {
  return changes.spec ? { ...changes, ...settingsOfSpec(changes.spec) } : changes;
}

/** A change of target in any of a rig's cameras holds for all, unless each has a board of its own. */
function shareTarget(lab: Lab, id: number, changes: Partial<Settings>): void {
  const { rigId, settings } = lab.sessions.get(id);
  if (!Object.keys(targetOf(settings)).some((key) => key in changes)) return;
  if (rigId !== null && lab.sessions.get(rigId).settings.separateBoards) return;
  const cameras = lab.sessions.camerasOf(rigId ?? id, { withRemoved: true });
  for (const each of [rigId ?? id, ...cameras.map((camera) => camera.id)])
    lab.sessions.update(each, targetOf(settings));
}

export function updateSettings(lab: Lab, id: number, given: Partial<Settings>): void {
  const changes = withSpecApplied(given);
  const [{ job, spec }, cameras] = [changes, lab.sessions.camerasOf(id, { withRemoved: true })];
  if (job && (job === 'rig') !== cameras.length > 0)
    throw new InputError(
      `This session is ${cameras.length > 0 ? '' : 'not '}a rig, so its job cannot be “${JOB_TITLES[job]}”.`,
    );
  const outgrown = job && !spec && job !== lab.sessions.get(id).settings.spec?.job;
  lab.atomically(() => {
    lab.sessions.update(id, outgrown ? { ...changes, spec: null } : changes);
    if (spec) for (const camera of cameras) lab.sessions.update(camera.id, cameraSettingsOf(spec));
    shareTarget(lab, id, changes);
  });
}
