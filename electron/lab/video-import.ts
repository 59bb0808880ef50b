// Imports a video. The session keeps the chosen frames, and not the video.
import { InputError } from '../../core/base/errors.ts';
import { stemOf } from '../../core/base/file-names.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import { LIMITS } from '../../core/base/limits.ts';
import { bestDecoder, openVideo, videoAdvice } from '../capture/decoders.ts';
import { followVideo } from '../capture/follower.ts';
import { frameName, fractionRead, type Video } from '../capture/frames/video.ts';
import { pickFromVideo, rigFrames } from '../capture/pick-frames.ts';
import { recognizeInVideo } from '../capture/recognize-video.ts';
import { CutShort, explain } from '../failures.ts';
import type { PendingFile } from '../store/pending-files.ts';
import { sha256 } from '../store/views.ts';
import { startDetection } from './detection.ts';
import { stage, type JobContext } from './job-list.ts';
import { saveKeyframe } from './keyframes.ts';
import type { Lab } from './lab.ts';
import { receive } from './uploads.ts';

interface VideoImport extends JobContext {
  lab: Lab;
  sessionId: number;
  name: string;
  video: Video;
}

/** Searching is most of the work; the rest is reading the chosen frames again and saving them. */
const SEARCH_FRACTION = 0.8;

function frameFileName(index: number, videoName: string): string {
  return `${frameName(index)} ${stemOf(videoName)}.png`;
}

async function saveFrame({ lab, sessionId, name, signal }: VideoImport, index: number, frame: Photo): Promise<void> {
  lab.views.addPhoto(sessionId, frameFileName(index, name), await lab.pool.run('encodeFrame', { frame }, { signal }));
  startDetection(lab, sessionId);
}

async function importBoard(job: VideoImport): Promise<void> {
  const { lab, sessionId, video, signal, onProgress } = job;
  const picked = await pickFromVideo(
    video,
    await recognizeInVideo(video, lab.sessions.get(sessionId).settings.board, lab.pool, signal),
    lab.pool,
    stage(job, 0, SEARCH_FRACTION),
  );
  let done = 0;
  for await (const [index, frame] of video.frames({ at: picked.map((each) => each.index) }, { color: true, signal })) {
    await saveFrame(job, index, frame);
    onProgress(SEARCH_FRACTION + ((1 - SEARCH_FRACTION) * ++done) / picked.length);
  }
}

async function importForRig(job: VideoImport): Promise<void> {
  const { video, signal, onProgress } = job;
  for await (const [index, frame] of video.frames(rigFrames(video), { color: true, signal })) {
    await saveFrame(job, index, frame);
    onProgress(fractionRead(video, index));
  }
}

async function importScene({ lab, sessionId, name, video, ...context }: VideoImport): Promise<void> {
  let run: string | null = null;
  for await (const { index, frame, points } of followVideo(video, lab.pool, context)) {
    // The same video gives the same run, so that an import which is resumed joins up with the frames that it had saved.
    run ??= sha256(`${name} ${video.frameCount} ${sha256(frame.samples)}`).slice(0, 8);
    await saveKeyframe(lab, sessionId, frameFileName(index, name), run, frame, points);
  }
  if (run === null)
    throw new InputError('No frame has enough detail to follow. Film a scene with corners and edges, moving slowly.');
}

/**
 * Resolves once the job has started, after any import before it. The file stays pending unless the job gets to its end
 * or finds fault with the video itself. `onEnd` is awaited however the job ends.
 */
export async function startVideoImport(
  lab: Lab,
  sessionId: number,
  file: PendingFile,
  open: () => Video | Promise<Video>,
  onEnd: () => void | Promise<void>,
): Promise<void> {
  await lab.jobs.settled(sessionId, ['import']);
  const ofBoard = lab.sessions.rigIdOf(sessionId) === null ? importBoard : importForRig;
  lab.jobs.start(sessionId, 'import', async (context) => {
    try {
      lab.pending.add(sessionId, [file]);
      const job = { ...context, lab, sessionId, name: file.name, video: await open() };
      await (file.shows === 'scene' ? importScene : ofBoard)(job);
      lab.pending.remove(sessionId, file);
    } catch (thrown) {
      if (thrown instanceof InputError && !context.signal.aborted) lab.pending.remove(sessionId, file);
      // The session says by itself that a file is missing.
      if (!(thrown instanceof CutShort)) throw new InputError(`${file.name}: ${explain(thrown)}`);
    } finally {
      await onEnd();
    }
  });
}

/** Resolves once the video has arrived and its job has started. */
export async function importUploadedVideo(
  lab: Lab,
  sessionId: number,
  { name, shows }: Pick<PendingFile, 'name' | 'shows'>,
  request: Request,
): Promise<void> {
  if (!(await bestDecoder())) throw new InputError(`${name}: ${videoAdvice()}`);
  // The decoders must be able to seek, so they read only files.
  const { path, bytes, discard } = await receive(lab, name, request, LIMITS.videoBytes);
  await startVideoImport(lab, sessionId, { name, bytes, shows, folder: '' }, () => openVideo(path), discard);
}
