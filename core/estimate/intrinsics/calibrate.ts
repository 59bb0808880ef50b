import { InputError } from '../../base/errors.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { checkFixable } from '../../camera/models/registry.ts';
import type { TargetView } from '../../targets/view.ts';
import { bootstrap, leaveOutMisfits } from './bootstrap.ts';
import { evaluateFit, typicalErrorPx } from './fit.ts';
import type { Calibration } from './result.ts';
import { solveBench, solvePlain, type CalibrationOptions, type SolveRecord } from './solve.ts';
import { summarize } from './summary.ts';

function explainFailure(views: readonly TargetView[], reasons: Map<TargetView, string>): string {
  if (views.length === 0) return 'There are no views to calibrate from.';
  if (reasons.size < views.length)
    return 'No camera explains these points. Check that each pixel is paired with the right point of the target.';
  const listed = [...reasons].slice(0, 3).map(([{ name }, reason]) => `${name}: ${reason}`);
  return `No view can be used. ${listed.join(' ')} Add views that show more of the target.`;
}

export function solveCamera(
  views: readonly TargetView[],
  imageSize: ImageSize,
  options: CalibrationOptions,
): SolveRecord {
  const { model = 'auto', fix = [], plain = false } = options;
  checkFixable(model, fix);
  const reasons = new Map<TargetView, string>();
  const start = bootstrap(views, imageSize, plain, reasons);
  if (!start) throw new InputError(explainFailure(views, reasons));
  options.onProgress?.(0.2);
  const solution = (plain ? solvePlain : solveBench)(start.fit, imageSize, options);
  const record = { ...solution, views, imageSize, start, reasons };
  if (plain) return record;
  // The first model's own misfit can hide a bad view, which stands out once a better model has been fitted.
  const whole = evaluateFit(solution.fit, solution.wholes);
  const screened =
    typicalErrorPx(whole) < typicalErrorPx(start.fit) ? leaveOutMisfits(start, whole, false, reasons) : start;
  return screened === start ? record : { ...record, ...solveBench(screened.fit, imageSize, options), start: screened };
}

/**
 * Calibrates a camera from views of known points, with no initial guess. It minimises
 * Σ |project(intrinsics, cameraFromTarget · point) − pixel|²: under a robust loss, and then on the inliers.
 */
export function calibrate(
  views: readonly TargetView[],
  imageSize: ImageSize,
  options: CalibrationOptions = {},
): Calibration {
  return summarize(solveCamera(views, imageSize, options), options);
}
