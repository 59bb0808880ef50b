import { clamp } from '../../core/base/math/statistics.ts';
import { API_URL } from './client.ts';
import { attempt } from './toasts.svelte.ts';

/** A large session is slow to refresh, and the lab is busy with it. So the page rests for several times as long as one took. */
const REST = { timesRefresh: 6, minMs: 80, maxMs: 1000 };
const source = new EventSource(`${API_URL}/events`);

export const connection = $state({ lost: false });
source.addEventListener('error', () => (connection.lost = true));
source.addEventListener('ready', () => (connection.lost = false));

/** Calls `refresh` now and on each event that `matters`, one call at a time however fast they come. */
function follow(type: string, matters: (data: string) => boolean, refresh: () => Promise<void>): () => void {
  let [running, wanted] = [false, false];
  const run = async (): Promise<void> => {
    wanted = true;
    if (running) return;
    for (running = true; wanted;) {
      wanted = false;
      const startMs = performance.now();
      await attempt(refresh);
      const restMs = clamp(REST.timesRefresh * (performance.now() - startMs), REST.minMs, REST.maxMs);
      await new Promise((resolve) => setTimeout(resolve, restMs));
    }
    running = false;
  };
  const stopper = new AbortController();
  const onChange = ({ data }: MessageEvent<string>): void => void (matters(data) && run());
  source.addEventListener(type, onChange, { signal: stopper.signal });
  source.addEventListener('ready', run, { signal: stopper.signal });
  void run();
  return () => {
    wanted = false;
    stopper.abort();
  };
}

/** Refreshes whenever a session changes. With no id, any session counts. Returns a function that stops it. */
export function followChanges(sessionId: number | null, refresh: () => Promise<void>): () => void {
  return follow('message', (data) => sessionId === null || data === String(sessionId), refresh);
}

/** The same, for the saved specs. */
export function followSpecs(refresh: () => Promise<void>): () => void {
  return follow('specs', () => true, refresh);
}

/** The same, for the list of session files that are being imported. */
export function followArrivals(refresh: () => Promise<void>): () => void {
  return follow('arrivals', () => true, refresh);
}
