import { InputError } from '../../base/errors.ts';
import { DICTIONARIES, type Dictionary, type DictionaryName } from './dictionaries.ts';

/** Before version 4.6, OpenCV began a ChArUco board that has an even number of rows with a light square. */
export type Layout = 'current' | 'legacy';

/** A square, named by its top-left corner on the upright print. The first inner corner is (0, 0). */
export type Cell = [column: number, row: number];

/** The markers of a coded target: all that detection and the artwork need to know of them. */
export interface MarkerPattern {
  dictionary: DictionaryName;
  /** The id of the board's first marker. The others count up from it. */
  firstId: number;
  /** The ink round a marker's bits, in bits. */
  borderBits: number;
  /** They are printed half a turn from how OpenCV draws them. */
  halfTurned: boolean;
  /** The board's rows of points are counted from the bottom of the print. */
  rowsUpward: boolean;
  /** In squares, between markers that fill their squares. Null when each lies inside a light square. */
  gap: number | null;
  /** A marker's side as it is drawn, in squares. */
  side(squareMm: number | null): number;
  layouts: Layout[];
  /** In the order of the markers' ids. */
  cells(layout: Layout): Cell[];
  /** What to check when the markers do not fit the target. */
  toCheck: string;
  /** `measured` is the gap, or with none a marker's side, in squares. */
  sizeWarning(measured: number, squareMm: number | null): string | null;
}

/** In squares: the gaps between markers that the detector can follow. */
export const GAP_RANGE: [number, number] = [0.1, 1];
/** No view with fewer corners fixes the board's pose and checks itself too. */
export const MIN_CODED_CORNERS = 6;

/** Row by row. */
export function allCells([columns, rows]: readonly number[]): Cell[] {
  return Array.from({ length: columns * rows }, (_, i) => [i % columns, Math.floor(i / columns)]);
}

/** The board's first marker comes first. Those before it go last, so that they are still known for strangers. */
export function asPrinted({ halfTurned, firstId }: MarkerPattern, dictionary: Dictionary): Dictionary {
  const markers = [...dictionary.markers.slice(firstId), ...dictionary.markers.slice(0, firstId)];
  return { ...dictionary, markers: halfTurned ? markers.map((bits) => bits.toReversed()) : markers };
}

/** A first id of 0 is left out, so that one board has one description. */
export function withFirstId<T extends { firstId?: number }>(target: T, firstId: number): T {
  const changed = { ...target, firstId };
  if (firstId === 0) delete (changed as T).firstId;
  return changed;
}

/** The last part of `--board`, which may be missing. */
export function parseFirstId(text = '0'): number {
  if (/^\d{1,6}$/.test(text)) return Number(text);
  throw new InputError(`The last part is the id of the first marker, a whole number such as 17, not "${text}".`);
}

/** Why the dictionary cannot supply a board that starts at a later id, or null. */
export function firstIdFault(pattern: MarkerPattern): string | null {
  const { firstId, dictionary } = pattern;
  const [lastId, [, held]] = [firstId + pattern.cells('current').length - 1, DICTIONARIES[dictionary]];
  return firstId > 0 && lastId >= held
    ? `The markers would run from id ${firstId} to ${lastId}, and ${dictionary} ends at ${held - 1}`
    : null;
}
