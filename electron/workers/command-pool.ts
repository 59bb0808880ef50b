// A worker thread must load and compile for itself all that it runs, which takes longer than a few dozen photos do. So a
// command runs its tasks itself, while the codec decodes the next photos on the other cores, until the work proves long.
import { performance } from 'node:perf_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { releaseNativeCopies } from '../images/native-memory.ts';
import { WorkerPool, type RunOptions } from './pool.ts';
import { runTask, type TaskInput, type TaskName, type TaskOutput } from './tasks.ts';

/** The first items of a list run cold, and say little about the rest. */
const TRIAL_MS = 600;
/** Of this thread's time. Two threads win back their start on about this much work. */
const WORTH_THREADS_MS = 2000;

export class CommandPool extends WorkerPool {
  private usesThreads = false;

  override async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    options: RunOptions = {},
  ): Promise<TaskOutput<Name>> {
    if (this.usesThreads) return super.run(name, input, options);
    // Ctrl+C is heard only between turns.
    await nextTurn();
    return runTask(name, input, options.onProgress ?? ((): void => {})).finally(releaseNativeCopies);
  }

  override each<Item, Result>(
    items: readonly Item[],
    work: (item: Item, index: number) => Promise<Result>,
  ): Promise<Result[]> {
    const start = performance.eventLoopUtilization();
    let done = 0;
    return super.each(items, async (item, index) => {
      const result = await work(item, index);
      const busyMs = performance.eventLoopUtilization(start).active;
      const leftMs = (busyMs / ++done) * (items.length - done);
      this.usesThreads ||= this.threads > 1 && busyMs > TRIAL_MS && leftMs > WORTH_THREADS_MS;
      return result;
    });
  }
}
