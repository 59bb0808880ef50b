import { Option, type Command } from 'commander';
import { join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import { formatSize, type ImageSize } from '../../core/image/image.ts';
import { pngNames } from '../../core/formats/file-names.ts';
import { frameField, naturalWidthPx } from '../../core/rectify/framing.ts';
import {
  AXES,
  MAX_FOV_DEG,
  MAX_OUTPUT_SIDE_PX,
  outputSize,
  PROJECTIONS,
  type Viewpoint,
} from '../../core/rectify/projection.ts';
import { counted } from '../../core/text.ts';
import { loadCamera } from '../camera.ts';
import { explained, readWithin, listPhotos, refuseOverwrite, saveFile } from '../files.ts';
import { imageSize, numberFrom, withJson, withThreads } from '../flags.ts';
import { bullets, report, showProgress, UsageError, type OutputFlags } from '../output.ts';

interface Flags extends OutputFlags, Partial<Pick<Viewpoint, 'projection' | 'axis' | 'mirrored'>> {
  camera: string;
  output: string;
  yaw?: number;
  pitch?: number;
  fov?: number;
  size?: ImageSize;
  shade?: boolean;
  maps?: boolean;
  threads?: number;
}

async function rectify(inputs: string[], flags: Flags): Promise<void> {
  const { projection, axis, mirrored, yaw, pitch, fov, size } = flags;
  const camera = await loadCamera(flags.camera);
  const viewpoint = frameField(camera, {
    projection,
    axis,
    mirrored,
    yawDeg: yaw,
    pitchDeg: pitch,
    fovDeg: fov,
    aspect: size && size[1] / size[0],
  });
  const maxFovDeg = MAX_FOV_DEG[viewpoint.projection];
  if (fov && fov > maxFovDeg)
    throw new UsageError(
      `--fov: A perspective picture spans at most ${maxFovDeg}°. Use --projection panorama for more.`,
    );
  if (size && Math.max(...size) > MAX_OUTPUT_SIDE_PX)
    throw new UsageError(`--size: A side is at most ${MAX_OUTPUT_SIDE_PX} px.`);
  const widthPx = size?.[0] ?? naturalWidthPx(camera, viewpoint);
  const photos = listPhotos(inputs);
  const paths = pngNames(photos.map(({ name }) => name)).map((name) => join(flags.output, name));
  refuseOverwrite(
    paths,
    photos.map(({ path }) => path),
  );

  const pool = new (await import('../../electron/jobs/pool.ts')).WorkerPool(flags.threads);
  const views: { name: string; output: string | null; reason: string | null }[] = [];
  const notes: string[][] = [];
  const maps: string[] = [];
  let done = 0;
  showProgress(flags, 'Rectifying', 0, photos.length);
  try {
    await pool.each(photos, async ({ name, path }, i) => {
      const attempt = async (): Promise<{ png: Uint8Array; warning: string | null }> =>
        pool.run('rectify', {
          bytes: explained(() => readWithin(path)),
          camera,
          viewpoint,
          widthPx,
          shade: flags.shade ?? false,
        });
      const { png, warning } = await attempt().catch((thrown: unknown) => ({ png: null, warning: messageOf(thrown) }));
      if (png) saveFile(paths[i], png);
      views[i] = { name, output: png && paths[i], reason: png ? null : warning };
      notes[i] = warning ? [`${name}${png ? ':' : ' is skipped.'} ${warning}`] : [];
      showProgress(flags, 'Rectifying', ++done, photos.length);
    });
    if (views.every(({ output }) => !output))
      throw new InputError(`No photo could be rectified. ${photos[0].path}: ${views[0].reason}`);
    for (const [name, bytes] of Object.entries(
      flags.maps ? await pool.run('remapFiles', { camera, viewpoint, widthPx }) : {},
    )) {
      saveFile(join(flags.output, name), bytes);
      maps.push(join(flags.output, name));
    }
  } finally {
    await pool.close();
  }

  const written = views.filter(({ output }) => output).length;
  const [warnings, pictureSize] = [notes.flat(), outputSize(viewpoint, widthPx)];
  report(flags, { ...viewpoint, size: pictureSize, views, maps, warnings }, () => [
    `Saved ${counted(written, `${viewpoint.projection} picture`)} of ${formatSize(pictureSize)}, ${Math.round(viewpoint.fovDeg)}° wide, in ${flags.output}`,
    ...maps.map((path) => `Saved ${path}`),
    ...bullets('Warning', warnings),
  ]);
}

export function addRectify(program: Command): void {
  withJson(withThreads(program.command('rectify').description('straighten or unwrap photos through a calibration')))
    .argument('<input...>', 'photos, or a folder of photos')
    .requiredOption('--camera <FILE>', 'a camera file')
    .requiredOption('-o, --output <DIR>', 'the folder for the PNG files')
    .addOption(new Option('--projection <P>', 'default: panorama for a mirror, else perspective').choices(PROJECTIONS))
    .addOption(
      new Option(
        '--axis <A>',
        'where the middle of the photo looks (default: down for a mirror, else forward)',
      ).choices(AXES),
    )
    .option('--mirrored', 'the photo is reversed, so reverse it back (default for a mirror)')
    .option('--no-mirrored', 'the photo is not reversed')
    .option('--yaw <DEG>', 'turn to the right', numberFrom(-360, 360))
    .option('--pitch <DEG>', 'turn upward', numberFrom(-90, 90))
    .option('--fov <DEG>', 'the angle across the picture', numberFrom(1, 360))
    .option('--size <WxH>', 'the size of the pictures', imageSize)
    .option('--shade', 'darken what lies outside the calibrated region')
    .option('--maps', "also save map_x.pfm and map_y.pfm, for OpenCV's remap")
    .action(rectify);
}
