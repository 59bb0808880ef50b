// Makes a rig of a session whose photos each hold several cameras.
import { InputError } from '../../core/base/errors.ts';
import { pngNames } from '../../core/base/file-names.ts';
import { MAX_CAMERAS, MIN_CAMERAS } from '../../core/estimate/rig/result.ts';
import { partNames, type FrameSplit } from '../../core/vision/frame-split/split.ts';
import { partFileName } from '../images/frame-parts.ts';
import { startDetection } from './detection.ts';
import type { Lab } from './lab.ts';
import { createRig } from './rigs.ts';

/** Returns each photo that could not be split, with the cause. A view that is not in use is removed in the rig. */
async function addParts(
  lab: Lab,
  sessionId: number,
  cameraIds: readonly number[],
  split: FrameSplit,
): Promise<string[]> {
  const photos = lab.views.rows(sessionId).filter(({ hasPhoto }) => hasPhoto);
  const lastEarlierId = lab.sessions.get(sessionId).settings.adjustments.at(-1)?.lastViewId ?? -1;
  const names = pngNames(photos.map(({ name }) => name));
  const faults = await lab.pool.each([...photos.entries()], async ([i, { id, name, removed }]) => {
    try {
      const { parts } = await lab.pool.run('splitFrame', { bytes: lab.views.photo(id).bytes, split });
      parts.forEach((part, camera) => {
        const viewId = lab.views.addPhoto(cameraIds[camera], partFileName(names[i], part), part.bytes);
        if (viewId !== null && (removed || id <= lastEarlierId)) lab.views.setRemoved(cameraIds[camera], viewId, true);
      });
      return [];
    } catch (thrown) {
      if (thrown instanceof InputError) return [`${name}: ${thrown.message}`];
      throw thrown;
    }
  });
  const unread = faults.flat();
  if (unread.length === photos.length) throw new InputError(unread.at(0) ?? 'This session has no photos to split.');
  return unread;
}

/** The session stays as it is. The rig is in no list until it is whole, so that quitting leaves no half of one. */
export async function splitIntoRig(
  lab: Lab,
  sessionId: number,
  split: FrameSplit,
): Promise<{ id: number; unread: string[] }> {
  const names = partNames(split);
  if (names.length < MIN_CAMERAS || names.length > MAX_CAMERAS)
    throw new InputError(`A rig has from ${MIN_CAMERAS} to ${MAX_CAMERAS} cameras.`);
  await lab.jobs.settled(sessionId, ['import', 'detection']);
  const { settings, simulated } = lab.sessions.get(sessionId);
  const { camera, serial, operator, labName, board, squareMm, squareHeightMm, plain, model, fix } = settings;
  const name = `${settings.name.slice(0, 190)}, rig`;
  const { pixelSizeUm } = lab.inputs(sessionId);
  const id = lab.atomically(() => {
    const rigId = createRig(
      lab,
      { name, camera, serial, operator, labName, board, squareMm, squareHeightMm, plain },
      names,
      simulated,
    );
    for (const each of lab.sessions.camerasOf(rigId)) lab.sessions.update(each.id, { model, fix, pixelSizeUm });
    lab.sessions.setUnfinished(rigId);
    return rigId;
  });
  const cameraIds = lab.sessions.camerasOf(id).map((each) => each.id);
  try {
    const unread = await addParts(lab, sessionId, cameraIds, split);
    lab.sessions.setRemoved(id, false);
    for (const cameraId of cameraIds) startDetection(lab, cameraId);
    lab.changed(id);
    return { id, unread };
  } catch (thrown) {
    lab.sessions.erase(id);
    throw thrown;
  }
}
