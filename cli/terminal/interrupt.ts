// Ctrl+C ends a command at once, with status 130, and leaves nothing half written.
import { rmSync } from 'node:fs';
import { constants } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { InputError } from '../../core/base/errors.ts';
import { MissingScale } from '../../core/workflows/scale.ts';
import { codeOf } from '../../electron/failures.ts';
import { reportFailure, UsageError } from './output.ts';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const temporaries = new Set<string>();
const interruption = new AbortController();

/** The process ends right after this is aborted, so only what a listener does at once is done. */
export const interrupted = interruption.signal;

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // It was never made, or is still open on Windows. The failure that led here matters more.
  }
}

/** A shell gives the same status to a process that a signal has killed. */
function stop(signal: NodeJS.Signals): never {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  interruption.abort();
  reportFailure('Interrupted.');
  process.exit(128 + constants.signals[signal]);
}

export function catchInterrupts(): void {
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
}

export function releaseInterrupts(): void {
  for (const signal of STOP_SIGNALS) process.off(signal, stop);
}

/** A signal is heard only when the event loop polls, which it does at least once in two turns. */
export async function heedInterrupts(): Promise<void> {
  await nextTurn();
  await nextTurn();
}

/**
 * Runs long work that never yields, so that no listener could hear a signal. `vm` watches for Ctrl+C from another
 * thread, and the other signals are left to kill the process. `label` names the input in any error.
 */
export async function solving<T>(label: string | null, work: () => T): Promise<T> {
  await heedInterrupts();
  releaseInterrupts();
  try {
    return runInNewContext('work()', { work }, { breakOnSigint: true, displayErrors: false }) as T;
  } catch (thrown) {
    if (codeOf(thrown) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') stop('SIGINT');
    if (thrown instanceof MissingScale) throw new UsageError(thrown.message);
    throw label !== null && thrown instanceof InputError ? new InputError(`${label}: ${thrown.message}`) : thrown;
  } finally {
    catchInterrupts();
  }
}

/** The file or folder at `path` is removed when `work` ends, or when the command is interrupted. */
export async function withTemporary<T>(path: string, work: (path: string) => T | Promise<T>): Promise<T> {
  temporaries.add(path);
  try {
    return await work(path);
  } finally {
    remove(path);
    temporaries.delete(path);
  }
}

/** For a file or folder that is needed until the command ends. */
export function removeAtExit(path: string): string {
  temporaries.add(path);
  return path;
}

process.on('exit', () => temporaries.forEach(remove));
