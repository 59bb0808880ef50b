// A lattice of corners with markers between them, before any marker is decoded.
import type { GrayImage } from '../../../base/image/image.ts';
import { clamp, median, sum, thinned } from '../../../base/math/statistics.ts';
import { GAP_RANGE, MIN_CODED_CORNERS, type Cell } from '../../../targets/common/markers.ts';
import type { Lattice } from '../corners/lattice.ts';
import { mapOfCell, mapOfQuad, type CellMap } from './cell-map.ts';
import { Growth, measureSpacing, type MarkerSetting } from './grow-coded.ts';
import { measureMarkerSide, readMarker, type MarkerStyle } from './marker-reader.ts';
import type { Quad } from './quads.ts';

export interface MarkerSquare {
  cell: Cell;
  map: CellMap;
}

export interface MarkedLattice {
  lattice: Lattice;
  style: MarkerStyle;
  edgeWidthPx: number;
  squares: MarkerSquare[];
}

/** Of a marker's bits. A plain dark square has none. */
const MIN_PAPER_FRACTION = 0.15;
/** In squares. A margin that was taken wrongly by more than this has spoilt the growth. */
const MARGIN_TOLERANCE = 0.015;
const MEASURED_SQUARES = 15;

/** The squares round a corner that should hold a marker, as square (0, 0) does. */
export function markerCellsAt({ gap }: MarkerSetting, column: number, row: number): Cell[] {
  return [0, 1, 2, 3]
    .map((i): Cell => [column - (i & 1), row - (i >> 1)])
    .filter(([x, y]) => ((gap === null ? x + y : x | y) & 1) === 0);
}

function markerSquares(setting: MarkerSetting, lattice: Lattice): MarkerSquare[] {
  const touched = lattice.corners().flatMap(({ column, row }) => markerCellsAt(setting, column, row));
  return [...new Map(touched.map((cell) => [cell.join(), cell])).values()].flatMap((cell) => {
    const map = mapOfCell(lattice, ...cell);
    return map ? [{ cell, map }] : [];
  });
}

/** How the marker in a quad is printed. Null when the quad holds nothing like one. */
export function styleOfQuad(
  pyramid: readonly GrayImage[],
  quad: Quad,
  { gap, borderBits }: MarkerSetting,
  bitsAcross: number,
): MarkerStyle | null {
  const map = mapOfQuad(quad);
  const inverted = gap === null ? !quad.isLight : quad.isLight;
  const side = gap === null ? measureMarkerSide(pyramid, map, inverted) : 1;
  if (side === null) return null;
  const style = { bitsAcross, borderBits, inverted, side, margin: gap ?? (1 - side) / 2 };
  const bits = readMarker(pyramid, map, style);
  // It need not decode: the square's shape is known far better once its neighbours are.
  return bits && sum(bits) >= MIN_PAPER_FRACTION * bits.length ? style : null;
}

/** From all the squares. So a board is found even when its gap was given wrongly, and the user can be told. */
function remeasured(
  pyramid: readonly GrayImage[],
  setting: MarkerSetting,
  style: MarkerStyle,
  lattice: Lattice,
): MarkerStyle {
  if (setting.gap !== null) return { ...style, margin: clamp(measureSpacing(lattice), ...GAP_RANGE) || style.margin };
  const maps = thinned(markerSquares(setting, lattice), MEASURED_SQUARES);
  const side = median(maps.flatMap(({ map }) => measureMarkerSide(pyramid, map, style.inverted) ?? [])) || style.side;
  return { ...style, side, margin: (1 - side) / 2 };
}

/** All that is joined to a quad with a marker. Null when that is too little for a view. */
export function growMarked(
  pyramid: readonly GrayImage[],
  quad: Quad,
  setting: MarkerSetting,
  seedStyle: MarkerStyle,
): MarkedLattice | null {
  let growth = new Growth(pyramid, setting, seedStyle).growFrom(quad);
  if (growth.lattice.size < MIN_CODED_CORNERS) return null;
  const style = remeasured(pyramid, setting, seedStyle, growth.lattice);
  if (Math.abs(style.margin - seedStyle.margin) > MARGIN_TOLERANCE)
    growth = new Growth(pyramid, setting, style).growFrom(quad);
  const [{ lattice }, edgeWidthPx] = [growth, growth.finish()];
  return { lattice, style, edgeWidthPx, squares: markerSquares(setting, lattice) };
}
