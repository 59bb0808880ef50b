// The poses that a person can reach and the detector can use: the whole board in the field, not too close, tilted
// moderately, and upright.
import { transform, type Pose } from '../../base/geometry/pose.ts';
import { RADIANS_PER_DEGREE, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import { directionName } from '../../base/text.ts';
import type { Lens } from '../../camera/models/camera.ts';
import { fieldCells, inField, type UsableField } from '../../estimate/field/field.ts';
import type { Board } from '../../targets/grid.ts';
import { boardCorners, boardOutline, distanceToSpan, placeBoard, type Placement } from '../../targets/placement.ts';
import { markersOf } from '../../targets/target.ts';
import type { TargetView } from '../../targets/view.ts';

export interface Candidate {
  /** Which of the `SECTORS` directions from the centre it lies in; `SECTORS` itself stands for the middle. */
  sector: number;
  placement: Placement;
  cameraFromBoard: Pose;
  /** The inner corners, as they would be seen. */
  view: TargetView;
}

/** Where to hold the board next. */
export interface Suggestion {
  sector: number;
  sentence: string;
  /** The edge of the board's pattern, `OUTLINE_STEPS` points to a side. */
  outline: Vec2[];
}

export const SECTORS = 16;
export const OUTLINE_STEPS = 6;
const TILT_RAD = 38 * RADIANS_PER_DEGREE;
const MAX_SPAN_RAD = 80 * RADIANS_PER_DEGREE;
/** Fractions of the widest span that the field allows. */
const SPANS = [1, 0.75, 0.5];
const POSITION_STEPS = 14;
const MIN_SQUARE_PX = 8;
const MIN_CODED_SQUARE_PX = 20;

function projectAll(lens: Lens, pose: Pose, points: readonly Vec3[], field?: UsableField): Vec2[] | null {
  const pixels: Vec2[] = [];
  for (const point of points) {
    const pixel = lens.project(transform(pose, point));
    if (!pixel || (field && !inField(field, pixel))) return null;
    pixels.push(pixel);
  }
  return pixels;
}

function isLegible(pixels: readonly Vec2[], { size: [columns, rows], target }: Board): boolean {
  const minPx = markersOf(target) ? MIN_CODED_SQUARE_PX : MIN_SQUARE_PX;
  const last = columns * rows - 1;
  const neighbors = [
    [0, 1, columns],
    [columns - 1, -1, columns],
    [last, -1, -columns],
    [last - columns + 1, 1, -columns],
  ];
  return neighbors.every(([i, ...steps]) =>
    steps.every((step) => Math.hypot(pixels[i][0] - pixels[i + step][0], pixels[i][1] - pixels[i + step][1]) >= minPx),
  );
}

/** For each direction, size and tilt: the outermost and the innermost place where the board fits. */
export function candidatePoses(lens: Lens, field: UsableField, board: Board): Candidate[] {
  const angles = fieldCells(field)
    .flatMap((cell) => lens.unproject(cell)?.slice(2) ?? [])
    .map(Math.acos);
  if (angles.length === 0) return [];
  const ring = field.innerRadiusPx > 0;
  const [innerRad, outerRad] = [ring ? Math.min(...angles) : 0, Math.max(...angles)];
  const widestRad = Math.min(MAX_SPAN_RAD, (ring ? 1 : 1.25) * (outerRad - innerRad));
  const [corners, border] = [boardCorners(board), boardOutline(board, 0.8, 2)];
  const blank = {
    name: '',
    pointNames: corners.map((_, i) => String(i)),
    targetPoints: Float64Array.from(corners.flat()),
  };
  const offAxisSteps = Array.from(
    { length: POSITION_STEPS },
    (_, i) => innerRad + ((outerRad - innerRad) * i) / POSITION_STEPS,
  );
  const candidates: Candidate[] = [];

  for (let sector = 0; sector < SECTORS; sector++) {
    const azimuthRad = (2 * Math.PI * sector) / SECTORS;
    // Round a mirror, upright means the same way to the axis at every azimuth.
    const rollRad = ring ? azimuthRad + Math.PI / 2 : 0;
    for (const [span, tilt] of SPANS.flatMap((fraction) => [0, 1, 2, 3].map((quarter) => [fraction, quarter]))) {
      const held = {
        azimuthRad,
        rollRad,
        distanceMm: distanceToSpan(board, span * widestRad),
        tiltRad: TILT_RAD,
        tiltAzimuthRad: (ring ? azimuthRad : 0) + (tilt * Math.PI) / 2,
      };
      const fits = (offAxisRad: number): boolean =>
        projectAll(lens, placeBoard(board, { ...held, offAxisRad }), border, field) !== null;
      const innermost = ring || sector === 0 ? offAxisSteps.find(fits) : undefined;
      for (const offAxisRad of new Set([offAxisSteps.findLast(fits), innermost])) {
        if (offAxisRad === undefined || (offAxisRad === 0 && sector > 0)) continue;
        const placement = { ...held, offAxisRad };
        const cameraFromBoard = placeBoard(board, placement);
        const pixels = projectAll(lens, cameraFromBoard, corners, field);
        if (!pixels || !isLegible(pixels, board)) continue;
        const central = !ring && offAxisRad < outerRad / 6;
        candidates.push({
          sector: central ? SECTORS : sector,
          placement,
          cameraFromBoard,
          view: { ...blank, pixels: Float64Array.from(pixels.flat()) },
        });
      }
    }
  }
  return candidates;
}

/** Directions are those of the picture, where the operator sees the outline. */
export function suggestionOf({ sector, placement, cameraFromBoard }: Candidate, lens: Lens, board: Board): Suggestion {
  const toward = (azimuthRad: number): string => directionName(Math.cos(azimuthRad), Math.sin(azimuthRad));
  const place = sector === SECTORS ? 'in the middle' : `at the ${toward(placement.azimuthRad)}`;
  const inner = boardOutline(board, 0, OUTLINE_STEPS);
  // At the very edge of a model's domain, the pattern's outer squares may have no pixel.
  const outline = boardOutline(board, 1, OUTLINE_STEPS).map(
    (point, i) =>
      lens.project(transform(cameraFromBoard, point)) ?? lens.project(transform(cameraFromBoard, inner[i])) ?? [0, 0],
  );
  return {
    sector,
    sentence: `Hold the board ${place}, with its ${toward(placement.tiltAzimuthRad)} side further away.`,
    outline: outline.map(([u, v]) => [Math.round(u), Math.round(v)]),
  };
}
