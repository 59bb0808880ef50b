import { JOBS, type Job } from '../../core/assess/conformity/jobs.ts';
import type { Spec } from '../../core/assess/conformity/spec.ts';
import { STEP_NAMES, type StepName } from '../session/step-names.ts';

type Route =
  | { page: 'home' }
  | { page: 'new' }
  /** With no step, the session opens where its work stands. */
  | { page: 'session'; id: number; step: StepName | null }
  | { page: 'spec'; id: number }
  | { page: 'batch'; job: Job; name: string };

function parse(hash: string): Route {
  const [, page, first, second] = hash.split('/');
  const [id, job] = [/^\d+$/.test(first) ? Number(first) : null, JOBS.find((each) => each === first)];
  // The exports are on Result.
  const step = second === 'export' ? 'result' : (STEP_NAMES.find((name) => name === second) ?? null);
  if (page === 'sessions' && id !== null) return { page: 'session', id, step };
  if (page === 'specs' && id !== null) return { page: 'spec', id };
  if (page === 'batches' && job) return { page: 'batch', job, name: new URLSearchParams(`=${second}`).get('') ?? '' };
  return page === 'new' ? { page } : { page: 'home' };
}

export const route = $state({ current: parse(location.hash) });
addEventListener('hashchange', () => (route.current = parse(location.hash)));

export function stepHref(sessionId: number, step?: StepName): string {
  return `#/sessions/${sessionId}${step ? `/${step}` : ''}`;
}

export function specHref(specId: number): string {
  return `#/specs/${specId}`;
}

export function batchHref({ job, name }: Pick<Spec, 'job' | 'name'>): string {
  return `#/batches/${job}/${encodeURIComponent(name)}`;
}
