import { Option, type Command } from 'commander';
import { dirname, join } from 'node:path';
import { REMAP_FILES, VIDEO_FILE_NAME } from '../../core/base/file-names.ts';
import { formatSize, type ImageSize } from '../../core/base/image/image.ts';
import { counted } from '../../core/base/text.ts';
import { frameField, naturalWidthPx } from '../../core/camera/rectify/framing.ts';
import {
  AXES,
  MAX_FOV_DEG,
  MAX_OUTPUT_SIDE_PX,
  outputSize,
  PROJECTIONS,
  type Viewpoint,
} from '../../core/camera/rectify/projection.ts';
import { loadCamera } from '../inputs/camera.ts';
import { listPhotos } from '../inputs/photos.ts';
import { OutputFile, pathFor } from '../outputs/output-file.ts';
import { REMAP_TABLE } from '../outputs/output-kinds.ts';
import { rectifyPhotos, type Rectified, type RectifyJob } from '../outputs/rectify-photos.ts';
import { isFolder } from '../terminal/files.ts';
import { imageSize, integerFrom, numberFrom } from '../terminal/flag-values.ts';
import { withJson, withThreads } from '../terminal/flags.ts';
import { bullets, report, showProgress, UsageError, type OutputFlags } from '../terminal/output.ts';

interface Flags extends OutputFlags, Partial<Pick<Viewpoint, 'projection' | 'axis' | 'mirrored'>> {
  camera: string;
  output: string;
  yaw?: number;
  pitch?: number;
  fov?: number;
  size?: ImageSize;
  shade?: boolean;
  maps?: boolean;
  every?: number;
  threads?: number;
}

async function rectify(inputs: string[], flags: Flags): Promise<void> {
  const { projection, axis, mirrored, yaw, pitch, fov, size, output } = flags;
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
  const isVideo = inputs.length === 1 && VIDEO_FILE_NAME.test(inputs[0]) && !isFolder(inputs[0]);
  const video = isVideo ? inputs[0] : undefined;
  const photos = isVideo ? { photos: [], warnings: [] } : await listPhotos(inputs);
  if (flags.every && !video) throw new UsageError('--every is for a video.');
  const asVideo = video !== undefined && VIDEO_FILE_NAME.test(pathFor(output, 'frame.png'));
  const mapsFolder = asVideo ? dirname(output) : output;
  const mapFiles = await Promise.all(
    (flags.maps ? REMAP_FILES : []).map((name) => OutputFile.at(join(mapsFolder, name), REMAP_TABLE)),
  );

  const pool = new (await import('../../electron/workers/pool.ts')).WorkerPool(flags.threads);
  const job: RectifyJob = {
    rectification: { camera, viewpoint, widthPx, shade: flags.shade ?? false },
    pool,
    onProgress: (done, total) => showProgress(flags, 'Rectifying', done, total),
  };
  const work = async (): Promise<Rectified> => {
    const rectified = await (video
      ? (await import('../outputs/rectify-video.ts')).rectifyVideo(
          video,
          output,
          { every: flags.every ?? 1, asVideo },
          job,
        )
      : rectifyPhotos(photos, output, job));
    const tables = flags.maps ? await pool.run('remapFiles', job.rectification) : {};
    await Promise.all(mapFiles.map((file, i) => file.save(tables[REMAP_FILES[i]])));
    return rectified;
  };
  const { views, warnings } = await work().finally(() => pool.close());

  const written = views.filter((view) => view.output).length;
  const [maps, pictureSize] = [mapFiles.map(({ path }) => path), outputSize(viewpoint, widthPx)];
  const pictures = counted(written, `${viewpoint.projection} ${asVideo ? 'frame' : 'picture'}`);
  report(flags, { ...viewpoint, size: pictureSize, views, maps, warnings }, () => [
    `Saved ${pictures} of ${formatSize(pictureSize)}, ${Math.round(viewpoint.fovDeg)}° wide, in ${output}`,
    ...maps.map((path) => `Saved ${path}`),
    ...bullets('Warning', warnings),
  ]);
}

export function addRectify(program: Command): void {
  withJson(
    withThreads(program.command('rectify').description('straighten or unwrap photos or a video through a calibration')),
  )
    .argument('<input...>', 'photos, a folder or a zip of photos, or a video')
    .requiredOption('--camera <FILE>', 'a camera file')
    .requiredOption('-o, --output <DIR>', 'the folder for the PNG files; for a video, also a video such as flat.mp4')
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
    .option('--every <N>', 'of a video, take one frame in so many', integerFrom(1, 1e6))
    .option('--shade', 'darken what lies outside the calibrated region')
    .option('--maps', `also save ${REMAP_FILES.join(' and ')}, for OpenCV's remap`)
    .action(rectify);
}
