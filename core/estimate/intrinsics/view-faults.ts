// Faults that each view has by itself, and that no camera could explain. Each gives every view three more unknowns, and
// is fitted on the linearised problem.
import { transpose } from '../../base/geometry/rotation.ts';
import { add, cross, dot, pointAt, scale } from '../../base/geometry/vector.ts';
import { LinearSystem } from '../../base/math/linear-system.ts';
import { dotProduct } from '../../base/math/statistics.ts';
import { Linearization } from '../../optimize/linearization.ts';
import { ParameterBlock } from '../../optimize/parameter-block.ts';
import { Jacobian, type ResidualBlock } from '../../optimize/residual-block.ts';
import { COARSE_MODES } from '../bench/board-modes.ts';
import { FlatBoard } from '../bench/board.ts';
import { TARGET_POSE, type Reprojection } from '../bench/reprojection.ts';
import { boardProblem } from './board-problem.ts';
import type { Fit } from './fit.ts';

/**
 * `rows` and `columns`: the camera turns while those are read out one after another. A board that slides looks the same.
 * `flexing`: the board has a bow and a twist of its own.
 */
export const VIEW_FAULTS = ['rows', 'columns', 'flexing'] as const;
export type ViewFault = (typeof VIEW_FAULTS)[number];

const OWN_UNKNOWNS = ['rx', 'ry', 'rz', 'tx', 'ty', 'tz', 'a', 'b', 'c'];
const FLEX_MODES = COARSE_MODES.filter(({ group }) => group === 'bow' || group === 'twist');

/** A view's residuals as they stand, with their derivatives by the lens, by its pose and by a fault. */
function withFault(reprojection: Reprojection, fault: ViewFault, board: FlatBoard | null): ResidualBlock {
  const { view, blocks, observationCount, towardCamera } = reprojection;
  const [intrinsics, pose] = [blocks[0], blocks[TARGET_POSE]];
  const [known, source] = [new Float64Array(view.pixels.length), new Jacobian().prepare(reprojection)];
  reprojection.evaluate(known, source);
  const { stride } = source;
  const [pivot, normal] = [pose.center, transpose(pose.pose.rotation)[2]];
  const heights = board?.displacementsOf(view, FLEX_MODES);
  const derivativesOf = (row: number): number[] => {
    const [byTurn, byShift] = [0, 3].map((first) =>
      pointAt(
        [0, 1, 2].map((k) => source.columns[source.starts[TARGET_POSE] + (first + k) * stride + row]),
        0,
      ),
    );
    if (fault === 'flexing')
      return FLEX_MODES.map(
        (_, k) => towardCamera * dot(byShift, normal) * (heights?.[3 * (3 * (row >> 1) + k) + 2] ?? 0),
      );
    // A turn about the camera is one about the pivot, and a shift of the pivot.
    const axis = fault === 'rows' ? 1 : 0;
    return scale(add(byTurn, cross(pivot, byShift)), view.pixels[(row & ~1) + axis] - view.pixels[axis]);
  };
  return {
    blocks: [
      intrinsics,
      new ParameterBlock(
        OWN_UNKNOWNS,
        OWN_UNKNOWNS.map(() => 0),
        { eliminated: true },
      ),
    ],
    observationCount,
    dimension: 2,
    evaluate(residuals, jacobian) {
      residuals.set(known);
      if (!jacobian) return;
      const { columns, starts } = jacobian;
      columns.set(source.columns.subarray(0, source.starts[1]), 0);
      columns.set(
        source.columns.subarray(source.starts[TARGET_POSE], source.starts[TARGET_POSE] + 6 * stride),
        starts[1],
      );
      for (let row = 0; row < stride; row++)
        derivativesOf(row).forEach((value, k) => (columns[starts[1] + (6 + k) * stride + row] = value));
    },
  };
}

/** How much of a view's cost its own unknowns could remove. */
function gainOf(block: ResidualBlock): number {
  const [residuals, jacobian] = [new Float64Array(2 * block.observationCount), new Jacobian().prepare(block)];
  const system = new LinearSystem(OWN_UNKNOWNS.length);
  block.evaluate(residuals, jacobian);
  residuals.forEach((residual, row) => {
    for (let k = 0; k < system.size; k++)
      system.row[k] = jacobian.columns[jacobian.starts[1] + k * jacobian.stride + row];
    system.add(residual);
  });
  return dotProduct(system.solve() ?? [], system.right);
}

export interface FaultFit {
  /** For each view, the cost that the fault explains. */
  gains: number[];
  /** The camera's parameters, had the fault been allowed for. */
  corrected: () => Float64Array;
}

/** For a model with dense derivatives. */
export function fitViewFault(fit: Fit, fault: ViewFault): FaultFit {
  const board = fault === 'flexing' ? (fit.boardShape.board ?? FlatBoard.of(fit.views)) : null;
  const { reprojections, lensPriors, intrinsics } = boardProblem(fit, fit.views, { boardFixed: true });
  const blocks = reprojections.map(([reprojection]) => withFault(reprojection, fault, board));
  return {
    gains: blocks.map(gainOf),
    corrected: () => {
      const linearization = new Linearization([...blocks, ...lensPriors]);
      const step = linearization.partOf(intrinsics[0], linearization.step());
      return fit.parameters.map((value, k) => value + step[k]);
    },
  };
}
