// The worker tasks that read the live gauges.
import type { Vec2 } from '../../core/base/geometry/vector.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import { lensOf, type Camera } from '../../core/camera/models/camera.ts';
import type { AlignmentOptions } from '../../core/estimate/alignment/align.ts';
import { readGauge, type GaugeReading } from '../../core/estimate/alignment/gauge.ts';
import { readRail, type RailReading } from '../../core/estimate/structure/rail.ts';
import { viewOfGrid, type CornerGrid } from '../../core/targets/grid.ts';
import { liftThrough } from '../../core/vision/multiview/bearing.ts';
import { liftMatches, type ViewPair } from '../../core/vision/multiview/pairs.ts';

export const gaugeTasks = {
  gauge({
    grid,
    cellSides,
    imageSize,
    options,
  }: {
    grid: CornerGrid | null;
    cellSides: Vec2;
    imageSize: ImageSize;
    options: AlignmentOptions;
  }): GaugeReading {
    return readGauge(grid && viewOfGrid('', grid, grid.size, cellSides), imageSize, options);
  },

  readRail({ matches, camera }: { matches: ViewPair['matches']; camera: Camera }): RailReading | null {
    return readRail(
      liftMatches({ views: [0, 1], matches }, liftThrough(lensOf(camera))),
      Math.hypot(...camera.imageSize),
    );
  },
};
