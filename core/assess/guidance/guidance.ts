import { lowest } from '../../base/math/statistics.ts';
import { lensOf } from '../../camera/models/camera.ts';
import { hullTest } from '../../camera/rectify/region.ts';
import { fieldOfCamera, type FieldHints } from '../../estimate/field/field.ts';
import { FieldCoverage, type FieldCell, type FieldMap } from '../../estimate/field/coverage.ts';
import type { Calibration } from '../../estimate/intrinsics/result.ts';
import type { Board } from '../../targets/grid.ts';
import { pixelsOf, type TargetView } from '../../targets/view.ts';
import { candidatePoses, SECTORS, suggestionOf, type Suggestion } from './candidates.ts';
import { footprintOf, isNovel } from './footprint.ts';
import { gainFunction } from './gain.ts';

/** What one more view would bring, each as a fraction: of the uncertainty's mean square, and of the field. */
export interface Benefit {
  gain: number;
  coverageGain: number;
}

/** How well a calibration knows its field, and the views that would improve it most. */
export interface Guidance extends FieldMap {
  /** The uncertainty's mean square is the trace of this times the covariance. Empty for a spline. */
  weights: number[][];
  /** The best of each direction, so that the operator can pass over one that is out of reach. */
  suggestions: (Suggestion & Benefit)[];
}

export interface GuidedCalibration extends Calibration {
  /** Missing where no part of the field has a ray. */
  guidance?: Guidance;
}

export interface GuidanceOptions extends FieldHints {
  /** Without one, there are no suggestions. */
  board: Board | null;
}

export function coverageGainOf(view: TargetView, cells: readonly FieldCell[]): number {
  const holds = hullTest(pixelsOf(view));
  return cells.filter((cell) => cell[3] === 0 && holds(cell[0], cell[1])).length / cells.length;
}

function suggest(
  calibration: Calibration,
  views: readonly TargetView[],
  board: Board,
  { field, cells, weights }: Omit<Guidance, 'suggestions'>,
): Guidance['suggestions'] {
  const lens = lensOf(calibration);
  const gainOf = gainFunction(calibration, { weights, cells });
  const taken = views.map(footprintOf);
  const scored = candidatePoses(lens, field, board)
    .filter(({ view }) => isNovel(footprintOf(view), taken, 1.3))
    .map((candidate) => ({
      candidate,
      gain: gainOf(candidate.view, candidate.cameraFromBoard),
      coverageGain: coverageGainOf(candidate.view, cells),
    }));
  const best = Array.from({ length: SECTORS + 1 }, (_, sector) =>
    scored.filter(({ candidate }) => candidate.sector === sector),
  ).flatMap((group) => [
    ...new Set([lowest(group, ({ gain }) => -gain), lowest(group, ({ coverageGain }) => -coverageGain)]),
  ]);
  return best.flatMap((each) =>
    each ? { ...suggestionOf(each.candidate, lens, board), gain: each.gain, coverageGain: each.coverageGain } : [],
  );
}

export function withGuidance(
  calibration: Calibration,
  allViews: readonly TargetView[],
  { board, ...hints }: GuidanceOptions,
): GuidedCalibration {
  const used = new Set(calibration.views.filter((view) => view.used).map(({ name }) => name));
  const views = allViews.filter(({ name }) => used.has(name));
  const [lens, field] = [lensOf(calibration), fieldOfCamera(calibration, hints)];
  const coverage = new FieldCoverage(field, views);
  const sensitivity = coverage.sensitivityOf(lens);
  const map = coverage.map(sensitivity, calibration.covariance);
  if (!map) return calibration;
  const mapped = { ...map, weights: lens.model.sparseWidth ? [] : sensitivity.weights() };
  return {
    ...calibration,
    guidance: { ...mapped, suggestions: board ? suggest(calibration, views, board, mapped) : [] },
  };
}
