// Asks whether a solution's motion is really the one that the camera made.
import { RADIANS_PER_DEGREE } from '../../base/geometry/vector.ts';
import { median, thinned } from '../../base/math/statistics.ts';
import { focalOf } from '../../camera/models/camera.ts';
import { liftThrough } from '../../vision/multiview/bearing.ts';
import { adjustBundle } from '../../vision/multiview/bundle.ts';
import { lensErrors } from '../../vision/multiview/lens-covariance.ts';
import { liftMatches, usefulPairs } from '../../vision/multiview/pairs.ts';
import { measureParallax } from '../../vision/multiview/parallax.ts';
import {
  homogeneous,
  lensesOf,
  MIN_NOISE_PX,
  registeredViews,
  rmsOfScene,
  type Scene,
} from '../../vision/multiview/scene.ts';
import { swayParallaxRad } from '../../vision/multiview/sway.ts';
import { zoomChanges } from '../../vision/multiview/zoom-change.ts';
import { ENOUGH_EXPLAINED, MIN_SHARED_POINTS, type Evidence } from './evidence.ts';
import type { SelfCalibration } from './result.ts';
import type { Solution } from './solve.ts';

export interface ValidatedSolution extends Solution {
  parallax: SelfCalibration['parallax'];
  /** Roughly, what it leaves over what any solution must. */
  misfit: number;
  /** Whether the zoom clearly changes between the views. */
  zoomChanges: boolean;
}

/** A solution below this explains the data: a scene, with far fewer unknowns, may leave twice what its pairs do. */
export const GOOD_MISFIT = 2;

const TESTED_PAIRS = 5;
const TRIAL_POINTS = 800;
/** Two views that may stand anywhere say next to nothing of a lens with distortion. */
const MIN_FREE_VIEWS = 3;
/** Of the diagonal. Residuals below this harm no result, however clean the points. */
const HARMLESS_NOISE = 2e-4;
/** Parallax spoils a sweep when it is this many times the noise, or moves the focal length by this fraction. */
const TRANSLATING_SIGMAS = 3;
const TRANSLATING_BIAS = 0.01;
/** Freeing each view's zoom is worth testing when it leaves less than this fraction of the error. */
const ZOOM_GAIN = 0.88;
/** Data that is cleaner than harmless may still be missed by only this many times its noise. */
const MAX_OVER_FLOOR = 10;
/** A bias counts only beyond this many standard errors of the focal length. */
const BIAS_SIGMAS = 3;
/** Of the pairs tested. Close neighbours show little parallax, so a minority that does is enough. */
const TRANSLATING_PAIRS = 1 / 3;
/** The misfit of a solution that hides a change of zoom: no longer good, but usable if nothing fits better. */
const ZOOMED_MISFIT = 1.5 * GOOD_MISFIT;
/**
 * A wrong motion can leave little noise by keeping few matches. So the misfit grows with this power of the shortfall
 * from `ENOUGH_EXPLAINED`: a sixth fewer is no longer good, and a third fewer is about the worst that is reported.
 */
const SHORTFALL_POWER = 4;

function fewPointsOf(scene: Scene): Scene {
  return { ...scene, points: thinned(scene.points, TRIAL_POINTS) };
}

function showsZoom({ scene, bundleSettings, noisePx }: Solution): boolean {
  if (bundleSettings.zoom) return zoomChanges(fewPointsOf(scene), bundleSettings).between;
  if (noisePx <= MIN_NOISE_PX) return false;
  const settings = { ...bundleSettings, zoom: true };
  const zoomed = adjustBundle(fewPointsOf(scene), settings, { maxIterations: 6, tolerance: 1e-2 });
  return rmsOfScene(zoomed) < ZOOM_GAIN * rmsOfScene(fewPointsOf(scene)) && zoomChanges(zoomed, settings).between;
}

function isBias(changePx: number, focalPx: number, errorPx: number): boolean {
  return Math.abs(changePx) > TRANSLATING_BIAS * focalPx + BIAS_SIGMAS * errorPx;
}

/** A camera held out on an arm sees mostly a longer lens, and little else: this frees its centres to find out. */
function shiftBiasesFocal({ scene, bundleSettings, focal, covariance }: Solution): boolean {
  const few = fewPointsOf(scene);
  const points = few.points.map((point) => ({
    ...point,
    position: homogeneous([point.position[0], point.position[1], point.position[2]], 0.1),
  }));
  const shifted = adjustBundle({ ...few, points, moving: true }, bundleSettings, {
    maxIterations: 20,
    tolerance: 1e-3,
  });
  return isBias(focalOf(shifted, covariance, 0).px - focal.px, focal.px, focal.standardErrorPx);
}

/** A sway leans on the usual depths. A walk past a wall has others, and then free centres and depths find another focal length. */
function swayBiasesFocal({ scene, bundleSettings, focal, fitErrorPx }: Solution): boolean {
  if (registeredViews(scene).length < MIN_FREE_VIEWS) return false;
  const start = { ...fewPointsOf(scene), sway: undefined, moving: true };
  const free = adjustBundle(start, bundleSettings, { maxIterations: 120, tolerance: 1e-4 });
  const { covariance } = lensErrors(free, bundleSettings, { held: {}, leastPx: 0, panAxis: null });
  const { px, standardErrorPx } = focalOf(free, covariance, 0);
  return isBias(px - focal.px, focal.px, Math.hypot(standardErrorPx, fitErrorPx));
}

export function validateMotion(solution: Solution, { viewNames, imageSize, floor }: Evidence): ValidatedSolution {
  const { scene, focal, noisePx, explained } = solution;
  const diagonalPx = Math.hypot(...imageSize);
  const lifts = lensesOf(scene).map(liftThrough);
  // Water that the fit has set aside would pass for parallax, and cannot harm it.
  const kept = scene.moving || scene.sway ? [] : scene.points.map(({ observations }) => observations);
  const readings = thinned(usefulPairs(kept, viewNames.length, MIN_SHARED_POINTS), TESTED_PAIRS)
    .map((pair) => measureParallax(liftMatches(pair, lifts[pair.views[0]], lifts[pair.views[1]]), diagonalPx))
    .filter(({ pureRotation }) => pureRotation !== null);
  // The two-view floor holds what its simple lens could not fit. The parallax test has the fitted lens.
  const floorPx = Math.min(floor.noisePx, median(readings.map((reading) => reading.noisePx ?? 0)) || Infinity);
  const allowedPx = Math.max(floorPx, Math.min(MAX_OVER_FLOOR * floorPx, HARMLESS_NOISE * diagonalPx));
  const deg = median(readings.map(({ parallaxDeg }) => parallaxDeg ?? 0));
  const refused =
    readings.filter(({ pureRotation }) => !pureRotation).length >= TRANSLATING_PAIRS * readings.length &&
    readings.length > 0;
  const translating =
    refused && (deg * RADIANS_PER_DEGREE * focal.px > TRANSLATING_SIGMAS * allowedPx || shiftBiasesFocal(solution));
  const misfit = Math.max(1, noisePx / allowedPx) * Math.max(1, ENOUGH_EXPLAINED / explained) ** SHORTFALL_POWER;
  const zoomed = (solution.task.zoom || misfit <= GOOD_MISFIT) && showsZoom(solution);
  const sway = scene.sway && {
    deg: swayParallaxRad(scene) / RADIANS_PER_DEGREE,
    translating: swayBiasesFocal(solution),
  };
  return {
    ...solution,
    parallax: sway ?? (readings.length > 0 ? { deg, translating } : null),
    misfit: zoomed && !solution.task.zoom ? ZOOMED_MISFIT : misfit,
    zoomChanges: zoomed,
  };
}
