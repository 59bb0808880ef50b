// A rig is a session whose cameras are sessions too, so each has its own views and can be opened by itself.
import { InputError } from '../../core/base/errors.ts';
import { MAX_CAMERAS } from '../../core/estimate/rig/result.ts';
import { onCommonBoard } from '../../core/workflows/common-board.ts';
import type { SessionRecord } from '../store/sessions.ts';
import type { Settings } from '../store/settings.ts';
import type { SessionInputs } from './inputs.ts';
import type { Lab } from './lab.ts';
import { cameraSettingsOf } from './spec-settings.ts';

export interface CameraSession extends SessionRecord {
  inputs: SessionInputs;
}

export const targetOf = ({ board, squareMm, squareHeightMm }: Settings): Partial<Settings> => ({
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
  const ofSpec = settings.spec && cameraSettingsOf(settings.spec);
  return lab.sessions.create({ name: name ?? `cam${number}`, ...ofSpec, ...targetOf(settings) }, simulated, rigId);
}

export function createRig(lab: Lab, settings: Partial<Settings>, names: readonly string[], simulated = false): number {
  return lab.atomically(() => {
    const rigId = lab.sessions.create(settings, simulated);
    for (const name of names) addCamera(lab, rigId, name);
    return rigId;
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
