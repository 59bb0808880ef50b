// How each kind of coded target counts its markers, for working back from the ids in a photo to the board. A slot is
// what the kind counts: a ChArUco square or a tag. Slots run the way that the ids do, from (0, 0).
import type { DictionaryName } from '../../../targets/common/dictionaries.ts';
import { withFirstId, type Cell, type Layout } from '../../../targets/common/markers.ts';
import type { NamedTarget } from '../../../targets/registry.ts';

export type CodedTarget = Extract<NamedTarget, { kind: 'charuco' | 'aprilgrid' }>;
export type CodedKind = CodedTarget['kind'];

export interface BoardDescription {
  counts: [columns: number, rows: number];
  dictionary: DictionaryName;
  firstId: number;
  /** In tags. A ChArUco board has none. */
  spacing: number;
}

export interface Numbering {
  /** Of each series whose smaller members are the first markers of the largest, only the largest. */
  families: DictionaryName[];
  layouts: Layout[];
  /** The slot of a square with a marker, from the middle of that square on the upright print, but for a shift. */
  slotOfSquare(x: number, y: number): Cell;
  /** How many markers come before the one in this slot. */
  indexAt(slot: Cell, columns: number): number;
  slotOf(index: number, columns: number, layout: Layout): Cell;
  targetOf(description: BoardDescription): CodedTarget;
}

export const NUMBERINGS: Record<CodedKind, Numbering> = {
  charuco: {
    families: [
      '4X4_1000',
      '5X5_1000',
      '6X6_1000',
      '7X7_1000',
      'ARUCO_ORIGINAL',
      'ARUCO_MIP_36h12',
      'APRILTAG_16h5',
      'APRILTAG_25h9',
      'APRILTAG_36h10',
      'APRILTAG_36h11',
    ],
    layouts: ['current', 'legacy'],
    slotOfSquare: (x, y) => [Math.floor(x), Math.floor(y)],
    indexAt: ([x, y], columns) => (y * columns + x) >> 1,
    slotOf(index, columns, layout) {
      const slots = [2 * index, 2 * index + 1].map((at): Cell => [at % columns, Math.floor(at / columns)]);
      const [x, y] = slots[0];
      return slots[Number((x + y) % 2 === (layout === 'legacy' ? 1 : 0))];
    },
    targetOf: ({ counts, dictionary, firstId }) =>
      withFirstId<CodedTarget>({ kind: 'charuco', squares: counts, dictionary, markerMm: null }, firstId),
  },
  aprilgrid: {
    families: ['APRILTAG_36h11'],
    layouts: ['current'],
    slotOfSquare: (x, y) => [Math.floor(x / 2), Math.floor(-y / 2)],
    indexAt: ([x, y], columns) => y * columns + x,
    slotOf: (index, columns) => [index % columns, Math.floor(index / columns)],
    targetOf: ({ counts, spacing, firstId }) =>
      withFirstId<CodedTarget>({ kind: 'aprilgrid', tags: counts, spacing }, firstId),
  },
};
