import { compactPose } from '../../base/geometry/pose.ts';
import { rootMeanSquare } from '../../base/math/statistics.ts';
import { errorsOf } from '../../optimize/residual-block.ts';
import { outlineOf } from '../../targets/local-frame.ts';
import { bowOf, reportBoard } from '../bench/board-report.ts';
import { StatedErrors } from '../bench/stated-errors.ts';
import { FitUncertainty } from '../bench/uncertainty.ts';
import { rigOfOne } from './board-problem.ts';
import { reportCamera } from './camera-report.ts';
import { diagnose, NOTHING_FOUND } from './findings.ts';
import { evaluateFit, rmsOf, totalPoints } from './fit.ts';
import { unusedView, type Calibration, type PointResidual, type ViewResult } from './result.ts';
import { rivalsOf } from './rivals.ts';
import type { CalibrationOptions, SolveRecord } from './solve.ts';
import { assessTrust } from './trust.ts';

/** Turns the solver's state into the plain data that is shown, stored and printed. */
export function summarize(record: SolveRecord, options: CalibrationOptions): Calibration {
  const { fit, settings, imageSize, start, reasons, inliers, wholes, generalRmsPx } = record;
  const { lengthUnit = 'mm' } = options;
  const whole = evaluateFit(fit, wholes);
  const views = record.views.map((view): ViewResult => {
    const index = start.sources.indexOf(view);
    if (index < 0) return unusedView(view.name, reasons.get(view) ?? '');
    const errors = whole.residualsPx[index];
    const kept = new Set(inliers[index]);
    return {
      name: view.name,
      used: true,
      rms: rootMeanSquare(errorsOf(fit.residualsPx[index])),
      reason: null,
      cameraFromTarget: compactPose(fit.cameraFromTarget[index]),
      targetOutline: outlineOf(start.fit.views[index]),
      residuals: view.pointNames.map((_, i): PointResidual => [
        view.pixels[2 * i],
        view.pixels[2 * i + 1],
        errors[2 * i],
        errors[2 * i + 1],
        kept.has(i) ? 1 : 0,
      ]),
    };
  });
  const rig = rigOfOne(fit, fit.views, settings);
  // A board that is taken as drawn leaves faults in every view, and they would be blamed on the wrong cause.
  const { findings, alternatives } = options.plain ? NOTHING_FOUND : diagnose(record);
  const errors = new StatedErrors(rig);
  const { camera, map } = reportCamera(fit, errors, 0, {
    ...options,
    imageSize,
    rivals: rivalsOf(record, alternatives),
  });
  const heldOutRms = (fit.prior?.cautious ? new FitUncertainty(rig) : errors.uncertainty).heldOutRms();
  const { trust, warnings, doubts } = assessTrust(fit, { ...camera, map, generalRmsPx, findings });
  if (start.mirrored)
    warnings.push('The target appears reversed, as in a mirror. Its poses are given with its z negated.');
  return {
    ...camera,
    bow: bowOf(fit.boardShape),
    boardShape: reportBoard(fit.boardShape, errors.standardErrors(errors.problem.board), lengthUnit),
    lengthUnit,
    mirrored: start.mirrored,
    rms: rmsOf(fit),
    rmsAll: rmsOf(whole),
    heldOutRms: Number.isFinite(heldOutRms) ? heldOutRms : null,
    viewsUsed: fit.views.length,
    pointsUsed: totalPoints(fit.views),
    pointsRejected: totalPoints(whole.views) - totalPoints(fit.views),
    trust,
    doubts,
    findings: [...findings],
    views,
    models: record.trials,
    warnings,
  };
}
