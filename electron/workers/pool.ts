import { availableParallelism } from 'node:os';
import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { InputError } from '../../core/base/errors.ts';
import { crashOf } from '../failures.ts';
import { WORKER_FILE } from '../paths.ts';
import type { Library } from './library-tasks.ts';
import type { Progress, TaskInput, TaskName, TaskOutput } from './tasks.ts';
import type { WorkerReply, WorkerRequest } from './worker.ts';

export interface RunOptions {
  /** Aborting ends the thread that runs the task; the pool starts another. */
  signal?: AbortSignal;
  onProgress?: Progress;
}

/** Each thread holds a decoded photo, so more than this costs memory for little gain. */
const MAX_DEFAULT_THREADS = 4;
const IDLE_TIMEOUT_MS = 60_000;

async function startThreads(maxThreads: number): Promise<Piscina<WorkerRequest, WorkerReply>> {
  const { Piscina } = await import('piscina');
  const piscina = new Piscina<WorkerRequest, WorkerReply>({
    filename: WORKER_FILE,
    minThreads: 0,
    maxThreads,
    idleTimeout: IDLE_TIMEOUT_MS,
    // geotiff imports web-worker, which fails to load in a thread that has no data.
    workerData: {},
  });
  // A thread that dies between tasks has none to fail, and must not take the lab with it.
  return piscina.on('error', console.error);
}

export class WorkerPool {
  readonly threads: number;
  private piscina: ReturnType<typeof startThreads> | undefined;

  constructor(threads = Math.min(MAX_DEFAULT_THREADS, availableParallelism())) {
    this.threads = threads;
  }

  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { signal, onProgress }: RunOptions = {},
  ): Promise<TaskOutput<Name>> {
    const piscina = await (this.piscina ??= startThreads(this.threads));
    const channel = onProgress && new MessageChannel();
    if (onProgress) channel?.port1.on('message', onProgress);
    try {
      const request = { name, input, progressPort: channel?.port2 };
      const reply = await piscina.run(request, { signal, transferList: channel ? [channel.port2] : [] });
      if ('inputError' in reply) throw new InputError(reply.inputError);
      return reply.output as TaskOutput<Name>;
    } catch (thrown) {
      throw crashOf(thrown) ?? thrown;
    } finally {
      channel?.port1.close();
    }
  }

  /** Runs a function of the library. To report progress, it must be given its options. */
  async call<Name extends keyof Library>(
    name: Name,
    args: Parameters<Library[Name]>,
    options: RunOptions = {},
  ): Promise<ReturnType<Library[Name]>> {
    const input = { name, args, withProgress: options.onProgress !== undefined };
    return (await this.run('call', input, options)) as ReturnType<Library[Name]>;
  }

  /** Calls `work` on each item, as many at once as there are threads, so that only that many photos are in memory. */
  async each<Item, Result>(
    items: readonly Item[],
    work: (item: Item, index: number) => Promise<Result>,
  ): Promise<Result[]> {
    const queue = items.entries();
    const results: Result[] = [];
    const lanes = Array.from({ length: this.threads }, async () => {
      for (const [index, item] of queue) results[index] = await work(item, index);
    });
    for (const outcome of await Promise.allSettled(lanes)) if (outcome.status === 'rejected') throw outcome.reason;
    return results;
  }

  async close(): Promise<void> {
    await (await this.piscina)?.destroy();
  }
}
