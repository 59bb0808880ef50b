import { join } from 'node:path';
import { InputError, namingAsync } from '../../core/base/errors.ts';
import { pngNames } from '../../core/base/file-names.ts';
import type { RgbaImage } from '../../core/base/image/image.ts';
import { rgbaOf } from '../../core/base/image/photo.ts';
import { remap } from '../../core/camera/rectify/remap.ts';
import { frameStereo, sideBySide, stereoRemapTable } from '../../core/camera/rectify/stereo.ts';
import { stereoCamerasOf, type Rig } from '../../core/estimate/rig/result.ts';
import { decodeAnyPhoto } from '../../electron/images/decode.ts';
import { encodePng } from '../../electron/images/encode.ts';
import { releaseNativeCopies } from '../../electron/images/native-memory.ts';
import { resolveInput } from '../inputs/photos.ts';
import { readPhoto } from '../terminal/files.ts';
import { OutputFile } from './output-file.ts';
import { RECTIFIED_PICTURE } from './output-kinds.ts';

/** For every two cameras, a rectified pair of each frame that they share. Returns the files. */
export async function saveStereoPairs(rig: Rig, folders: readonly string[], outputDir: string): Promise<string[]> {
  const inputs = await Promise.all(folders.map((folder) => resolveInput([folder])));
  const other = inputs.find(({ single }) => single);
  if (other) throw new InputError(`${other.label}: --stereo needs a folder of photos for each camera.`);
  const pictureOf = (camera: number, name: string): Promise<RgbaImage> =>
    namingAsync(join(folders[camera], name), async () => {
      const photo = inputs[camera].photos.find((each) => each.name === name);
      if (!photo) throw new InputError('The photo is no longer there.');
      return rgbaOf(await decodeAnyPhoto(readPhoto(photo)));
    });
  const names = pngNames(rig.frames.map(({ name }) => `${name}.png`));
  const paths: string[] = [];
  for (const { cameras: pair, sharedFrames } of rig.baselines) {
    const cameras = stereoCamerasOf(rig, pair);
    const view = sharedFrames > 0 && frameStereo(cameras, Math.max(...cameras[0].imageSize));
    if (!view) continue;
    const tables = cameras.map((camera, side) => stereoRemapTable(view, side, camera));
    for (const [frame, { views }] of rig.frames.entries()) {
      const own = pair.flatMap((camera) => views.filter((each) => each.camera === camera && each.used));
      if (own.length < 2) continue;
      const sides = await Promise.all(
        own.map(async ({ camera, name }, side) => remap(await pictureOf(camera, name), tables[side])),
      );
      const path = join(outputDir, `${pair.join('-')} ${names[frame]}`);
      const file = await OutputFile.at(path, RECTIFIED_PICTURE);
      await file.save(encodePng(sideBySide(sides)));
      paths.push(path);
      await releaseNativeCopies();
    }
  }
  return paths;
}
