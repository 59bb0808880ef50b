import { STEP_NAMES, type StepName } from '../session/step-names.ts';

type Route = { page: 'home' } | { page: 'new' } | { page: 'session'; id: number; step: StepName };

function parse(hash: string): Route {
  const [, page, id, step] = hash.split('/');
  if (page === 'sessions' && /^\d+$/.test(id))
    return { page: 'session', id: Number(id), step: STEP_NAMES.find((name) => name === step) ?? 'capture' };
  return page === 'new' ? { page } : { page: 'home' };
}

export const route = $state({ current: parse(location.hash) });
addEventListener('hashchange', () => (route.current = parse(location.hash)));

export function stepHref(sessionId: number, step: StepName): string {
  return `#/sessions/${sessionId}/${step}`;
}
