// Rectifies the frames of a video, into pictures or into another video.
import { join } from 'node:path';
import { InputError, namingAsync } from '../core/errors.ts';
import { outputSize } from '../core/rectify/projection.ts';
import { openVideo } from '../electron/capture/decoders.ts';
import { encodeVideo, videoComment, WRITABLE_VIDEO_NAME } from '../electron/capture/ffmpeg/encoder.ts';
import { findFfmpeg, installAdvice } from '../electron/capture/ffmpeg/program.ts';
import { frameName, shareRead, type Video } from '../electron/capture/video.ts';
import type { Photo } from '../electron/images/decode.ts';
import { OutputFile, type OutputKind } from './output-file.ts';
import { RECTIFIED_PICTURE } from './output-kinds.ts';
import { UsageError } from './output.ts';
import type { Rectified, RectifyJob } from './rectify-photos.ts';

/** In the video's own tags. It tells an earlier output from a recording. */
const COMMENT = 'Rectified by Boresight';

/** Works on as many items at once as there are lanes, and yields the results in order. */
async function* inOrder<Item, Result>(
  items: AsyncIterable<Item>,
  lanes: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const pending: Promise<Result>[] = [];
  for await (const item of items) {
    const result = work(item);
    // Its failure is met when its turn comes.
    result.catch(() => {});
    pending.push(result);
    for (const first of pending.splice(0, pending.length - lanes)) yield await first;
  }
  for (const result of pending) yield await result;
}

/** Yields `rectify`'s result for every so many frames. */
async function* eachFrame<Result extends { warning: string | null }>(
  video: Video,
  every: number,
  { pool, onProgress }: RectifyJob,
  rectify: (frame: Photo) => Promise<Result>,
): AsyncGenerator<Result & { name: string }> {
  onProgress(0, 100);
  yield* inOrder(video.frames({ every }, { color: true }), pool.threads, async ([index, frame]) => {
    const result = await rectify(frame);
    onProgress(1 + Math.floor(99 * shareRead(video, index)), 100);
    return { ...result, name: frameName(index) };
  });
  onProgress(1, 1);
}

function note({ views, warnings }: Rectified, name: string, output: string, warning: string | null): void {
  views.push({ name, output, reason: null });
  if (warning && !warnings.includes(warning)) warnings.push(warning);
}

async function intoFolder(path: string, folder: string, every: number, job: RectifyJob): Promise<Rectified> {
  const done: Rectified = { views: [], warnings: [] };
  const pictures = eachFrame(await openVideo(path), every, job, (frame) =>
    job.pool.run('rectify', { frame, ...job.rectification }),
  );
  for await (const { name, png, warning } of pictures) {
    const file = await OutputFile.at(join(folder, `${name}.png`), RECTIFIED_PICTURE);
    await file.save(png);
    note(done, name, file.path, warning);
  }
  return done;
}

async function intoVideo(path: string, output: string, every: number, job: RectifyJob): Promise<Rectified> {
  if (!WRITABLE_VIDEO_NAME.test(output))
    throw new UsageError(`${output}: End the name with .mp4, .mov, .mkv, .webm or .avi, or give a folder.`);
  const ffmpeg = await findFfmpeg();
  if (!ffmpeg) throw new InputError(`Writing a video needs ffmpeg. ${installAdvice()}`);
  const kind: OutputKind = {
    what: 'a video that Boresight rectified',
    holds: async (_, earlier) => (await videoComment(ffmpeg, earlier)) === COMMENT,
  };
  const [file, video] = [await OutputFile.at(output, kind, [path]), await openVideo(path)];
  const done: Rectified = { views: [], warnings: [] };
  async function* frames(): AsyncGenerator<Uint8Array> {
    const images = eachFrame(video, every, job, (frame) =>
      job.pool.run('rectifyPixels', { frame, ...job.rectification }),
    );
    for await (const { name, image, warning } of images) {
      note(done, name, output, warning);
      yield image.data;
    }
  }
  const size = outputSize(job.rectification.viewpoint, job.rectification.widthPx);
  const format = { size, framesPerSecond: video.framesPerSecond / every, comment: COMMENT };
  await file.saveBy((temporary) => encodeVideo(ffmpeg, temporary, format, frames()));
  return done;
}

/** `asVideo` says that `output` is a video to write, and not a folder. */
export function rectifyVideo(
  path: string,
  output: string,
  { every, asVideo }: { every: number; asVideo: boolean },
  job: RectifyJob,
): Promise<Rectified> {
  return namingAsync(path, () => (asVideo ? intoVideo : intoFolder)(path, output, every, job));
}
