// OpenCV's circle grids, counted and spaced as findCirclesGrid has them. Lengths are in spacings.
import { formatSize } from '../../base/image/image.ts';
import type { TargetKind } from '../common/kind.ts';
import {
  fitting,
  MAX_BOARD_SIDE,
  MIN_BOARD_SIDE,
  quarterTurns,
  type BoardSize,
  type LatticeGrid,
} from '../common/lattice.ts';
import { allCells } from '../common/markers.ts';
import { arrange, fillOf, staggeredOnBoard, staggeredPlace, type Arrangement } from './arrangement.ts';

export interface CircleGrid {
  kind: Arrangement;
  circles: BoardSize;
}

interface Design extends Pick<TargetKind<CircleGrid>, 'countRange' | 'pointAt' | 'numberings' | 'kalibr'> {
  name: Arrangement;
  other: Arrangement;
  usual: BoardSize;
  noun: string;
  words: Pick<TargetKind<never>['words'], 'choice' | 'phrase' | 'meaning' | 'instruction' | 'detail'>;
  /** As printed: about a quarter of the distance to the nearest circle, which leaves as much ground as ink. */
  radius: number;
}

/** A grid that fills the other arrangement this well, and its own this badly, is of the other kind. */
const WHOLE_FILL = 0.95;
const POOR_FILL = 0.8;
const ROWS = {
  circles: 'a symmetric grid, whose rows are in line',
  acircles: 'an asymmetric grid, whose rows are staggered',
};

function circleKind(design: Design): TargetKind<CircleGrid> {
  const { name, other, usual, noun, radius, countRange, pointAt, numberings, kalibr } = design;
  const border = 2 * radius;
  return {
    name,
    words: {
      ...design.words,
      counted: 'circle',
      point: 'circle',
      unit: 'spacing',
      example: `${name}:${usual.join('x')}`,
    },

    schema: (z) => z.object({ kind: z.literal(name), circles: z.tuple([z.int(), z.int()]) }),
    usual: { kind: name, circles: usual },
    countRange,
    counts: ({ circles }) => circles,
    withCounts: (target, circles) => ({ ...target, circles }),
    settings: [],
    parse: (circles, more) => (more.length === 0 ? { kind: name, circles } : null),
    kalibr,

    pointCounts: ({ circles }) => circles,
    pointAt,
    border: () => border,
    numberings,

    detector: (finders) => (image, finestLevel) => {
      const lattice = finders.circles(image, finestLevel);
      if (!lattice) return { grid: null, misfit: false };
      const grid = arrange(lattice, name);
      const misfit = fillOf(grid) < POOR_FILL && fillOf(arrange(lattice, other)) > WHOLE_FILL;
      return { grid: misfit ? null : grid, misfit };
    },
    legibilityAdvice: () => 'Its circles must be at least 5 px wide, and stand clear of one another.',
    misfitAdvice: `The circles are those of ${ROWS[other]}. Choose that kind of target, or let it be recognised.`,
    title: ({ circles }) => `${formatSize(circles)} ${noun}`,

    ink: () => [],
    discs: (target) =>
      allCells(target.circles).map((cell) => {
        const [x, y] = pointAt(target, ...cell);
        return [x + border, y + border, radius];
      }),
    caption: ({ circles }, side) => `${design.words.choice}: ${name}:${circles.join('x')} with a spacing of ${side}`,
  };
}

export const symmetricCircles: TargetKind<CircleGrid> = circleKind({
  name: 'circles',
  other: 'acircles',
  usual: [7, 7],
  noun: 'circle grid',
  words: {
    choice: 'Circles',
    phrase: 'a circle grid',
    meaning: 'circles',
    instruction: 'Count your board’s circles, across and down.',
    detail: 'The spacing runs from one circle’s centre to the next. The circles may be dark or light.',
  },
  radius: 0.25,
  countRange: [MIN_BOARD_SIDE, MAX_BOARD_SIDE],
  pointAt: (_, column, row) => [column, row],
  numberings: (grid, board) => fitting(quarterTurns(grid), board),
  // Kalibr has one type of file for both arrangements.
  kalibr: {
    type: 'circlegrid',
    key: 'spacingMeters',
    parse(z, read) {
      const { targetCols, targetRows, spacingMeters, asymmetricGrid } = read(
        z.object({
          targetCols: z.int(),
          targetRows: z.int(),
          spacingMeters: z.number().positive(),
          asymmetricGrid: z.boolean().default(false),
        }),
      );
      return {
        target: { kind: asymmetricGrid ? 'acircles' : 'circles', circles: [targetCols, targetRows] },
        squareMetres: spacingMeters,
      };
    },
  },
});

export const asymmetricCircles: TargetKind<CircleGrid> = circleKind({
  name: 'acircles',
  other: 'circles',
  usual: [4, 11],
  noun: 'asymmetric circle grid',
  words: {
    choice: 'Asymmetric circles',
    phrase: 'an asymmetric circle grid',
    meaning: 'staggered circles, in a row and rows',
    instruction: 'Count the circles in one row, and then all the rows.',
    detail: 'The spacing runs from one row to the next, which is half the distance between a row’s circles.',
  },
  radius: 0.35,
  countRange: [2, MAX_BOARD_SIDE],
  pointAt: (_, column, row) => staggeredPlace(column, row),
  numberings: staggeredOnBoard,
});

/** The grid that the detector's lattice fills better, as large as the photo shows it. */
export function circleGridOf(lattice: LatticeGrid): CircleGrid {
  const [inLine, staggered] = [arrange(lattice, 'circles'), arrange(lattice, 'acircles')];
  return fillOf(staggered) > fillOf(inLine)
    ? { kind: 'acircles', circles: staggered.size }
    : { kind: 'circles', circles: inLine.size };
}
