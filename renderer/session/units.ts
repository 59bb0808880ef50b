// The ways in which work on a unit begins.
import type { Job } from '../../core/assess/conformity/jobs.ts';
import type { Spec } from '../../core/assess/conformity/spec.ts';
import { api, byId, jsonOf } from '../lib/client.ts';
import { stepHref } from '../lib/route.svelte.ts';
import { lastSources, pendingSources } from '../live/sources.ts';
import type { OpenSession } from './open-session.svelte.ts';
import { JOB_STEPS, VIEWS_STEP } from './step-names.ts';

type UnitRequest = Parameters<typeof api.sessions.unit.$post>[0]['json'];

export async function createUnit(json: UnitRequest): Promise<number> {
  return (await jsonOf(api.sessions.unit.$post({ json }))).id;
}

export async function startJob(job: Job): Promise<void> {
  location.hash = stepHref(await createUnit({ job }), JOB_STEPS[job][0]);
}

/** The spec has done the setting up, so the work starts with the views. */
export async function startWithSpec(spec: Spec): Promise<void> {
  location.hash = stepHref(await createUnit({ job: spec.job, spec }), VIEWS_STEP[spec.job]);
}

export async function cameraIdsOf(rigId: number): Promise<number[]> {
  return (await jsonOf(api.sessions[':id'].$get(byId(rigId)))).cameraIds;
}

/** The source goes live again as it was, for each camera of a rig too. */
export async function startNextUnit(session: OpenSession, serial: string): Promise<void> {
  await session.saved();
  const { id } = await jsonOf(api.sessions[':id'].next.$post({ ...byId(session.id), json: { serial } }));
  // A camera can be open only once.
  await session.stopLive();
  const nextIds = [id, ...(await cameraIdsOf(id))];
  [session, ...session.cameras].forEach((each, i) => {
    const used = lastSources.get(each.id);
    if (used) pendingSources.set(nextIds[i], used);
  });
  location.hash = stepHref(id, VIEWS_STEP[session.job]);
}
