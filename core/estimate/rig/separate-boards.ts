// A rig whose cameras have no view in common. Each sees a fixed board of its own while the rig moves.
import { groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { compose } from '../../base/geometry/pose.ts';
import { twoDigits } from '../../base/text.ts';
import { RIGID } from '../bench/board-shape.ts';
import { rescaled, type Frame } from '../bench/frame.ts';
import { refineRig, type RigEstimate, type RigFit } from '../bench/rig-problem.ts';
import { StatedErrors } from '../bench/stated-errors.ts';
import { withWidenedNoise } from '../bench/terms.ts';
import { adjustInStep, FINE, finish, PRECISELY, ROUGH, withLooseBoard } from './adjust.ts';
import type { Pair } from './chain.ts';
import { MAX_LINK_FRAMES } from './link.ts';
import type { LoneCamera } from './lone-camera.ts';
import { findMotionLink } from './motion-link.ts';
import { frameOfReading, ownViewsOf, readingsOf, UNMOVED, type OwnView, type Placement } from './own-numbering.ts';
import { placeByMotion } from './place-by-motion.ts';
import type { Doubt } from './trust.ts';
import { pairingHint, type RigWording } from './wording.ts';

/** In variances of one residual. Noise alone seldom makes one numbering of a frame this much better than another. */
const CLEARLY_BETTER = 25;
/** A board is taken to be of its stated size unless the motion says otherwise by this many standard errors. */
const CLEAR_SCALE = 3;
/** Printers are off by less. More is a board of another size. */
const OTHER_SIZE = 0.01;
/** Fractions of the frames that two cameras share: those that fit one board, and those that fit two. */
const TWO_BOARDS = { oneBoardBelow: 0.7, twoBoardsFrom: 0.85, minFrames: 6 };
const POSES_ONLY = { ...FINE, posesOnly: true };

const ownViewsOfAll = (alone: readonly LoneCamera[]): OwnView[][] =>
  alone.map(({ observations, board }) => ownViewsOf(observations, board));

/** Throws when two cameras that were taken to see one board plainly see two. */
export function checkOneBoard(alone: readonly LoneCamera[], pairs: readonly Pair[], wording: RigWording): void {
  for (const { a, b, frames, link } of pairs) {
    if (frames.length < TWO_BOARDS.minFrames || link.state === 'ambiguous') continue;
    if (link.state === 'found' && link.agreeing >= TWO_BOARDS.oneBoardBelow * Math.min(frames.length, MAX_LINK_FRAMES))
      continue;
    const [first, second] = ownViewsOfAll([alone[a], alone[b]]);
    if ((findMotionLink(first, second)?.agreeing ?? 0) < TWO_BOARDS.twoBoardsFrom) continue;
    throw new InputError(
      `${alone[a].name} and ${alone[b].name} move as one rig, but they do not see the same board. ` +
        `To place them by the rig’s motion before a fixed board each, ${wording.askForSeparateBoards}.`,
    );
  }
}

/** What the estimate amounts to for one camera, with its own board as the target and in that board's stated lengths. */
export function asSeenBy(estimate: RigEstimate, camera: number): RigEstimate {
  const own = estimate.ownBoards?.[camera];
  if (!own) return estimate;
  const unit = 1 / (own.scale ?? 1);
  return {
    rigCameras: estimate.rigCameras.map((each) => ({
      ...each,
      cameraFromRig: rescaled(each.cameraFromRig, unit),
      pupilShift: each.pupilShift === undefined ? undefined : unit * each.pupilShift,
    })),
    frames: estimate.frames.map((frame) => ({
      ...frame,
      rigFromTarget: rescaled(compose(frame.rigFromTarget, own.targetFromBoard), unit),
    })),
    boardShape: own.shape,
    noise: estimate.noise,
  };
}

/** For each frame in which the cameras agree, the numberings under which the most do, the likeliest first. */
function numberingsOf(cameras: readonly OwnView[][], placements: readonly Placement[]): Frame[][] {
  return [...groupBy(cameras.flat(), ({ observation }) => observation.frame).values()].flatMap((views) => {
    const readings = readingsOf(views, placements);
    const { length } = readings[0].views;
    if (length < Math.min(2, views.length)) return [];
    const rivals = length > 1 ? readings.filter((reading) => reading.views.length === length) : readings.slice(0, 1);
    return [rivals.map((reading) => frameOfReading(reading, placements))];
  });
}

/** Boards that nearly face one another can both be turned with little change of pose. The pixels tell more finely. */
function numberFrames(start: Omit<RigEstimate, 'frames'>, choices: readonly Frame[][]): RigEstimate {
  const fit = refineRig({ ...start, frames: choices.map(([first]) => first) }, ROUGH);
  const frames = choices.map(([, ...others], i) => {
    if (others.length === 0) return fit.frames[i];
    const tried = refineRig({ ...fit, frames: [fit.frames[i], ...others] }, POSES_ONLY);
    const costs = tried.frameCosts.map((cost, k) => (k === 0 ? cost : cost + CLEARLY_BETTER));
    return tried.frames[costs.indexOf(Math.min(...costs))];
  });
  return { ...fit, frames };
}

/** Gives each board the shape that its camera's views bear out. The joint adjustment goes on to refine its modes. */
function withShapedBoards(estimate: RigEstimate, plain: boolean): RigEstimate {
  const shaped = estimate.rigCameras.map((optics, camera) => {
    const frames = estimate.frames
      .flatMap(({ observations }) => observations.filter((each) => each.camera === camera))
      .map((each) => ({ observations: [{ ...each, camera: 0 }], rigFromTarget: each.cameraFromTarget }));
    const rigid = { rigCameras: [{ ...optics, cameraFromRig: UNMOVED }], frames, boardShape: RIGID, noise: 1 };
    const fit = finish(withLooseBoard(rigid, plain, true), plain);
    return {
      shape: fit.boardShape,
      byFrame: new Map(fit.frames.map(({ observations: [each] }) => [each.frame, { ...each, camera }])),
    };
  });
  return {
    ...estimate,
    ownBoards: estimate.ownBoards?.map((own, camera) => ({ ...own, shape: shaped[camera].shape })),
    frames: estimate.frames.map((frame) => ({
      ...frame,
      observations: frame.observations.map((each) => shaped[each.camera].byFrame.get(each.frame) ?? each),
    })),
  };
}

function withStatedScales(fit: RigFit): RigEstimate {
  const errors = new StatedErrors(fit);
  const ownBoards = fit.ownBoards?.map((own, camera) => {
    const [error] = errors.standardErrors(errors.problem.ownBoards[camera].scale);
    return Math.abs((own.scale ?? 1) - 1) > CLEAR_SCALE * error ? own : { ...own, scale: null };
  });
  return { ...fit, ownBoards };
}

/** A hand-eye solution starts it. Then the lenses, the cameras' poses, the boards and every frame are refined at once. */
export function adjustWithOwnBoards(alone: readonly LoneCamera[], plain: boolean, wording: RigWording): RigFit {
  const [names, cameras] = [alone.map(({ name }) => name), ownViewsOfAll(alone)];
  const placements = placeByMotion(names, cameras, pairingHint(alone, wording));
  const start = {
    rigCameras: alone.map(({ optics }, camera) => ({ ...optics, cameraFromRig: placements[camera].cameraFromRig })),
    ownBoards: placements.map(({ targetFromBoard, scale }) => ({ targetFromBoard, scale, shape: RIGID })),
    boardShape: RIGID,
    noise: 1,
  };
  const numbered = numberFrames(start, numberingsOf(cameras, placements));
  const inStep = adjustInStep(names, withShapedBoards(numbered, plain));
  const rigCameras = inStep.rigCameras.map((each) => (plain ? { ...each, noisePx: 1 } : each));
  const fit = withWidenedNoise(refineRig({ ...inStep, rigCameras }, { ...ROUGH, lossScale: Infinity }));
  return refineRig(withStatedScales(fit), PRECISELY);
}

export function scaleDoubts({ ownBoards = [] }: RigFit, cameras: readonly { name: string }[]): Doubt[] {
  return ownBoards.flatMap(({ scale }, camera) => {
    if (scale === null || Math.abs(scale - 1) < OTHER_SIZE) return [];
    const [own, first] = [cameras[camera].name, cameras[0].name];
    const warning =
      `By the rig’s motion, the board of ${own} is ${twoDigits(100 * Math.abs(scale - 1))}% ${scale > 1 ? 'larger' : 'smaller'} ` +
      `than stated. The result allows for that, and its lengths follow the board of ${first}. Check that one’s size.`;
    return { trust: 'weak', warning };
  });
}
