// Places every camera through the chain of views that they share, or says where that chain is broken.
import { groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { IDENTITY } from '../../base/geometry/matrix.ts';
import { compose, invert, type Pose } from '../../base/geometry/pose.ts';
import { lowest } from '../../base/math/statistics.ts';
import { counted, listed } from '../../base/text.ts';
import type { BoardObservation } from '../bench/frame.ts';
import { findLink, matchOf, type Link } from './link.ts';
import type { Numbering } from './numbering.ts';
import { ifSeparate, type RigWording } from './wording.ts';

export interface Pair {
  a: number;
  b: number;
  /** The frames in which both see the target. */
  frames: string[];
  link: Link;
}

/** The cameras in groups that no tie joins. Each tie lists cameras that saw the target together. */
export function groupsOf(cameraCount: number, ties: readonly (readonly number[])[]): number[][] {
  let labels = Array.from({ length: cameraCount }, (_, camera) => camera);
  for (const tie of ties) {
    const joined = tie.map((camera) => labels[camera]);
    labels = labels.map((label) => (joined.includes(label) ? joined[0] : label));
  }
  return [...groupBy(labels.keys(), (camera) => labels[camera]).values()];
}

/** Names the cameras that need a view in common. */
export function describeBreak(names: readonly string[], groups: readonly number[][]): string {
  const named = groups.map((group) => group.map((camera) => names[camera]));
  const either = (group: string[]): string => listed(group, { joiner: 'or' });
  if (named.length > 2) {
    const parts = named.map((group) => listed(group)).join('; ');
    return `The chain of views is broken into ${named.length} groups: ${parts}. Each group needs a view in common with another.`;
  }
  const [larger, smaller] = named.toSorted((a, b) => b.length - a.length);
  return `The chain of views is broken: ${either(smaller)} needs a view in common with ${either(larger)}.`;
}

export function linkPairs(numbering: Numbering, cameras: readonly BoardObservation[][]): Pair[] {
  return cameras.flatMap((second, b) => {
    const byFrame = new Map(second.map((observation) => [observation.frame, observation]));
    return cameras.slice(0, b).flatMap((first, a) => {
      const matches = first.flatMap((observation) => {
        const other = byFrame.get(observation.frame);
        return other ? [matchOf(observation, other)] : [];
      });
      const frames = matches.map((match) => match.a.frame);
      return matches.length > 0 ? [{ a, b, frames, link: findLink(numbering, matches) }] : [];
    });
  });
}

function explainFailure(
  names: readonly string[],
  pairs: readonly Pair[],
  pairingHint: string,
  wording: RigWording,
): string {
  const found = pairs.filter(({ link }) => link.state === 'found').map(({ a, b }) => [a, b]);
  const groups = groupsOf(names.length, found);
  const across = pairs.filter(({ a, b }) => !groups.some((group) => group.includes(a) && group.includes(b)));
  const causes = across.slice(0, 3).map(({ a, b, frames, link }) => {
    const some = frames.length > 5 ? `${frames.slice(0, 5).join(', ')}, …` : frames.join(', ');
    const shared = `${names[a]} and ${names[b]} share ${counted(frames.length, 'frame')} (${some})`;
    return link.state === 'ambiguous'
      ? `${shared}, which cannot tell how the board's corners correspond. Add views with the board moved and tilted another way.`
      : `${shared}, but these disagree on where the cameras are: ` +
          'they are not synchronised, or their names pair the wrong pictures. Hold the board still for each frame.';
  });
  const advice = ['Hold the board where both see it, in three or more poses.', pairingHint];
  return [describeBreak(names, groups), ...(causes.length > 0 ? [...causes, ifSeparate(wording)] : advice)]
    .join(' ')
    .trim();
}

/** Each camera's `cameraFromRig`, along the best-supported links. `pairingHint` is said when no frame is shared. */
export function chainCameras(
  names: readonly string[],
  pairs: readonly Pair[],
  pairingHint: string,
  wording: RigWording,
): Pose[] {
  const links = pairs.flatMap(({ a, b, link }) =>
    link.state === 'found'
      ? [
          { from: b, to: a, toFromFrom: link.aFromB, agreeing: link.agreeing },
          { from: a, to: b, toFromFrom: invert(link.aFromB), agreeing: link.agreeing },
        ]
      : [],
  );
  const cameraFromRig: Pose[] = [{ rotation: IDENTITY, translation: [0, 0, 0] }];
  for (let placed = 1; placed < names.length; placed++) {
    const outward = links.filter(({ from, to }) => from in cameraFromRig && !(to in cameraFromRig));
    const best = lowest(outward, ({ agreeing }) => -agreeing);
    if (!best) throw new InputError(explainFailure(names, pairs, pairingHint, wording));
    cameraFromRig[best.to] = compose(best.toFromFrom, cameraFromRig[best.from]);
  }
  return cameraFromRig;
}
