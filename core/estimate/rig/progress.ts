// How far the capture of a rig has come, and where the board should go next.
import { lowest } from '../../base/math/statistics.ts';
import { groupsOf } from './chain.ts';
import { frameNames, type Pairing } from './frame-names.ts';

export const WANTED_RIG_VIEWS = 10;
const WANTED_SHARED_FRAMES = 5;

export interface RigLayout {
  pairing?: Pairing;
  separateBoards?: boolean;
}

/** A rig's motion tells less in each frame than a shared view does. */
export function wantedSharedFrames({ separateBoards }: RigLayout): number {
  return separateBoards ? WANTED_RIG_VIEWS : WANTED_SHARED_FRAMES;
}

export interface RigProgress {
  /** Of the camera that has the fewest. */
  views: number;
  /** Of the weakest link that the chain needs. */
  sharedFrames: number;
  /** Null when there are enough of both. */
  advice: string | null;
}

/** `views` names each camera's pictures that show the board, and `pictures` all of them. */
export function rigProgress(
  cameras: readonly { name: string; views: readonly string[]; pictures?: readonly string[] }[],
  layout: RigLayout = {},
): RigProgress {
  const names = cameras.map(({ views, pictures = views }) => pictures);
  const frames = frameNames(names, layout.pairing).map(
    (own, camera) => new Set(own.filter((_, i) => cameras[camera].views.includes(names[camera][i]))),
  );
  const links = cameras
    .flatMap((_, a) =>
      cameras
        .slice(0, a)
        .map((_, b) => ({ ends: [b, a], shared: [...frames[a]].filter((frame) => frames[b].has(frame)).length })),
    )
    .sort((a, b) => b.shared - a.shared);
  // Taking the strongest first, the link that joins the last two groups is the weakest that the chain needs.
  const ends = links.map((link) => link.ends);
  const weakest = links.find((_, i) => groupsOf(cameras.length, ends.slice(0, i + 1)).length === 1);
  const poorest = lowest(cameras, ({ views }) => views.length);
  const [views, sharedFrames] = [poorest?.views.length ?? 0, weakest?.shared ?? 0];
  const [a, b] = weakest?.ends.map((camera) => cameras[camera].name) ?? [];
  const forLink = sharedFrames > 0 || cameras.length === 2 ? `${a} and ${b} both see it` : null;
  const apart = groupsOf(
    cameras.length,
    links.filter(({ shared }) => shared > 0).map((link) => link.ends),
  );
  const loneliest = cameras[lowest(apart, ({ length }) => length)?.[0] ?? 0]?.name;
  const forSharing = layout.separateBoards
    ? 'Pitch, yaw and roll the rig, with each camera’s board in view.'
    : `Hold the board where ${forLink ?? `${loneliest} and a neighbour both see it`}.`;
  const advice =
    sharedFrames < wantedSharedFrames(layout)
      ? forSharing
      : views < WANTED_RIG_VIEWS
        ? `Show the board to ${poorest?.name}, tilted and near the edges.`
        : null;
  return { views, sharedFrames, advice };
}
