// Simulated capture, guided or at random, judged against the true camera.
import { withGuidance } from '../../core/assess/guidance/guidance.ts';
import { OPENING_VIEWS, openingSuggestions } from '../../core/assess/guidance/opening.ts';
import { planNext } from '../../core/assess/guidance/plan.ts';
import { matrixFromRotationVector, rotate } from '../../core/base/geometry/rotation.ts';
import { RADIANS_PER_DEGREE, rayAt } from '../../core/base/geometry/vector.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { fieldCells, usableField } from '../../core/estimate/field/field.ts';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';
import { fitSmall } from '../../core/optimize/small-fit.ts';
import { SIMULATED_BOARD as BOARD } from '../../core/simulate/cameras.ts';
import { poseMatching } from '../../core/simulate/hand.ts';
import { observe } from '../../core/simulate/views.ts';
import { boardCorners } from '../../core/targets/placement.ts';
import { circle } from '../../core/vision/rim/ellipse.ts';

export function trueRims(camera) {
  const { cx, cy } = camera.parameters;
  const [inner, outer] = camera.fieldDeg.map((angle) => {
    const pixel = angle > 0 && lensOf(camera).project(rayAt(angle * RADIANS_PER_DEGREE, 0));
    return pixel && pixel[0] < camera.imageSize[0] ? circle([cx, cy], pixel[0] - cx) : null;
  });
  return { inner, outer };
}

export function calibrateWithGuidance(camera, views, board = BOARD) {
  return withGuidance(calibrate(views, camera.imageSize, { model: camera.model }), views, {
    board,
    rims: trueRims(camera),
    fieldRadii: null,
  });
}

/** The RMS, over the usable field, of where `estimate` puts the true rays, after the rotation that suits it best. */
export function trueErrorPx(camera, estimate) {
  const [truth, lens] = [lensOf(camera), lensOf(estimate)];
  const pixels = fieldCells(usableField(camera.imageSize, [0, 0], trueRims(camera), null));
  const rays = pixels.map((pixel) => truth.unproject(pixel));
  const projected = new Float64Array(2);
  const residualsAt = (turn) => {
    const rotation = matrixFromRotationVector([...turn]);
    return rays.flatMap((ray, i) =>
      lens.model.project(lens.parameters, Float64Array.from(rotate(rotation, ray)), projected)
        ? [projected[0] - pixels[i][0], projected[1] - pixels[i][1]]
        : [100, 0],
    );
  };
  return Math.sqrt(fitSmall(residualsAt, [0, 0, 0], { maxIterations: 2 }).cost / pixels.length);
}

/**
 * Yields the calibration after each view, from the third on. The operator matches each outline only to about 4 px.
 * `film` makes the view of a pose, for a bench with faults.
 */
export function* captureGuided(camera, noisePx, random, accuracyPx = 0, film = undefined) {
  const openings = openingSuggestions(camera.imageSize, BOARD, { rims: trueRims(camera), fieldRadii: null });
  const views = [];
  for (let calibration; ;) {
    const { outline } = views.length < OPENING_VIEWS ? openings[views.length] : planNext(calibration, accuracyPx).next;
    const slip = [4 * random.gaussian(), 4 * random.gaussian()];
    const pose = poseMatching(
      camera,
      BOARD,
      outline.map(([u, v]) => [u + slip[0], v + slip[1]]),
    );
    const view = film?.(pose, views.length) ?? observe(camera, '', boardCorners(BOARD), pose, { px: noisePx, random });
    views.push({ ...view, name: String(views.length) });
    if (views.length >= OPENING_VIEWS) yield (calibration = calibrateWithGuidance(camera, views));
  }
}
