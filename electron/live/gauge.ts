import { messageOf } from '../../core/base/errors.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import { FramePool } from '../../core/estimate/alignment/frame-pool.ts';
import { noReading, type GaugeReading } from '../../core/estimate/alignment/gauge-reading.ts';
import type { LearnedOptics } from '../../core/estimate/alignment/mirror/learned.ts';
import { MIN_BENCH_FRAMES } from '../../core/estimate/bench/terms.ts';
import { cellSidesOf, viewOfGrid } from '../../core/targets/grid.ts';
import { steadilyNumbered } from '../../core/targets/resolve-target.ts';
import type { Ellipse } from '../../core/vision/rim/ellipse.ts';
import { checkMirrorScale } from '../../core/workflows/scale.ts';
import { gatherInputs, type SessionInputs } from '../lab/inputs.ts';
import type { Lab } from '../lab/lab.ts';
import { ASK_FOR_SQUARE, sessionObservations, withRims } from '../lab/observations.ts';
import { alignmentOptions } from '../results/kinds/alignment.ts';
import type { Settings } from '../store/settings.ts';
import type { FrameDetection } from '../workers/detect-tasks.ts';
import type { WorkerPool } from '../workers/pool.ts';

/** A full search for the rim is slow, so where there is none it is not repeated on every frame. */
const SEARCH_INTERVAL_MS = 2000;

/** Reads the alignment gauge from live frames. */
export class Gauge {
  private readonly lab: Lab;
  private readonly pool: WorkerPool;
  private readonly sessionId: number;
  private frames = new FramePool();
  private learned: { from: string; optics: LearnedOptics | null } | null = null;
  private rim: Ellipse | null = null;
  private searchedMs = -Infinity;

  constructor(lab: Lab, pool: WorkerPool, sessionId: number) {
    [this.lab, this.pool, this.sessionId] = [lab, pool, sessionId];
  }

  /** For when frames have gone by unread. */
  forget(): void {
    this.frames = new FramePool();
    this.learned = null;
  }

  async read(frame: Photo, { grid }: FrameDetection): Promise<GaugeReading> {
    const { settings } = this.lab.sessions.get(this.sessionId);
    const search = !settings.mirror && (this.rim !== null || performance.now() - this.searchedMs > SEARCH_INTERVAL_MS);
    if (search) {
      this.rim = await this.pool.run('followRim', { frame, last: this.rim });
      this.searchedMs = performance.now();
    }
    try {
      checkMirrorScale(settings.squareMm, { mirror: settings.mirror, askForSquare: ASK_FOR_SQUARE });
      const imageSize: ImageSize = [frame.width, frame.height];
      const numbered = grid && steadilyNumbered(grid, settings.board);
      const pooled = numbered && this.frames.add(viewOfGrid('', numbered, numbered.size, cellSidesOf(settings)));
      const learned = await this.learnedOptics(settings, imageSize);
      const options = { ...alignmentOptions(settings, imageSize), learned, rim: settings.mirror ? null : this.rim };
      return await this.pool.run('gauge', { pooled, imageSize, options });
    } catch (thrown) {
      return noReading(messageOf(thrown), this.rim);
    }
  }

  /** The latest views that were taken between two adjustments, and are enough. */
  private latestViews(settings: Settings): SessionInputs | null {
    const { adjustments } = settings;
    const records = this.lab.views.list(this.sessionId);
    for (let count = adjustments.length; count >= 0; count--) {
      const own = records.filter(({ id }) => id <= (adjustments.at(count)?.lastViewId ?? Infinity));
      const inputs = gatherInputs(own, { ...settings, adjustments: adjustments.slice(0, count) });
      if (inputs.usable.length >= MIN_BENCH_FRAMES) return inputs;
    }
    return null;
  }

  private async learnedOptics(settings: Settings, imageSize: ImageSize): Promise<LearnedOptics | null> {
    const { lens, mirror, board, rim } = settings;
    if (!mirror) return null;
    const from = JSON.stringify([lens, mirror, board, rim, cellSidesOf(settings), imageSize]);
    if (this.learned?.from === from) return this.learned.optics;
    const inputs = this.latestViews(settings);
    const seen = inputs && sessionObservations(inputs, settings, imageSize);
    let optics = null;
    if (inputs && String(seen?.imageSize) === String(imageSize) && seen) {
      const { rims } = await withRims(this.lab, inputs, seen, new AbortController().signal);
      const options = { ...alignmentOptions(settings, imageSize), mirror, rim: rim ?? rims?.outer };
      optics = await this.pool.run('learnForGauge', { views: seen.views, imageSize, options });
    }
    this.learned = { from, optics };
    return optics;
  }
}
