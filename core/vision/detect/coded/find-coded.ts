import type { GrayImage } from '../../../base/image/image.ts';
import { buildPyramid } from '../../../base/image/pyramid.ts';
import type { Dictionary } from '../../../targets/common/dictionaries.ts';
import type { GridCorner, GridFinding } from '../../../targets/common/lattice.ts';
import { MIN_CODED_CORNERS, type Cell, type MarkerPattern } from '../../../targets/common/markers.ts';
import type { CornerGrid } from '../../../targets/grid.ts';
import type { Target } from '../../../targets/registry.ts';
import { cornerCounts, markersOf, transposed } from '../../../targets/target.ts';
import { Claims } from '../corners/claims.ts';
import { CornerFrame } from '../corners/corner-frame.ts';
import { MAX_STRAY_SQUARES, STEPS } from '../corners/grow.ts';
import type { Lattice, LatticeCorner } from '../corners/lattice.ts';
import { Decoder } from './decoder.ts';
import { measureSpacing } from './grow-coded.ts';
import { identify, placeCorner, type Placing, type ReadCell } from './identify.ts';
import { growMarked, styleOfQuad } from './marked-lattice.ts';
import { readMarker, type MarkerStyle } from './marker-reader.ts';
import { findQuads, type Quad } from './quads.ts';

type SampledCell = ReadCell & { bits: Uint8Array };

/** With this many markers in a lattice that fits no placing, it is a board, and no other square of it is worth a try. */
const MISFIT_MARKERS = 4;
/** A smudged marker still agrees if it is this close to the one expected. Random 4×4 bits are, once in a hundred times. */
const MAX_SMUDGED_FRACTION = 0.2;

/** The corners of the lattice that these squares touch. */
function cornersOf(lattice: Lattice, cells: readonly ReadCell[]): Set<LatticeCorner> {
  return new Set(
    cells.flatMap(({ cell }) => [0, 1, 2, 3].flatMap((i) => lattice.at(cell[0] + (i & 1), cell[1] + (i >> 1)) ?? [])),
  );
}

class CodedSearch {
  readonly claims = new Claims();
  misfit = false;
  private readonly pyramid: readonly GrayImage[];
  private readonly target: Target;
  private readonly pattern: MarkerPattern;
  private readonly bitsAcross: number;
  private readonly decoder: Decoder;

  constructor(pyramid: readonly GrayImage[], target: Target, pattern: MarkerPattern, dictionary: Dictionary) {
    this.pattern = pattern;
    this.pyramid = pyramid;
    this.target = target;
    this.bitsAcross = dictionary.bitsAcross;
    this.decoder = new Decoder(dictionary);
  }

  /** The board of which the quad is a square with a marker, if it is one. */
  gridFrom(quad: Quad): CornerGrid | null {
    const { pyramid, pattern } = this;
    const seedStyle = styleOfQuad(pyramid, quad, pattern, this.bitsAcross);
    const marked = seedStyle && growMarked(pyramid, quad, pattern, seedStyle);
    if (!marked) return null;
    const { lattice, style, edgeWidthPx, squares } = marked;
    const cells = squares.flatMap(({ cell, map }): SampledCell[] => {
      const read = readMarker(this.pyramid, map, style);
      return read ? [{ cell, bits: read, readings: this.decoder.decode(read) }] : [];
    });
    const grid = this.place(lattice, cells, style, edgeWidthPx);
    const misfit = !grid && cells.length >= Math.max(MISFIT_MARKERS, squares.length / 2);
    if (grid || misfit) this.claims.claim(lattice);
    this.misfit ||= misfit;
    return grid;
  }

  /**
   * A corner is numbered only where a marker beside it is the one expected there, and none is clearly another. A lattice
   * can grow on into some other pattern, such as a checkerboard set into the board. Where a corner's own
   * markers are illegible, as at the picture's edge, it must lie next to numbered corners and just where they put it.
   */
  private numberedCorners(target: Target, lattice: Lattice, cells: SampledCell[], placing: Placing): GridCorner[] {
    const [, rows] = cornerCounts(target);
    const idsByHome = new Map(
      markersOf(target)
        ?.cells(placing.layout)
        .map((home, id) => [String(home), id]),
    );
    const isExpected = ({ cell, bits }: SampledCell): boolean => {
      const [x, y] = placing.turn.apply(cell[0] + 0.5, cell[1] + 0.5);
      const id = idsByHome.get(String([x - 0.5 + placing.shift[0], y - 0.5 + placing.shift[1]]));
      return id !== undefined && this.decoder.wrongBits(bits, id, placing.turn) <= MAX_SMUDGED_FRACTION * bits.length;
    };
    const [vouched, doubted] = [cells.filter(isExpected), placing.objecting].map((each) => cornersOf(lattice, each));
    const [trusted, frame] = [lattice.subset(vouched), new CornerFrame()];
    const continuesTrusted = ({ column, row, x, y }: LatticeCorner): boolean =>
      STEPS.some(([s, t]) => trusted.at(column + s, row + t)) &&
      trusted.fitFrame(column, row, frame) &&
      frame.squaresTo(x, y) < MAX_STRAY_SQUARES;
    return lattice
      .corners()
      .filter((corner) => vouched.has(corner) || continuesTrusted(corner))
      .flatMap((corner): GridCorner[] => {
        const place = doubted.has(corner) ? null : placeCorner(target, placing, corner.column, corner.row);
        return place ? [[place[0], this.pattern.rowsUpward ? rows - 1 - place[1] : place[1], corner.x, corner.y]] : [];
      })
      .sort((a, b) => a[1] - b[1] || a[0] - b[0]);
  }

  private place(lattice: Lattice, cells: SampledCell[], style: MarkerStyle, edgeWidthPx: number): CornerGrid | null {
    const places = [...cornersOf(lattice, cells)].map(({ column, row }): Cell => [column, row]);
    for (const target of [this.target, transposed(this.target)]) {
      const [placing, rival] = identify(target, places, cells, this.decoder.maxWrongBits) as (Placing | undefined)[];
      const corners = placing ? this.numberedCorners(target, lattice, cells, placing) : [];
      if (!placing || corners.length < MIN_CODED_CORNERS) continue;
      const measured = this.pattern.gap === null ? style.side : measureSpacing(lattice);
      const code = {
        target,
        layout: placing.layout,
        otherLayoutShift: rival ? rival.shift.map((value, axis) => value - placing.shift[axis]) : null,
        markers: placing.agreeing.size,
        mirrored: placing.turn.mirrored,
        inverted: style.inverted,
        measuredShare: Number.isNaN(measured) ? null : measured,
      };
      const firstSquareDark = (placing.layout === 'current') !== style.inverted;
      return { size: cornerCounts(target), firstSquareDark, corners, edgeWidthPx, code };
    }
    return null;
  }
}

/**
 * Finds a board of markers, whole or in part. One legible marker starts a lattice, which grows from corner
 * to corner as a checkerboard's does; then all its markers together number it. Of parts that are not joined, the largest
 * is returned, since another may be a reflection or a screen. `finestLevel` is as for `findGrid`.
 */
export function findCodedGrid(
  image: GrayImage,
  target: Target,
  pattern: MarkerPattern,
  dictionary: Dictionary,
  finestLevel = 0,
): GridFinding<CornerGrid> {
  const pyramid = buildPyramid(image);
  const search = new CodedSearch(pyramid, target, pattern, dictionary);
  const skips = (x: number, y: number): boolean => search.claims.holds(x, y);
  const [columns, rows] = cornerCounts(target);
  let best: CornerGrid | null = null;
  for (let level = pyramid.length - 1; level >= finestLevel; level--) {
    for (const quad of findQuads(pyramid[level], level, skips)) {
      const grid = quad.corners.some(([x, y]) => skips(x, y)) ? null : search.gridFrom(quad);
      if (grid && 2 * grid.corners.length > columns * rows) return { grid, misfit: false };
      if (grid && grid.corners.length > (best?.corners.length ?? 0)) best = grid;
    }
  }
  return { grid: best, misfit: !best && search.misfit };
}
