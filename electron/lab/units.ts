// A unit is one lens, mirror, rig or camera that goes through a job. It has a session of its own.
import { UNTITLED, type Job } from '../../core/assess/conformity/jobs.ts';
import type { Spec } from '../../core/assess/conformity/spec.ts';
import { InputError } from '../../core/base/errors.ts';
import type { SessionRecord } from '../store/sessions.ts';
import type { Settings } from '../store/settings.ts';
import type { Lab } from './lab.ts';
import { createRig } from './rigs.ts';
import { cameraSettingsOf, settingsOfSpec } from './spec-settings.ts';

export interface UnitRequest {
  job: Job;
  /** By default, the job's standard one. */
  spec?: Spec | null;
  name?: string;
  serial?: string;
  /** The names of a rig's cameras. */
  cameras?: readonly string[];
}

const USUAL_CAMERAS = ['cam0', 'cam1'];

/**
 * What is true of a kind of unit, or of the bench. What was measured or marked on one unit is left out: its rim, its bare
 * lens, a held camera. Those would be wrong for the next, and nothing would show it.
 */
const OF_THE_KIND = [
  'camera',
  'operator',
  'labName',
  'board',
  'squareMm',
  'squareHeightMm',
  'pixelSizeUm',
  'imageSize',
  'mirror',
  'mirrorTolerance',
  'mount',
  'epsilon',
  'tolerancePx',
  'model',
  'fix',
  'plain',
  'oneCamera',
  'separateBoards',
  'pairing',
  'accuracyPx',
  'accuracyTyped',
  'viewpoint',
  'shade',
  'motion',
  'exif',
] as const satisfies (keyof Settings)[];

/** The next unit may be a real one, so it does not take the name of a simulated camera. */
function ofTheKind({ settings, simulated }: SessionRecord): Partial<Settings> {
  return { ...Object.fromEntries(OF_THE_KIND.map((key) => [key, settings[key]])), ...(simulated && { camera: '' }) };
}

function create(
  lab: Lab,
  { job, spec, name, serial = '', cameras }: UnitRequest,
  inherited: Partial<Settings>,
): number {
  if (spec && spec.job !== job) throw new InputError(`“${spec.name}” is a ${spec.job} spec, and this is a ${job} job.`);
  const settings = {
    ...inherited,
    job,
    name: name || serial || UNTITLED[job],
    serial,
    ...(spec && settingsOfSpec(spec)),
  };
  const id = job === 'rig' ? createRig(lab, settings, cameras ?? USUAL_CAMERAS) : lab.sessions.create(settings);
  lab.changed(id);
  return id;
}

/** The lab's name is that which was last typed on this computer. */
export function createUnit(lab: Lab, request: UnitRequest): number {
  return create(lab, request, { labName: lab.sessions.lastLabName() });
}

/** Another unit like that of the session. It gets the spec as it is saved now, if it still is. */
export function createNextUnit(lab: Lab, sessionId: number, job: Job, serial: string): number {
  const model = lab.sessions.get(sessionId);
  const { settings } = model;
  const saved = settings.spec && lab.specs.named(settings.spec.name)?.spec;
  const spec = saved?.job === job ? saved : settings.spec;
  const cameras = lab.sessions.camerasOf(sessionId);
  return lab.atomically(() => {
    const id = create(
      lab,
      { job, spec, serial, cameras: cameras.map((camera) => camera.settings.name) },
      ofTheKind(model),
    );
    const made = lab.sessions.camerasOf(id).map((camera) => camera.id);
    made.forEach((each, i) =>
      lab.sessions.update(each, { ...ofTheKind(cameras[i]), ...(spec && cameraSettingsOf(spec)) }),
    );
    return id;
  });
}
