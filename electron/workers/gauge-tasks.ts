// The worker tasks that read the live gauges.
import type { ImageSize } from '../../core/base/image/image.ts';
import { lensOf, type Camera } from '../../core/camera/models/camera.ts';
import type { AlignmentOptions } from '../../core/estimate/alignment/align.ts';
import type { PooledView } from '../../core/estimate/alignment/frame-pool.ts';
import type { GaugeReading } from '../../core/estimate/alignment/gauge-reading.ts';
import { learnForGauge, readGauge, type GaugeOptions } from '../../core/estimate/alignment/gauge.ts';
import type { LearnedOptics } from '../../core/estimate/alignment/mirror/learned.ts';
import type { Mirror } from '../../core/estimate/alignment/mirror/shape.ts';
import { readRail, type RailReading } from '../../core/estimate/structure/rail.ts';
import type { TargetView } from '../../core/targets/view.ts';
import { liftThrough } from '../../core/vision/multiview/bearing.ts';
import { liftMatches, type ViewPair } from '../../core/vision/multiview/pairs.ts';

interface GaugeInput {
  pooled: PooledView | null;
  imageSize: ImageSize;
  options: GaugeOptions;
}

interface LearningInput {
  views: TargetView[];
  imageSize: ImageSize;
  options: AlignmentOptions & { mirror: Mirror };
}

export const gaugeTasks = {
  gauge({ pooled, imageSize, options }: GaugeInput): GaugeReading {
    return readGauge(pooled, imageSize, options);
  },

  learnForGauge({ views, imageSize, options }: LearningInput): LearnedOptics | null {
    return learnForGauge(views, imageSize, options);
  },

  readRail({ matches, camera }: { matches: ViewPair['matches']; camera: Camera }): RailReading | null {
    return readRail(
      liftMatches({ views: [0, 1], matches }, liftThrough(lensOf(camera))),
      Math.hypot(...camera.imageSize),
    );
  },
};
