// What one photo cannot settle, a set of them can: the size of the board, and that of the sensor.
import type { Vec2 } from '../base/geometry/vector.ts';
import { formatSize, type ImageSize } from '../base/image/image.ts';
import { lowest } from '../base/math/statistics.ts';
import { placeOnCoded, reconcileCodes, type CodedDetections } from './coded-detections.ts';
import type { BoardSize } from './common/lattice.ts';
import { fitsWithin, orientOnBoard, sameSize, viewOfGrid, type Board, type CornerGrid } from './grid.ts';
import { isNamed, type Target } from './registry.ts';
import { cornerCounts, markersOf, misfitAdvice, targetName } from './target.ts';
import type { TargetView } from './view.ts';

/** What the detector made of one photo. */
export interface Detection {
  name: string;
  /** Null when the file could not be read; `error` then says why. */
  imageSize: ImageSize | null;
  grid: CornerGrid | null;
  error: string | null;
  /** There is no grid, but there are markers that do not fit the coded target. */
  misfit?: boolean;
  /** Where the photo states it. */
  pixelSizeUm?: number | null;
}

export interface ReconciledPhoto {
  name: string;
  /** Turned to lie on the board. Null when the photo is not usable; `reason` then says why. */
  grid: CornerGrid | null;
  reason: string | null;
  /** The file itself is at fault, and not merely without a board. */
  skipped: boolean;
}

export interface ReconciledDetections {
  /** In inner corners, for a coded target too. */
  board: BoardSize | null;
  coded: CodedDetections | null;
  /** The one given, as far as the photos bear it out. Null when a checkerboard was looked for and none found. */
  target: Target | null;
  imageSize: ImageSize | null;
  photos: ReconciledPhoto[];
  warnings: string[];
}

/** A smaller part of a board is as likely to be a pattern in the background. */
const MIN_PARTIAL_CORNERS = 12;
/** Up to this fraction of photos may show something larger than the board, such as another board. */
const STRAY_FRACTION = 0.2;
/** A smaller size that this fraction of the photos show is the board's. Cropped views would each show another. */
const CONSISTENT_FRACTION = 0.6;

export function commonest<T extends [number, number]>(sizes: T[]): T | undefined {
  const counts = new Map<string, number>();
  for (const size of sizes) counts.set(size.join(), (counts.get(size.join()) ?? 0) + 1);
  return lowest(sizes, (size) => 1 / (size[0] * size[1]) - (counts.get(size.join()) ?? 0));
}

/** Null unless all the photos that show a board state the same. */
export function commonPixelSizeUm(detections: readonly Omit<Detection, 'name'>[]): number | null {
  const sizes = new Set(detections.flatMap(({ grid, pixelSizeUm = null }) => (grid ? [pixelSizeUm] : [])));
  return sizes.size === 1 ? [...sizes][0] : null;
}

function landscape([a, b]: BoardSize): BoardSize {
  return [Math.max(a, b), Math.min(a, b)];
}

/** The commonest size, unless many grids exceed it: then the board is mostly cropped, and as large as any shows it. */
function inferBoard(sizes: BoardSize[]): BoardSize | null {
  const usual = commonest(sizes);
  if (!usual) return null;
  if (sizes.filter((size) => !fitsWithin(size, usual)).length <= STRAY_FRACTION * sizes.length) return usual;
  return [Math.max(...sizes.map(([columns]) => columns)), Math.max(...sizes.map(([, rows]) => rows))];
}

function resolveBoard(grids: CornerGrid[], stated: BoardSize | null): { board: BoardSize | null; warning?: string } {
  const sizes = grids.map(({ size }) => landscape(size));
  const seen = inferBoard(sizes);
  if (!stated || !seen || sameSize(seen, stated)) return { board: stated ?? seen };
  const showing = (board: BoardSize): number => sizes.filter((size) => sameSize(size, board)).length;
  if (showing(stated) > STRAY_FRACTION * sizes.length) return { board: stated };
  const corners: BoardSize = [stated[0] - 1, stated[1] - 1];
  if (sameSize(seen, corners)) {
    const warning = `${formatSize(stated)} counts the board's squares. It has ${formatSize(corners)} inner corners, and that size is used.`;
    return { board: corners, warning };
  }
  const consistent = showing(seen) >= CONSISTENT_FRACTION * sizes.length && showing(seen) > 1;
  if (!consistent && fitsWithin(seen, stated)) return { board: stated };
  return {
    board: stated,
    warning: `The photos show a board of ${formatSize(seen)} inner corners, not ${formatSize(stated)}. Check the size given.`,
  };
}

function reconcileDetection(
  { name, imageSize, grid, error, misfit }: Detection,
  { board, coded, target }: Pick<ReconciledDetections, 'board' | 'coded' | 'target'>,
  usualSize: ImageSize | null,
): ReconciledPhoto {
  const unusable = (reason: string, skipped: boolean): ReconciledPhoto => ({ name, grid: null, reason, skipped });
  if (!imageSize || !usualSize) return unusable(error ?? 'It could not be read.', true);
  const mismatch = sizeMismatch(imageSize, usualSize, 'the other photos');
  if (mismatch && !mismatch.usable) return unusable(mismatch.message, true);
  if (coded && misfit) return unusable(misfitAdvice(coded.target), false);
  if (!grid || !board) return unusable(`No ${targetName(target)} was found.`, false);
  if (coded) {
    const placed = placeOnCoded(grid, coded);
    if (!placed)
      return unusable('Its markers lie otherwise than in the other photos. Use one board throughout.', false);
    return { name, grid: placed, reason: null, skipped: false };
  }
  const oriented = orientOnBoard(grid, board);
  if (!oriented)
    return unusable(
      `It shows a board of ${formatSize(landscape(grid.size))} inner corners, larger than ${formatSize(board)}.`,
      false,
    );
  if (grid.corners.length < Math.min(MIN_PARTIAL_CORNERS, board[0] * board[1]))
    return unusable('Too little of the board is visible.', false);
  return { name, grid: oriented, reason: null, skipped: false };
}

/** Null for equal sizes. Some tools add a row or a column when they save; that moves no pixel, so it is usable. */
export function sizeMismatch(
  size: ImageSize,
  expected: ImageSize,
  whose: string,
): { usable: boolean; message: string } | null {
  const differencePx = Math.max(Math.abs(size[0] - expected[0]), Math.abs(size[1] - expected[1]));
  if (differencePx === 0) return null;
  const sizes = `It is ${formatSize(size)}, against ${formatSize(expected)} for ${whose}`;
  if (differencePx === 1) return { usable: true, message: `${sizes}; a difference of one pixel is usable.` };
  return { usable: false, message: `${sizes}. Use one resolution, and do not crop or turn the photos.` };
}

function resolveTarget(
  grids: CornerGrid[],
  stated: Target | null,
  squareMm: number | null,
): Pick<ReconciledDetections, 'board' | 'coded' | 'target' | 'warnings'> {
  if (stated && markersOf(stated)) {
    const { coded, warnings } = reconcileCodes(grids, stated, squareMm);
    return { board: cornerCounts(coded.target), coded, target: coded.target, warnings };
  }
  const { board, warning } = isNamed(stated) ? { board: cornerCounts(stated) } : resolveBoard(grids, stated);
  return { board, coded: null, target: isNamed(stated) ? stated : board, warnings: warning ? [warning] : [] };
}

/** `squareMm` serves only to check a marker's size against. */
export function reconcileDetections(
  detections: readonly Detection[],
  stated: Target | null,
  squareMm: number | null = null,
): ReconciledDetections {
  const withBoard = detections.filter(({ grid }) => grid !== null);
  const imageSize =
    commonest(
      (withBoard.length > 0 ? withBoard : detections).flatMap(({ imageSize }) => (imageSize ? [imageSize] : [])),
    ) ?? null;
  const mismatches = detections.map(
    (each) => each.imageSize && imageSize && sizeMismatch(each.imageSize, imageSize, 'the other photos'),
  );
  const grids = detections.flatMap(({ grid }, i) => (grid && mismatches[i]?.usable !== false ? [grid] : []));
  const target = resolveTarget(grids, stated, squareMm);
  const photos = detections.map((detection) => reconcileDetection(detection, target, imageSize));
  const warnings = photos.flatMap(({ name, skipped, reason }, i) => {
    if (skipped) return [`${name} is skipped. ${reason}`];
    return mismatches[i] ? [`${name}: ${mismatches[i].message}`] : [];
  });
  // Part of a board can fit a wrong description, so a few photos that do are no comfort.
  const misfits = detections.filter(({ misfit }) => misfit).length;
  if (target.coded && grids.length > 0 && misfits > grids.length)
    warnings.unshift(`In ${misfits} of the ${detections.length} photos: ${misfitAdvice(target.coded.target)}`);
  return { ...target, imageSize, photos, warnings: [...target.warnings, ...warnings] };
}

/** The board as guidance places it. */
export function boardOfDetections(
  { board, target }: Pick<ReconciledDetections, 'board' | 'target'>,
  squareMm: number,
): Board | null {
  return board && { size: board, squareMm, target };
}

export function viewsOfDetections({ board, photos }: ReconciledDetections, cellSides: Vec2): TargetView[] {
  return photos.flatMap(({ name, grid }) => (grid && board ? [viewOfGrid(name, grid, board, cellSides)] : []));
}
