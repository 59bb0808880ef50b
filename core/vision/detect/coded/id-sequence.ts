// Finds the order in the markers of a lattice. Almost any bits decode as something in some dictionary, turned some way.
// Only the true dictionary and turn give ids that count up along the rows, and by the same step from row to row.
import { lowest } from '../../../base/math/statistics.ts';
import type { Cell } from '../../../targets/common/markers.ts';
import { TURNS, type Turn } from './decoder.ts';
import type { ReadCell } from './identify.ts';
import type { Numbering } from './numbering.ts';

export interface SequencedMarker {
  id: number;
  /** On the lattice. */
  cell: Cell;
  slot: Cell;
  /** More for fewer wrong bits. */
  weight: number;
}

export interface IdSequence {
  turn: Turn;
  /** The board's width in slots, which the step from row to row gives even when little of it is in view. */
  columns: number;
  markers: SequencedMarker[];
  score: number;
}

/**
 * In 4X4_1000, the densest dictionary, random bits pass for a given marker once in 4000 times. A million sequences
 * are tried, so among twenty squares three would fit one by chance in 2% of lattices, and four in 0.002%.
 */
export const MIN_SEQUENCE_MARKERS = 4;

function sequencesOf(
  numbering: Numbering,
  turn: Turn,
  columns: number,
  markers: readonly SequencedMarker[],
): IdSequence[] {
  // Which of two squares side by side starts a pair is not known.
  return [0, 1].flatMap((shift) => {
    const byOffset = new Map<number, IdSequence>();
    for (const marker of markers) {
      const offset = marker.id - numbering.indexAt([marker.slot[0] + shift, marker.slot[1]], columns);
      const sequence = byOffset.get(offset) ?? { turn, columns, markers: [], score: 0 };
      byOffset.set(offset, sequence);
      sequence.markers.push(marker);
      sequence.score += marker.weight;
    }
    return [...byOffset.values()].filter((sequence) => sequence.markers.length >= MIN_SEQUENCE_MARKERS);
  });
}

/** Null when the ids are in no order, or too few rows show to tell the board's width. */
export function findSequence(
  numbering: Numbering,
  cells: readonly ReadCell[],
  maxWrongBits: number,
  [minColumns, maxColumns]: readonly [number, number],
): IdSequence | null {
  const sequences = TURNS.flatMap((turn) => {
    const markers = cells.flatMap(({ cell, readings }) =>
      readings
        .filter((reading) => reading.turn === turn)
        .map(({ id, wrongBits }) => ({
          id,
          cell,
          slot: numbering.slotOfSquare(...turn.apply(cell[0] + 0.5, cell[1] + 0.5)),
          weight: 2 + maxWrongBits - wrongBits,
        })),
    );
    return Array.from({ length: markers.length < MIN_SEQUENCE_MARKERS ? 0 : maxColumns - minColumns + 1 }, (_, i) =>
      sequencesOf(numbering, turn, minColumns + i, markers),
    ).flat();
  });
  const best = lowest(sequences, ({ score }) => -score);
  if (!best || 4 * best.markers.length < cells.length) return null;
  return sequences.some(({ score, columns }) => score === best.score && columns !== best.columns) ? null : best;
}
