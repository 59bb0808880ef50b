// Gathers the observations of each frame, and numbers their corners alike.
import { groupBy } from '../../base/collections.ts';
import type { Pose } from '../../base/geometry/pose.ts';
import { lowest } from '../../base/math/statistics.ts';
import { pointCount } from '../../targets/view.ts';
import { boxOf } from '../bench/board.ts';
import { frameOf, renumber, type BoardObservation, type Frame } from '../bench/frame.ts';
import { agreementOf, matchOf } from './link.ts';
import { ontoBoard, type Numbering } from './numbering.ts';

/** Takes camera b's frame to camera a's. */
export type RelativePoses = (a: number, b: number) => Pose;

function agreeingWith(
  seed: BoardObservation,
  observations: readonly BoardObservation[],
  numbering: Numbering,
  relativePoses: RelativePoses,
): BoardObservation[] {
  const group = [seed];
  for (const joined of group) {
    for (const other of observations) {
      if (group.some(({ camera }) => camera === other.camera)) continue;
      const agreement = agreementOf(numbering, relativePoses(joined.camera, other.camera), matchOf(joined, other));
      if (agreement) group.push(renumber(other, agreement.renumbering));
    }
  }
  return group;
}

/** An observation that is far from where the others of its frame put the board is left out. */
export function gatherFrames(
  cameras: readonly BoardObservation[][],
  numbering: Numbering,
  cameraFromRig: readonly Pose[],
  relativePoses: RelativePoses,
): Frame[] {
  const boxes = cameras.map((own) => boxOf(own.map(({ whole }) => whole)));
  const board = lowest(boxes, ({ low, high }) => -(high[0] - low[0]) * (high[1] - low[1])) ?? boxes[0];
  return [...groupBy(cameras.flat(), ({ frame }) => frame).values()].flatMap((unsorted) => {
    const observations = unsorted.toSorted((a, b) => pointCount(b.whole) - pointCount(a.whole));
    let group: BoardObservation[] = [];
    for (const seed of observations) {
      if (2 * group.length > observations.length) break;
      const other = agreeingWith(seed, observations, numbering, relativePoses);
      if (other.length > group.length) group = other;
    }
    if (group.length < Math.min(2, observations.length)) return [];
    const onto = ontoBoard(numbering, boxOf(group.map(({ whole }) => whole)), board);
    return [
      frameOf(
        group.map((observation) => renumber(observation, onto)),
        cameraFromRig,
      ),
    ];
  });
}
