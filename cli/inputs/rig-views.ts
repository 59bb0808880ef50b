// Loads the views of each camera of a rig.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { naming, namingAsync } from '../../core/base/errors.ts';
import { VIDEO_FILE_NAME } from '../../core/base/file-names.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import { rgbaOf } from '../../core/base/image/photo.ts';
import type { CalibratedCamera } from '../../core/camera/calibrated-camera.ts';
import type { FrameSplit } from '../../core/vision/frame-split/split.ts';
import type { RigObservations } from '../../core/workflows/extrinsics.ts';
import { checkOneCamera } from '../../core/workflows/joined-frames.ts';
import { openVideo } from '../../electron/capture/decoders.ts';
import { frameName } from '../../electron/capture/frames/video.ts';
import { rigFrames } from '../../electron/capture/pick-frames.ts';
import { encodePng } from '../../electron/images/encode.ts';
import { releaseNativeCopies } from '../../electron/images/native-memory.ts';
import { explained, isFolder } from '../terminal/files.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { withTemporary } from '../terminal/interrupt.ts';
import { printable, UsageError } from '../terminal/output.ts';
import { loadCameras } from './camera.ts';
import { holdsManyViews } from './photos.ts';
import { splitInput, type RigSource } from './split-frames.ts';
import { loadViews, requireViews, type LoadedViews } from './views.ts';

export const RIG_WORDING = {
  askForSeparateBoards: 'give --separate-boards',
  askForOrder: 'give --pair order',
  askForTarget: 'name it with --board',
};

/** In a list of files, these keep the place of a camera that is to be calibrated. */
const NOT_KNOWN = ['auto', '-', ''];

/** The last parts of the paths, or the paths as typed where those parts are alike. */
function cameraNames(inputs: readonly string[]): string[] {
  const short = inputs.map((input) => basename(resolve(input)));
  return new Set(short).size === inputs.length ? short : [...inputs];
}

/** Before any photo is searched, so that a slip in the last input costs no waiting. */
async function checkInputs(inputs: readonly string[], split?: FrameSplit): Promise<void> {
  for (const [i, input] of inputs.entries()) {
    if (!split && !(await holdsManyViews(input)))
      throw new UsageError(
        `${input} is not a folder, a zip, a stack, a video or a points file. Give each camera's photos as a folder.`,
      );
    if (inputs.slice(0, i).some((earlier) => resolve(earlier) === resolve(input)))
      throw new UsageError(`${input} is given twice. Give each camera its own input.`);
  }
}

function loadVideo(path: string, flags: InputFlags): Promise<LoadedViews> {
  const load = async (folder: string): Promise<LoadedViews> => {
    const video = await openVideo(path);
    for await (const [index, frame] of video.frames(rigFrames(video), { color: false })) {
      explained(() => writeFileSync(join(folder, `${frameName(index)}.png`), encodePng(rgbaOf(frame))));
      await releaseNativeCopies();
    }
    return loadViews([folder], flags, { withRims: true });
  };
  return namingAsync(path, () => withTemporary(mkdtempSync(join(tmpdir(), 'boresight-')), load));
}

/** Has `work` done on each camera's input. The parts of split frames are kept only for that long. */
export async function withRigSources<T>(
  inputs: readonly string[],
  flags: InputFlags & { split?: FrameSplit },
  work: (sources: RigSource[]) => Promise<T>,
): Promise<T> {
  await checkInputs(inputs, flags.split);
  const [names, { split }] = [cameraNames(inputs), flags];
  if (!split) return work(inputs.map((path, i) => ({ name: names[i], path, label: path, warnings: [] })));
  return withTemporary(mkdtempSync(join(tmpdir(), 'boresight-')), async (folder) => {
    const sources: RigSource[] = [];
    for (const [i, input] of inputs.entries()) {
      const parts = await splitInput(input, split, join(folder, String(i)), flags);
      sources.push(...parts.map((part) => (inputs.length > 1 ? { ...part, name: `${names[i]} ${part.name}` } : part)));
    }
    return work(sources);
  });
}

/** For each camera, its intrinsics or null. A file of several cameras stands for as many. `sizes` has one for each camera. */
export async function loadKnownCameras(
  files: readonly string[],
  sizes: readonly (ImageSize | undefined)[],
): Promise<(CalibratedCamera | null)[]> {
  const known: (CalibratedCamera | null)[] = [];
  for (const file of files) {
    const { cameras, warnings = [] } = NOT_KNOWN.includes(file)
      ? { cameras: [null] }
      : await loadCameras(file, { imageSize: sizes.at(known.length) });
    for (const warning of warnings) console.error(printable(`Warning: ${file}: ${warning}`));
    known.push(...cameras);
  }
  if (known.length > sizes.length)
    throw new UsageError(
      `--intrinsics gives ${known.length} cameras, and the rig has ${sizes.length}. FILE#1 names the second camera of a file.`,
    );
  return sizes.map((_, camera) => known.at(camera) ?? null);
}

/** `flags` and `known` have one entry for each source. */
export async function loadRig(
  sources: readonly RigSource[],
  flags: readonly InputFlags[],
  known: readonly (CalibratedCamera | null)[],
): Promise<RigObservations[]> {
  const cameras: RigObservations[] = [];
  for (const [i, { name, path, label, isPart, pixelSizeUm, warnings }] of sources.entries()) {
    const isVideo = VIDEO_FILE_NAME.test(path) && !isFolder(path);
    const loaded = await (isVideo ? loadVideo(path, flags[i]) : loadViews([path], flags[i], { withRims: true }));
    if (isPart)
      naming(label, () => checkOneCamera(loaded, 'Check --split, which counts the cameras across and then down.'));
    const observations = requireViews(
      { ...loaded, label, warnings: [...warnings, ...loaded.warnings] },
      known[i]?.imageSize,
    );
    cameras.push({ ...observations, name, intrinsics: known[i], pixelSizeUm: pixelSizeUm ?? observations.pixelSizeUm });
  }
  return cameras;
}
