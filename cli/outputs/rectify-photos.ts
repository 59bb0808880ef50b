// Rectifies photos into a folder.
import { join } from 'node:path';
import { InputError, messageOf } from '../../core/base/errors.ts';
import { pngNames } from '../../core/base/file-names.ts';
import type { Rectification } from '../../electron/workers/picture-tasks.ts';
import type { WorkerPool } from '../../electron/workers/pool.ts';
import type { PhotoList } from '../inputs/photos.ts';
import { readPhoto } from '../terminal/files.ts';
import { OutputFile, refuseInputs } from './output-file.ts';
import { RECTIFIED_PICTURE } from './output-kinds.ts';

export interface RectifyJob {
  rectification: Rectification & { shade: boolean };
  pool: WorkerPool;
  onProgress: (done: number, total: number) => void;
}

export interface Rectified {
  /** `output` is null for one that is skipped. */
  views: { name: string; output: string | null; reason: string | null }[];
  warnings: string[];
}

export async function rectifyPhotos(
  { photos, warnings }: PhotoList,
  folder: string,
  { rectification, pool, onProgress }: RectifyJob,
): Promise<Rectified> {
  const paths = pngNames(photos.map(({ name }) => name)).map((name) => join(folder, name));
  refuseInputs(
    paths,
    photos.map(({ path }) => path),
  );
  const files = await Promise.all(paths.map((path) => OutputFile.at(path, RECTIFIED_PICTURE)));
  const views: Rectified['views'] = [];
  const notes: string[][] = [];
  let done = 0;
  onProgress(0, photos.length);
  await pool.each(photos, async (photo, i) => {
    const { name } = photo;
    const attempt = async (): Promise<{ png: Uint8Array; warning: string | null }> =>
      pool.run('rectify', { bytes: readPhoto(photo), ...rectification });
    const { png, warning } = await attempt().catch((thrown: unknown) => ({ png: null, warning: messageOf(thrown) }));
    if (png) await files[i].save(png);
    views[i] = { name, output: png && paths[i], reason: png ? null : warning };
    notes[i] = warning ? [`${name}${png ? ':' : ' is skipped.'} ${warning}`] : [];
    onProgress(++done, photos.length);
  });
  if (views.every(({ output }) => !output))
    throw new InputError(`No photo could be rectified. ${photos[0].name}: ${views[0].reason}`);
  return { views, warnings: [...warnings, ...notes.flat()] };
}
