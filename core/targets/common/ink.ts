// The ink of a target, in squares from the top left of its pattern.
import type { Dictionary } from './dictionaries.ts';
import { squaresAlong, type BoardSize } from './lattice.ts';
import { allCells, type Cell, type Layout, type MarkerPattern } from './markers.ts';

export type Rectangle = [left: number, top: number, width: number, height: number];
export type Disc = [x: number, y: number, radius: number];

export interface MarkerPrint {
  /** As they stand on the upright print. */
  dictionary: Dictionary;
  layout: Layout;
  squareMm: number | null;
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

/**
 * A checkerboard round these inner corners, every second row and column of it `spacing` wide, with markers in some
 * squares.
 */
export function checkeredInk(
  [columns, rows]: BoardSize,
  spacing: number,
  print?: MarkerPrint & { pattern: MarkerPattern },
): Rectangle[] {
  const line = (index: number): number => squaresAlong(index, spacing) + spacing;
  const squareAt = ([column, row]: Cell): Rectangle => [
    line(column),
    line(row),
    line(column + 1) - line(column),
    line(row + 1) - line(row),
  ];
  const cells = print?.pattern.cells(print.layout) ?? [];
  const marked = new Set(cells.map(String));
  const darkParity = print?.layout === 'legacy' ? 1 : 0;
  const squares = allCells([columns + 1, rows + 1])
    .map(([x, y]): Cell => [x - 1, y - 1])
    .filter(([column, row]) => ((column + row) & 1) === darkParity && !marked.has(`${column},${row}`))
    .map(squareAt);
  if (!print) return squares;
  const side = print.pattern.side(print.squareMm);
  const margin = (1 - side) / 2;
  return squares.concat(
    cells.flatMap((cell, id) => {
      const [left, top] = squareAt(cell);
      return markerInk(print.dictionary.markers[id], print.pattern.borderBits, [
        left + margin,
        top + margin,
        side,
        side,
      ]);
    }),
  );
}

/** One SVG path for them all: separate shapes would show hairlines where they touch. */
export function pathOf(rectangles: readonly Rectangle[], discs: readonly Disc[] = []): string {
  const short = (value: number): number => Number(value.toFixed(5));
  const boxes = rectangles.map(([left, top, width, height]) => {
    const [x0, y0, x1, y1] = [left, top, left + width, top + height].map(short);
    return `M${x0} ${y0}H${x1}V${y1}H${x0}Z`;
  });
  const rounds = discs.map(([x, y, radius]) => {
    const halfTo = (side: number): string =>
      `A${short(radius)} ${short(radius)} 0 0 1 ${short(x + side * radius)} ${short(y)}`;
    return `M${short(x - radius)} ${short(y)}${halfTo(1)}${halfTo(-1)}Z`;
  });
  return [...boxes, ...rounds].join('');
}
