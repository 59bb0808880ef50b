import type { Grip } from '../../core/simulate/hand.ts';
import { api, byId } from '../lib/client.ts';
import { attempt } from '../lib/toasts.svelte.ts';

/** The user's hold on the simulated board. */
export class BenchControl {
  follows = $state(true);
  grip = $state.raw<Grip>({ pixel: [680, 400], size: 0.6, turnDeg: 25, leanDeg: 0 });
  private readonly sessionId: number;
  private sending = false;

  constructor(sessionId: number) {
    this.sessionId = sessionId;
  }

  hold(changes: Partial<Grip>): void {
    this.grip = { ...this.grip, ...changes };
    this.setFollows(false);
  }

  setFollows(follows: boolean): void {
    this.follows = follows;
    if (!this.sending) void attempt(() => this.send());
  }

  /** A drag makes more changes than are worth sending, so only the latest goes when the last has arrived. */
  private async send(): Promise<void> {
    const wanted = (): Grip | null => (this.follows ? null : this.grip);
    this.sending = true;
    try {
      for (let sent: Grip | null | undefined; sent !== wanted();) {
        await api.live[':id'].bench.$put({ ...byId(this.sessionId), json: { grip: (sent = wanted()) } });
      }
    } finally {
      this.sending = false;
    }
  }
}
