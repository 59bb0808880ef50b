import { compactPose } from '../../base/geometry/pose.ts';
import { offAxisAngleRad, RADIANS_PER_DEGREE, scale, type Vec2 } from '../../base/geometry/vector.ts';
import { rootMeanSquare, sum, thinned } from '../../base/math/statistics.ts';
import { namedValues, standardErrorsOf } from '../../camera/models/camera.ts';
import { looksLikeMirror } from '../../camera/rectify/framing.ts';
import { regionAround } from '../../camera/rectify/region.ts';
import { observationCount, residualsOf, rmsOfScene } from '../../vision/multiview/scene.ts';
import { unusedView, type Calibration, type PointResidual, type Trust } from '../intrinsics/result.ts';
import { isMirror, raysOfScene } from './choose-lens.ts';
import type { Evidence } from './evidence.ts';
import type { Solution } from './solve.ts';

/** Enough to draw. */
const RESIDUALS_A_VIEW = 250;

/** The solution in the form of a board's calibration, so that it rectifies and exports like one. */
export function calibrationOf(
  solution: Solution,
  { viewNames, imageSize, tracks, picture }: Evidence,
  trust: Trust,
  warnings: string[],
): Calibration {
  const { scene, covariance, trials } = solution;
  const byView = viewNames.map((): PointResidual[] => []);
  residualsOf(scene).forEach((residuals, point) =>
    scene.points[point].observations.forEach(({ view, pixel }, i) => {
      const residual = residuals[i];
      if (residual) byView[view].push([...pixel, ...residual, 1]);
    }),
  );
  const views = viewNames.map((name, view) => {
    const pose = scene.cameraFromWorld[view];
    if (!pose || byView[view].length === 0) return unusedView(name, 'It shares too few points with the other views.');
    const rms = rootMeanSquare(byView[view].map(([, , du, dv]) => Math.hypot(du, dv)));
    return {
      name,
      used: true,
      rms,
      reason: null,
      cameraFromTarget: compactPose({
        ...pose,
        translation: scale(pose.translation, scene.sway?.meanInverseDepth ?? 1),
      }),
      targetOutline: [],
      residuals: thinned(byView[view], RESIDUALS_A_VIEW),
    };
  });
  const anglesDeg = Float64Array.from(raysOfScene(scene), (ray) => offAxisAngleRad(ray) / RADIANS_PER_DEGREE).sort();
  const observedAnglesDeg: [number, number] = [anglesDeg[0], anglesDeg[anglesDeg.length - 1]];
  const [pointsUsed, rms] = [observationCount(scene.points), rmsOfScene(scene)];
  const blindCenter = looksLikeMirror({ observedAnglesDeg }) && isMirror(raysOfScene(scene), { picture });
  const pixels = byView.flat().map(([u, v]): Vec2 => [u, v]);
  return {
    model: scene.model.name,
    imageSize,
    parameters: namedValues(scene.model, scene.parameters),
    standardErrors: standardErrorsOf(scene.model, covariance),
    covariance,
    selfCalibrated: true,
    bow: null,
    mirrored: false,
    rms,
    // A wrong match has no error that means anything.
    rmsAll: rms,
    heldOutRms: null,
    viewsUsed: views.filter(({ used }) => used).length,
    pointsUsed,
    pointsRejected: sum(scene.points.map(({ track }) => tracks[track].length)) - pointsUsed,
    observedAnglesDeg,
    region: regionAround(pixels, [scene.parameters[2], scene.parameters[3]], blindCenter),
    trust,
    views,
    models: trials,
    warnings,
  };
}
