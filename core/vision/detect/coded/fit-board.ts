// The board that holds some patches of markers. Their ids give its width, and fix the patches against one another; its
// first id says where the rows begin.
import { lowest, median, sum } from '../../../base/math/statistics.ts';
import { DICTIONARIES, DICTIONARY_NAMES, type DictionaryName } from '../../../targets/common/dictionaries.ts';
import type { Cell, Layout } from '../../../targets/common/markers.ts';
import { NUMBERINGS, type BoardDescription } from './numbering.ts';
import type { PatchSide } from './patch-sides.ts';
import type { MarkerPatch } from './survey-markers.ts';

export interface FittedBoard extends BoardDescription {
  /** The photos show where its last row ends. Otherwise it may have more. */
  showsLastRow: boolean;
}

interface PlacedPatch {
  /** Markers that land in their own slots, less the slots by which the patch overhangs the board. */
  fit: number;
  /** In the board's own slots. */
  sides: PatchSide[];
}

/** Of the patches that reach a side of the board. Fewer may all have had a row hidden by something straight. */
const MIN_EDGE_FRACTION = 1 / 3;
/** Printed spacings are nearly all multiples of this. */
const USUAL_SPACING_STEP = 0.05;
/** In tags: how far the measured spacing of real boards lies from the printed one, however many photos there are. */
const SPACING_BIAS = 0.004;

export function idRange({ markers }: MarkerPatch): [low: number, high: number] {
  const ids = markers.map(({ id }) => id);
  return [Math.min(...ids), Math.max(...ids)];
}

function place({ kind, columns, markers, sides }: MarkerPatch, firstId: number, layout: Layout): PlacedPatch {
  const votes = new Map<string, { shift: Cell; count: number }>();
  for (const { id, slot } of markers) {
    const home = NUMBERINGS[kind].slotOf(id - firstId, columns, layout);
    const shift: Cell = [home[0] - slot[0], home[1] - slot[1]];
    votes.set(String(shift), { shift, count: 1 + (votes.get(String(shift))?.count ?? 0) });
  }
  const { shift, count } = lowest([...votes.values()], (vote) => -vote.count) ?? { shift: [0, 0], count: 0 };
  const placed = sides.map((side, i) => ({ ...side, slot: side.slot + shift[i >> 1] }));
  const margins = [placed[0].slot, columns - 1 - placed[1].slot, placed[2].slot];
  return { fit: count + sum(margins.map((margin) => Math.min(0, margin))), sides: placed };
}

/** Whether the patches show the board to end at this slot, on one of their four sides. */
function showsEdge(placed: readonly PlacedPatch[], side: number, slot: number): boolean {
  const reaching = placed.map(({ sides }) => sides[side]).filter((each) => each.slot === slot);
  return reaching.filter(({ isBoardEdge }) => isBoardEdge).length >= Math.max(1, MIN_EDGE_FRACTION * reaching.length);
}

/** Edges only choose between placings that fit equally, since they are less sure than the markers. */
function scoreOf(placed: readonly PlacedPatch[], columns: number): number {
  const edges = [0, columns - 1, 0].filter((slot, side) => showsEdge(placed, side, slot));
  return sum(placed.map(({ fit }) => fit)) + edges.length / 4;
}

/** The first dictionary of the family's series that has this id. */
function smallestHolding(family: DictionaryName, id: number): DictionaryName {
  return DICTIONARY_NAMES.find((name) => familyOf(name) === family && DICTIONARIES[name][1] > id) ?? family;
}

/** 4X4_50 is the first fifty of 4X4_1000, and so on. */
export function familyOf(name: DictionaryName): DictionaryName {
  return name.replace(/^(\dX\d)_\d+$/, '$1_1000') as DictionaryName;
}

function spacingOf(patches: readonly MarkerPatch[]): number {
  const values = patches.flatMap(({ spacing }) => spacing ?? []);
  const measured = median(values);
  const scatter = median(values.map((value) => Math.abs(value - measured)));
  const usual = USUAL_SPACING_STEP * Math.round(measured / USUAL_SPACING_STEP);
  // About two standard errors of a median, from the median deviation.
  const error = SPACING_BIAS + (4 * scatter) / Math.sqrt(values.length);
  return Number((Math.abs(measured - usual) <= error ? usual : measured).toFixed(3));
}

/**
 * The patches share a kind, a family and a width. Where they leave the first id open, it is `likelyFirstId` if that
 * fits, and otherwise the board is the smallest that holds them.
 */
export function fitBoard(patches: readonly MarkerPatch[], likelyFirstId = 0): FittedBoard {
  const [{ kind, family, columns }] = patches;
  const numbering = NUMBERINGS[kind];
  const lowestId = Math.min(...patches.map((patch) => idRange(patch)[0]));
  const nearIds = Array.from({ length: 2 * columns }, (_, i) => lowestId - i);
  const trials = [likelyFirstId, 0, ...nearIds]
    .filter((firstId) => firstId >= 0 && firstId <= lowestId)
    .flatMap((firstId) =>
      numbering.layouts.map((layout) => ({
        firstId,
        layout,
        placed: patches.map((each) => place(each, firstId, layout)),
      })),
    );
  const { firstId, layout, placed } = lowest(trials, (trial) => -scoreOf(trial.placed, columns)) ?? trials[0];
  const lastRow = Math.max(...placed.map(({ sides }) => sides[3].slot));
  // Only a board with an even number of rows has the older layout.
  const rows = layout === 'legacy' && lastRow % 2 === 0 ? lastRow + 2 : lastRow + 1;
  const lastId = firstId + numbering.indexAt([0, rows], columns) - 1;
  return {
    counts: [columns, rows],
    dictionary: smallestHolding(family, lastId),
    firstId,
    spacing: spacingOf(patches),
    showsLastRow: showsEdge(placed, 3, rows - 1),
  };
}
