// A camera of a rig whose intrinsics are given, and held.
import type { ImageSize } from '../../base/image/image.ts';
import { twoDigits } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { focalOf, standardErrorsOf } from '../../camera/models/camera.ts';
import type { TargetView } from '../../targets/view.ts';
import { evaluateRig, refineRig } from '../bench/rig-problem.ts';
import type { StatedErrors } from '../bench/stated-errors.ts';
import { dropNeedlessPupils, MIN_BENCH_FRAMES, withPlainNoise } from '../bench/terms.ts';
import { rigOfOne } from '../intrinsics/board-problem.ts';
import { reportCamera, type CameraReport, type ReportOptions } from '../intrinsics/camera-report.ts';
import { looseBench } from '../intrinsics/fit-bench.ts';
import { cameraFit, refine, rmsOf, typicalErrorPx, type Fit } from '../intrinsics/fit.ts';
import { CAMERA_FIXED, keptWhenFreed, poseThroughCamera, statedCovariance } from '../intrinsics/held-camera.ts';
import { chooseInliers, keepOnly } from '../intrinsics/outliers.ts';
import { lensKindOf } from '../intrinsics/outlook.ts';
import type { Doubt, Finding, Trust } from '../intrinsics/result.ts';

export interface Held {
  known: CalibratedCamera;
  /** On the points kept. */
  fit: Fit;
  inliers: number[][];
  /** A solid target was seen reversed, and the fit's views have its z negated. */
  mirrored: boolean;
  /** What the same points leave when the intrinsics are free. */
  freedRmsPx: number;
}

export interface JudgedCamera {
  report: CameraReport;
  findings: Finding[];
  trust: Trust;
  warnings: string[];
  /** A held camera has neither. */
  doubts?: Doubt[];
  coverage?: number;
}

/**
 * Multiples of what a new calibration leaves. The first is the limit beyond which a model is called unsuited to a lens,
 * and the second that for a rig that is not rigid. The slack covers exact data.
 */
const MISFIT = { weak: 1.5, undetermined: 5, slackPx: 0.05 };
const ROUGHLY = { maxIterations: 20, tolerance: 1e-4 };

/** The board's coarse shape and a wide lens's pupil are still fitted, since they are no part of the intrinsics. */
function onBench(rigid: Fit): Fit {
  const start = withPlainNoise(evaluateRig(rigOfOne(rigid, rigid.views, CAMERA_FIXED)));
  const loose = refineRig(looseBench(start, lensKindOf(rigid)), { ...ROUGHLY, lossScale: 3 * typicalErrorPx(rigid) });
  return cameraFit(dropNeedlessPupils(withPlainNoise(loose)));
}

export function holdCamera(
  known: CalibratedCamera,
  views: readonly TargetView[],
  imageSize: ImageSize,
  plain: boolean,
): Held {
  const rigid = poseThroughCamera(known, views, imageSize);
  const whole = plain || rigid.views.length < MIN_BENCH_FRAMES ? rigid : onBench(rigid);
  const inliers = plain ? whole.views.map(({ pointNames }) => [...pointNames.keys()]) : chooseInliers(whole, 'mild');
  const fit = refine(whole, keepOnly(whole.views, inliers), CAMERA_FIXED);
  const freed = refine(fit, fit.views, { ...ROUGHLY, fixed: keptWhenFreed(fit.model) });
  return { known, fit, inliers, mirrored: !views.includes(rigid.views[0]), freedRmsPx: rmsOf(freed) };
}

function judge({ known, fit, freedRmsPx }: Held): Pick<JudgedCamera, 'trust' | 'warnings'> {
  if (known.trust === 'undetermined')
    return {
      trust: 'undetermined',
      warnings: ['Its given intrinsics come from views that did not determine them. Calibrate it again.'],
    };
  const rmsPx = rmsOf(fit);
  const trust = (['undetermined', 'weak'] as const).find((each) => rmsPx > MISFIT[each] * freedRmsPx + MISFIT.slackPx);
  if (!trust) return { trust: 'good', warnings: [] };
  const warning =
    `Its given intrinsics do not suit these pictures: they leave ${twoDigits(rmsPx)} px, where new ones would leave ` +
    `${twoDigits(freedRmsPx)} px. Check that they are this camera’s, at this focus and zoom, or calibrate it with the rig.`;
  return { trust, warnings: [warning] };
}

/** Its errors and its calibrated region are those that it came with. */
export function reportHeld(
  own: Fit,
  camera: number,
  held: Held,
  hints: Omit<ReportOptions, 'imageSize'>,
  errors: StatedErrors,
): JudgedCamera {
  const { known } = held;
  const { camera: seen } = reportCamera(own, errors, camera, { ...hints, imageSize: known.imageSize });
  const covariance = statedCovariance(known)?.to2DArray() ?? seen.covariance;
  const focal = focalOf(own, covariance, 0);
  const { mm } = seen.focal;
  const report = {
    ...seen,
    observedAnglesDeg: known.observedAnglesDeg ?? seen.observedAnglesDeg,
    region: known.region ?? seen.region,
    covariance,
    standardErrors: standardErrorsOf(own.model, covariance),
    focal: mm ? { ...focal, mm, standardErrorMm: (mm * focal.standardErrorPx) / focal.px } : focal,
    uncertaintyPx: null,
    widenedBy: 1,
  };
  return { report, findings: [], ...judge(held) };
}
