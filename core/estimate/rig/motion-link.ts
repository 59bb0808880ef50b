// Finds how two cameras stand to each other from the rig's motion. Three frames give an answer for each way of numbering
// their corners, and the right one is that with which the other frames agree.
import { groupBy } from '../../base/collections.ts';
import { compose, type Pose } from '../../base/geometry/pose.ts';
import { multiply, rotationAngleRad, transpose } from '../../base/geometry/rotation.ts';
import { RADIANS_PER_DEGREE } from '../../base/geometry/vector.ts';
import { Random } from '../../base/math/random.ts';
import { lowest, sum, thinned } from '../../base/math/statistics.ts';
import { rescaled } from '../bench/frame.ts';
import { solveHandEye, type HandEye } from './hand-eye.ts';
import { MAX_LINK_FRAMES } from './link.ts';
import { poseOf, readingsOf, UNMOVED, type OwnView, type Placement, type Reading } from './own-numbering.ts';

export interface MotionLink extends HandEye {
  /** The fraction of the frames that agree with it. */
  agreeing: number;
}

interface Answer extends HandEye {
  agreeing: Reading[];
  cost: number;
}

/** Three frames fit nearly any answer, so one more must check it. */
export const MIN_MOTION_FRAMES = 4;
const MIN_AGREEING_FRACTION = 0.5;
/** With three frames in ten out of step, one of this many triples is sound in all but 1 case of 1000. */
const TRIPLES = 16;
const MAX_REFINED = 6;
/** Both cameras turn through one angle, to within what their lone calibrations may be off by. */
const SAME_ANGLE_RAD = 4 * RADIANS_PER_DEGREE;
/** For each frame. Few cameras look through a mirror, and motion in a plane or about a point cannot tell. */
const MIRROR_COST = 0.5;

export const AT_ORIGIN: Placement = { cameraFromRig: UNMOVED, targetFromBoard: UNMOVED, scale: null };

/** Of camera b, given that of camera a. `turn` is how a's board is numbered, against the link's numbering of it. */
export function placeBeside(
  a: Placement,
  { bFromA, aBoardFromBBoard, boardScale }: HandEye,
  turn = UNMOVED,
): Placement {
  const unit = a.scale ?? 1;
  return {
    cameraFromRig: compose(rescaled(bFromA, unit), a.cameraFromRig),
    targetFromBoard: compose(a.targetFromBoard, rescaled(compose(turn, aBoardFromBBoard), unit)),
    scale: unit * boardScale,
  };
}

/** The views of each frame, for the frames that have two or more. */
export function sharedFrames(cameras: readonly (readonly OwnView[])[]): OwnView[][] {
  return [...groupBy(cameras.flat(), ({ observation }) => observation.frame).values()].filter(
    ({ length }) => length > 1,
  );
}

const angleBetween = (first: Pose, second: Pose): number =>
  rotationAngleRad(multiply(first.rotation, transpose(second.rotation)));

/** Each numbering of three frames under which both cameras turn through the same angles: a's poses, and b's. */
function congruentPoses([first, ...others]: readonly OwnView[][]): Pose[][][] {
  const posesOf = (view: OwnView): Pose[] => view.turns.map((turn) => poseOf(view, turn));
  let ways = [first.map((view) => [posesOf(view)[0]])];
  for (const [viewA, viewB] of others) {
    const pairs = posesOf(viewA).flatMap((a) => posesOf(viewB).map((b) => ({ a, b })));
    ways = ways.flatMap(([earlierA, earlierB]) =>
      pairs
        .filter(({ a, b }) =>
          earlierA.every((pose, i) => Math.abs(angleBetween(pose, a) - angleBetween(earlierB[i], b)) < SAME_ANGLE_RAD),
        )
        .map(({ a, b }) => [
          [...earlierA, a],
          [...earlierB, b],
        ]),
    );
  }
  return ways;
}

/** Null when too few frames agree on any answer. */
export function findMotionLink(a: readonly OwnView[], b: readonly OwnView[]): MotionLink | null {
  const frames = thinned(sharedFrames([a, b]), MAX_LINK_FRAMES);
  if (frames.length < MIN_MOTION_FRAMES) return null;
  const [cameraA, cameraB] = frames[0].map(({ observation }) => observation.camera);
  const score = (handEye: HandEye): Answer => {
    const placements: Placement[] = [];
    [placements[cameraA], placements[cameraB]] = [AT_ORIGIN, placeBeside(AT_ORIGIN, handEye)];
    const best = frames.map((views) => readingsOf(views, placements)[0]);
    return {
      ...handEye,
      agreeing: best.filter(({ views }) => views.length > 1),
      cost: sum(best.map(({ cost }) => cost)),
    };
  };
  // A part of a board may lie anywhere on it, so the triples are of whole ones.
  const whole = frames.filter((views) => views.every(({ choices, turns }) => choices.length === turns.length));
  const [seeds, random] = [whole.length >= 3 ? whole : frames, new Random(frames.length)];
  const starts = Array.from({ length: TRIPLES }, () =>
    congruentPoses(random.subset(3, seeds.length).map((i) => seeds[i])),
  ).flat();

  const answers = ([1, -1] as const).flatMap((handedness) => {
    const improve = (answer: Answer): Answer => {
      if (answer.agreeing.length < 3) return answer;
      const [posesA, posesB] = [0, 1].map((side) =>
        answer.agreeing.map(({ views }) => poseOf(views[side].view, views[side].renumbering)),
      );
      const refitted = score(solveHandEye(posesA, posesB, handedness));
      return refitted.cost < answer.cost ? refitted : answer;
    };
    return starts
      .map(([posesA, posesB]) => score(solveHandEye(posesA, posesB, handedness)))
      .sort((first, second) => first.cost - second.cost)
      .slice(0, MAX_REFINED)
      .map((answer) => improve(improve(answer)))
      .map((answer) => ({ ...answer, cost: answer.cost + (handedness < 0 ? MIRROR_COST * frames.length : 0) }));
  });
  const best = lowest(answers, ({ cost }) => cost);
  return best && best.agreeing.length >= Math.max(MIN_MOTION_FRAMES, MIN_AGREEING_FRACTION * frames.length)
    ? { ...best, agreeing: best.agreeing.length / frames.length }
    : null;
}
