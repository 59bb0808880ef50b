import type { Finders } from '../../targets/common/kind.ts';
import type { GridDetector } from '../../targets/common/lattice.ts';
import type { CornerGrid } from '../../targets/grid.ts';
import { loadMarkers } from '../../targets/load-markers.ts';
import { isNamed, kindOf, type Target } from '../../targets/registry.ts';
import { markersOf } from '../../targets/target.ts';
import { findCircles } from './circles/find-circles.ts';
import { findCodedGrid } from './coded/find-coded.ts';
import { findGrid } from './corners/find-grid.ts';

export type Detector = GridDetector<CornerGrid>;

function findersFor(target: Target | null): Finders {
  return {
    corners: (expected) => (image, finestLevel) => ({ grid: findGrid(image, expected, finestLevel), misfit: false }),
    circles: findCircles,
    async markedCorners() {
      const pattern = markersOf(target);
      if (!target || !pattern) throw new Error('This kind of target has no markers.');
      const dictionary = await loadMarkers(pattern);
      // The plain strips between markers are far narrower than the squares, and need a finer level to show.
      return (image, finestLevel = 0) =>
        findCodedGrid(image, target, pattern, dictionary, Math.max(0, finestLevel - 1));
    },
  };
}

/** With no target, it finds a checkerboard of any size. */
export async function detectorFor(target: Target | null): Promise<Detector> {
  const detect = await kindOf(target).detector(findersFor(target), target);
  if (!isNamed(target) || markersOf(target)) return detect;
  return (image, finestLevel) => {
    const { grid, misfit } = detect(image, finestLevel);
    return { grid: grid && { ...grid, target }, misfit };
  };
}
