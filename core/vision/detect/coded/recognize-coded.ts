// What the surveys of a few photos amount to: which coded targets they show, and whether one is the target stated.
import type { Vec2 } from '../../../base/geometry/vector.ts';
import { lowest, sum } from '../../../base/math/statistics.ts';
import { correctionWarnings } from '../../../targets/coded-detections.ts';
import { DICTIONARIES } from '../../../targets/common/dictionaries.ts';
import { withFirstId, type MarkerPattern } from '../../../targets/common/markers.ts';
import { kindOf, type Target } from '../../../targets/registry.ts';
import { faultOf, markersOf } from '../../../targets/target.ts';
import { familyOf, fitBoard, idRange } from './fit-board.ts';
import { NUMBERINGS, type CodedTarget } from './numbering.ts';
import type { MarkerPatch, MarkerSurvey } from './survey-markers.ts';

export interface RecognizedCoded {
  target: Target;
  /** For each survey, the pixels of the markers' centres, in the order of their ids. Null where it is not seen. */
  outlines: (Vec2[] | null)[];
  /** False when no photo shows the board's last row end, so that more photos may show it to be longer. */
  showsLastRow: boolean;
}

function markerCount(patches: readonly MarkerPatch[]): number {
  return sum(patches.map(({ markers }) => markers.length));
}

/** Boards of one design are told apart by their ids: a new one starts where a board's edge lies between two runs. */
function splitByIds(patches: readonly MarkerPatch[]): MarkerPatch[][] {
  const runs: MarkerPatch[][] = [];
  let highestId = -1;
  for (const patch of patches.toSorted((a, b) => idRange(a)[0] - idRange(b)[0])) {
    const [low, high] = idRange(patch);
    if (low > highestId) runs.push([]);
    runs[runs.length - 1].push(patch);
    highestId = Math.max(highestId, high);
  }
  const boards: MarkerPatch[][] = [];
  for (const run of runs) {
    const before = boards.at(-1);
    if (before && !fitBoard(before).showsLastRow && !run[0].sides[2].isBoardEdge) before.push(...run);
    else boards.push(run);
  }
  return boards;
}

/** The patches of each board, the one with most markers first. */
function boardsOf(surveys: readonly MarkerSurvey[]): MarkerPatch[][] {
  const byDesign = new Map<string, MarkerPatch[]>();
  for (const patch of surveys.flatMap(({ patches }) => patches)) {
    const key = [patch.kind, patch.family, patch.columns].join();
    byDesign.set(key, [...(byDesign.get(key) ?? []), patch]);
  }
  return [...byDesign.values()].flatMap(splitByIds).sort((a, b) => markerCount(b) - markerCount(a));
}

/** The coded targets that the photos show, the best supported first. */
export function recognizeCoded(surveys: readonly MarkerSurvey[]): RecognizedCoded[] {
  return boardsOf(surveys).flatMap((patches) => {
    const board = fitBoard(patches);
    const target = NUMBERINGS[patches[0].kind].targetOf(board);
    const outlines = surveys.map((survey) => {
      const own = survey.patches.filter((patch) => patches.includes(patch));
      const largest = lowest(own, ({ markers }) => -markers.length);
      return largest?.markers.toSorted((a, b) => a.id - b.id).map(({ pixel }) => pixel) ?? null;
    });
    return faultOf(target) ? [] : [{ target, outlines, showsLastRow: board.showsLastRow }];
  });
}

/** The stated target, changed only where the patches contradict it. */
function amended(stated: CodedTarget, pattern: MarkerPattern, patches: readonly MarkerPatch[]): Target {
  const { counts, dictionary, firstId, showsLastRow } = fitBoard(patches, pattern.firstId);
  const kind = kindOf(stated);
  const [columns, rows] = kind.counts(stated);
  // An unseen end is taken on trust, with the correction that the width needed when corners were counted.
  const likelyRows =
    counts[0] === columns ? rows : counts[0] === columns + 1 ? rows + 1 : counts[0] === rows ? columns : 0;
  const resized = kind.withCounts(withFirstId(stated, firstId), [
    counts[0],
    showsLastRow ? counts[1] : Math.max(counts[1], likelyRows),
  ]);
  const suffices =
    familyOf(pattern.dictionary) === familyOf(dictionary) &&
    DICTIONARIES[pattern.dictionary][1] >= DICTIONARIES[dictionary][1];
  return suffices ? resized : ({ ...resized, dictionary } as Target);
}

/**
 * Corrects a coded target's counts, dictionary and first id from the photos. Of several boards of its kind, the one most
 * like it is meant. With none, the target comes back as it is.
 */
export function correctCoded(stated: Target, surveys: readonly MarkerSurvey[]): { target: Target; warnings: string[] } {
  const pattern = markersOf(stated);
  const corrections = boardsOf(surveys)
    .flatMap((patches) =>
      pattern && patches[0].kind === kindOf(stated).name ? [amended(stated as CodedTarget, pattern, patches)] : [],
    )
    .filter((target) => !faultOf(target))
    .map((target) => ({ target, warnings: correctionWarnings(stated, target) }));
  const nearest = lowest(corrections, ({ warnings }) => warnings.length);
  return nearest && nearest.warnings.length > 0 ? nearest : { target: stated, warnings: [] };
}
