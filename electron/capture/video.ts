import { resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { pickFrames } from '../../core/guidance/pick-frames.ts';
import { isCoded, misfitAdvice, targetName, type Target } from '../../core/targets/coded.ts';
import type { Photo } from '../images/decode.ts';
import type { RunOptions, WorkerPool } from '../jobs/pool.ts';
import type { FrameDetection } from '../jobs/detect-tasks.ts';
import { NativeSource } from './native-source.ts';
import { SourceStopped } from './source.ts';

/** A longer video is searched at evenly spaced frames. */
const MAX_FRAMES_SEARCHED = 900;
const MAX_RIG_FRAMES = 80;

export interface PickedFrame extends FrameDetection {
  index: number;
}

export function frameName(index: number): string {
  return `frame-${String(index).padStart(5, '0')}`;
}

/** Yields the frames at `indices`, which must rise, until they or the video run out. */
export async function* readFrames(
  path: string,
  indices: (source: NativeSource) => Iterable<number>,
  { color, signal }: { color: boolean; signal?: AbortSignal },
): AsyncGenerator<[number, Photo]> {
  const source = new NativeSource(resolve(path), 'stepped');
  let count = 0;
  try {
    for (const index of indices(source)) {
      signal?.throwIfAborted();
      yield [index, await source.next(color, index)];
      count++;
    }
  } catch (thrown) {
    if (!(thrown instanceof SourceStopped)) throw thrown;
    if (!thrown.ended || count === 0) throw new InputError(thrown.message);
  } finally {
    source.close();
  }
}

/** Searches a video for the board, and picks sharp, varied frames. */
export async function pickFromVideo(
  path: string,
  board: Target | null,
  pool: WorkerPool,
  { signal, onProgress }: RunOptions,
): Promise<PickedFrame[]> {
  function* spread(source: NativeSource): Generator<number> {
    for (let index = 0; ; index += Math.max(1, Math.ceil(source.frameCount / MAX_FRAMES_SEARCHED))) {
      onProgress?.(Math.min(0.99, index / Math.max(1, source.frameCount)));
      yield index;
    }
  }
  const frames = readFrames(path, spread, { color: false, signal });
  const searched: PickedFrame[] = [];
  await pool.each(new Array<null>(pool.threads).fill(null), async () => {
    for await (const [index, frame] of frames)
      searched.push({ index, ...(await pool.run('detectFrame', { frame, board, live: false }, { signal })) });
  });
  searched.sort((a, b) => a.index - b.index);
  const picked = pickFrames(searched.map(({ grid }) => grid));
  if (picked.length === 0) {
    const advice =
      isCoded(board) && searched.some(({ misfit }) => misfit)
        ? misfitAdvice(board)
        : 'Film the board sharply, moving it slowly, or self-calibrate from this video.';
    throw new InputError(`No ${targetName(board)} was found in ${searched.length} frames. ${advice}`);
  }
  return picked.map((i) => searched[i]);
}

/** The frames that would suit each camera of a rig best are not the same ones, so all take evenly spaced frames. */
export function* rigFrames({ frameCount }: { frameCount: number }): Generator<number> {
  // A power of two, so that videos of different lengths still share frames.
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(frameCount / MAX_RIG_FRAMES)));
  for (let index = 0; ; index += step) yield index;
}
