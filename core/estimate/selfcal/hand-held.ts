// From a camera that only turns to one that strays a little as well.
import { distancePx, RADIANS_PER_DEGREE } from '../../base/geometry/vector.ts';
import { lowest, rootMeanSquare } from '../../base/math/statistics.ts';
import type { Track } from '../../vision/features/tracks.ts';
import type { BundleSettings } from '../../vision/multiview/bundle-problem.ts';
import { adjustBundle } from '../../vision/multiview/bundle.ts';
import { focalPxOf, noiseOfScene, observationCount, type Scene } from '../../vision/multiview/scene.ts';
import { depthFreedom, rescaled, spreadFound, swayParallaxRad } from '../../vision/multiview/sway.ts';
import { thresholdOf, triangulate } from '../../vision/multiview/triangulate.ts';
import type { Evidence } from './evidence.ts';
import { alongParallax, onArm } from './sway-start.ts';

/**
 * A sway must leave this fraction of the noise, and is not looked for in cleaner data than that. With more parallax than
 * these, in degrees or over the points' travel, the camera is moving freely.
 */
const SWAY = { gain: 0.85, leastPx: 0.05, maxDeg: 2.5, ofTravel: 0.15 };
/**
 * Near points miss the most until the baselines are right, so the gate and the loss are wide at first. Moving water lies
 * only a few times the noise away, and all to one side, so at last they are narrow.
 */
const STAGES = {
  first: { rounds: 3, gate: 2, lossSigmas: 2 },
  wide: { rounds: 3, gate: 2, lossSigmas: 2 },
  narrow: { rounds: 6, gate: 1, lossSigmas: 1.2 },
};
/** A round that lowers the noise by less than this fraction, and finds no more points than that, is the last. */
const SETTLED = 0.02;

/** With the depths' spread as the unit, their mean in front of the camera, and the noise measured afresh. */
export function normalizedSway(given: Scene): Scene {
  if (!given.sway) return given;
  const scene = rescaled(
    given,
    given.sway,
    (given.sway.meanInverseDepth < 0 ? -1 : 1) * spreadFound(given, given.sway),
  );
  const sway = { ...scene.sway, depthFreedom: depthFreedom(scene, scene.sway) };
  return { ...scene, sway: { ...sway, noisePx: noiseOfScene({ ...scene, sway }) } };
}

function settle(
  start: Scene,
  tracks: readonly Track[],
  settings: BundleSettings,
  { rounds, gate, lossSigmas }: typeof STAGES.first,
): Scene {
  let scene = start;
  for (let round = 0, beforePx = Infinity; round < rounds; round++) {
    const worthPx = scene.sway?.noisePx ?? 1;
    const criteria = { lossScalePx: lossSigmas * worthPx, maxIterations: 8, tolerance: 3e-3 };
    const adjusted = normalizedSway(
      adjustBundle(scene, { ...settings, worthPx: Math.max(worthPx, settings.worthPx ?? 0) }, criteria),
    );
    scene = triangulate(adjusted, tracks, gate * thresholdOf(adjusted));
    const noisePx = noiseOfScene(adjusted);
    if (noisePx > (1 - SETTLED) * beforePx && scene.points.length < (1 + SETTLED) * adjusted.points.length) break;
    beforePx = noisePx;
  }
  return triangulate(scene, tracks);
}

function bestOf(scenes: readonly Scene[]): Scene {
  return lowest(scenes, (scene) => noiseOfScene(scene) / observationCount(scene.points) ** 2) ?? scenes[0];
}

/** A rotation alone may have moved the centre to absorb the parallax. None when it is about where it is believed to be. */
function recentred(turning: Scene, tracks: readonly Track[], settings: BundleSettings): Scene[] {
  const beliefs = [settings.beliefs?.cx, settings.beliefs?.cy].filter((belief) => belief !== undefined);
  if (beliefs.every(({ mean, sigma }, axis) => Math.abs(turning.parameters[2 + axis] - mean) < sigma)) return [];
  const parameters = turning.parameters.map((value, i) => beliefs[i - 2]?.mean ?? value);
  const fixed = settings.fixed === 'all' ? 'all' : [...settings.fixed, 'cx', 'cy'];
  return [triangulate(adjustBundle({ ...turning, parameters }, { ...settings, fixed }, { maxIterations: 10 }), tracks)];
}

/** The lens is held at first, or it would bend to absorb the parallax before the baselines could. */
function addSway(rough: Scene, tracks: readonly Track[], settings: BundleSettings, { pairs }: Evidence): Scene {
  const tried = [rough, ...recentred(rough, tracks, settings)].map((turning) => {
    const sway = {
      meanInverseDepth: 0,
      overlapMeans: new Map(),
      noisePx: noiseOfScene(turning) / 2,
      depthFreedom: 0.5,
    };
    const starts = [onArm(turning), alongParallax(turning, pairs)].map((start) =>
      triangulate({ ...start, sway }, tracks, STAGES.first.gate * thresholdOf(turning)),
    );
    const held = bestOf(starts.map((start) => settle(start, tracks, { fixed: 'all' }, STAGES.first)));
    return settle(settle(held, tracks, settings, STAGES.wide), tracks, settings, STAGES.narrow);
  });
  return bestOf(tried);
}

/** The RMS distance that a point goes in the picture. */
function travelPx({ points }: Scene): number {
  return rootMeanSquare(
    points.map(({ observations }) => distancePx(observations[0].pixel, observations[observations.length - 1].pixel)),
  );
}

/** Whether a rotation leaves so much more than pairs of views do that a sway might explain it. */
export function maySway(scene: Scene, { floor }: Evidence): boolean {
  return !scene.moving && !scene.sway && noiseOfScene(scene) > Math.max(SWAY.leastPx, floor.noisePx / SWAY.gain);
}

/** Null when it is not small beside the turns. */
export function withSway(
  turning: Scene,
  tracks: readonly Track[],
  settings: BundleSettings,
  evidence: Evidence,
): Scene | null {
  const scene = addSway(turning, tracks, settings, evidence);
  const parallaxRad = swayParallaxRad(scene);
  const small =
    parallaxRad < SWAY.maxDeg * RADIANS_PER_DEGREE && parallaxRad * focalPxOf(scene) < SWAY.ofTravel * travelPx(scene);
  return small ? scene : null;
}

export function swayIsBetter(swaying: Scene, turning: Scene): boolean {
  return noiseOfScene(swaying) < SWAY.gain * noiseOfScene(turning);
}

/**
 * For a sweep that shows no sway: the focal length's error, as a fraction, from an arm whose parallax is lost in the noise.
 * That parallax is about half the noise, and the mean depth about two spreads.
 */
export function hiddenArmError(scene: Scene): number {
  return noiseOfScene(scene) / travelPx(scene);
}
