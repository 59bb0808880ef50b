// One reading of the motion, and how much of the camera it determines.
import type { Focal } from '../../camera/models/camera.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { BundleSettings } from '../../vision/multiview/bundle-problem.ts';
import { adjustIteratively, bundleAdjuster } from '../../vision/multiview/bundle.ts';
import { keyQuantities, varianceAlong } from '../../vision/multiview/lens-covariance.ts';
import { findRestlessPart } from '../../vision/multiview/restless-part.ts';
import { sampleTracks } from '../../vision/multiview/sample-tracks.ts';
import type { Scene } from '../../vision/multiview/scene.ts';
import { triangulate } from '../../vision/multiview/triangulate.ts';
import { ALL, CENTERED, NOTHING, SQUARE, unrefuted, type Assumptions, type Pixels } from './assumptions.ts';
import type { Evidence } from './evidence.ts';
import { adjustCamera, fitCamera, withFocalError, type CameraTask, type FittedCamera } from './fit-camera.ts';
import { withSway } from './hand-held.ts';
import type { Motion } from './motions.ts';
import { axesOfScene, roughScene } from './rough.ts';
import { findStarts, type Intrinsics } from './start.ts';
import type { TwoViewGeometries } from './two-view-geometries.ts';

interface JudgedCamera extends FittedCamera {
  /** Whether the standard errors are small enough for what was assumed. */
  precise: boolean;
  /** Whether the motion determined all five parameters. Any that are held have then been measured as usual. */
  whole: boolean;
}

export interface Solution extends JudgedCamera {
  motion: Motion;
  focal: Focal;
  linear: Intrinsics | null;
  /** Whether the adjustment started from `linear`, and not from a search for the focal length alone. */
  startedFromLinear: boolean;
  task: CameraTask;
}

const ROUGH_TRACKS = 120;
const FINAL_TRACKS = 500;
/**
 * Standard errors of the focal length, as fractions. Beyond the precise one, assuming the usual values does better than
 * fitting them. A hand-held sweep's larger error means that it leans on the usual depths. A moving camera's error is
 * far from linear beyond the usable one. A sweep's holds further.
 */
const FOCAL_ERROR = { precise: 0.012, preciseInHand: 0.004, usable: 0.03, usableInSweep: 0.12 };
/** As fractions of the diagonal and of the focal length. Beyond these the usual values are surer than the fitted ones. */
const PRECISE_CENTER = 0.015;
const PRECISE_ASPECT = 0.006;
/** As a ratio of two fits' noise. */
const PLAINLY_WORSE = 1.4;
const OVERWHELMING_SIGMAS = 7;

function judged(camera: FittedCamera, limit: number, { imageSize }: Evidence): JudgedCamera {
  const { focals, covariance, assumptions } = camera;
  const centerPx = assumptions.center === 'free' ? Math.sqrt(Math.max(covariance[2][2], covariance[3][3])) : 0;
  const precise =
    focals.every(({ px, standardErrorPx }) => standardErrorPx < limit * px) &&
    centerPx < PRECISE_CENTER * Math.hypot(...imageSize);
  return { ...camera, precise, whole: false };
}

function aspectErrorOf({ scene, covariance }: FittedCamera): number {
  return Math.sqrt(varianceAlong(covariance, keyQuantities(scene).aspect));
}

function determinesAll(free: FittedCamera, evidence: Evidence): boolean {
  const limit = free.scene.sway ? FOCAL_ERROR.preciseInHand : FOCAL_ERROR.precise;
  return judged(free, limit, evidence).precise && free.axes.kind === 'two' && aspectErrorOf(free) < PRECISE_ASPECT;
}

/** Of a fit that determined everything: the same, with those of the pixels' values held that it found to be the usual ones. */
function withUsualPixels(free: FittedCamera, pixels: Pixels, task: CameraTask): FittedCamera {
  const assumptions = { ...NOTHING, ...pixels, aspectError: aspectErrorOf(free) };
  if (pixels.noSkew && free.scene.model.name === 'skewed-pinhole')
    return fitCamera(fewOf(free.scene, task), assumptions, task);
  if (!pixels.squarePixels) return free;
  return adjustCamera({ ...free, bundleSettings: { ...free.bundleSettings, squarePixels: true } }, assumptions, task);
}

/** A parameter is freed only when its departure survives leaving out each view and each region of the scene. */
function solveCamera(rough: Scene, motion: Motion, task: CameraTask): JudgedCamera {
  const under = (assumptions: Assumptions, limit: number): JudgedCamera =>
    judged(fitCamera(rough, assumptions, task), limit, task.evidence);
  const { kind } = axesOfScene(rough);
  if (kind === 'none' || kind === 'roll') return under(ALL, FOCAL_ERROR.usable);
  if (motion === 'general-flow') {
    const two = under(CENTERED, FOCAL_ERROR.precise);
    return two.precise ? two : under(ALL, FOCAL_ERROR.usable);
  }
  const free = kind === 'two' ? fitCamera(rough, NOTHING, task) : null;
  const pixels = free ? unrefuted(free.scene, free.covariance) : SQUARE;
  const whole = free !== null && determinesAll(free, task.evidence);
  if (whole && !free.scene.sway) return { ...withUsualPixels(free, pixels, task), precise: true, whole };

  const assuming = (held: Pixels): JudgedCamera => {
    if (whole) return { ...withUsualPixels(free, held, task), precise: true, whole };
    // An image circle places the centre better than a sweep does that cannot determine it.
    if (!rough.moving)
      return under({ ...held, center: task.evidence.picture?.rim ? 'middle' : 'near' }, FOCAL_ERROR.usableInSweep);
    const camera = under({ ...held, center: 'free' }, FOCAL_ERROR.precise);
    // Travel about one axis that hides even the principal point is an orbit, where tiny errors swing the focal length.
    return camera.precise || kind === 'one' ? camera : under({ ...held, center: 'middle' }, FOCAL_ERROR.usable);
  };
  const usual = assuming(SQUARE);
  if (!free) return usual;
  // Errors from a hand-held or a weak motion are far from linear, so there the usual camera must also fit plainly worse.
  // Without a sway, a far larger departure will do instead.
  const plainlyWorse = usual.noisePx > PLAINLY_WORSE * free.noisePx;
  if (!plainlyWorse && free.scene.sway) return usual;
  const held = plainlyWorse ? pixels : unrefuted(free.scene, free.covariance, OVERWHELMING_SIGMAS);
  return held.noSkew && held.squarePixels ? usual : assuming(held);
}

function fewOf(scene: Scene, { few }: CameraTask): Scene {
  return { ...scene, points: scene.points.filter(({ track }) => few[track].length > 0) };
}

function taskOf(rough: Scene, settings: BundleSettings, given: Omit<CameraTask, 'swaying'>): CameraTask {
  let found: Scene | null | undefined;
  return {
    ...given,
    swaying: () => (found === undefined ? (found = withSway(rough, given.few, settings, given.evidence)) : found),
  };
}

/** A sweep is solved again, from the rough scene on, if one part of its scene bent the first fit. */
function solveSteadyScene(
  rough: Scene,
  settings: BundleSettings,
  motion: Motion,
  task: CameraTask,
): JudgedCamera & { task: CameraTask } {
  const camera = solveCamera(rough, motion, task);
  const restless = !rough.moving && findRestlessPart(camera.scene, camera.bundleSettings, camera.axes.main);
  if (!restless) return { ...camera, task };
  const [few, many] = [task.few, task.many].map((tracks) =>
    tracks.map((track, i) => (restless.tracks.has(i) ? [] : track)),
  );
  const steady = adjustIteratively(triangulate(rough, few), few, bundleAdjuster(settings), 3);
  const again = taskOf(steady, settings, { ...task, few, many, steadied: true });
  const steadied = solveCamera(steady, motion, again);
  const change = steadied.focals[0].px / camera.focals[0].px - 1;
  return { ...withFocalError(steadied, restless.doubt * change), task: again };
}

/** Null when the views cannot be placed under this motion, or fit it far worse than they could. */
export function solveMotion(
  motion: Motion,
  moving: boolean,
  geometries: TwoViewGeometries,
  evidence: Evidence,
  model: ModelName | 'auto',
): Solution | null {
  const { viewNames, imageSize, tracks } = evidence;
  const [few, many] = [ROUGH_TRACKS, FINAL_TRACKS].map((count) => sampleTracks(tracks, viewNames.length, count));
  const zoom = motion === 'zoom';
  const { linear, starts } = findStarts(motion, geometries, imageSize, viewNames.length);
  const rough = roughScene(starts, { moving, zoom }, few, evidence);
  if (!rough) return null;
  const task = taskOf(rough.scene, rough.settings, { evidence, model, zoom, few, many, steadied: false });
  const camera = solveSteadyScene(rough.scene, rough.settings, motion, task);
  const startedFromLinear = rough.start.whole || (zoom && rough.start === starts[0]);
  return { ...camera, motion, focal: camera.focals[0], linear, startedFromLinear };
}
