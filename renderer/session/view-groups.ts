// What a user can do with the views that a finding names. `then` runs after each change, and after its undoing.
import { counted } from '../../core/base/text.ts';
import type { ViewState } from '../../electron/results/state.ts';
import { api, byId, jsonOf } from '../lib/client.ts';
import { attempt, toasts } from '../lib/toasts.svelte.ts';
import type { OpenSession } from './open-session.svelte.ts';

const routes = api.sessions[':id'];

async function setAllRemoved({ id }: OpenSession, views: readonly ViewState[], removed: boolean): Promise<void> {
  for (const view of views)
    await routes.views[':viewId'].removed.$put({
      param: { id: String(id), viewId: String(view.id) },
      json: { removed },
    });
}

export function leaveOut(session: OpenSession, views: readonly ViewState[], then?: () => void): Promise<void> {
  return attempt(async () => {
    await setAllRemoved(session, views, true);
    const undo = (): Promise<void> => setAllRemoved(session, views, false).then(then);
    toasts.show({ text: `Removed ${counted(views.length, 'view')}.`, undo });
    then?.();
  });
}

export function splitOff(session: OpenSession, views: readonly ViewState[], then?: () => void): Promise<void> {
  return attempt(async () => {
    const json = { viewIds: views.map(({ id }) => id) };
    const created = await jsonOf(routes.split.$post({ ...byId(session.id), json }));
    const undo = async (): Promise<void> => {
      await routes.removed.$put({ ...byId(created.id), json: { removed: true } });
      await setAllRemoved(session, views, false);
      then?.();
    };
    toasts.show({
      text: `Moved ${counted(views.length, 'view')} to a new session, which you will find on Home.`,
      undo,
    });
    then?.();
  });
}
