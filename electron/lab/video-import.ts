import { randomUUID } from 'node:crypto';
import { InputError, naming } from '../../core/errors.ts';
import { LIMITS } from '../../core/limits.ts';
import { followVideo } from '../capture/follower.ts';
import { requireNativeCapture } from '../capture/native-source.ts';
import { frameName, pickFromVideo, readFrames, rigFrames } from '../capture/video.ts';
import { explain } from '../failures.ts';
import type { JobContext } from '../jobs/job-list.ts';
import type { Lab } from './lab.ts';
import { saveKeyframe } from './scene-work.ts';
import { receive } from './uploads.ts';
import { startDetection } from './work.ts';

/** Searching is most of the work; the rest is reading the chosen frames again and saving them. */
const SEARCH_SHARE = 0.8;

function frameFileName(index: number, videoName: string): string {
  return `${frameName(index)} ${videoName.replace(/\.[^.]*$/, '')}.png`;
}

async function importFrames(
  lab: Lab,
  sessionId: number,
  name: string,
  path: string,
  { signal, onProgress }: JobContext,
): Promise<void> {
  const { board } = lab.sessions.get(sessionId).settings;
  const picked = await pickFromVideo(path, board, lab.pool, {
    signal,
    onProgress: (share) => onProgress(SEARCH_SHARE * share),
  });
  let done = 0;
  for await (const [index, frame] of readFrames(path, () => picked.map((each) => each.index), {
    color: true,
    signal,
  })) {
    lab.views.addPhoto(sessionId, frameFileName(index, name), await lab.pool.run('encodeFrame', { frame }, { signal }));
    startDetection(lab, sessionId);
    onProgress(SEARCH_SHARE + ((1 - SEARCH_SHARE) * ++done) / picked.length);
  }
}

async function importForRig(
  lab: Lab,
  sessionId: number,
  name: string,
  path: string,
  { signal }: JobContext,
): Promise<void> {
  for await (const [index, frame] of readFrames(path, rigFrames, { color: true, signal })) {
    lab.views.addPhoto(sessionId, frameFileName(index, name), await lab.pool.run('encodeFrame', { frame }, { signal }));
    startDetection(lab, sessionId);
  }
}

async function importScene(
  lab: Lab,
  sessionId: number,
  name: string,
  path: string,
  context: JobContext,
): Promise<void> {
  const run = randomUUID().slice(0, 8);
  let kept = 0;
  for await (const { index, frame, points } of followVideo(path, lab.pool, context)) {
    await saveKeyframe(lab, sessionId, frameFileName(index, name), run, frame, points);
    kept++;
  }
  if (kept === 0)
    throw new InputError('No frame has enough detail to follow. Film a scene with corners and edges, moving slowly.');
}

/** Resolves once the video has arrived and its job has started. The session keeps the chosen frames, not the video. */
export async function startVideoImport(
  lab: Lab,
  sessionId: number,
  name: string,
  request: Request,
  shows: 'board' | 'scene',
): Promise<void> {
  naming(name, requireNativeCapture);
  // OpenCV reads only files.
  const { path, discard } = await receive(lab, name, request, LIMITS.videoBytes);
  await lab.jobs.settled(sessionId, ['import']);
  const ofBoard = lab.sessions.rigIdOf(sessionId) === null ? importFrames : importForRig;
  lab.jobs.start(sessionId, 'import', (context) =>
    (shows === 'scene' ? importScene : ofBoard)(lab, sessionId, name, path, context)
      .catch((thrown: unknown) => Promise.reject(new InputError(`${name}: ${explain(thrown)}`)))
      .finally(discard),
  );
}
