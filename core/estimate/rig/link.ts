// Finds how two cameras stand to each other. Each shared frame offers one answer for each way of numbering its corners;
// the right one is that on which the frames agree.
import { IDENTITY, nearestRotation, outer, scaleMatrix, sumMatrices } from '../../base/geometry/matrix.ts';
import { compose, invert, transform, type Pose } from '../../base/geometry/pose.ts';
import { determinant, multiply, rotate, transpose } from '../../base/geometry/rotation.ts';
import { add, norm, RADIANS_PER_DEGREE, scale, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import { rootMeanSquare, sum, thinned } from '../../base/math/statistics.ts';
import { outlineOf } from '../../targets/local-frame.ts';
import { boxOf, type Box } from '../bench/board.ts';
import type { BoardObservation } from '../bench/frame.ts';
import { isAnchored, nearestRenumbering, nearestSymmetry, renumberings, type Numbering } from './numbering.ts';

/** Two cameras' observations in one frame. */
export interface Match {
  a: BoardObservation;
  b: BoardObservation;
  boxes: [Box, Box];
  /** Round b's points, on its target. */
  outline: Vec3[];
  /** From the further camera to the board. */
  distance: number;
}

export type Link =
  | { state: 'found'; aFromB: Pose; agreeing: number }
  /** The frames agree on several answers, or on none. */
  | { state: 'ambiguous' | 'discordant' };

// Misfits are fractions of the distance to the board. They are generous, since the cameras are not yet refined
// together.
const USUAL_MISFIT = 0.005;
export const MAX_MISFIT = 0.05;
const SAME_ROTATION_COSINE = Math.cos(8 * RADIANS_PER_DEGREE);
/** Below this fraction of agreeing frames, the agreement may be chance. */
const MIN_AGREEING_FRACTION = 0.3;
export const MAX_LINK_FRAMES = 40;
const MAX_SEEDS = 12;
const MAX_REFINED = 40;

export function matchOf(a: BoardObservation, b: BoardObservation): Match {
  const distances = [a, b].flatMap(({ view, cameraFromTarget }) =>
    outlineOf(view).map((corner) => norm(transform(cameraFromTarget, corner))),
  );
  return {
    a,
    b,
    boxes: [boxOf([a.whole]), boxOf([b.whole])],
    outline: outlineOf(b.view),
    distance: Math.max(...distances),
  };
}

interface Agreement {
  match: Match;
  /** Takes b's numbering to a's. */
  renumbering: Pose;
  misfit: number;
}

/** Null when, with the cameras so placed, no numbering puts the two views of the board in one place. */
export function agreementOf(numbering: Numbering, aFromB: Pose, match: Match): Agreement | null {
  const measured = compose(invert(match.a.cameraFromTarget), compose(aFromB, match.b.cameraFromTarget));
  const renumbering = nearestRenumbering(numbering, measured, ...match.boxes);
  if (!renumbering) return null;
  const gaps = match.outline.map((corner) =>
    norm(subtract(transform(measured, corner), transform(renumbering, corner))),
  );
  const misfit = rootMeanSquare(gaps) / match.distance;
  return misfit < MAX_MISFIT ? { match, renumbering, misfit } : null;
}

interface Answer {
  aFromB: Pose;
  agreements: Agreement[];
  cost: number;
}

export const misfitCost = (misfit: number): number => Math.log1p((misfit / USUAL_MISFIT) ** 2);

function scoreAnswer(numbering: Numbering, aFromB: Pose, matches: readonly Match[]): Answer {
  const agreements = matches.flatMap((match) => agreementOf(numbering, aFromB, match) ?? []);
  const dissent = (matches.length - agreements.length) * misfitCost(MAX_MISFIT);
  return { aFromB, agreements, cost: dissent + sum(agreements.map(({ misfit }) => misfitCost(misfit))) };
}

/** The transform, of the same handedness, that best lays b's boards on a's. */
function refit({ aFromB, agreements }: Answer): Pose {
  const pairs = agreements.flatMap(({ match: { a, b, outline, distance }, renumbering, misfit }) =>
    outline.map((corner) => ({
      inA: transform(a.cameraFromTarget, transform(renumbering, corner)),
      inB: transform(b.cameraFromTarget, corner),
      weight: 1 / (distance ** 2 * (USUAL_MISFIT ** 2 + misfit ** 2)),
    })),
  );
  const total = sum(pairs.map(({ weight }) => weight));
  const [meanA, meanB] = (['inA', 'inB'] as const).map((side) =>
    pairs.map((pair) => scale(pair[side], pair.weight / total)).reduce(add),
  );
  const spread = sumMatrices(
    pairs.map(({ inA, inB, weight }) => outer(scale(subtract(inA, meanA), weight), subtract(inB, meanB))),
  );
  const sign = Math.sign(determinant(aFromB.rotation));
  const rotation = scaleMatrix(nearestRotation(scaleMatrix(spread, sign)), sign);
  return { rotation, translation: subtract(meanA, rotate(rotation, meanB)) };
}

/** Rotations are sifted first, since a part of a board has many shifts for each. */
function firstAnswers(numbering: Numbering, matches: readonly Match[]): Pose[] {
  const seeds = thinned(matches, MAX_SEEDS).flatMap((match) =>
    numbering.symmetries.map((symmetry) => {
      const aFromB = [match.a.cameraFromTarget.rotation, symmetry, transpose(match.b.cameraFromTarget.rotation)].reduce(
        multiply,
      );
      const votes = matches.filter(({ a, b }) => {
        const measured = [transpose(a.cameraFromTarget.rotation), aFromB, b.cameraFromTarget.rotation].reduce(multiply);
        return nearestSymmetry(numbering, measured).cosine > SAME_ROTATION_COSINE;
      });
      return { match, symmetry, votes: votes.length };
    }),
  );
  const most = Math.max(...seeds.map(({ votes }) => votes));
  return seeds
    .filter(({ votes }) => votes > most / 2)
    .flatMap(({ match: { a, b, boxes }, symmetry }) =>
      renumberings(numbering, symmetry, ...boxes).map((renumbering) =>
        [a.cameraFromTarget, renumbering, invert(b.cameraFromTarget)].reduce(compose),
      ),
    );
}

/** Lower is likelier: cameras see the printed side of a board, and few look through a mirror. */
function oddness({ aFromB, agreements }: Answer): number {
  const fromBehind = agreements.some(({ match: { a, b }, renumbering }) => {
    const [aZ, bZ] = [a, b].map(
      ({ cameraFromTarget, view }) => invert(cameraFromTarget).translation[2] - view.targetPoints[2],
    );
    return aZ * bZ * renumbering.rotation[2][2] < 0;
  });
  return 2 * Number(fromBehind) + Number(determinant(aFromB.rotation) < 0);
}

function sameRenumbering(first: Pose, second: Pose): boolean {
  return (
    String(first.rotation) === String(second.rotation) && norm(subtract(first.translation, second.translation)) < 1e-9
  );
}

function sameAnswer(first: Answer, second: Answer): boolean {
  const alike = first.agreements.filter((one) =>
    second.agreements.some((other) => one.match === other.match && sameRenumbering(one.renumbering, other.renumbering)),
  );
  return 2 * alike.length > first.agreements.length;
}

function isAsNumbered(numbering: Numbering, { agreements }: Answer): boolean {
  return agreements.every(
    ({ match, renumbering }) =>
      match.boxes.every((box) => isAnchored(numbering, box)) &&
      sameRenumbering(renumbering, { rotation: IDENTITY, translation: [0, 0, 0] }),
  );
}

export function findLink(numbering: Numbering, allMatches: readonly Match[]): Link {
  const matches = thinned(allMatches, MAX_LINK_FRAMES);
  const byCost = (first: Answer, second: Answer): number => first.cost - second.cost;
  const improve = (answer: Answer): Answer =>
    answer.agreements.length > 0 ? scoreAnswer(numbering, refit(answer), matches) : answer;
  const answers = firstAnswers(numbering, matches)
    .map((aFromB) => scoreAnswer(numbering, aFromB, matches))
    .sort(byCost)
    .slice(0, MAX_REFINED)
    .map((answer) => improve(improve(answer)))
    .filter(
      ({ agreements }) =>
        agreements.length >= Math.max(Math.min(2, matches.length), MIN_AGREEING_FRACTION * matches.length),
    )
    .sort(byCost);
  if (answers.length === 0) return { state: 'discordant' };

  const margin = 1 + 0.2 * sum(answers[0].agreements.map(({ misfit }) => misfitCost(misfit)));
  const close = answers.filter(({ cost }) => cost < answers[0].cost + margin);
  const likeliest = Math.min(...close.map(oddness));
  const tied = close.filter((answer) => oddness(answer) === likeliest);
  const chosen = tied.every((answer) => sameAnswer(tied[0], answer))
    ? tied[0]
    : tied.find((answer) => isAsNumbered(numbering, answer));
  return chosen
    ? { state: 'found', aFromB: chosen.aFromB, agreeing: chosen.agreements.length }
    : { state: 'ambiguous' };
}
