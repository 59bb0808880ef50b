// Which frames of a video of a board are worth keeping.
import { pickFrames } from '../../core/assess/guidance/pick-frames.ts';
import { InputError } from '../../core/base/errors.ts';
import type { Target } from '../../core/targets/registry.ts';
import { misfitAdvice, targetName } from '../../core/targets/target.ts';
import type { FrameDetection } from '../workers/detect-tasks.ts';
import type { RunOptions, WorkerPool } from '../workers/pool.ts';
import { fractionRead, type FrameChoice, type Video } from './frames/video.ts';

/** A longer video is searched at evenly spaced frames. */
const MAX_FRAMES_SEARCHED = 900;
const MAX_RIG_FRAMES = 80;

export interface PickedFrame extends FrameDetection {
  index: number;
}

/** Searches a video for the board, and picks sharp, varied frames. */
export async function pickFromVideo(
  video: Video,
  board: Target | null,
  pool: WorkerPool,
  { signal, onProgress }: RunOptions,
): Promise<PickedFrame[]> {
  const every = Math.max(1, Math.ceil(video.frameCount / MAX_FRAMES_SEARCHED));
  const frames = video.frames({ every }, { color: false, signal });
  onProgress?.(0);
  const searched: PickedFrame[] = [];
  await pool.each(new Array<null>(pool.threads).fill(null), async () => {
    for await (const [index, frame] of frames) {
      searched.push({ index, ...(await pool.run('detectFrame', { frame, board, live: false }, { signal })) });
      onProgress?.(fractionRead(video, (searched.length - 1) * every + 1));
    }
  });
  searched.sort((a, b) => a.index - b.index);
  const picked = pickFrames(searched.map(({ grid }) => grid));
  if (picked.length === 0) {
    const advice =
      board && searched.some(({ misfit }) => misfit)
        ? misfitAdvice(board)
        : 'Film the board sharply, moving it slowly, or self-calibrate from this video.';
    throw new InputError(
      `No ${board ? targetName(board) : 'target'} was found in ${searched.length} frames. ${advice}`,
    );
  }
  return picked.map((i) => searched[i]);
}

/** The frames that would suit each camera of a rig best are not the same ones, so all take evenly spaced frames. */
export function rigFrames({ frameCount }: Video): FrameChoice {
  // A power of two, so that videos of different lengths still share frames.
  return { every: 2 ** Math.max(0, Math.ceil(Math.log2(frameCount / MAX_RIG_FRAMES))) };
}
