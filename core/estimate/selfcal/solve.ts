// One reading of the motion, carried from the start to the adjusted scene and its uncertainty.
import { imageCenter } from '../../base/image/image.ts';
import { lowest, sum } from '../../base/math/statistics.ts';
import { focalOf, type Focal } from '../../camera/models/camera.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { Track, TrackSet } from '../../vision/features/tracks.ts';
import { adjustBundle, adjustIteratively, bundleAdjuster } from '../../vision/multiview/bundle.ts';
import { lensCovariance } from '../../vision/multiview/lens-covariance.ts';
import type { ViewPair } from '../../vision/multiview/pairs.ts';
import { registerMovingViews } from '../../vision/multiview/register-moving.ts';
import { registerRotatingViews } from '../../vision/multiview/register-rotating.ts';
import { sampleTracks } from '../../vision/multiview/sample-tracks.ts';
import { noiseOfScene, registeredViews, type Scene } from '../../vision/multiview/scene.ts';
import { triangulate } from '../../vision/multiview/triangulate.ts';
import { axesOf, type Axes } from './axes.ts';
import { chooseLens, FINE_TERM_SIZES, type Assumptions, type LensChoice } from './choose-lens.ts';
import type { Motion } from './motions.ts';
import { findStarts, type Intrinsics, type Start } from './start.ts';
import type { TwoViewGeometries } from './two-view-geometries.ts';
import { varianceInflation } from './variance-inflation.ts';

export interface Evidence extends TrackSet {
  pairs: ViewPair[];
  /** What fundamental matrices leave, and the fraction of matches that they fit. No motion can do much better. */
  floor: Pick<TwoViewGeometries, 'noisePx' | 'inlierFraction'>;
}

export interface Solution extends LensChoice {
  motion: Motion;
  linear: Intrinsics | null;
  axes: Axes;
  assumptions: Assumptions;
  covariance: number[][];
  focal: Focal;
  /** Whether the standard errors are small enough for what was assumed. */
  precise: boolean;
  noisePx: number;
  /** The fraction of the matches that the scene explains, over the floor's. */
  explained: number;
}

const ROUGH_TRACKS = 120;
const FINAL_TRACKS = 500;
const MIN_POINTS = 12;
/**
 * A whole track must agree where a pair needs only its two views, so even the right scene keeps only about this much.
 */
export const ENOUGH_EXPLAINED = 0.7;
/**
 * A rough scene's noise, in multiples of the floor's and fractions of the diagonal, which cover the rough lens's own
 * misfit. Within the first no other start is tried, and beyond the second the motion is refused.
 */
const CONVINCING_NOISE = { timesFloor: 2, ofDiagonal: 3e-4 };
const HOPELESS_NOISE = { timesFloor: 6, ofDiagonal: 4e-3 };
/**
 * Standard errors, as fractions of the focal length and of the diagonal. Beyond the precise ones, assuming the usual
 * values does better than fitting them. Beyond the usable one, a photo's EXIF is as good.
 */
const PRECISE_FOCAL = 0.012;
const USABLE_FOCAL = 0.03;
const PRECISE_CENTER = 0.015;
/** How far real cameras stray from square pixels, and from a centred lens as a fraction of the diagonal. */
const USUAL_ASPECT_ERROR = 0.002;
const USUAL_DECENTRING = 0.015;

const NOTHING: Assumptions = { noSkew: false, squarePixels: false, centered: false };
const SQUARE: Assumptions = { noSkew: true, squarePixels: true, centered: false };
const CENTERED: Assumptions = { noSkew: true, squarePixels: false, centered: true };
const ALL: Assumptions = { noSkew: true, squarePixels: true, centered: true };

/** How far each assumed value may really be off. The standard errors include what that would do. */
function priorSigmasOf(
  { squarePixels, centered }: Assumptions,
  { scene, fixedTerms }: LensChoice,
  diagonalPx: number,
): Record<string, number> {
  const centerPx = USUAL_DECENTRING * diagonalPx;
  return {
    ...(squarePixels && { fy: USUAL_ASPECT_ERROR * scene.parameters[1] }),
    ...(centered && { cx: centerPx, cy: centerPx }),
    ...Object.fromEntries(fixedTerms.map((name) => [name, FINE_TERM_SIZES[name]])),
  };
}

function explainedBy({ points, cameraFromWorld }: Scene, tracks: readonly Track[], { floor }: Evidence): number {
  const matches = (count: number): number => count * (count - 1);
  const offered = sum(tracks.map((track) => matches(track.filter(({ view }) => cameraFromWorld[view]).length)));
  return sum(points.map(({ observations }) => matches(observations.length))) / offered / floor.inlierFraction;
}

/** Views that are turned this far apart may go all the way round. */
const CIRCLING_DEG = 150;

function registerRoughly(
  { scene: start, whole }: Start,
  moving: boolean,
  zoom: boolean,
  tracks: Track[],
  evidence: Evidence,
): Scene | null {
  const { pairs, imageSize } = evidence;
  const diagonalPx = Math.hypot(...imageSize);
  const wide = start.parameters[4] > 0.25;
  const fixed = [...(whole || wide || !moving ? [] : ['cx', 'cy']), ...(wide ? [] : ['beta'])];
  const adjust = bundleAdjuster({ fixed, squarePixels: !whole, zoom });
  if (moving) return registerMovingViews(start, { tracks, pairs, diagonalPx, adjust });
  const position = (camera: Scene): Scene | null => {
    const registered = registerRotatingViews(camera, tracks, pairs, diagonalPx);
    return registered && registered.points.length >= MIN_POINTS
      ? adjustIteratively(registered, tracks, adjust, 5)
      : null;
  };
  const first = position(start);
  // A rough first camera can lose views, a fisheye's links, or the link that closes a full circle. The better one finds them.
  const again = first && (wide || first.cameraFromWorld.includes(null) || axesOfScene(first).firstDeg > CIRCLING_DEG);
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

function axesOfScene(scene: Scene): Axes {
  return axesOf(
    registeredViews(scene).map(({ pose }) => pose.rotation),
    noiseOfScene(scene) / scene.parameters[0],
  );
}

/** Null when the views cannot be placed under this motion, or fit it far worse than they could. */
export function solveMotion(
  motion: Motion,
  moving: boolean,
  geometries: TwoViewGeometries,
  evidence: Evidence,
  model: ModelName | 'auto',
): Solution | null {
  const { viewNames, imageSize, floor } = evidence;
  const [zoom, diagonalPx] = [motion === 'zoom', Math.hypot(...imageSize)];
  const [few, many] = [ROUGH_TRACKS, FINAL_TRACKS].map((count) =>
    sampleTracks(evidence.tracks, viewNames.length, count),
  );
  const { linear, starts } = findStarts(motion, geometries, imageSize, viewNames.length);
  const limitPx = ({ timesFloor, ofDiagonal }: typeof HOPELESS_NOISE): number =>
    timesFloor * floor.noisePx + ofDiagonal * diagonalPx;
  const registered: Scene[] = [];
  for (const start of starts) {
    const scene = registerRoughly(start, moving, zoom, few, evidence);
    if (!scene || scene.points.length < MIN_POINTS || !scene.parameters.every(Number.isFinite)) continue;
    registered.push(scene);
    if (noiseOfScene(scene) < limitPx(CONVINCING_NOISE) && explainedBy(scene, few, evidence) > ENOUGH_EXPLAINED) break;
  }
  const best = lowest(
    registered,
    (scene) => noiseOfScene(scene) / (registeredViews(scene).length * explainedBy(scene, few, evidence)) ** 2,
  );
  if (!best || noiseOfScene(best) > limitPx(HOPELESS_NOISE)) return null;
  const rough = withUnitZoom(best);

  const under = (assumptions: Assumptions): Solution => {
    const choose = (from: Scene): LensChoice => chooseLens(from, model, assumptions, zoom, imageCenter(imageSize));
    let choice = choose(rough);
    // The rough lens's own misfit has then hidden the very points that tell the models apart.
    if (noiseOfScene(choice.scene) < 0.7 * noiseOfScene(rough))
      choice = choose(adjustIteratively(triangulate(choice.scene, few), few, bundleAdjuster(choice.bundleSettings), 2));
    const adjusted = adjustIteratively(triangulate(choice.scene, many), many, bundleAdjuster(choice.bundleSettings), 3);
    const scene = adjustBundle(adjusted, choice.bundleSettings, {
      maxIterations: noiseOfScene(adjusted) < 0.02 ? 80 : 12,
      tolerance: 1e-5,
    });
    const linearized = lensCovariance(scene, choice.bundleSettings, priorSigmasOf(assumptions, choice, diagonalPx));
    const factor = moving ? varianceInflation({ ...choice, scene }, linearized[0][0]) : 1;
    const covariance = linearized.map((row) => row.map((value) => factor * value));
    const focals = [focalOf(scene, covariance, 0), focalOf(scene, covariance, 1)];
    const precise =
      focals.every(
        ({ px, standardErrorPx }) => standardErrorPx < (assumptions === ALL ? USABLE_FOCAL : PRECISE_FOCAL) * px,
      ) && Math.sqrt(Math.max(covariance[2][2], covariance[3][3])) < PRECISE_CENTER * diagonalPx;
    const fit = { noisePx: noiseOfScene(scene), explained: explainedBy(scene, many, evidence) };
    return {
      ...choice,
      ...fit,
      scene,
      motion,
      linear,
      axes: axesOfScene(scene),
      assumptions,
      covariance,
      focal: focals[0],
      precise,
    };
  };
  const { kind } = axesOfScene(rough);
  const ladder =
    kind === 'none' || kind === 'roll'
      ? []
      : motion === 'general-flow'
        ? [CENTERED]
        : kind === 'two'
          ? [NOTHING, SQUARE]
          : [SQUARE];
  for (const assumptions of ladder) {
    const solution = under(assumptions);
    if (solution.precise && (assumptions !== NOTHING || solution.axes.kind === 'two')) return solution;
    // Travel about one axis that hides even the principal point is an orbit, where tiny errors swing the focal length.
    if (moving && kind === 'one' && assumptions === SQUARE) return solution;
  }
  return under(ALL);
}
