// Tells the lab which files are coming. While the reply stays open, the lab knows that this page is still sending them.
import type { PendingFile } from '../../electron/store/pending-files.ts';
import { api } from '../lib/client.ts';

export interface PromisedFiles {
  sessionId: number;
  files: PendingFile[];
}

/** A browser has only six connections to the lab, so one reply stands for all the imports that are queued. */
export class Promises {
  private readonly outstanding = new Set<PromisedFiles[]>();
  private open: AbortController | null = null;
  private turn: Promise<unknown> = Promise.resolve();

  /** Resolves, once the lab has listed the files, with a function to call when no more of them will be sent. */
  async make(batches: PromisedFiles[]): Promise<() => void> {
    const release = (): void => {
      this.outstanding.delete(batches);
      if (this.outstanding.size === 0) this.open?.abort();
    };
    const made = this.turn.then(() => this.renew(batches));
    this.turn = made.catch(release);
    await made;
    return release;
  }

  private async renew(batches: PromisedFiles[]): Promise<void> {
    const earlier = [...this.outstanding].flat().map(({ sessionId }) => ({ sessionId, files: [] }));
    this.outstanding.add(batches);
    const controller = new AbortController();
    const reply = await api.imports.$post({ json: [...earlier, ...batches] }, { init: { signal: controller.signal } });
    // A reply that nobody reads may be collected, and so closed.
    reply.text().catch(() => {});
    this.open?.abort();
    this.open = controller;
  }
}
