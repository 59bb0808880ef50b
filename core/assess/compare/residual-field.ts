// Averaging residuals removes their noise and leaves their causes: a poor model by place in the picture, and a bent
// board by place on the board.
import { groupBy } from '../../base/collections.ts';
import { expandPose, invert, transform } from '../../base/geometry/pose.ts';
import { rotate } from '../../base/geometry/rotation.ts';
import { add, dot, pointAt, scale, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import { LinearSystem } from '../../base/math/linear-system.ts';
import { lowest, sum } from '../../base/math/statistics.ts';
import { lensOf } from '../../camera/models/camera.ts';
import { createJacobians } from '../../camera/models/model.ts';
import type { Calibration, PointResidual } from '../../estimate/intrinsics/result.ts';
import type { ArrowField } from './arrow-field.ts';

export interface BoardShape {
  /** The side of a cell, along x and y. */
  sides: Vec2;
  /** How far each cell stands out toward the camera, the fitted shape included. In the target's unit. */
  cells: [x: number, y: number, height: number][];
}

export interface ResidualField {
  /** The mean residual of each cell. */
  picture: ArrowField;
  /** The RMS of those means, less what noise alone would give them. */
  patternPx: number;
  /** Null unless the target is flat. */
  board: BoardShape | null;
  /** The fraction of the squared error that goes with the place in the picture, and with the place on the board. */
  shares: { picture: number; board: number };
  /** The correlation of each residual with the next in its view. Poses absorb much of a poor model's mean error, but leave this. */
  smoothness: number;
  /** Of the points kept. */
  rmsPx: number;
}

interface BoardPoint {
  place: Vec3;
  error: Vec2;
  /** How u and v change with a shift of the point along the board's x and y, and toward the camera. */
  derivatives: Vec3[];
}

const PICTURE_CELLS = 16;
const BOARD_CELLS = 8;
const MIN_CELL_POINTS = 4;
/** A share above this is a cause worth naming. */
const NOTABLE_FRACTION = 0.25;
const NOTABLE_SMOOTHNESS = 0.5;
/** The detector's own bias is about this large, and is no fault of the board or the model. */
const NEGLIGIBLE_PX = 0.03;

function grouped<T>(items: readonly T[], cellOf: (item: T) => number[]): [cell: number[], items: T[]][] {
  return [...groupBy(items, (item) => cellOf(item).join()).values()]
    .filter(({ length }) => length >= MIN_CELL_POINTS)
    .map((group) => [cellOf(group[0]), group]);
}

/** `gained` is what some unknowns took from `total`. Each would take one variance by chance. */
function fractionOf(gained: number, unknowns: number, total: number, measurements: number): number {
  const variance = (total - gained) / Math.max(1, measurements - unknowns);
  return Math.max(0, (gained - unknowns * variance) / total) || 0;
}

/** Where each point lies on the board comes from its ray, so that a stored result is all that this needs. */
function boardPointsOf(result: Calibration): BoardPoint[] {
  const lens = lensOf(result);
  const jacobians = createJacobians(lens.model);
  return result.views.flatMap(({ cameraFromTarget, targetOutline, residuals }) => {
    if (!cameraFromTarget) return [];
    const pose = expandPose(cameraFromTarget);
    const { rotation: targetFromCamera, translation: center } = invert(pose);
    const height = center[2] - targetOutline[0][2];
    return residuals.flatMap(([u, v, errorU, errorV, kept]): BoardPoint[] => {
      const ray = kept && lens.unproject([u + errorU, v + errorV]);
      if (!ray) return [];
      const direction = rotate(targetFromCamera, ray);
      const place = add(center, scale(direction, -height / direction[2]));
      lens.model.project(lens.parameters, Float64Array.from(transform(pose, place)), new Float64Array(2), jacobians);
      const derivatives = [0, 1].map((row): Vec3 => {
        const [x, y, z] = rotate(targetFromCamera, pointAt(jacobians.dPixelByPoint, row));
        return [x, y, Math.sign(height) * z];
      });
      return [{ place, error: [errorU, errorV], derivatives }];
    });
  });
}

function boardShapeOf(result: Calibration, total: number): { board: BoardShape | null; fraction: number } {
  const corners = result.views.flatMap(({ targetOutline }) => targetOutline);
  if (result.selfCalibrated || corners.some(([, , z]) => Math.abs(z - corners[0][2]) > 1e-6))
    return { board: null, fraction: 0 };
  const points = boardPointsOf(result);
  const ranges = [0, 1].map((axis) => Float64Array.from(points, ({ place }) => place[axis]).sort());
  const spans = ranges.map((values) => values[values.length - 1] - values[0]);
  // The cells are centred on an even grid from edge to edge, as a board's own corners are.
  const steps = spans.map((span, axis) => {
    const leavesGap = (count: number): boolean =>
      new Set(ranges[axis].map((value) => Math.round((count * (value - ranges[axis][0])) / span))).size <= count;
    let count = Math.max(1, Math.round((BOARD_CELLS * span) / Math.max(...spans)));
    while (count > 1 && leavesGap(count)) count--;
    return count;
  });
  const sides: Vec2 = [spans[0] / steps[0], spans[1] / steps[1]];
  let gained = 0;
  const cells = grouped(points, ({ place }) =>
    sides.map((side, axis) => Math.round((place[axis] - ranges[axis][0]) / side)),
  ).flatMap(([cell, own]): BoardShape['cells'] => {
    const system = new LinearSystem(3);
    for (const { derivatives, error } of own) {
      derivatives.forEach((slope, row) => {
        system.row.set(slope);
        system.add(-error[row]);
      });
    }
    const solved = system.solve();
    if (!solved) return [];
    gained += sum(own.flatMap(({ derivatives }) => derivatives.map((slope) => dot(slope, pointAt(solved, 0)) ** 2)));
    const [x, y] = cell.map((index, axis) => ranges[axis][0] + index * sides[axis]);
    const bow = sum(cell.map((index, axis) => (result.bow?.[axis] ?? 0) * (1 - ((2 * index) / steps[axis] - 1) ** 2)));
    const nearest = lowest(result.boardShape?.corners ?? [], (corner) => Math.hypot(corner[0] - x, corner[1] - y));
    return [[x, y, solved[2] + (nearest?.[4] ?? bow)]];
  });
  return {
    board: cells.length > 0 ? { sides, cells } : null,
    fraction: fractionOf(gained, 3 * cells.length, total, 2 * points.length),
  };
}

export function residualFieldOf(result: Calibration): ResidualField {
  const { imageSize } = result;
  const sidePx = Math.max(...imageSize) / PICTURE_CELLS;
  const kept = result.views.flatMap(({ residuals }) => residuals.filter((residual) => residual[4]));
  const total = sum(kept.map(([, , errorU, errorV]) => errorU ** 2 + errorV ** 2));
  const meanOf = (own: PointResidual[], index: number): number => sum(own.map((each) => each[index])) / own.length;
  const groups = grouped(kept, ([u, v]) => [u, v].map((value) => (Math.floor(value / sidePx) + 0.5) * sidePx));
  const cells = groups.map(([[u, v], own]): ArrowField['cells'][number] => [u, v, meanOf(own, 2), meanOf(own, 3)]);
  const gained = sum(cells.map(([, , du, dv], i) => groups[i][1].length * (du * du + dv * dv)));
  const picture = fractionOf(gained, 2 * cells.length, total, 2 * kept.length);
  const { board, fraction } = boardShapeOf(result, total);
  return {
    picture: { imageSize, sidePx, cells },
    patternPx: Math.sqrt((picture * total) / kept.length),
    board,
    shares: { picture, board: fraction },
    rmsPx: Math.sqrt(total / kept.length),
    smoothness: sum(kept.slice(1).map(([, , du, dv], i) => du * kept[i][2] + dv * kept[i][3])) / total || 0,
  };
}

export function describeResiduals({ shares: { picture, board }, smoothness, rmsPx }: ResidualField): string {
  if (rmsPx < NEGLIGIBLE_PX) return 'The residuals are too small for any pattern to matter.';
  const fraction = Math.max(picture, board);
  if (fraction >= NOTABLE_FRACTION) {
    const cause =
      picture > board
        ? 'in the picture: the model does not quite suit the lens'
        : 'on the board: it is bent, or not printed true';
    return `${Math.round(100 * fraction)}% of the error goes with the place ${cause}.`;
  }
  return smoothness < NOTABLE_SMOOTHNESS
    ? 'The residuals show no strong pattern.'
    : 'The residuals run smoothly across each view: the model does not quite suit the lens, or the board flexed or moved.';
}
