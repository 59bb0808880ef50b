// The ink of a target, in squares from the top left of its pattern.
import { squaresAlong } from './checkerboard.ts';
import { cornerCounts, isCoded, spacingOf, type Target } from './coded.ts';
import type { Dictionary } from './dictionaries.ts';
import { borderBitsOf, markerCells, type Layout } from './layout.ts';

export type Rectangle = [left: number, top: number, width: number, height: number];

export interface MarkerPrint {
  dictionary: Dictionary;
  /** A marker's side, in squares. */
  share: number;
  layout: Layout;
}

/** Where a line of corners lies. The pattern's own edges are lines −1 and `count`. */
export function linePlace(target: Target, index: number): number {
  const spacing = spacingOf(target);
  return squaresAlong(index, spacing) + spacing;
}

export function patternSize(target: Target): [width: number, height: number] {
  const [columns, rows] = cornerCounts(target);
  return [linePlace(target, columns), linePlace(target, rows)];
}

/** One rectangle for each run of ink in a row of bits. */
function markerInk(bits: Uint8Array, borderBits: number, [left, top, side]: Rectangle): Rectangle[] {
  const bitsAcross = Math.sqrt(bits.length);
  const count = bitsAcross + 2 * borderBits;
  const bit = side / count;
  const isPaper = (x: number, y: number): boolean =>
    x >= 0 && y >= 0 && x < bitsAcross && y < bitsAcross && bits[y * bitsAcross + x] === 1;
  const runs: Rectangle[] = [];
  for (let row = 0; row < count; row++) {
    for (let column = 0, start = 0; column <= count; column++) {
      if (column < count && !isPaper(column - borderBits, row - borderBits)) continue;
      if (column > start) runs.push([left + start * bit, top + row * bit, (column - start) * bit, bit]);
      start = column + 1;
    }
  }
  return runs;
}

/** Without `markers`, a coded target's marked squares are drawn plain. */
export function inkOf(target: Target, markers?: MarkerPrint): Rectangle[] {
  const [columns, rows] = cornerCounts(target);
  const squareAt = (column: number, row: number): Rectangle => {
    const [left, top] = [linePlace(target, column), linePlace(target, row)];
    return [left, top, linePlace(target, column + 1) - left, linePlace(target, row + 1) - top];
  };
  const cells = isCoded(target) && markers ? markerCells(target, markers.layout) : [];
  const marked = new Set(cells.map(String));
  const darkParity = markers?.layout === 'legacy' ? 1 : 0;
  const ink: Rectangle[] = [];
  for (let row = -1; row < rows; row++) {
    for (let column = -1; column < columns; column++) {
      if (((column + row) & 1) === darkParity && !marked.has(`${column},${row}`)) ink.push(squareAt(column, row));
    }
  }
  if (!isCoded(target) || !markers) return ink;
  const margin = (1 - markers.share) / 2;
  return ink.concat(
    cells.flatMap((cell, id) => {
      const [left, top] = squareAt(...cell);
      const box: Rectangle = [left + margin, top + margin, markers.share, markers.share];
      return markerInk(markers.dictionary.markers[id], borderBitsOf(target), box);
    }),
  );
}

/** One SVG path for them all: separate shapes would show hairlines where they touch. */
export function pathOf(rectangles: readonly Rectangle[]): string {
  return rectangles
    .map(([left, top, width, height]) => {
      const [x0, y0, x1, y1] = [left, top, left + width, top + height].map((value) => Number(value.toFixed(5)));
      return `M${x0} ${y0}H${x1}V${y1}H${x0}Z`;
    })
    .join('');
}
