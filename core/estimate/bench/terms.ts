// Which of the bench's terms earn their place, and how far those are shrunk toward the ideal.
import { groupBy } from '../../base/collections.ts';
import { meanInErrors, sum } from '../../base/math/statistics.ts';
import { chooseSpreads, type Measurement } from '../../optimize/evidence.ts';
import { Linearization } from '../../optimize/linearization.ts';
import type { ParameterBlock } from '../../optimize/parameter-block.ts';
import { COARSE_MODES, FINE_MODES, type BoardMode } from './board-modes.ts';
import { RIGID, withModes, type BoardShape } from './board-shape.ts';
import type { FlatBoard } from './board.ts';
import { CornerEvidence } from './corner-offsets.ts';
import { settleHalfTurns } from './identity.ts';
import { pointsIn, refineRig, rigProblem, type RigEstimate, type RigFit } from './rig-problem.ts';
import { FitUncertainty, MIN_NOISE } from './uncertainty.ts';

/** With fewer frames, the board's faults and a moving pupil cannot be told from distortion. */
export const MIN_BENCH_FRAMES = 3;

const ALL_MODES = [...COARSE_MODES, ...FINE_MODES];
/** No board is off by much more: as a strain, or as a fraction of half its diagonal. */
const GROSS_DEPARTURE = 0.05;
/** Chance gives one coefficient this much evidence about once in 1000, 200 and 30 times. */
const EVIDENCE = { clear: 4, fair: 2.5, slight: 1 };
/** The corners must save this fraction of the cost on frames left out, and this many standard errors of that saving. */
const CORNERS_WORTH = { fraction: 0.01, standardErrors: 2.5 };
/** In standard errors. */
const CLEAR_SHIFT = 3;
const CORNER_SWEEPS = 3;
const ONE_STEP = { maxIterations: 1 };
/** The board's terms are nearly linear. A model with a long flat valley would creep along it for many more steps. */
const NEARLY = { maxIterations: 3, tolerance: 1e-2, smallSteps: 1 };

const isStrain = ({ group }: BoardMode): boolean => group === 'aspect' || group === 'shear';

/** A shape whose modes are hardly held at all. */
export function looseShape(shape: BoardShape, board: FlatBoard, modes = COARSE_MODES): BoardShape {
  const size = Math.hypot(...board.half);
  return withModes({ ...shape, board }, modes, (mode) => GROSS_DEPARTURE * (isStrain(mode) ? 1 : size));
}

/** With the noise that independent residuals of its size would have. */
export function withPlainNoise(fit: RigFit): RigFit {
  const redundancy = Math.max(1, 2 * pointsIn(fit.frames) - 6 * fit.frames.length);
  return { ...fit, noise: Math.max(MIN_NOISE, Math.sqrt(fit.cost / redundancy)) };
}

/** With the noise that the frames' disagreement amounts to. Otherwise a term could earn its place by one frame's faults. */
export function withWidenedNoise(fit: RigFit): RigFit {
  const { variance, scatter } = new FitUncertainty(fit);
  return { ...fit, noise: Math.sqrt(variance * Math.max(1, scatter)) };
}

/** Where a block's coordinates would be at the problem's minimum, and how surely. */
export function measurementOf(linearization: Linearization, block: ParameterBlock, noise: number): Measurement {
  const step = linearization.partOf(block, linearization.step());
  return {
    values: step.map((change, k) => block.values[k] + change),
    covariance: linearization.covariance(block, noise ** 2),
  };
}

/** `imperfect` says that the board is already known not to be as drawn, so that less is asked of each group. */
function shrinkModes(estimate: RigEstimate, board: FlatBoard, imperfect: boolean): BoardShape {
  const problem = rigProblem({ ...estimate, boardShape: looseShape(estimate.boardShape, board, ALL_MODES) });
  const groups = groupBy([...ALL_MODES.keys()], (k) => ALL_MODES[k].group);
  const measurement = measurementOf(new Linearization(problem.residualBlocks), problem.board, estimate.noise);
  const spreads = chooseSpreads(measurement, [...groups.values()]);
  if (!imperfect && !spreads.some(({ evidence }) => evidence > EVIDENCE.clear)) return RIGID;
  const spreadOf = ({ group }: BoardMode): (typeof spreads)[number] => spreads[[...groups.keys()].indexOf(group)];
  const kept = ALL_MODES.filter((mode) => spreadOf(mode).evidence > (imperfect ? EVIDENCE.slight : EVIDENCE.fair));
  return withModes({ ...estimate.boardShape, board }, kept, (mode) => spreadOf(mode).sigma);
}

/** With the corners' offsets solved again, if it has any. Refining then solves the rest, and the two take turns. */
export function withNewCorners(estimate: RigEstimate, stiffness = estimate.boardShape.corners?.stiffness): RigEstimate {
  if (!stiffness) return estimate;
  return {
    ...estimate,
    boardShape: { ...estimate.boardShape, corners: new CornerEvidence(estimate).offsets(stiffness) },
  };
}

/** From a fit with the coarse modes, to one with as much of the board's shape as the frames bear out. */
export function shapeBoard(coarse: RigFit, board: FlatBoard): RigFit {
  const numbered = settleHalfTurns(coarse, board);
  const smooth = refineRig({ ...numbered, boardShape: shrinkModes(numbered, board, false) }, NEARLY);
  const onBoard = { ...smooth, boardShape: { ...smooth.boardShape, board } };
  const { stiffness, savings } = new CornerEvidence(onBoard).chooseStiffness();
  if (!(sum(savings) > CORNERS_WORTH.fraction * smooth.cost && meanInErrors(savings) > CORNERS_WORTH.standardErrors))
    return smooth;
  // The corners' offsets may have hidden a mode in the noise that they made.
  const { noise } = withWidenedNoise(refineRig(withNewCorners(onBoard, stiffness), ONE_STEP));
  let fit = refineRig({ ...onBoard, noise, boardShape: shrinkModes({ ...onBoard, noise }, board, true) }, ONE_STEP);
  for (let sweep = 0; sweep < CORNER_SWEEPS; sweep++) fit = refineRig(withNewCorners(fit, stiffness), ONE_STEP);
  return fit;
}

/** Makes each camera central whose pupil's shift might be chance. */
export function dropNeedlessPupils(fit: RigFit): RigFit {
  if (fit.rigCameras.every(({ pupilShift }) => pupilShift === undefined)) return fit;
  const { residualBlocks, pupils } = rigProblem(fit);
  const linearization = new Linearization(residualBlocks);
  const needless = pupils.map((pupil) =>
    linearization
      .standardErrors(pupil, fit.noise ** 2)
      .some((error) => !(Math.abs(pupil.values[0]) > CLEAR_SHIFT * error)),
  );
  const rigCameras = fit.rigCameras.map((each, camera) =>
    needless[camera] ? { ...each, pupilShift: undefined } : each,
  );
  return needless.includes(true) ? refineRig({ ...fit, rigCameras }, NEARLY) : fit;
}
