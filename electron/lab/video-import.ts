import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf, naming } from '../../core/errors.ts';
import { followVideo } from '../capture/follower.ts';
import { requireNativeCapture } from '../capture/native-source.ts';
import { frameName, pickFromVideo, readFrames, rigFrames } from '../capture/video.ts';
import type { JobContext } from '../jobs/job-list.ts';
import type { Lab } from './lab.ts';
import { saveKeyframe } from './scene-work.ts';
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
  contents: AsyncIterable<Uint8Array>,
  shows: 'board' | 'scene',
): Promise<void> {
  naming(name, requireNativeCapture);
  // OpenCV reads only files. The system's temporary folder may be too small for one, or live in memory.
  const folder = await mkdtemp(join(lab.dataDir, 'video-'));
  const path = join(folder, 'video');
  const cleanUp = (): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 3 });
  try {
    await pipeline(contents, createWriteStream(path));
  } catch (thrown) {
    await cleanUp();
    throw new InputError(`${name}: The video could not be copied (${messageOf(thrown)}).`);
  }
  await lab.jobs.settled(sessionId, ['import']);
  const ofBoard = lab.sessions.rigIdOf(sessionId) === null ? importFrames : importForRig;
  lab.jobs.start(sessionId, 'import', (context) =>
    (shows === 'scene' ? importScene : ofBoard)(lab, sessionId, name, path, context)
      .catch((thrown: unknown) => Promise.reject(new InputError(`${name}: ${messageOf(thrown)}`)))
      .finally(cleanUp),
  );
}
