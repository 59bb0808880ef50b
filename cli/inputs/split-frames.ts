// Cuts frames that hold several cameras into a folder of photos for each.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, namingAsync, orFault } from '../../core/base/errors.ts';
import { pngNames, VIDEO_FILE_NAME } from '../../core/base/file-names.ts';
import { partNames, type FrameSplit } from '../../core/vision/frame-split/split.ts';
import { openVideo } from '../../electron/capture/decoders.ts';
import { frameName } from '../../electron/capture/frames/video.ts';
import { rigFrames } from '../../electron/capture/pick-frames.ts';
import { encodeParts, partFileName, type EncodedPart } from '../../electron/images/frame-parts.ts';
import { releaseNativeCopies } from '../../electron/images/native-memory.ts';
import { WorkerPool } from '../../electron/workers/pool.ts';
import type { TaskOutput } from '../../electron/workers/tasks.ts';
import { atPath, readPhoto, type PhotoFile } from '../terminal/files.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { showProgress, UsageError } from '../terminal/output.ts';
import { resolveInput } from './photos.ts';

/** Where one camera of a rig has its views. */
export interface RigSource {
  name: string;
  path: string;
  /** How errors refer to it. */
  label: string;
  /** Its photos were cut from frames. */
  isPart?: boolean;
  /** From the EXIF of those frames. */
  pixelSizeUm?: number | null;
  warnings: string[];
}

type SaveParts = (pngName: string, parts: readonly EncodedPart[]) => void;
type Notes = Pick<RigSource, 'pixelSizeUm' | 'warnings'>;

async function splitVideo(path: string, split: FrameSplit, save: SaveParts): Promise<Notes> {
  const video = await openVideo(path);
  for await (const [index, frame] of video.frames(rigFrames(video), { color: false })) {
    save(`${frameName(index)}.png`, encodeParts(frame, split));
    await releaseNativeCopies();
  }
  return { warnings: [] };
}

async function splitPhotoFiles(
  photos: readonly PhotoFile[],
  split: FrameSplit,
  save: SaveParts,
  flags: InputFlags,
): Promise<Notes> {
  const [names, pool] = [pngNames(photos.map(({ name }) => name)), new WorkerPool(flags.threads)];
  const cut = async (photo: PhotoFile): Promise<TaskOutput<'splitFrame'>> =>
    pool.run('splitFrame', { bytes: readPhoto(photo), split });
  const notes: Notes = { warnings: [] };
  let done = 0;
  showProgress(flags, 'Splitting frames', 0, photos.length);
  const splitOne = async (photo: PhotoFile, i: number): Promise<string[]> => {
    const result = await orFault(cut(photo));
    showProgress(flags, 'Splitting frames', ++done, photos.length);
    if (result instanceof InputError) return [`${photo.name} is skipped. ${result.message}`];
    save(names[i], result.parts);
    notes.pixelSizeUm ??= result.pixelSizeUm;
    return [];
  };
  const warnings = (await pool.each(photos, splitOne).finally(() => pool.close())).flat();
  if (warnings.length === photos.length) throw new InputError(`No frame could be split. ${warnings[0]}`);
  return { ...notes, warnings };
}

/** The parts go into `folder`, which the caller removes. */
export async function splitInput(
  input: string,
  split: FrameSplit,
  folder: string,
  flags: InputFlags,
): Promise<RigSource[]> {
  const { single, photos, warnings: passedOver } = await resolveInput([input]);
  if (single && !VIDEO_FILE_NAME.test(single))
    throw new UsageError(`${input}: --split cuts photos or a video. Of points, give one file for each camera.`);
  const parts = partNames(split).map((name) => ({ name, path: join(folder, name), label: `${input}, ${name}` }));
  for (const { path } of parts) atPath(path, () => mkdirSync(path, { recursive: true }));
  const save: SaveParts = (pngName, encoded) =>
    encoded.forEach((part, i) => {
      const path = join(parts[i].path, partFileName(pngName, part));
      atPath(path, () => writeFileSync(path, part.bytes));
    });
  const { pixelSizeUm, warnings } = await namingAsync(input, () =>
    single ? splitVideo(single, split, save) : splitPhotoFiles(photos, split, save, flags),
  );
  return parts.map((part, i) => ({
    ...part,
    isPart: true,
    pixelSizeUm,
    warnings: i === 0 ? [...passedOver, ...warnings] : [],
  }));
}
