import { messageOf } from '../../core/base/errors.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import type { GaugeReading } from '../../core/estimate/alignment/gauge.ts';
import { cellSidesOf } from '../../core/targets/grid.ts';
import type { Ellipse } from '../../core/vision/rim/ellipse.ts';
import { checkMirrorScale } from '../../core/workflows/scale.ts';
import { ASK_FOR_SQUARE } from '../lab/observations.ts';
import { alignmentOptions } from '../results/kinds/alignment.ts';
import type { Settings } from '../store/settings.ts';
import type { FrameDetection } from '../workers/detect-tasks.ts';
import type { WorkerPool } from '../workers/pool.ts';

/** A full search for the rim is slow, so where there is none it is not repeated on every frame. */
const SEARCH_INTERVAL_MS = 2000;

/** Reads the alignment gauge from each frame. All that it carries over is where to look for the rim. */
export class Gauge {
  private rim: Ellipse | null = null;
  private searchedMs = -Infinity;

  async read(frame: Photo, { grid }: FrameDetection, settings: Settings, pool: WorkerPool): Promise<GaugeReading> {
    const search = !settings.mirror && (this.rim !== null || performance.now() - this.searchedMs > SEARCH_INTERVAL_MS);
    if (search) {
      this.rim = await pool.run('followRim', { frame, last: this.rim });
      this.searchedMs = performance.now();
    }
    try {
      checkMirrorScale(settings.squareMm, { mirror: settings.mirror, askForSquare: ASK_FOR_SQUARE });
      const options = { ...alignmentOptions(settings), rim: settings.mirror ? null : this.rim };
      return await pool.run('gauge', {
        grid,
        cellSides: cellSidesOf(settings),
        imageSize: [frame.width, frame.height],
        options,
      });
    } catch (thrown) {
      return { dials: [], score: null, verdict: 'inconclusive', instruction: messageOf(thrown), rim: this.rim };
    }
  }
}
