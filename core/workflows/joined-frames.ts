// Whether each photo of a set holds the pictures of several cameras, by its seams and by the boards on either side.
import { InputError } from '../base/errors.ts';
import type { ImageSize } from '../base/image/image.ts';
import type { Detection } from '../targets/detections.ts';
import { sameSize, type CornerGrid } from '../targets/grid.ts';
import { liesAlike, pointsOfGrid } from '../targets/several-boards.ts';
import type { SplitEvidence } from '../vision/frame-split/evidence.ts';
import { noticeFrameSplit } from '../vision/frame-split/notice.ts';
import { describeSplit, type FrameSplit } from '../vision/frame-split/split.ts';

interface Boards {
  grids: CornerGrid[];
  imageSize: ImageSize;
}

const USUAL_SPLITS: FrameSplit[] = [
  [2, 2],
  [2, 1],
  [1, 2],
];
/** Of the photos with a board. Two boards that meet at a seam may line up by chance, but seldom. */
const MAX_CROSSING_FRACTION = 0.2;
/** In fewer photos, two like boards may stand on either side of the middle by chance. */
const MIN_TWIN_PHOTOS = 3;

/** The parts of the frame that each board lies in. */
function partsOf({ grids, imageSize }: Boards, split: FrameSplit): Set<string>[] {
  const partOf = (pixel: number[]): string =>
    String(pixel.map((at, axis) => Math.floor((at * split[axis]) / imageSize[axis])));
  return grids.map((grid) => new Set(pointsOfGrid(grid).map(partOf)));
}

/** In most photos each part shows the one board, and it moves. A plain background leaves no seam to see. */
function showsTwins(photos: readonly Boards[], split: FrameSplit): boolean {
  const count = split[0] * split[1];
  const twins = photos.filter((photo) => {
    const [{ grids }, parts] = [photo, partsOf(photo, split).flatMap((own) => [...own])];
    const isOneInEach = grids.length === count && parts.length === count && new Set(parts).size === count;
    return isOneInEach && grids.every(({ size }) => sameSize(size, grids[0].size));
  });
  if (twins.length < MIN_TWIN_PHOTOS || 2 * twins.length <= photos.length) return false;
  const isInEvery = (grid: CornerGrid): boolean =>
    twins.every(({ grids }) => grids.some((other) => liesAlike(pointsOfGrid(grid), pointsOfGrid(other))));
  return !twins[0].grids.some(isInEvery);
}

/** Null for the photos of one camera. No board runs across the seams of joined pictures, though its edges look like one. */
export function frameSplitOf(detections: readonly (Detection & { split?: SplitEvidence })[]): FrameSplit | null {
  const photos = detections.flatMap(({ grid, otherGrids = [], imageSize }) =>
    grid && imageSize ? { grids: [grid, ...otherGrids], imageSize } : [],
  );
  const split =
    noticeFrameSplit(detections.flatMap((each) => each.split ?? [])) ??
    USUAL_SPLITS.find((each) => showsTwins(photos, each));
  if (!split) return null;
  const crossing = photos.filter((photo) => partsOf(photo, split).some(({ size }) => size > 1));
  return crossing.length > MAX_CROSSING_FRACTION * photos.length ? null : split;
}

/** For the work of one camera. `advice` says how to split the photos where the user is. */
export function checkOneCamera(
  { frameSplit }: { frameSplit?: FrameSplit | null },
  advice = 'Split them into the cameras of a rig.',
): void {
  if (frameSplit)
    throw new InputError(`Each photo holds ${describeSplit(frameSplit)}, and no one camera fits them. ${advice}`);
}
