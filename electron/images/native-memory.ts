// The codec keeps a copy of each picture outside V8's heap. V8 sees only a small object and feels no need to collect it,
// and the copy is freed only on a later turn of the event loop. Left alone, a few hundred photos fill any memory.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** A collection takes a few milliseconds, which is nothing beside decoding this much. */
const COLLECT_AFTER_BYTES = 2 ** 26;

let heldBytes = 0;
let collect: (() => void) | undefined;

export function noteNativeCopy(bytes: number): void {
  heldBytes += bytes;
}

export async function collectGarbage(): Promise<void> {
  heldBytes = 0;
  if (!collect) setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as () => void;
  collect();
  await nextTurn();
}

/** Call between one picture and the next. */
export async function releaseNativeCopies(): Promise<void> {
  if (heldBytes >= COLLECT_AFTER_BYTES) await collectGarbage();
}
