// The units of one spec, and taking a unit to its verdict unattended.
import type { BatchUnit } from '../../core/assess/conformity/batch.ts';
import { fullReason } from '../../core/assess/conformity/describe.ts';
import type { Job } from '../../core/assess/conformity/jobs.ts';
import { sourceOf, type Spec } from '../../core/assess/conformity/spec.ts';
import { STANDARD_SPECS } from '../../core/assess/conformity/standard-specs.ts';
import { startDetection } from '../lab/detection.ts';
import type { Lab } from '../lab/lab.ts';
import { JOB_KINDS, startSolve } from './jobs.ts';
import { KIND_NAMED } from './kinds/registry.ts';
import { standingOf } from './standing.ts';

export interface SessionUnit extends BatchUnit {
  sessionId: number;
  createdAt: string;
  /** It was judged by other limits than the spec has now. */
  hasOtherLimits: boolean;
  /** It has views, and no import of it was cut short. */
  canFinish: boolean;
}

export interface Batch {
  /** As it is saved, or else as its newest unit has it. Null when there is neither. */
  spec: Spec | null;
  /** The oldest first. */
  units: SessionUnit[];
}

/** A rig's views are its cameras'. */
const withCameras = (lab: Lab, id: number): number[] => [id, ...lab.sessions.camerasOf(id).map((camera) => camera.id)];

function failureOf(lab: Lab, id: number): string | undefined {
  const statuses = withCameras(lab, id).flatMap((each) => Object.values(lab.jobs.statuses(each)));
  const message = statuses.find((status) => status?.state === 'failed')?.message;
  // The true cause may lie in the files, such as photos that could not be read.
  return (
    message && [message, ...withCameras(lab, id).flatMap((each) => lab.inputs(each).warnings.slice(0, 1))].join(' ')
  );
}

export function batchOf(lab: Lab, job: Job, name: string): Batch {
  const sessions = lab.sessions
    .list()
    .filter(
      ({ removed, rigId, settings }) =>
        !removed && rigId === null && (settings.spec ?? STANDARD_SPECS[job]).name === name,
    )
    .map((session) => ({ ...session, standing: standingOf(lab, session.id) }))
    .filter(({ standing }) => standing.job === job);
  const known = [lab.specs.named(name)?.spec, STANDARD_SPECS[job], sessions.at(0)?.standing.spec];
  const spec = known.find((each) => each?.name === name && each.job === job) ?? null;
  const units = sessions.reverse().map(({ id, createdAt, simulated, settings, standing }): SessionUnit => {
    const { conformity, stale } = standing;
    const failure = conformity ? undefined : failureOf(lab, id);
    const holders = withCameras(lab, id);
    const isCutShort = holders.some((each) => lab.missingFiles(each).length > 0);
    const hasViews = holders.some((each) => lab.views.overview(each).viewCount > 0);
    const waiting = isCutShort
      ? 'Its import was cut short.'
      : stale
        ? 'Its result is stale.'
        : hasViews
          ? 'It has not been calibrated.'
          : 'It has no views.';
    return {
      sessionId: id,
      name: settings.serial || settings.name,
      createdAt,
      simulated,
      conformity,
      verdict: conformity?.verdict ?? (failure ? 'error' : 'unfinished'),
      reason: conformity ? fullReason(conformity) : (failure ?? waiting),
      hasOtherLimits: JSON.stringify((settings.spec ?? STANDARD_SPECS[job]).limits) !== JSON.stringify(spec?.limits),
      canFinish: !conformity && hasViews && !isCutShort,
    };
  });
  return { spec, units };
}

/** Resolves when the unit has all that its verdict and its camera file need, or has failed. `signal` cancels the work. */
export async function finishUnit(lab: Lab, id: number, signal: AbortSignal): Promise<void> {
  const holders = withCameras(lab, id);
  const cancel = (): void => holders.forEach((each) => JOB_KINDS.forEach((kind) => lab.jobs.cancel(each, kind)));
  signal.addEventListener('abort', cancel);
  for (const each of holders) startDetection(lab, each);
  const { spec, awaited } = standingOf(lab, id);
  const camera = sourceOf('focalPx', spec);
  for (const need of new Set([
    ...awaited,
    ...(lab.results.list(id, KIND_NAMED[camera]).length === 0 ? [camera] : []),
  ])) {
    if (signal.aborted) break;
    startSolve(lab, id, KIND_NAMED[need]);
    await lab.jobs.settled(id, [need]);
  }
  signal.removeEventListener('abort', cancel);
}
