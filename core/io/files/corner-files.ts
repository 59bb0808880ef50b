// Corners as other tools save them: OpenCV's calibration samples, and mrgingham.
import { groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import type { Vec2 } from '../../base/geometry/vector.ts';
import { formatSize, type ImageSize } from '../../base/image/image.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import type { BoardSize } from '../../targets/common/lattice.ts';
import { cellSidesOf, type CellSize } from '../../targets/grid.ts';
import type { TargetView } from '../../targets/view.ts';
import { Storage } from './opencv-storage.ts';
import { cornerFileKind, parsePoints } from './points-file.ts';
import { dataLines, decodeDocument, decodeText, numbersOnLine } from './text-file.ts';

export interface CornerFile {
  views: TargetView[];
  imageSize?: ImageSize;
  /** Its places on the target came from the board and the square that were given. */
  usesBoard?: boolean;
}

/** What the user supplies where a file does not say. */
export interface BoardHints extends CellSize {
  board?: BoardSize;
}

function gridPoints([columns, rows]: readonly number[], [width, height]: Vec2): number[] {
  return Array.from({ length: columns * rows }, (_, i) => [
    (i % columns) * width,
    Math.floor(i / columns) * height,
    0,
  ]).flat();
}

/** A pixel that is NaN was not found. */
function viewOf(name: string, pixels: readonly number[], places: readonly number[]): TargetView {
  if (3 * pixels.length !== 2 * places.length)
    throw new InputError(`${name} has ${pixels.length / 2} corners, and the board has ${places.length / 3}.`);
  const found = Array.from({ length: pixels.length / 2 }, (_, i) => i).filter((i) => !Number.isNaN(pixels[2 * i]));
  const take = (values: readonly number[], size: number): Float64Array =>
    Float64Array.from(found.flatMap((i) => values.slice(size * i, size * (i + 1))));
  return { name, pointNames: found.map(String), pixels: take(pixels, 2), targetPoints: take(places, 3) };
}

function parseOpenCvCorners(text: string, { board, ...cells }: BoardHints): CornerFile {
  const storage = new Storage(text);
  if (!storage.find('image_points'))
    throw new InputError('It has no image_points. If it is a camera, give it to --camera or to convert.');
  const rows = storage.rows('image_points');
  checkCount(rows.length, LIMITS.views, 'views');
  const stated = ['board_width', 'board_height'].flatMap((key) => storage.numbers(key) ?? []);
  const size = stated.length === 2 ? stated : board;
  const own = storage.find('object_points') && storage.rows('object_points');
  const side = storage.numbers('square_size')?.at(0);
  const shared =
    storage.numbers('grid_points') ??
    (size && size[0] * size[1] === rows[0]?.length / 2
      ? gridPoints(size, side ? [side, side] : cellSidesOf(cells))
      : undefined);
  if (!own && !shared)
    throw new InputError(
      'It has no object_points, and no board size that suits its corners. Give the board’s inner corners.',
    );
  const views = rows.map((pixels, i) => viewOf(`view ${i + 1}`, pixels, (own ? own[i] : shared) ?? []));
  return { views, imageSize: storage.imageSize(), usesBoard: !own && side === undefined };
}

function parseMrgingham(text: string, { board, ...cells }: BoardHints): CornerFile {
  const lines = dataLines(text);
  checkCount(lines.length, LIMITS.points, 'points');
  const images = [...groupBy(lines, ({ cells }) => cells[0])].filter(([, own]) => own.length > 1);
  checkCount(images.length, LIMITS.views, 'views');
  if (images.length === 0) throw new InputError('It lists no image with a board.');
  const count = images[0][1].length;
  // mrgingham finds only square grids, unless it was patched.
  const size = board ?? [Math.sqrt(count), Math.sqrt(count)];
  if (!Number.isInteger(size[0]) || size[0] * size[1] !== count)
    throw new InputError(
      `Its ${count} corners make no ${board ? formatSize(board) : 'square'} grid. Give the board’s inner corners, as columns x rows.`,
    );
  const places = gridPoints(size, cellSidesOf(cells));
  const pixelOf = ({ line, cells: [, u = '', v = '', level = '0'] }: (typeof lines)[number]): number[] =>
    u === '-' || level.startsWith('-') ? [NaN, NaN] : numbersOnLine(line, [u, v]);
  return { views: images.map(([name, own]) => viewOf(name, own.flatMap(pixelOf), places)), usesBoard: true };
}

/** A points file, or another tool's corners. */
export function parseCornerFile(bytes: Uint8Array, hints: BoardHints = {}): CornerFile {
  const kind = cornerFileKind(bytes);
  if (kind === 'opencv') return parseOpenCvCorners(decodeDocument(bytes), hints);
  return kind ? parseMrgingham(decodeText(bytes), hints) : { views: parsePoints(bytes) };
}
