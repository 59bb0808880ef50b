import { API_URL } from './client.ts';
import { attempt } from './toasts.svelte.ts';

const MIN_REFRESH_INTERVAL_MS = 80;
const source = new EventSource(`${API_URL}/events`);

export const connection = $state({ lost: false });
source.addEventListener('error', () => (connection.lost = true));
source.addEventListener('ready', () => (connection.lost = false));

/**
 * Calls `refresh` now and whenever a session changes, one call at a time however fast changes come. With no id, any
 * session counts. Returns a function that stops it.
 */
export function followChanges(sessionId: number | null, refresh: () => Promise<void>): () => void {
  let [running, wanted] = [false, false];
  const run = async (): Promise<void> => {
    wanted = true;
    if (running) return;
    for (running = true; wanted; await new Promise((resolve) => setTimeout(resolve, MIN_REFRESH_INTERVAL_MS))) {
      wanted = false;
      await attempt(refresh);
    }
    running = false;
  };
  const stopper = new AbortController();
  const onChange = ({ data }: MessageEvent<string>): void =>
    void ((sessionId === null || data === String(sessionId)) && run());
  source.addEventListener('message', onChange, { signal: stopper.signal });
  source.addEventListener('ready', run, { signal: stopper.signal });
  void run();
  return () => {
    wanted = false;
    stopper.abort();
  };
}
