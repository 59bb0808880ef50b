// Kalibr's AprilGrid: a checkerboard whose rows and columns are wide (the tags) and narrow (the gaps) by turns. Its
// tags are counted from the bottom left.
import { formatSize } from '../../base/image/image.ts';
import { DICTIONARIES } from '../common/dictionaries.ts';
import { checkeredInk } from '../common/ink.ts';
import type { TargetKind } from '../common/kind.ts';
import { squaresAlong, type BoardSize } from '../common/lattice.ts';
import { allCells, firstIdFault, GAP_RANGE, parseFirstId, withFirstId, type MarkerPattern } from '../common/markers.ts';

export interface AprilGrid {
  kind: 'aprilgrid';
  tags: [columns: number, rows: number];
  /** The gap between tags, as a fraction of a tag's side. */
  spacing: number;
  /** The id of the bottom-left tag, when it is not 0. */
  firstId?: number;
}

const USUAL_SPACING = 0.3;
/** In squares. The spacing is measured between corners, so it is known well. */
const SPACING_TOLERANCE = 0.015;

function pointCounts({ tags: [columns, rows] }: AprilGrid): BoardSize {
  return [2 * columns, 2 * rows];
}

function markers({ tags, spacing, firstId = 0 }: AprilGrid): MarkerPattern {
  return {
    dictionary: 'APRILTAG_36h11',
    firstId,
    borderBits: 2,
    halfTurned: true,
    rowsUpward: true,
    gap: spacing,
    side: () => 1,
    layouts: ['current'],
    cells: () => allCells(tags).map(([x, y]) => [2 * x, 2 * (tags[1] - 1 - y)]),
    toCheck: "the count of tags, the first tag's id, and that the board is Kalibr's",
    sizeWarning: (measured) =>
      Math.abs(measured - spacing) > SPACING_TOLERANCE
        ? `The photos show a spacing of ${measured.toFixed(2)}, not ${spacing}. Correct it, or the corners' places on the board are wrong.`
        : null,
  };
}

export const aprilGrid: TargetKind<AprilGrid> = {
  name: 'aprilgrid',
  words: {
    choice: 'AprilGrid',
    phrase: 'an AprilGrid',
    counted: 'tag',
    unit: 'tag',
    example: 'aprilgrid:6x6',
    meaning: 'tags',
    instruction: 'Count your board’s tags, and enter their spacing.',
    detail: 'The spacing is the gap between two tags, divided by the side of one. Kalibr’s boards have 0.3.',
  },

  schema: (z) =>
    z.object({
      kind: z.literal('aprilgrid'),
      tags: z.tuple([z.int(), z.int()]),
      spacing: z.number(),
      firstId: z.int().nonnegative().optional(),
    }),
  usual: { kind: 'aprilgrid', tags: [6, 6], spacing: USUAL_SPACING },
  countRange: [1, 60],
  counts: ({ tags }) => tags,
  withCounts: (target, tags) => ({ ...target, tags }),
  settings: [
    {
      key: 'spacing',
      label: 'Spacing, gap ÷ tag',
      flag: '--spacing <SHARE>',
      help: "an AprilGrid's gap, as a fraction of a tag",
      defaults: { sought: String(USUAL_SPACING), printed: String(USUAL_SPACING) },
      range: GAP_RANGE,
      fallback: USUAL_SPACING,
    },
    { key: 'firstId', label: 'First tag id', wholeRange: [0, DICTIONARIES.APRILTAG_36h11[1] - 1] },
  ],
  parse: (tags, [firstId, ...rest]) =>
    rest.length > 0
      ? null
      : withFirstId<AprilGrid>({ kind: 'aprilgrid', tags, spacing: USUAL_SPACING }, parseFirstId(firstId)),
  formatMore: ({ firstId }) => (firstId ? [String(firstId)] : []),
  fault: (target) =>
    target.spacing < GAP_RANGE[0] || target.spacing > GAP_RANGE[1]
      ? `The spacing is the gap divided by a tag's side, from ${GAP_RANGE.join(' to ')}`
      : firstIdFault(markers(target)),
  kalibr: {
    type: 'aprilgrid',
    key: 'tagCols',
    parse(z, read) {
      const { tagCols, tagRows, tagSize, tagSpacing, codeOffset } = read(
        z.object({
          tagCols: z.int(),
          tagRows: z.int(),
          tagSize: z.number().positive(),
          tagSpacing: z.number(),
          codeOffset: z.int().nonnegative().default(0),
        }),
      );
      const grid: AprilGrid = { kind: 'aprilgrid', tags: [tagCols, tagRows], spacing: tagSpacing };
      return { target: withFirstId(grid, codeOffset), squareMetres: tagSize };
    },
  },

  pointCounts,
  pointAt: ({ spacing }, column, row) => [squaresAlong(column, spacing), squaresAlong(row, spacing)],
  border: ({ spacing }) => spacing,
  markers,

  detector: (finders) => finders.markedCorners(),
  legibilityAdvice: () => 'Its tags must be sharp, and at least 20 px wide.',
  title: ({ tags }) => `${formatSize(tags)} AprilGrid`,

  ink: (target, print) =>
    checkeredInk(pointCounts(target), target.spacing, print && { ...print, pattern: markers(target) }),
  caption: ({ tags, spacing, firstId }, side) =>
    `AprilGrid (Kalibr): ${formatSize(tags)} tags of ${side}, family 36h11, spacing ${spacing}${firstId ? `, first id ${firstId}` : ''}`,
};
