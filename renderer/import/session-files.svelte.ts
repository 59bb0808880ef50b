// Session files that are being imported. The lab keeps the list, so it outlives this page.
import type { Arrival } from '../../electron/transfer/arrivals.ts';
import { api, jsonOf } from '../lib/client.ts';
import { followArrivals } from '../lib/lab-events.svelte.ts';
import { stepHref } from '../lib/route.svelte.ts';

const routes = api.imports['session-files'];

class SessionFiles {
  arrivals = $state.raw<Arrival[]>([]);
  private upload: { key: string; controller: AbortController } | null = null;

  /** Returns a function that stops it. */
  follow(): () => void {
    return followArrivals(async () => void (this.arrivals = await jsonOf(routes.$get())));
  }

  /** Cancelling one leaves out those after it too. */
  async add(files: File[]): Promise<void> {
    for (const file of files) {
      const { key, controller } = (this.upload = { key: crypto.randomUUID(), controller: new AbortController() });
      const init = { body: file, signal: controller.signal };
      try {
        const { id } = await jsonOf(api.sessions.import.$post({ query: { name: file.name, key } }, { init }));
        location.hash = stepHref(id);
      } catch (thrown) {
        if (controller.signal.aborted) return;
        // The list shows any failure that the lab knows of.
        if (!(await jsonOf(routes.$get())).some((arrival) => arrival.key === key)) throw thrown;
      }
    }
  }

  async dismiss(key: string): Promise<void> {
    if (this.upload?.key === key) this.upload.controller.abort();
    await routes[':key'].$delete({ param: { key } });
  }
}

export const sessionFiles = new SessionFiles();
