import type { ReducedPicture } from '../../core/vision/rim/reduced-picture.ts';
import type { Ring } from '../../core/vision/rim/rings.ts';
import { findRims, observationsOf, type Observations } from '../../core/workflows/observations.ts';
import { openVideo } from '../../electron/capture/decoders.ts';
import { frameName } from '../../electron/capture/frames/video.ts';
import { pickFromVideo } from '../../electron/capture/pick-frames.ts';
import { recognizeInVideo } from '../../electron/capture/recognize-video.ts';
import { WorkerPool } from '../../electron/workers/pool.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { showProgress } from '../terminal/output.ts';
import { cellSizeOf, targetOf } from '../terminal/target-flags.ts';

export async function searchVideo(path: string, flags: InputFlags, withRims: boolean): Promise<Required<Observations>> {
  const onProgress = (fraction: number): void =>
    showProgress(flags, 'Searching the video', Math.ceil(99 * fraction), 100);
  const pool = new WorkerPool(flags.threads);
  try {
    const [video, target] = [await openVideo(path), targetOf(flags)];
    const expected = await recognizeInVideo(video, target, pool);
    const picked = await pickFromVideo(video, expected, pool, { onProgress });
    const frames = picked.map((frame) => ({ ...frame, name: frameName(frame.index), expected, error: null }));
    const observations = observationsOf(frames, { target, ...cellSizeOf(flags), oneCamera: flags.oneCamera });
    const ringsIn = async (some: typeof frames): Promise<Ring[]> => {
      const pictures: ReducedPicture[] = [];
      for await (const [, frame] of video.frames({ at: some.map(({ index }) => index) }, { color: false }))
        pictures.push(await pool.run('reducePicture', { frame }));
      return pool.run('findSharedRings', { pictures });
    };
    return { ...observations, rims: withRims ? await findRims(frames, observations, ringsIn) : null };
  } finally {
    showProgress(flags, '', 1, 1);
    await pool.close();
  }
}
