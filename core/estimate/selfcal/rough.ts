// Places the views under one reading of the motion, with a lens that suits any field.
import { lowest } from '../../base/math/statistics.ts';
import type { Track } from '../../vision/features/tracks.ts';
import type { BundleSettings } from '../../vision/multiview/bundle-problem.ts';
import { adjustIteratively, bundleAdjuster } from '../../vision/multiview/bundle.ts';
import { registerMovingViews } from '../../vision/multiview/register-moving.ts';
import { registerRotatingViews } from '../../vision/multiview/register-rotating.ts';
import { noiseOfScene, registeredViews, type Scene } from '../../vision/multiview/scene.ts';
import { beliefInCenter } from './assumptions.ts';
import { axesOf, type Axes } from './axes.ts';
import { ENOUGH_EXPLAINED, explainedBy, type Evidence } from './evidence.ts';
import type { Start } from './start.ts';

export interface Reading {
  moving: boolean;
  zoom: boolean;
}

const MIN_POINTS = 12;
/**
 * A rough scene's noise, in multiples of the floor's and fractions of the diagonal, which cover the rough lens's own
 * misfit and a hand's parallax. Within the first no other start is tried, and beyond the second the motion is refused.
 */
const CONVINCING_NOISE = { timesFloor: 2, ofDiagonal: 3e-4 };
const HOPELESS_NOISE = { timesFloor: 6, ofDiagonal: 4e-3, ofDiagonalIfTurning: 0.012 };
/** A rough lens's errors go together, so against a belief each counts as this many times its size. */
export const ROUGH_WIDENING = 4;
/** Views that are turned this far apart may go all the way round. */
export const CIRCLING_DEG = 150;

export function axesOfScene(scene: Scene): Axes {
  return axesOf(
    registeredViews(scene).map(({ pose }) => pose.rotation),
    noiseOfScene(scene) / scene.parameters[0],
  );
}

const isWide = ({ parameters }: Scene): boolean => parameters[4] > 0.25;

function settingsFor({ scene, whole }: Start, { moving, zoom }: Reading, evidence: Evidence): BundleSettings {
  const wide = isWide(scene);
  const fixed = [...(whole || wide || !moving ? [] : ['cx', 'cy']), ...(wide ? [] : ['beta'])];
  return { fixed, squarePixels: !whole, zoom, beliefs: whole || moving ? undefined : beliefInCenter(evidence) };
}

function register(
  start: Scene,
  moving: boolean,
  settings: BundleSettings,
  tracks: Track[],
  evidence: Evidence,
): Scene | null {
  const { pairs, imageSize } = evidence;
  const diagonalPx = Math.hypot(...imageSize);
  if (moving) return registerMovingViews(start, { tracks, pairs, diagonalPx, adjust: bundleAdjuster(settings) });
  const position = (camera: Scene): Scene | null => {
    const registered = registerRotatingViews(camera, tracks, pairs, diagonalPx);
    if (!registered || registered.points.length < MIN_POINTS) return null;
    return adjustIteratively(
      registered,
      tracks,
      (scene, options) =>
        bundleAdjuster({ ...settings, worthPx: ROUGH_WIDENING * noiseOfScene(scene) })(scene, options),
      5,
    );
  };
  const first = position(start);
  // A rough first camera can lose views, a fisheye's links, or the link that closes a full circle. The better one finds them.
  const again =
    first && (isWide(start) || first.cameraFromWorld.includes(null) || axesOfScene(first).firstDeg > CIRCLING_DEG);
  return again ? (position(first) ?? first) : first;
}

/** The first view's zoom becomes part of the lens. */
function withUnitZoom(scene: Scene): Scene {
  const first = scene.zooms[registeredViews(scene)[0].view];
  return {
    ...scene,
    parameters: scene.parameters.map((value, i) => (i < 2 ? value * first : value)),
    zooms: scene.zooms.map((zoom) => zoom / first),
  };
}

/** Null when the views cannot be placed, or fit far worse than they could. */
export function roughScene(
  starts: readonly Start[],
  reading: Reading,
  tracks: Track[],
  evidence: Evidence,
): { scene: Scene; start: Start; settings: BundleSettings } | null {
  const limitPx = (timesFloor: number, ofDiagonal: number): number =>
    timesFloor * evidence.floor.noisePx + ofDiagonal * Math.hypot(...evidence.imageSize);
  const placed: { scene: Scene; start: Start }[] = [];
  for (const start of starts) {
    const scene = register(start.scene, reading.moving, settingsFor(start, reading, evidence), tracks, evidence);
    if (!scene || scene.points.length < MIN_POINTS || !scene.parameters.every(Number.isFinite)) continue;
    placed.push({ scene, start });
    const convincing = noiseOfScene(scene) < limitPx(CONVINCING_NOISE.timesFloor, CONVINCING_NOISE.ofDiagonal);
    if (convincing && explainedBy(scene, tracks, evidence) > ENOUGH_EXPLAINED) break;
  }
  const best = lowest(
    placed,
    ({ scene }) => noiseOfScene(scene) / (registeredViews(scene).length * explainedBy(scene, tracks, evidence)) ** 2,
  );
  const { timesFloor, ofDiagonal, ofDiagonalIfTurning } = HOPELESS_NOISE;
  if (!best || noiseOfScene(best.scene) > limitPx(timesFloor, reading.moving ? ofDiagonal : ofDiagonalIfTurning))
    return null;
  const settings = { ...settingsFor(best.start, reading, evidence), worthPx: ROUGH_WIDENING * evidence.floor.noisePx };
  return { ...best, scene: withUnitZoom(best.scene), settings };
}
