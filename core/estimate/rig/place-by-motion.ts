// Places every camera and its own board through the rig's motion, or says why that cannot be done.
import { InputError } from '../../base/errors.ts';
import { lowest, sum } from '../../base/math/statistics.ts';
import { counted } from '../../base/text.ts';
import { pointCount } from '../../targets/view.ts';
import { AT_ORIGIN, findMotionLink, MIN_MOTION_FRAMES, placeBeside, sharedFrames } from './motion-link.ts';
import { describeFreedom, freedomOf, type Freedom } from './motion.ts';
import { readingsOf, type OwnView, type Placement } from './own-numbering.ts';

/** Of the frames that two cameras share, as the first of them saw those. */
function freedomBetween(a: readonly OwnView[], b: readonly OwnView[]): Freedom {
  const poses = sharedFrames([a, b]).map(([{ observation }]) => observation.cameraFromTarget);
  return freedomOf(
    poses,
    a.map(({ observation }) => observation.whole),
  );
}

function explainFailure([nameA, nameB]: readonly string[], [a, b]: readonly OwnView[][], pairingHint: string): string {
  const count = sharedFrames([a, b]).length;
  if (count < MIN_MOTION_FRAMES) {
    const advice = `It takes ${MIN_MOTION_FRAMES}, and ten or more are better. Turn the rig between frames, with each board in view.`;
    return `${nameA} and ${nameB} both see their boards in ${counted(count, 'frame')}. ${advice} ${pairingHint}`.trim();
  }
  const freedom = freedomBetween(a, b);
  if (freedom.axes < 2) return describeFreedom(freedom, nameB, nameA);
  return (
    `${nameA} and ${nameB} share ${counted(count, 'frame')}, but do not move as one rig in them. ` +
    'Check that no board moved, that the rig was still for each frame, and that the names pair the right pictures.'
  );
}

/** Each camera joins the one with which it shares the most frames. `pairingHint` is said when that is too few. */
export function placeByMotion(
  names: readonly string[],
  cameras: readonly OwnView[][],
  pairingHint: string,
): Placement[] {
  const placements = [AT_ORIGIN];
  for (let placed = [0]; placed.length < cameras.length;) {
    const steps = placed.flatMap((from) =>
      [...cameras.keys()].filter((to) => !placed.includes(to)).map((to) => [from, to]),
    );
    const [from, to] = lowest(steps, ([a, b]) => -sharedFrames([cameras[a], cameras[b]]).length) ?? steps[0];
    const link = findMotionLink(cameras[from], cameras[to]);
    if (!link)
      throw new InputError(explainFailure([names[from], names[to]], [cameras[from], cameras[to]], pairingHint));
    placed = [...placed, to];
    // The link may have numbered the placed camera's board another way round than the earlier links did.
    const frames = sharedFrames(placed.map((camera) => cameras[camera]));
    const fullest = lowest(cameras[from], ({ observation }) => -pointCount(observation.whole)) ?? cameras[from][0];
    const candidates = fullest.choices.map((turn) => placeBeside(placements[from], link, turn));
    const costOf = (candidate: Placement): number => {
      placements[to] = candidate;
      return sum(frames.map((views) => readingsOf(views, placements)[0].cost));
    };
    placements[to] = lowest(candidates, costOf) ?? candidates[0];
  }
  return placements;
}
