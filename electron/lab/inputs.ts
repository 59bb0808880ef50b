// What a session's stored views and settings amount to, for solving and for showing.
import type { ImageSize } from '../../core/base/image/image.ts';
import { pointObservationsOf } from '../../core/estimate/measure/marks.ts';
import { knownViews } from '../../core/estimate/measure/measure.ts';
import type { CodedDetections } from '../../core/targets/coded-detections.ts';
import type { BoardSize } from '../../core/targets/common/lattice.ts';
import { commonPixelSizeUm, otherViewsOf, reconcileDetections } from '../../core/targets/detections.ts';
import { cellSidesOf, sameSize, viewOfGrid, type CornerGrid } from '../../core/targets/grid.ts';
import { isNamed, type Target } from '../../core/targets/registry.ts';
import { searchesAlike } from '../../core/targets/target.ts';
import type { TargetView } from '../../core/targets/view.ts';
import type { TrackedView } from '../../core/vision/features/tracks.ts';
import type { FrameSplit } from '../../core/vision/frame-split/split.ts';
import { frameSplitOf } from '../../core/workflows/joined-frames.ts';
import type { Settings } from '../store/settings.ts';
import type { Finding, ViewRecord } from '../store/views.ts';

/** A `marked` photo has clicked points instead of a board, and a `tracked` view has points of a scene. An `earlier` view dates from before an adjustment. */
export type ViewStatus =
  'waiting' | 'whole' | 'partial' | 'no-board' | 'marked' | 'tracked' | 'skipped' | 'removed' | 'earlier';

export interface SessionView {
  id: number;
  name: string;
  status: ViewStatus;
  reason: string | null;
  /** Null when there is no picture to show. */
  photoSize: ImageSize | null;
  grid: CornerGrid | null;
  points: TargetView | null;
  /** The photo's further checkerboards. */
  otherBoards: { grid: CornerGrid; points: TargetView }[];
  tracked: TrackedView | null;
}

export interface SessionInputs {
  views: SessionView[];
  usable: TargetView[];
  /** In inner corners, for a coded target too, or in circles. */
  board: BoardSize | null;
  coded: CodedDetections | null;
  target: Target | null;
  /** The photos show checkerboards of several sizes, and `board` holds any of them. */
  mixedSizes: boolean;
  /** What the photos show, when the size that was given is wrong. */
  shownInstead: Target | null;
  imageSize: ImageSize | null;
  pixelSizeUm: number | null;
  /** Set when each photo holds several cameras. */
  frameSplit: FrameSplit | null;
  warnings: string[];
}

/** The ε test works on groups of six points, so a photo with fewer marks is no view. */
const MIN_MARKS = 6;

const statedIn = ({ expected, stated = expected }: Finding): Target | null => stated;

/** What was found for one kind of target, or for one coded target, says nothing about another. */
function soughtOtherwise({ tracked, finding }: ViewRecord, board: Target | null): boolean {
  if (tracked || !finding) return false;
  if (!board) return isNamed(statedIn(finding));
  return !searchesAlike(finding.expected, board) && !(isNamed(board) && searchesAlike(statedIn(finding), board));
}

/** Whether it is a photo in which the target is looked for. */
export function isSearched({ removed, points, tracked }: ViewRecord): boolean {
  return !removed && !points && !tracked;
}

/** The size given steers the detector between boards, so a photo is searched again unless it showed that very board. */
export function needsDetection(record: ViewRecord, board: Target | null): boolean {
  const { finding } = record;
  if (!isSearched(record)) return false;
  if (!finding || soughtOtherwise(record, board)) return true;
  if (!board) return statedIn(finding) !== null;
  const { grid, expected } = finding;
  if (!grid || isNamed(board) || JSON.stringify(expected) === JSON.stringify(board)) return false;
  return !(sameSize(grid.size, board) && grid.corners.length === board[0] * board[1]);
}

export function gatherInputs(records: readonly ViewRecord[], settings: Settings): SessionInputs {
  const isEarlier = (id: number): boolean => id <= (settings.adjustments.at(-1)?.lastViewId ?? 0);
  const detections = records.flatMap((record) => {
    const { id, name, removed, finding } = record;
    return finding && !removed && !isEarlier(id) && !soughtOtherwise(record, settings.board)
      ? [{ name, ...finding }]
      : [];
  });
  const {
    board,
    coded,
    target,
    mixedSizes = false,
    shownInstead = null,
    imageSize,
    photos,
    warnings,
  } = reconcileDetections(detections, settings.board, settings.squareMm);
  const surveyed = new Map(photos.map((photo) => [photo.name, photo]));
  const views = records.map(({ id, name, removed, points, tracked, finding }): SessionView => {
    const bare = {
      id,
      name,
      reason: null,
      photoSize: finding?.imageSize ?? null,
      grid: null,
      points: null,
      otherBoards: [],
      tracked: null,
    };
    if (removed) return { ...bare, status: 'removed' };
    if (isEarlier(id)) return { ...bare, status: 'earlier' };
    if (points) return { ...bare, status: 'whole', points };
    const photo = surveyed.get(name);
    if (tracked && !photo?.skipped) return { ...bare, status: 'tracked', tracked };
    if (!photo) return { ...bare, status: 'waiting' };
    const { grid, reason, skipped } = photo;
    const marked = grid || skipped ? undefined : knownViews(pointObservationsOf(settings.marks, [{ id, name }])).at(0);
    if (marked && marked.pointNames.length >= MIN_MARKS) return { ...bare, status: 'marked', points: marked };
    if (!grid || !board) return { ...bare, status: skipped ? 'skipped' : 'no-board', reason };
    const status = grid.corners.length === board[0] * board[1] ? 'whole' : 'partial';
    const cellSides = cellSidesOf(settings);
    const otherBoards = otherViewsOf(photo, board, cellSides).map((points, i) => ({
      grid: photo.otherGrids[i],
      points,
    }));
    return { ...bare, status, grid, points: viewOfGrid(name, grid, board, cellSides), otherBoards };
  });
  return {
    views,
    usable: views.flatMap(({ points }) => points ?? []),
    board,
    coded,
    target,
    mixedSizes,
    shownInstead,
    imageSize: imageSize ?? settings.imageSize,
    pixelSizeUm: settings.pixelSizeUm ?? commonPixelSizeUm(detections),
    frameSplit: settings.oneCamera ? null : frameSplitOf(detections),
    warnings,
  };
}

/** Those that are usable, each followed by its photo's further boards. */
export function everyView({ views }: SessionInputs): TargetView[] {
  return views.flatMap(({ points, otherBoards }) =>
    points ? [points, ...otherBoards.map((other) => other.points)] : [],
  );
}
