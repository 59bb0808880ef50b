// Teaches one screw: a steady reading, a turn of a stated size, and another steady reading.
import type { Dial } from '../../core/estimate/alignment/dial.ts';
import type { GaugeReading } from '../../core/estimate/alignment/gauge-reading.ts';
import { describeTurns, learnScrew, screwLabel } from '../../core/estimate/alignment/mount.ts';
import { showFailure } from '../lib/toasts.svelte.ts';
import type { OpenSession } from '../session/open-session.svelte.ts';

/** Each reading pools at least this many frames, all of them since the operator last spoke. */
const FRAMES_TO_LEARN = 20;

export class Lesson {
  stage = $state<'before' | 'turn' | 'after' | null>(null);
  private readonly session: () => OpenSession;
  private screw = $state.raw({ name: '', turns: 0 });
  private before: Dial[] = [];
  private framesSeen = 0;

  constructor(session: () => OpenSession) {
    this.session = session;
  }

  get sentence(): string | null {
    const label = screwLabel(this.screw.name);
    if (this.stage === 'turn') return `${label}: ${describeTurns(this.screw.turns)}, then press Done.`;
    return this.stage && `Keep everything still while ${label} is measured.`;
  }

  start(name: string, turns: number): void {
    [this.screw, this.stage, this.framesSeen] = [{ name, turns }, 'before', 0];
  }

  confirmTurn(): void {
    [this.stage, this.framesSeen] = ['after', 0];
  }

  cancel(): void {
    this.stage = null;
  }

  observe({ dials, frames }: GaugeReading): void {
    if (Math.min(frames, ++this.framesSeen) < FRAMES_TO_LEARN) return;
    if (this.stage === 'before') [this.before, this.stage] = [dials, 'turn'];
    else if (this.stage === 'after') this.learn(dials);
  }

  private learn(after: Dial[]): void {
    const [session, { name, turns }] = [this.session(), this.screw];
    this.stage = null;
    try {
      session.update({ mount: learnScrew(session.settings.mount, name, turns, this.before, after) });
    } catch (thrown) {
      showFailure(thrown);
    }
  }
}
