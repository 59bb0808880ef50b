import { InputError } from '../base/errors.ts';
import { entriesOf, type Observations } from './observations.ts';

/** By name, as a finding lists them. */
export interface ViewSelection {
  leaveOut?: readonly string[];
  /** To calibrate one group by itself. */
  only?: readonly string[];
}

const ON_REQUEST = 'It was left out on request.';

/** Throws when a name is that of no view of any of the cameras. */
export function checkSelection(cameras: readonly Observations[], { leaveOut = [], only = [] }: ViewSelection): void {
  const names = new Set(cameras.flatMap(entriesOf).map(({ name }) => name));
  const unknown = [...leaveOut, ...only].find((name) => !names.has(name));
  if (unknown !== undefined) throw new InputError(`No view is named "${unknown}". The first is "${[...names][0]}".`);
}

/** The views that are left out stay listed, with that as their reason. */
export function withSelection<Camera extends Observations>(
  camera: Camera,
  { leaveOut = [], only }: ViewSelection,
): Camera {
  const kept = ({ name }: { name: string }): boolean => !leaveOut.includes(name) && (only?.includes(name) ?? true);
  const entries = entriesOf(camera).map((entry) => (kept(entry) ? entry : { ...entry, reason: ON_REQUEST }));
  return { ...camera, views: camera.views.filter(kept), entries };
}
