import { detectTarget } from '../../core/workflows/detect-target.ts';
import type { Observations } from '../../core/workflows/observations.ts';
import { CommandPool } from '../../electron/workers/command-pool.ts';
import { runnerOn } from '../../electron/workers/runner.ts';
import { readPhoto, type PhotoFile } from '../terminal/files.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { showProgress } from '../terminal/output.ts';
import { cellSizeOf, targetOf } from '../terminal/target-flags.ts';

export async function searchPhotos(
  photos: PhotoFile[],
  flags: InputFlags,
  withRims: boolean,
): Promise<Required<Observations>> {
  const onProgress = (fraction: number): void =>
    showProgress(flags, 'Finding boards', Math.round(fraction * photos.length), photos.length);
  const options = { target: targetOf(flags), ...cellSizeOf(flags), oneCamera: flags.oneCamera, withRims, onProgress };
  const pool = new CommandPool(flags.threads);
  onProgress(0);
  return detectTarget(photos, options, runnerOn(pool, readPhoto)).finally(() => pool.close());
}
