// Loads the views of each camera of a rig.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { namingAsync } from '../../core/base/errors.ts';
import { VIDEO_FILE_NAME } from '../../core/base/file-names.ts';
import { rgbaOf } from '../../core/base/image/photo.ts';
import type { RigObservations } from '../../core/workflows/extrinsics.ts';
import { openVideo } from '../../electron/capture/decoders.ts';
import { frameName } from '../../electron/capture/frames/video.ts';
import { rigFrames } from '../../electron/capture/pick-frames.ts';
import { encodePng } from '../../electron/images/encode.ts';
import { releaseNativeCopies } from '../../electron/images/native-memory.ts';
import { explained, isFolder, resolveInput } from '../terminal/files.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { withTemporary } from '../terminal/interrupt.ts';
import { UsageError } from '../terminal/output.ts';
import { loadViews, requireViews, type LoadedViews } from './views.ts';

/** The last parts of the paths, or the paths as typed where those parts are alike. */
function cameraNames(inputs: readonly string[]): string[] {
  const short = inputs.map((input) => basename(resolve(input)));
  return new Set(short).size === inputs.length ? short : [...inputs];
}

/** Before any photo is searched, so that a slip in the last input costs no waiting. */
function checkInputs(inputs: readonly string[]): void {
  inputs.forEach((input, i) => {
    if (!resolveInput([input]).single && !isFolder(input))
      throw new UsageError(
        `${input} is not a folder, a video or a points file. Give each camera's photos as a folder.`,
      );
    if (inputs.slice(0, i).some((earlier) => resolve(earlier) === resolve(input)))
      throw new UsageError(`${input} is given twice. Give each camera its own input.`);
  });
}

function loadVideo(path: string, flags: InputFlags): Promise<LoadedViews> {
  const load = async (folder: string): Promise<LoadedViews> => {
    const video = await openVideo(path);
    for await (const [index, frame] of video.frames(rigFrames(video), { color: false })) {
      explained(() => writeFileSync(join(folder, `${frameName(index)}.png`), encodePng(rgbaOf(frame))));
      await releaseNativeCopies();
    }
    return { ...(await loadViews([folder], flags, { withRims: true })), label: path };
  };
  return namingAsync(path, () => withTemporary(mkdtempSync(join(tmpdir(), 'boresight-')), load));
}

/** `flags` has one entry for each input. */
export async function loadRig(inputs: readonly string[], flags: readonly InputFlags[]): Promise<RigObservations[]> {
  checkInputs(inputs);
  const names = cameraNames(inputs);
  const cameras: RigObservations[] = [];
  for (const [i, input] of inputs.entries()) {
    const isVideo = VIDEO_FILE_NAME.test(input) && !isFolder(input);
    const loaded = await (isVideo ? loadVideo(input, flags[i]) : loadViews([input], flags[i], { withRims: true }));
    cameras.push({ ...requireViews(loaded), name: names[i] });
  }
  return cameras;
}
