import type { Photo } from '../../core/base/image/photo.ts';
import type { Target } from '../../core/targets/registry.ts';
import { recognizeTarget } from '../../core/workflows/recognize-target.ts';
import { copyOfFrame } from '../capture/frames/frame-ring.ts';
import type { WorkerPool } from '../workers/pool.ts';

/** Looking for every kind of target takes as long as several frames, so it is not done on each. */
const INTERVAL_MS = 1500;

/** Tells which target is held up, while neither the operator nor a saved view has. */
export class LiveRecognizer {
  /** Null for a checkerboard. */
  target: Target | null = null;
  private readonly pool: WorkerPool;
  private nextMs = -Infinity;

  /** `pool` is not the one that detects, so that the frames keep coming. */
  constructor(pool: WorkerPool) {
    this.pool = pool;
  }

  /** For a frame in which the present target was not found. The answer serves later frames. */
  consider(frame: Photo): void {
    if (performance.now() < this.nextMs) return;
    this.nextMs = Infinity;
    const copy = copyOfFrame(frame);
    recognizeTarget(1, null, async () => [await this.pool.run('surveyTargets', { frame: copy })])
      .then((target) => (this.target = target))
      // The lab may have closed meanwhile, and then nothing waits for the answer.
      .catch(() => {})
      .finally(() => (this.nextMs = performance.now() + INTERVAL_MS));
  }
}
