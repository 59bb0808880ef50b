// Gives each corner one identity across the views. A plain board looks the same after a half turn, a square one after
// a quarter turn, and a part of one anywhere on the whole. Its faults do not, so they can tell which way round it lay.
import { determinant } from '../../base/geometry/rotation.ts';
import { dotProduct, lowest, sum } from '../../base/math/statistics.ts';
import type { BoardPlacement, TargetView, Turn } from '../../targets/view.ts';
import { boxOf, UNTURNED, type FlatBoard } from './board.ts';
import { withViews, type Frame } from './frame.ts';
import { gradientAt, cornerSystemsOf } from './corner-systems.ts';
import { refineRig, rigProblem, type RigEstimate, type RigFit } from './rig-problem.ts';

const QUARTER: Turn = [0, -1, 1, 0];
const HALF: Turn = [-1, 0, 0, -1];
const THREE_QUARTERS: Turn = [0, 1, -1, 0];
const REFLECTED: Turn = [-1, 0, 0, 1];
const ROUGHLY = { maxIterations: 6, tolerance: 1e-3, smallSteps: 1 };
/** In variances of one residual: a frame whose cost changes by less has not told two turns apart. */
const TELLING = 8;
/** And what turning each frame as suits its noise may gain. */
const CHANCE_GAIN = 2;
/** Times the agreement that chance gives. */
const CLEAR_AGREEMENT = 2;
const SEED_FRAMES = 2;
const ROUNDS = 4;

const product = ([a, b, c, d]: Turn, [e, f, g, h]: Turn): Turn => [
  a * e + b * g,
  a * f + b * h,
  c * e + d * g,
  c * f + d * h,
];

const viewsOf = ({ observations }: Frame): TargetView[] => observations.map(({ whole }) => whole);

function placementOf(frame: Frame): BoardPlacement {
  return frame.observations[0].view.onBoard ?? { turn: UNTURNED, placed: false };
}

function turned(frame: Frame, by: Turn): Frame {
  const { turn, placed } = placementOf(frame);
  return withViews(frame, (view) => ({ ...view, onBoard: { turn: product(by, turn), placed } }));
}

function canTurn(board: FlatBoard, frame: Frame, by: Turn): boolean {
  const views = viewsOf(frame);
  if (views.some(({ absolute }) => absolute)) return false;
  const { turn, placed } = placementOf(frame);
  const after = product(by, turn);
  if (placed)
    return views.every((view) => view.pointNames.every((_, i) => board.cornerAt(board.placeOf(view, i, after)) >= 0));
  const { low, high } = boxOf(views);
  const size = (after[0] === 0 ? [1, 0] : [0, 1]).map((axis) => high[axis] - low[axis]);
  return size.every((length, axis) => length < 2 * board.half[axis] + board.tolerance);
}

/**
 * Says which frames have a known place on the board. A part of a plain board is numbered from its own corner, so if any
 * part is not, whoever listed the points knew their places. `renumbered` says that they are no longer as listed.
 */
export function placeFrames(estimate: RigEstimate, board: FlatBoard, renumbered: boolean): RigEstimate {
  const boxes = estimate.frames.map((frame) => boxOf(viewsOf(frame)));
  const reaches = (end: readonly number[], side: number): boolean =>
    board.half.every((half, axis) => Math.abs(end[axis] - board.middle[axis] - side * half) < board.tolerance);
  const known = !renumbered && boxes.some(({ low }) => !reaches(low, -1));
  const frames = estimate.frames.map((frame, i) => {
    const whole = reaches(boxes[i].low, -1) && reaches(boxes[i].high, 1);
    const placed = known || whole || viewsOf(frame).every(({ absolute }) => absolute);
    return withViews(frame, (view) => ({ ...view, onBoard: { turn: UNTURNED, placed } }));
  });
  // A board that seems to be seen from behind has been numbered the other way round.
  const sides = rigProblem(estimate).reprojections.map(
    ([{ towardCamera }], i) => towardCamera * Math.sign(determinant(frames[i].rigFromTarget.rotation)),
  );
  const usual = Math.sign(sum(sides)) || sides[0];
  return {
    ...estimate,
    frames: frames.map((frame, i) =>
      sides[i] !== usual && canTurn(board, frame, REFLECTED) ? turned(frame, REFLECTED) : frame,
    ),
  };
}

/** For each frame, how much its cost would rise after a quarter turn; infinite where the board allows none. */
function quarterTurnCosts(fit: RigFit, board: FlatBoard): number[] {
  const turnable = fit.frames.filter((frame) => canTurn(board, frame, QUARTER));
  const frames = turnable.map((frame) => turned(frame, QUARTER));
  const { frameCosts } = refineRig({ ...fit, frames }, { ...ROUGHLY, posesOnly: true });
  return fit.frames.map((frame, i) => (frameCosts[turnable.indexOf(frame)] ?? Infinity) - fit.frameCosts[i]);
}

/** Alternately turns each frame as suits the board's shape, and solves again. */
function turnToSuit(start: RigFit, board: FlatBoard): RigFit {
  let fit = start;
  for (let round = 0; round < ROUNDS; round++) {
    const rises = quarterTurnCosts(fit, board);
    if (round > 0 && !rises.some((rise) => rise < 0)) break;
    const frames = fit.frames.map((frame, i) => (rises[i] < 0 ? turned(frame, QUARTER) : frame));
    fit = refineRig({ ...fit, frames }, ROUGHLY);
  }
  return fit;
}

/**
 * By the coarse modes, which a quarter turn changes and a half turn does not. Frames that lie both ways can cancel in
 * the shape that they share, so the search also starts from the shapes of the frames that fit it worst.
 */
export function settleQuarterTurns(start: RigFit, board: FlatBoard): RigFit {
  const turnable = [...start.frames.keys()].filter((i) => canTurn(board, start.frames[i], QUARTER));
  if (turnable.length === 0) return start;
  const held = start.rigCameras.map((rigCamera) => ({ ...rigCamera, fixed: 'all' as const }));
  const seeded = turnable
    .sort((a, b) => start.frameCosts[b] - start.frameCosts[a])
    .slice(0, 2 * turnable.length > start.frames.length ? SEED_FRAMES : 0)
    .map((i) => {
      const { boardShape } = refineRig(
        { ...start, rigCameras: held, frames: [start.frames[i]], unrelated: true },
        ROUGHLY,
      );
      return refineRig({ ...start, boardShape }, { ...ROUGHLY, posesOnly: true });
    });
  const best =
    lowest(
      [start, ...seeded].map((each) => turnToSuit(each, board)),
      ({ cost }) => cost,
    ) ?? start;
  return start.cost - best.cost > (TELLING + CHANCE_GAIN * turnable.length) * best.noise ** 2 ? best : start;
}

/** Which way a frame pulls each corner if it is turned, as one unit vector. */
function patternOf(board: FlatBoard, systems: Float64Array, [a, b, c, d]: Turn): Float64Array {
  const pattern = new Float64Array(3 * board.corners.length);
  board.corners.forEach(([x, y], corner) => {
    const [to, [alongX, alongY, up]] = [board.cornerAt([a * x + b * y, c * x + d * y]), gradientAt(systems, corner)];
    if (to >= 0) pattern.set([a * alongX + b * alongY, c * alongX + d * alongY, up], 3 * to);
  });
  const length = Math.sqrt(dotProduct(pattern, pattern)) || 1;
  return pattern.map((value) => value / length);
}

/** Picks a pattern for each frame so that their sum is longest. `agreement` is the sum of their products in pairs. */
function alignPatterns(choices: readonly Float64Array[][]): {
  picks: number[];
  total: Float64Array;
  agreement: number;
} {
  const [picks, total] = [choices.map(() => 0), new Float64Array(choices[0][0].length)];
  const addPick = (frame: number, sign: number): void =>
    choices[frame][picks[frame]].forEach((value, k) => (total[k] += sign * value));
  choices.forEach((_, frame) => addPick(frame, 1));
  for (let round = 0; round < ROUNDS; round++) {
    choices.forEach((own, frame) => {
      addPick(frame, -1);
      picks[frame] = lowest([...own.keys()], (pick) => -dotProduct(own[pick], total)) ?? 0;
      addPick(frame, 1);
    });
  }
  const alone = sum(choices.map((own, frame) => dotProduct(own[picks[frame]], own[picks[frame]])));
  return { picks, total, agreement: dotProduct(total, total) - alone };
}

/** By what the coarse modes leave: the turns are those under which the frames pull the corners most nearly alike. */
export function settleHalfTurns(fit: RigFit, board: FlatBoard): RigEstimate {
  const [rises, systems] = [
    quarterTurnCosts(fit, board),
    rigProblem(fit, { posesOnly: true }).reprojections.map(cornerSystemsOf),
  ];
  const turns = fit.frames.map((frame, i) =>
    [UNTURNED, HALF, ...(rises[i] < TELLING * fit.noise ** 2 ? [QUARTER, THREE_QUARTERS] : [])].filter(
      (turn) => turn === UNTURNED || (placementOf(frame).placed && canTurn(board, frame, turn)),
    ),
  );
  // Only what a turn changes can tell one from another.
  const choices = turns.map((own, i) => {
    const patterns = own.map((turn) => patternOf(board, systems[i], turn));
    const mean = patterns[0].map((_, k) => patterns.reduce((total, pattern) => total + pattern[k], 0) / own.length);
    return patterns.map((pattern) => pattern.map((value, k) => value - mean[k]));
  });
  const { picks, total, agreement } = alignPatterns(choices);
  // Frames can always be turned to agree somewhat. How much shows once the pattern just found has been taken out.
  const without = (pattern: Float64Array): Float64Array => {
    const along = dotProduct(pattern, total) / dotProduct(total, total);
    return pattern.map((value, k) => value - along * total[k]);
  };
  const chance = alignPatterns(choices.map((own) => own.map(without))).agreement;
  if (!(agreement > CLEAR_AGREEMENT * chance)) return fit;
  return { ...fit, frames: fit.frames.map((frame, i) => (picks[i] ? turned(frame, turns[i][picks[i]]) : frame)) };
}
