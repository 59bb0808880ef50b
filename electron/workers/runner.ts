import type { Runner } from '../../core/workflows/runner.ts';
import { statedLensOf } from '../images/exif.ts';
import type { WorkerPool } from './pool.ts';

/** Runs the workflows' steps on worker threads, which also decode the photos. */
export function runnerOn<Source>(
  pool: WorkerPool,
  bytesOf: (photo: Source) => Uint8Array,
  signal?: AbortSignal,
): Runner<Source> {
  return {
    each: (items, work) => pool.each(items, work),
    detect: async (photo, board, wanted) => pool.run('detect', { bytes: bytesOf(photo), board, wanted }, { signal }),
    describe: async (photo) => pool.run('describe', { bytes: bytesOf(photo) }, { signal }),
    survey: async (photo) => pool.run('survey', { bytes: bytesOf(photo) }, { signal }),
    statedLens: (photo, imageSize) => statedLensOf(bytesOf(photo), imageSize),
    choosePairs: (photos) => pool.run('choosePairs', { photos }, { signal }),
    match: (first, second) => pool.run('match', { first, second }, { signal }),
  };
}
