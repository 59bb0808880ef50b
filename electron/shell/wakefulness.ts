import { powerSaveBlocker } from 'electron';
import type { RunningLab } from '../api/server.ts';

/** Longer than a camera takes to reconnect. */
const LINGER_MS = 30_000;

/** An operator who holds a board or turns a screw touches no key, and the screen would go dark before them. */
export function keepAwakeWhileLive(lab: RunningLab): void {
  let timer: NodeJS.Timeout | null = null;
  lab.onFrame(() => {
    if (timer) return void timer.refresh();
    const blocker = powerSaveBlocker.start('prevent-display-sleep');
    timer = setTimeout(() => {
      powerSaveBlocker.stop(blocker);
      timer = null;
    }, LINGER_MS);
  });
}
