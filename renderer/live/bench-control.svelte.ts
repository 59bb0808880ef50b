import type { Grip } from '../../core/simulate/hand.ts';
import { RESTING_STAND, type Stand } from '../../core/simulate/stand.ts';
import { api, byId } from '../lib/client.ts';
import { attempt } from '../lib/toasts.svelte.ts';

/** A drag makes more changes than are worth sending, so only the latest goes when the last has arrived. */
function oneAtATime(send: () => Promise<unknown>): () => void {
  let [sending, wanted] = [false, false];
  const drain = async (): Promise<void> => {
    for (sending = true; wanted; await attempt(send)) wanted = false;
    sending = false;
  };
  return () => {
    wanted = true;
    if (!sending) void drain();
  };
}

/** The user's hold on the simulated board, and on the stand that carries the camera. */
export class BenchControl {
  follows = $state(true);
  grip = $state.raw<Grip>({ pixel: [680, 400], size: 0.6, turnDeg: 25, leanDeg: 0 });
  stand = $state.raw(RESTING_STAND);
  private readonly sendGrip: () => void;
  private readonly sendStand: () => void;

  constructor(sessionId: number) {
    const routes = api.live[':id'];
    this.sendGrip = oneAtATime(() =>
      routes.bench.$put({ ...byId(sessionId), json: { grip: this.follows ? null : this.grip } }),
    );
    this.sendStand = oneAtATime(() => routes.stand.$put({ ...byId(sessionId), json: this.stand }));
  }

  hold(changes: Partial<Grip>): void {
    this.grip = { ...this.grip, ...changes };
    this.setFollows(false);
  }

  move(changes: Partial<Stand>): void {
    this.stand = { ...this.stand, ...changes };
    this.sendStand();
  }

  setFollows(follows: boolean): void {
    this.follows = follows;
    this.sendGrip();
  }
}
