// Turns a command's input, photos, a video or a tracks file, into tracks.
import { naming, namingAsync } from '../../core/base/errors.ts';
import { POINTS_FILE_NAME } from '../../core/base/file-names.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import { colorsAt } from '../../core/base/image/photo.ts';
import type { CalibratedCamera } from '../../core/camera/calibrated-camera.ts';
import { parseTracks } from '../../core/io/files/points-file.ts';
import { trackedViewOf } from '../../core/vision/features/keyframes.ts';
import type { TrackedView } from '../../core/vision/features/tracks.ts';
import { correspondencesOf, type Correspondences } from '../../core/workflows/correspondences.ts';
import { matchPhotos } from '../../core/workflows/match-photos.ts';
import { openVideo } from '../../electron/capture/decoders.ts';
import { followVideo, MAX_KEYFRAMES } from '../../electron/capture/follower.ts';
import { frameName } from '../../electron/capture/frames/video.ts';
import { WorkerPool } from '../../electron/workers/pool.ts';
import { runnerOn } from '../../electron/workers/runner.ts';
import { readPhoto, readTableFile, type PhotoFile } from '../terminal/files.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { showProgress, UsageError } from '../terminal/output.ts';
import { resolveInput } from './photos.ts';

export interface LoadedTracks extends Required<Correspondences> {
  /** How errors refer to the input. */
  label: string;
  /** Reads the pictures. There are none for a tracks file, nor for a video unless they were asked for. */
  pictures: () => { name: string; bytes: Uint8Array }[];
}

export interface TrackRequest {
  camera?: CalibratedCamera;
  neighborsOnly?: boolean;
  keepFrames?: boolean;
  /** Also looks for an image circle, and reads EXIF. */
  aboutCamera?: boolean;
}

type Loaded = Omit<LoadedTracks, 'label'>;

async function fromFile(path: string, imageSize: ImageSize | undefined): Promise<Loaded> {
  const bytes = await readTableFile(path);
  const views = naming(path, () => parseTracks(bytes));
  if (!imageSize) throw new UsageError(`${path}: A tracks file needs --image-size WxH, such as --image-size 1280x960.`);
  return { ...naming(path, () => correspondencesOf(views, imageSize)), pictures: () => [] };
}

async function fromVideo(
  path: string,
  pool: WorkerPool,
  onProgress: (fraction: number) => void,
  keepFrames = false,
): Promise<Loaded> {
  const views: TrackedView[] = [];
  const pictures: ReturnType<Loaded['pictures']> = [];
  let imageSize: ImageSize = [1, 1];
  for await (const { index, frame, points } of followVideo(await openVideo(path), pool, { onProgress })) {
    const view = trackedViewOf(frameName(index), '', points);
    views.push({ ...view, colors: colorsAt(frame, view.pixels) });
    imageSize = [frame.width, frame.height];
    if (keepFrames) pictures.push({ name: view.name, bytes: await pool.run('encodeFrame', { frame }) });
  }
  const warnings =
    views.length < MAX_KEYFRAMES ? [] : [`Only the video up to ${views[views.length - 1].name} is used.`];
  return { ...correspondencesOf(views, imageSize), warnings, pictures: () => pictures };
}

async function fromPhotos(
  photos: PhotoFile[],
  pool: WorkerPool,
  onProgress: (fraction: number) => void,
  { neighborsOnly, aboutCamera }: TrackRequest,
): Promise<Loaded> {
  const matched = await matchPhotos(
    photos,
    { onProgress, neighborsOnly, matchesOnly: !aboutCamera },
    runnerOn(pool, readPhoto),
  );
  const used = photos.filter(({ name }) => matched.tracks.viewNames.includes(name));
  return { ...matched, pictures: () => used.map((photo) => ({ name: photo.name, bytes: readPhoto(photo) })) };
}

export async function loadTracks(inputs: string[], flags: InputFlags, request: TrackRequest): Promise<LoadedTracks> {
  const { single, photos, label, warnings } = await resolveInput(inputs);
  const pool = new WorkerPool(flags.threads);
  const onProgress = (fraction: number): void => showProgress(flags, 'Finding points', Math.ceil(99 * fraction), 100);
  const fromPictures = async (): Promise<Loaded> => {
    onProgress(0);
    try {
      return await namingAsync(label, () =>
        single
          ? fromVideo(single, pool, onProgress, request.keepFrames)
          : fromPhotos(photos, pool, onProgress, request),
      );
    } finally {
      showProgress(flags, '', 1, 1);
      await pool.close();
    }
  };
  const loaded =
    single && POINTS_FILE_NAME.test(single)
      ? await fromFile(single, flags.imageSize ?? request.camera?.imageSize ?? flags.spec?.imageSize)
      : await fromPictures();
  return { ...loaded, label, warnings: [...warnings, ...loaded.warnings] };
}
