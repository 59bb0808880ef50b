// Puts views into two groups by their own evidence and by their order. A change of zoom leaves runs, and two cameras'
// files may alternate. That decides for a view that cannot tell by itself, such as a square-on one.
import { lowest } from '../../base/math/statistics.ts';

interface Grouping {
  second: boolean[];
  /** Its negative log likelihood. */
  cost: number;
}

/** Viterbi's algorithm, for groups that change from one view to the next with this probability. */
function groupUnder(oddsForSecond: readonly number[], change: number): Grouping {
  let ends: Grouping[] = [{ second: [], cost: 0 }];
  for (const odds of oddsForSecond) {
    ends = [false, true].map((next) => {
      const costOf = ({ second, cost }: Grouping): number =>
        cost - (next ? odds : 0) - Math.log(second.length === 0 ? 0.5 : second.at(-1) === next ? 1 - change : change);
      const before = lowest(ends, costOf) ?? ends[0];
      return { second: [...before.second, next], cost: costOf(before) };
    });
  }
  return lowest(ends, ({ cost }) => cost) ?? ends[0];
}

/** For each view, whether it is in the second group, given the log odds that its own points give to that. */
export function likeliestGroups(oddsForSecond: readonly number[]): boolean[] {
  const rare = 1 / oddsForSecond.length;
  const groupings = [0.5, rare, 1 - rare].map((change) => groupUnder(oddsForSecond, change));
  return (lowest(groupings, ({ cost }) => cost) ?? groupings[0]).second;
}
