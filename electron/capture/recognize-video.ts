import type { Target } from '../../core/targets/registry.ts';
import type { TargetSurvey } from '../../core/vision/detect/recognize.ts';
import { recognizeTarget } from '../../core/workflows/recognize-target.ts';
import type { WorkerPool } from '../workers/pool.ts';
import type { Video } from './frames/video.ts';

/** For a stream that does not state its length: ten seconds or so. */
const ASSUMED_FRAMES = 250;

/** What to look for in a video, from a few of its frames. Null stands for a checkerboard. */
export function recognizeInVideo(
  video: Video,
  stated: Target | null,
  pool: WorkerPool,
  signal?: AbortSignal,
): Promise<Target | null> {
  return recognizeTarget(video.frameCount || ASSUMED_FRAMES, stated, async (at) => {
    const surveys: (TargetSurvey | null)[] = [];
    for await (const [, frame] of video.frames({ at }, { color: false, signal }))
      surveys.push(await pool.run('surveyTargets', { frame }, { signal }));
    return surveys;
  });
}
