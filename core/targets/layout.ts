// Which marker is printed where.
import { countsOf, type CodedTarget } from './coded.ts';
import type { Dictionary } from './dictionaries.ts';

/** Before version 4.6, OpenCV began a ChArUco board that has an even number of rows with a light square. */
export type Layout = 'current' | 'legacy';

/** A square, named by its top-left corner on the upright print. The first inner corner is (0, 0). */
export type Cell = [column: number, row: number];

export function layoutsOf(target: CodedTarget): Layout[] {
  return target.kind === 'charuco' && target.squares[1] % 2 === 0 ? ['current', 'legacy'] : ['current'];
}

/** The ink round a marker's bits, in bits. */
export function borderBitsOf({ kind }: CodedTarget): number {
  return kind === 'charuco' ? 1 : 2;
}

/** Kalibr prints its tags half a turn from how OpenCV draws them. */
export function asPrinted({ kind }: CodedTarget, dictionary: Dictionary): Dictionary {
  return kind === 'charuco'
    ? dictionary
    : { ...dictionary, markers: dictionary.markers.map((bits) => bits.toReversed()) };
}

/** By marker id. ChArUco counts from the top left, and Kalibr from the bottom left. */
export function markerCells(target: CodedTarget, layout: Layout): Cell[] {
  const [columns, rows] = countsOf(target);
  const all = Array.from({ length: columns * rows }, (_, i): Cell => [i % columns, Math.floor(i / columns)]);
  if (target.kind === 'aprilgrid') return all.map(([x, y]) => [2 * x, 2 * (rows - 1 - y)]);
  const parity = layout === 'legacy' && rows % 2 === 0 ? 0 : 1;
  return all.filter(([x, y]) => (x + y) % 2 === parity).map(([x, y]) => [x - 1, y - 1]);
}
