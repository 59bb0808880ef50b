// Large files go to the disk as they arrive. The system's temporary folder may be too small for one, or live in memory.
import { createWriteStream, readdirSync, rmSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '../../core/errors.ts';
import { checkSize } from '../../core/limits.ts';
import { knownCause } from '../failures.ts';
import type { Lab } from './lab.ts';

const PREFIX = 'boresight-upload-';

async function* within(request: Request, maxBytes: number): AsyncGenerator<Uint8Array> {
  checkSize(Number(request.headers.get('Content-Length')), maxBytes);
  let total = 0;
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
    checkSize((total += chunk.length), maxBytes);
    yield chunk;
  }
}

/** `name` is only for errors: the path holds nothing of the user's. */
export async function receive(
  { dataDir }: Lab,
  name: string,
  request: Request,
  maxBytes: number,
): Promise<{ path: string; discard: () => Promise<void> }> {
  const folder = await mkdtemp(join(dataDir, PREFIX));
  const path = join(folder, 'upload');
  const discard = (): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 3 });
  try {
    await pipeline(within(request, maxBytes), createWriteStream(path));
    return { path, discard };
  } catch (thrown) {
    await discard();
    throw new InputError(`${name}: ${knownCause(thrown) ?? `It could not be copied (${messageOf(thrown)}).`}`);
  }
}

/** Those of a lab that was killed. */
export function discardUploads(dataDir: string): void {
  for (const name of readdirSync(dataDir))
    if (name.startsWith(PREFIX)) rmSync(join(dataDir, name), { recursive: true, force: true });
}
