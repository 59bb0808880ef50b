// From a rough scene to the adjusted camera and its errors, under some assumptions.
import { focalOf, type Focal } from '../../camera/models/camera.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { Beliefs } from '../../optimize/prior.ts';
import type { Track } from '../../vision/features/tracks.ts';
import { adjustBundle, adjustIteratively, bundleAdjuster } from '../../vision/multiview/bundle.ts';
import { lensErrors } from '../../vision/multiview/lens-covariance.ts';
import { noiseOfScene, observationCount, rmsOfScene, type Scene } from '../../vision/multiview/scene.ts';
import { triangulate } from '../../vision/multiview/triangulate.ts';
import { beliefInCenter, USUAL_ASPECT_ERROR, type Assumptions } from './assumptions.ts';
import type { Axes } from './axes.ts';
import { chooseLens, FINE_TERM_SIZES, type LensChoice } from './choose-lens.ts';
import { explainedBy, type Evidence } from './evidence.ts';
import { hiddenArmError, maySway, normalizedSway, swayIsBetter } from './hand-held.ts';
import { axesOfScene, CIRCLING_DEG, ROUGH_WIDENING } from './rough.ts';
import { varianceInflation } from './variance-inflation.ts';

export interface CameraTask {
  evidence: Evidence;
  model: ModelName | 'auto';
  zoom: boolean;
  /** The tracks with which to compare models, and those of the last adjustment. */
  few: Track[];
  many: Track[];
  /** Whether a restless part of the scene has been left out of both. */
  steadied: boolean;
  /** The rough scene with a hand's sway, which is found once. Null when that is not small. */
  swaying: () => Scene | null;
}

export interface FittedCamera extends LensChoice {
  axes: Axes;
  assumptions: Assumptions;
  covariance: number[][];
  widenedBy: number;
  /** The focal length's error from the fit alone, before any doubt of the beliefs or of what was left out. */
  fitErrorPx: number;
  /** Along x, and along y. */
  focals: Focal[];
  noisePx: number;
  /** See `explainedBy`. */
  explained: number;
}

/** The rough lens's own misfit hides the points that tell models apart, when a better one leaves this fraction of its noise. */
const MUCH_BETTER = 0.7;
/**
 * Beliefs are weighed again when the scene's parts disagree by so many times their noise, up to a limit. A hand-held sweep
 * always counts as at that limit, since its depths are only roughly modelled.
 */
const REWEIGH = { least: 1.5, most: 6 };
/** A misfit counts beyond these, and then as so many independent errors. */
const MISFIT = { timesFloor: 2, leastPx: 0.5, patterns: 30 };

/** How far each value that is held may really be off. The standard errors include what that would do. */
function heldSigmasOf(
  { squarePixels, center, aspectError = USUAL_ASPECT_ERROR }: Assumptions,
  { scene, fixedTerms }: LensChoice,
  evidence: Evidence,
): Record<string, number> {
  const centerPx = beliefInCenter(evidence).cx.sigma;
  return {
    ...(squarePixels && { fy: Math.min(aspectError, USUAL_ASPECT_ERROR) * scene.parameters[1] }),
    ...(center === 'middle' && { cx: centerPx, cy: centerPx }),
    ...Object.fromEntries(fixedTerms.map((name) => [name, FINE_TERM_SIZES[name]])),
  };
}

/** What one residual is worth when the fit leaves far more than pairs of views do. That excess is no noise, but a few patterns. */
function worthOfMisfit(scene: Scene, { floor }: Evidence): number {
  const noisePx = noiseOfScene(scene);
  if (noisePx < MISFIT.timesFloor * floor.noisePx || noisePx < MISFIT.leastPx) return 0;
  return Math.sqrt(((noisePx ** 2 - floor.noisePx ** 2) * observationCount(scene.points)) / MISFIT.patterns);
}

function chooseWithSway(
  rough: Scene,
  assumptions: Assumptions,
  { evidence, model, zoom, few, swaying: findSway }: CameraTask,
): LensChoice {
  const choose = (from: Scene): LensChoice =>
    chooseLens(from, model, assumptions, { zoom, worthPx: ROUGH_WIDENING * rmsOfScene(from) }, evidence);
  let choice = choose(rough);
  if (noiseOfScene(choice.scene) < MUCH_BETTER * noiseOfScene(rough))
    choice = choose(adjustIteratively(triangulate(choice.scene, few), few, bundleAdjuster(choice.bundleSettings), 2));
  const swaying = maySway(choice.scene, evidence) && findSway();
  const handHeld = swaying && choose(swaying);
  return handHeld && swayIsBetter(handHeld.scene, choice.scene) ? handHeld : choice;
}

/** Adds an error that scales fx and fy together, by this fraction. */
export function withFocalError<Camera extends Pick<FittedCamera, 'scene' | 'covariance'>>(
  camera: Camera,
  fraction: number,
): Camera & Pick<FittedCamera, 'focals'> {
  const shift = camera.scene.parameters.map((value, i) => (i < 2 ? fraction * value : 0));
  const covariance = camera.covariance.map((row, i) => row.map((value, j) => value + shift[i] * shift[j]));
  return {
    ...camera,
    covariance,
    focals: [focalOf(camera.scene, covariance, 0), focalOf(camera.scene, covariance, 1)],
  };
}

/** Adjusts a chosen lens on all the tracks, and finds its errors. `more` are beliefs beyond the assumptions. */
export function adjustCamera(
  choice: LensChoice,
  assumptions: Assumptions,
  task: CameraTask,
  more?: Beliefs,
): FittedCamera {
  const { evidence, many } = task;
  const beliefs = more ? { ...choice.bundleSettings.beliefs, ...more } : choice.bundleSettings.beliefs;
  const held = heldSigmasOf(assumptions, choice, evidence);
  const adjusted = normalizedSway(
    adjustIteratively(triangulate(choice.scene, many), many, bundleAdjuster({ ...choice.bundleSettings, beliefs }), 3),
  );
  const weighedAt = (from: Scene, worthPx: number): Pick<LensChoice, 'scene' | 'bundleSettings'> => {
    const bundleSettings = { ...choice.bundleSettings, beliefs, worthPx };
    const maxIterations = noiseOfScene(from) < 0.02 ? 80 : 12;
    return { scene: adjustBundle(from, bundleSettings, { maxIterations, tolerance: 1e-5 }), bundleSettings };
  };
  const misfitPx = worthOfMisfit(adjusted, evidence);
  const residualPx = Math.max(misfitPx, adjusted.sway?.noisePx ?? rmsOfScene(adjusted));
  const plain = weighedAt(adjusted, residualPx);
  const axes = axesOfScene(plain.scene);
  const circling = axes.firstDeg > CIRCLING_DEG;
  const panAxis = adjusted.moving ? null : axes.main;
  const errors = lensErrors(plain.scene, plain.bundleSettings, { held, leastPx: misfitPx, panAxis });
  // Errors that go together would outvote a belief. The estimate allows for that, and keeps the wider errors.
  const widenedBy = adjusted.sway ? REWEIGH.most : Math.min(REWEIGH.most, errors.widenedBy);
  const outvoted = (beliefs ?? adjusted.sway) && misfitPx === 0 && widenedBy > REWEIGH.least;
  const fit = outvoted ? weighedAt(plain.scene, widenedBy * residualPx) : plain;
  const { scene } = fit;
  const factor = scene.moving ? varianceInflation(fit, errors.covariance[0][0]) : 1;
  // The errors were found before the beliefs were weighed again, and neither weight is surely the right one.
  const moved = scene.parameters.map((value, i) => value - plain.scene.parameters[i]);
  const camera = {
    ...choice,
    ...fit,
    widenedBy: errors.widenedBy,
    fitErrorPx: focalOf(scene, errors.covariance, 0).standardErrorPx,
    axes,
    assumptions,
    covariance: errors.covariance.map((row, i) => row.map((value, j) => factor * value + moved[i] * moved[j])),
    noisePx: noiseOfScene(scene),
    explained: explainedBy(scene, many, evidence),
  };
  return withFocalError(camera, scene.moving || scene.sway || circling ? 0 : hiddenArmError(scene));
}

export function fitCamera(rough: Scene, assumptions: Assumptions, task: CameraTask): FittedCamera {
  return adjustCamera(chooseWithSway(rough, assumptions, task), assumptions, task);
}
