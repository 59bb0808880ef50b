// A rig is a session whose cameras are sessions too, so each has its own views and can be opened by itself.
import { InputError } from '../../core/base/errors.ts';
import { MAX_CAMERAS } from '../../core/estimate/rig/result.ts';
import { onCommonBoard } from '../../core/workflows/common-board.ts';
import type { SessionRecord } from '../store/sessions.ts';
import type { Settings } from '../store/settings.ts';
import type { SessionInputs } from './inputs.ts';
import type { Lab } from './lab.ts';

export interface CameraSession extends SessionRecord {
  inputs: SessionInputs;
}

const targetOf = ({ board, squareMm, squareHeightMm }: Settings): Partial<Settings> => ({
  board,
  squareMm,
  squareHeightMm,
});

export function addCamera(lab: Lab, rigId: number, name?: string): number {
  const { settings, simulated, rigId: parentId } = lab.sessions.get(rigId);
  if (parentId !== null || lab.views.list(rigId).length > 0) throw new InputError('This session is not a rig.');
  const taken = lab.sessions.camerasOf(rigId).map((camera) => camera.settings.name);
  if (taken.length >= MAX_CAMERAS) throw new InputError(`A rig has at most ${MAX_CAMERAS} cameras.`);
  let number = taken.length;
  while (taken.includes(`cam${number}`)) number++;
  return lab.sessions.create({ name: name ?? `cam${number}`, ...targetOf(settings) }, simulated, rigId);
}

export function createRig(lab: Lab, settings: Partial<Settings>, names: readonly string[], simulated = false): number {
  return lab.atomically(() => {
    const rigId = lab.sessions.create(settings, simulated);
    for (const name of names) addCamera(lab, rigId, name);
    return rigId;
  });
}

/** A change of target in any of a rig's cameras holds for all, unless each has a board of its own. */
export function updateSettings(lab: Lab, id: number, changes: Partial<Settings>): void {
  lab.atomically(() => {
    lab.sessions.update(id, changes);
    const { rigId, settings } = lab.sessions.get(id);
    if (!Object.keys(targetOf(settings)).some((key) => key in changes)) return;
    if (rigId !== null && lab.sessions.get(rigId).settings.separateBoards) return;
    const cameras = lab.sessions.camerasOf(rigId ?? id, { withRemoved: true });
    for (const each of [rigId ?? id, ...cameras.map((camera) => camera.id)])
      lab.sessions.update(each, targetOf(settings));
  });
}

export function rigCameras(lab: Lab, rigId: number): CameraSession[] {
  const cameras = lab.sessions.camerasOf(rigId).map((camera) => ({ ...camera, inputs: lab.inputs(camera.id) }));
  if (lab.sessions.get(rigId).settings.separateBoards) return cameras;
  return onCommonBoard(
    cameras,
    ({ inputs }) => inputs.target,
    (camera, board) => ({ ...camera, inputs: lab.inputs(camera.id, { board }) }),
  );
}
