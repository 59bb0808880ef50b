import { withGuidance, type GuidedCalibration } from '../assess/guidance/guidance.ts';
import { calibrate } from '../estimate/intrinsics/calibrate.ts';
import { withAllViews } from '../estimate/intrinsics/result.ts';
import type { CalibrationOptions } from '../estimate/intrinsics/solve.ts';
import { boardOfDetections } from '../targets/detections.ts';
import { checkPointsFit } from '../targets/view.ts';
import { checkOneCamera } from './joined-frames.ts';
import { entriesOf, withEveryBoard, type Observations } from './observations.ts';
import { withOrientedCells } from './orient-cells.ts';
import { checkSelection, withSelection, type ViewSelection } from './select-views.ts';

export interface IntrinsicsOptions extends CalibrationOptions, ViewSelection {
  /** Called between the solve and its guidance, for a caller that times the solver. */
  onSolved?: () => void;
}

/** Calibrates one camera, maps its uncertainty over the field, and accounts for every photo. */
export function calibrateIntrinsics(given: Observations, options: IntrinsicsOptions = {}): GuidedCalibration {
  checkOneCamera(given);
  const everyBoard = withEveryBoard(given);
  checkSelection([everyBoard], options);
  const observations = withSelection(everyBoard, options);
  const { imageSize, board = null, target = null, squareMm, warnings = [] } = observations;
  checkPointsFit(observations.views, imageSize);
  const { views } = withOrientedCells(observations);
  const hints = { rims: options.rims ?? observations.rims, fieldRadii: options.fieldRadii };
  const solved = calibrate(views, imageSize, {
    ...options,
    ...hints,
    pixelSizeUm: options.pixelSizeUm ?? observations.pixelSizeUm,
    lengthUnit: board && !squareMm ? 'squares' : options.lengthUnit,
  });
  options.onSolved?.();
  const guided = withGuidance(solved, views, { ...hints, board: boardOfDetections({ board, target }, squareMm ?? 1) });
  return withAllViews(guided, entriesOf(observations), warnings);
}
