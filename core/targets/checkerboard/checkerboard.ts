import { formatSize } from '../../base/image/image.ts';
import { checkeredInk } from '../common/ink.ts';
import type { TargetKind } from '../common/kind.ts';
import {
  fitting,
  MAX_BOARD_SIDE,
  MIN_BOARD_SIDE,
  parseBoardSize,
  quarterTurns,
  type BoardSize,
} from '../common/lattice.ts';

/** A plain checkerboard is given by its count of inner corners alone. */
export const checkerboard: TargetKind<BoardSize> = {
  name: 'checkerboard',
  words: {
    choice: 'Checkerboard',
    phrase: 'a checkerboard',
    counted: 'corner',
    unit: 'square',
    example: '9x6',
    meaning: "a checkerboard's inner corners",
    instruction: 'Count your board’s inner corners, where four squares meet.',
    detail: 'Or leave the size empty, and the target is recognised in the photos, whatever its kind.',
  },

  schema(z) {
    const side = z.int().min(MIN_BOARD_SIDE).max(MAX_BOARD_SIDE);
    return z.tuple([side, side]);
  },
  usual: null,
  countRange: [MIN_BOARD_SIDE, MAX_BOARD_SIDE],
  counts: (size) => size,
  withCounts: (_, counts) => counts,
  settings: [],
  parse: (counts, more) => (more.length === 0 ? counts : null),
  kalibr: {
    type: 'checkerboard',
    key: 'rowSpacingMeters',
    parse(z, read) {
      const metres = z.number().positive();
      const { targetCols, targetRows, rowSpacingMeters, colSpacingMeters } = read(
        z.object({ targetCols: z.int(), targetRows: z.int(), rowSpacingMeters: metres, colSpacingMeters: metres }),
      );
      const target = parseBoardSize(`${targetCols}x${targetRows}`);
      const heightMetres = rowSpacingMeters === colSpacingMeters ? undefined : rowSpacingMeters;
      return { target, squareMetres: colSpacingMeters, heightMetres };
    },
  },

  pointCounts: (size) => size,
  pointAt: (_, column, row) => [column, row],
  border: () => 1,
  /** Where the colours tell the board's ends apart, corner 0 is at the dark one. */
  numberings(grid, board) {
    const turns = fitting(quarterTurns(grid), board);
    const anchored = turns.filter(({ firstSquareDark }) => firstSquareDark);
    return anchored.length > 0 ? anchored : turns;
  },

  detector: (finders, size) => finders.corners(size ?? undefined),
  legibilityAdvice: () => 'Its squares must be sharp, and at least 6 px wide.',
  title: () => 'checkerboard',

  ink: (size) => checkeredInk(size, 1),
  caption: ([columns, rows], side) =>
    `Checkerboard: ${formatSize([columns, rows])} inner corners, ${formatSize([columns + 1, rows + 1])} squares of ${side}`,
};
