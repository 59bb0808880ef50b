// What a session's stored views and settings amount to, for solving and for showing.
import type { AlignmentOptions } from '../../core/alignment/align.ts';
import type { CalibrationOptions } from '../../core/calibrate/calibrate.ts';
import type { ImageSize } from '../../core/image/image.ts';
import { sameSize, viewOfGrid, type BoardSize, type CornerGrid } from '../../core/targets/checkerboard.ts';
import { surveyPhotos } from '../../core/targets/survey.ts';
import type { TargetView } from '../../core/targets/view.ts';
import type { ResultKind } from '../store/results.ts';
import type { Settings } from '../store/settings.ts';
import { sha256, type ViewRecord } from '../store/views.ts';

export type ViewStatus = 'waiting' | 'whole' | 'partial' | 'no-board' | 'skipped' | 'removed';

export interface SessionView {
  id: number;
  name: string;
  status: ViewStatus;
  reason: string | null;
  /** Null when there is no picture to show. */
  photoSize: ImageSize | null;
  grid: CornerGrid | null;
  points: TargetView | null;
}

export interface SessionInputs {
  views: SessionView[];
  usable: TargetView[];
  board: BoardSize | null;
  imageSize: ImageSize | null;
  warnings: string[];
}

/** The size given steers the detector between boards, so a photo is searched again unless it showed that very board. */
export function needsDetection({ removed, points, finding }: ViewRecord, board: BoardSize | null): boolean {
  if (removed || points) return false;
  if (!finding) return true;
  const { grid, expected } = finding;
  if (!grid || String(expected) === String(board)) return false;
  return !(board && sameSize(grid.size, board) && grid.corners.length === board[0] * board[1]);
}

export function gatherInputs(records: readonly ViewRecord[], settings: Settings): SessionInputs {
  const detections = records.flatMap(({ name, removed, finding }) =>
    finding && !removed ? [{ name, ...finding }] : [],
  );
  const { board, imageSize, photos, warnings } = surveyPhotos(detections, settings.board);
  const surveyed = new Map(photos.map((photo) => [photo.name, photo]));
  const views = records.map(({ id, name, removed, points, finding }): SessionView => {
    const bare = { id, name, reason: null, photoSize: finding?.imageSize ?? null, grid: null, points: null };
    if (removed) return { ...bare, status: 'removed' };
    if (points) return { ...bare, status: 'whole', points };
    const photo = surveyed.get(name);
    if (!photo) return { ...bare, status: 'waiting' };
    const { grid, reason, skipped } = photo;
    if (!grid || !board) return { ...bare, status: skipped ? 'skipped' : 'no-board', reason };
    const status = grid.corners.length === board[0] * board[1] ? 'whole' : 'partial';
    return { ...bare, status, grid, points: viewOfGrid(name, grid, board, settings.squareMm ?? 1) };
  });
  return {
    views,
    usable: views.flatMap(({ points }) => points ?? []),
    board,
    imageSize: imageSize ?? settings.imageSize,
    warnings,
  };
}

export function alignmentOptions({ center, epsilon, tolerancePx }: Settings): AlignmentOptions {
  return { center, epsilon, tolerancePx };
}

export function calibrationOptions({ model, fix, plain }: Settings): CalibrationOptions {
  return { model, fix, plain };
}

/** A result is stale when this differs from what it was when the result was made. */
export function inputsSha256(kind: ResultKind, { views, imageSize }: SessionInputs, settings: Settings): string {
  const used = views.flatMap(({ id, points }) => (points ? [[id, points.pointNames.length, points.pixels[0]]] : []));
  const options =
    kind === 'alignment'
      ? alignmentOptions(settings)
      : [calibrationOptions(settings), settings.squareMm, ...(settings.fieldRadii ?? [])];
  return sha256(JSON.stringify([used, imageSize, options]));
}
