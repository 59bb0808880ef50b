// Numbers the corners of each camera's own board alike from frame to frame. A plain board looks the same turned round,
// so only the other cameras can tell how it lay.
import { IDENTITY } from '../../base/geometry/matrix.ts';
import { centerOf, compose, invert, transform, type Pose } from '../../base/geometry/pose.ts';
import { determinant, rotationAngleRad, type Mat3 } from '../../base/geometry/rotation.ts';
import { norm, subtract } from '../../base/geometry/vector.ts';
import { lowest, rootMeanSquare, sum } from '../../base/math/statistics.ts';
import type { BoardSize } from '../../targets/common/lattice.ts';
import { outlineOf } from '../../targets/local-frame.ts';
import { pointCount } from '../../targets/view.ts';
import { boxOf, type Box } from '../bench/board.ts';
import { frameOf, renumber, rescaled, type BoardObservation, type BoardPlace, type Frame } from '../bench/frame.ts';
import { MAX_MISFIT, misfitCost } from './link.ts';
import { nearestRenumbering, numberingOf, renumberings, type Numbering } from './numbering.ts';

/** One camera's observation of its own board, and the ways in which it may be numbered. */
export interface OwnView {
  observation: BoardObservation;
  numbering: Numbering;
  /** Of the fullest view, whose numbering is the board's. */
  board: Box;
  box: Box;
  /** One renumbering for each way round. */
  turns: Pose[];
  /** The same, with every shift that a part of a board allows. */
  choices: Pose[];
}

/** Of a camera and its board. */
export interface Placement extends BoardPlace {
  cameraFromRig: Pose;
}

/** One way to number the views of a frame. It has only those that then agree. */
export interface Reading {
  views: { view: OwnView; renumbering: Pose }[];
  cost: number;
}

export const UNMOVED: Pose = { rotation: IDENTITY, translation: [0, 0, 0] };
/** Boards that face one another squarely can both be turned at no cost. They then stay as they were numbered. */
const RENUMBERING_COST = 0.25;

const isUnmoved = ({ rotation, translation }: Pose): boolean =>
  rotationAngleRad(rotation) < 1e-6 && norm(translation) < 1e-6;

export function ownViewsOf(observations: readonly BoardObservation[], size: BoardSize | null): OwnView[] {
  const numbering = numberingOf([observations.map(({ whole }) => whole)], size);
  const sideOf = ({ cameraFromTarget }: BoardObservation): number =>
    Math.sign(centerOf(cameraFromTarget)[2] - numbering.planeZ);
  const fullest = lowest(observations, ({ whole }) => -pointCount(whole)) ?? observations[0];
  const board = boxOf([fullest.whole]);
  return observations.map((observation) => {
    const box = boxOf([observation.whole]);
    // A camera stays on the printed side of its board.
    const suits = (symmetry: Mat3): boolean =>
      determinant(symmetry) > 0 && symmetry[2][2] * sideOf(observation) === sideOf(fullest);
    const symmetries = numbering.lattice ? numbering.symmetries.filter(suits) : [IDENTITY];
    const turns = symmetries.flatMap(
      (rotation) => nearestRenumbering(numbering, { ...UNMOVED, rotation }, board, box) ?? [],
    );
    const choices = symmetries.flatMap((symmetry) => renumberings(numbering, symmetry, board, box));
    const orAsItIs = (poses: Pose[]): Pose[] => (poses.length > 0 ? poses : [UNMOVED]);
    return { observation, numbering, board, box, turns: orAsItIs(turns), choices: orAsItIs(choices) };
  });
}

/** The camera's pose against its board, so numbered. */
export function poseOf({ observation }: OwnView, renumbering: Pose): Pose {
  return compose(observation.cameraFromTarget, invert(renumbering));
}

function nearestTo(
  view: OwnView,
  rigFromTarget: Pose,
  { cameraFromRig, targetFromBoard, scale }: Placement,
): { renumbering: Pose; misfit: number } | null {
  const { cameraFromTarget, view: points } = view.observation;
  const expected = rescaled([cameraFromRig, rigFromTarget, targetFromBoard].reduce(compose), 1 / (scale ?? 1));
  const measured = compose(invert(expected), cameraFromTarget);
  const renumbering = nearestRenumbering(view.numbering, measured, view.board, view.box);
  if (!renumbering) return null;
  const outline = outlineOf(points);
  const gaps = outline.map((corner) => norm(subtract(transform(measured, corner), transform(renumbering, corner))));
  const misfit = rootMeanSquare(gaps) / Math.max(...outline.map((corner) => norm(transform(cameraFromTarget, corner))));
  return misfit < MAX_MISFIT ? { renumbering, misfit } : null;
}

/** The best first. `placements` has one for the camera of each view. */
export function readingsOf(views: readonly OwnView[], placements: readonly Placement[]): Reading[] {
  const readings: Reading[] = [];
  for (const seed of views.toSorted((a, b) => a.choices.length - b.choices.length)) {
    const own = placements[seed.observation.camera];
    for (const renumbering of seed.choices) {
      const cameraFromBoard = rescaled(poseOf(seed, renumbering), own.scale ?? 1);
      const rigFromTarget = [invert(own.cameraFromRig), cameraFromBoard, invert(own.targetFromBoard)].reduce(compose);
      const agreeing = views.flatMap((view) => {
        const nearest =
          view === seed
            ? { renumbering, misfit: 0 }
            : nearestTo(view, rigFromTarget, placements[view.observation.camera]);
        return nearest ? { view, ...nearest } : [];
      });
      const costs = agreeing.map(
        (each) => misfitCost(each.misfit) + (isUnmoved(each.renumbering) ? 0 : RENUMBERING_COST),
      );
      const dissent = (views.length - agreeing.length) * (misfitCost(MAX_MISFIT) + 2 * RENUMBERING_COST);
      readings.push({ views: agreeing, cost: sum(costs) + dissent });
    }
    // Only a seed that most of the others contradict can be the one at fault.
    if (views.length <= 2 || readings.some((reading) => 2 * reading.views.length > views.length)) break;
  }
  return readings.sort((a, b) => a.cost - b.cost);
}

export function frameOfReading({ views }: Reading, placements: readonly Placement[]): Frame {
  const observations = views.map(({ view, renumbering }) => renumber(view.observation, renumbering));
  return frameOf(
    observations,
    placements.map(({ cameraFromRig }) => cameraFromRig),
    placements,
  );
}
