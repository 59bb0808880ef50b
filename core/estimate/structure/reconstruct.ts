import { InputError } from '../../base/errors.ts';
import { centerOf, compose, invert, transform } from '../../base/geometry/pose.ts';
import { rotationVectorFromMatrix } from '../../base/geometry/rotation.ts';
import { norm } from '../../base/geometry/vector.ts';
import { lowest, median, rootMeanSquare, thinned } from '../../base/math/statistics.ts';
import { counted, twoDigits } from '../../base/text.ts';
import { lensOf, type Camera } from '../../camera/models/camera.ts';
import { modelOf } from '../../camera/models/registry.ts';
import { minimize } from '../../optimize/levenberg-marquardt.ts';
import { withoutStatic, type TrackSet } from '../../vision/features/tracks.ts';
import { liftThrough, radiansPerPixel } from '../../vision/multiview/bearing.ts';
import type { BundleSettings } from '../../vision/multiview/bundle-problem.ts';
import { adjustIteratively, bundleAdjuster, type Adjuster } from '../../vision/multiview/bundle.ts';
import { liftMatches, usefulPairs, type ViewPair } from '../../vision/multiview/pairs.ts';
import { measureParallax } from '../../vision/multiview/parallax.ts';
import { registerMovingViews } from '../../vision/multiview/register-moving.ts';
import { sampleTracks } from '../../vision/multiview/sample-tracks.ts';
import {
  centersOf,
  convergenceRad,
  euclidean,
  noiseOfScene,
  observationCount,
  registeredViews,
  residualsOf,
  rmsOfScene,
  type Scene,
} from '../../vision/multiview/scene.ts';
import { triangulate } from '../../vision/multiview/triangulate.ts';
import { withOneZoom, zoomChanges } from '../../vision/multiview/zoom-change.ts';
import { findStarts } from '../selfcal/start.ts';
import { estimateTwoViewGeometries } from '../selfcal/two-view-geometries.ts';
import { invariantProblem } from './invariant-problem.ts';
import { viewsNeeded, type Method } from './methods.ts';
import { registerFromFewPoints } from './register-few.ts';
import { scaledBy, type Reconstruction } from './result.ts';

export interface ReconstructionOptions {
  method?: Method;
  refine?: boolean;
  onProgress?: (fraction: number) => void;
}

/** Below this many points, wrong matches cannot be voted out. */
const FEW_POINTS = 12;
const REGISTRATION_TRACKS = 150;
const BASELINE_PAIRS = 10;
/** A point's rays must meet at this many times the angle of the noise, or its depth is a guess. */
const MIN_CONVERGENCE_SIGMAS = 8;
/** Of the diagonal: a few times what natural features leave through the right camera, and five times that. */
const POOR_RMS = 0.0008;
const HOPELESS_RMS = 0.004;
/** A scene that keeps less of the tracks than this has found a chance agreement among them. */
const MIN_KEPT_FRACTION = 0.1;

/** With fewer points, the regions of a scene are too small to test its zoom by. */
const ZOOM_TEST_POINTS = 48;
const FREE_ZOOM: BundleSettings = { fixed: 'all', zoom: true };

const NO_ZOOM = 'The zoom does not clearly change between the views.';
const NO_BASELINE =
  'There is no baseline: the camera only turned, or hardly moved, so nothing shows how far away a point is. ' +
  'Step sideways between pictures, by about a tenth of the distance to the scene.';
const NO_FIT =
  'No single scene explains these views. Check that the camera file belongs to these pictures, and let each picture ' +
  'overlap the last by half or more, of a still scene with detail.';

function checkCounts({ tracks }: TrackSet, method: Method): void {
  const views = new Set(tracks.flatMap((track) => track.map(({ view }) => view))).size;
  const needed = viewsNeeded(method, tracks.length);
  if (views >= needed) return;
  const shortage = Number.isFinite(needed)
    ? `${counted(tracks.length, 'point')} need at least ${needed} views, and there are ${views}.`
    : `It takes at least 4 points that two views share, and there ${tracks.length === 1 ? 'is' : 'are'} ${tracks.length}.`;
  throw new InputError(
    `There is too little to reconstruct from. ${shortage} Add views that overlap, of a scene with detail.`,
  );
}

function withDepth(scene: Scene, radiansPerPx: number): Scene {
  const [centers, leastRad] = [centersOf(scene), MIN_CONVERGENCE_SIGMAS * noiseOfScene(scene) * radiansPerPx];
  const convergences = scene.points.map((point) => convergenceRad(point, centers));
  // While the scene is rough, its error is no measure of the noise.
  const limit = Math.min(leastRad, median(convergences) / 3);
  return { ...scene, points: scene.points.filter((_, i) => convergences[i] > limit) };
}

/** With a free zoom the camera's own focal length may be far from every view's, so Kruppa's equations offer another start. */
function zoomStarts(start: Scene, pairs: ViewPair[], { imageSize }: TrackSet, radiansPerPx: number): Scene[] {
  const geometries = estimateTwoViewGeometries(pairs, imageSize, 'fundamental');
  const found = geometries && findStarts('zoom', geometries, imageSize, start.zooms.length).starts[0].scene;
  return found
    ? [start, { ...start, zooms: found.zooms.map((zoom) => zoom * found.parameters[0] * radiansPerPx) }]
    : [start];
}

function summarize(scene: Scene, set: TrackSet): Pick<Reconstruction, 'views' | 'points'> {
  const [{ pose: firstFromWorld }] = registeredViews(scene);
  const residuals = residualsOf(scene);
  return {
    views: set.viewNames.map((name, view) => {
      const pose = scene.cameraFromWorld[view];
      if (!pose) return { name, center: null, rotation: null, focal: null };
      const cameraFromFirst = compose(pose, invert(firstFromWorld));
      return {
        name,
        center: centerOf(cameraFromFirst),
        rotation: rotationVectorFromMatrix(cameraFromFirst.rotation),
        focal: scene.zooms[view] * scene.parameters[0],
      };
    }),
    points: scene.points.map(({ position, track, observations }, i) => ({
      place: transform(firstFromWorld, euclidean(position)),
      color: set.colors?.[track] ?? null,
      errorPx: rootMeanSquare(residuals[i].map((residual) => Math.hypot(...(residual ?? [0])))),
      observations,
    })),
  };
}

/** Points and cameras from tracks, by the paper's invariant equations. They also do every adjustment on the way there. */
export function reconstruct(
  given: TrackSet,
  camera: Camera,
  { method = 'centers', refine = true, onProgress }: ReconstructionOptions = {},
): Reconstruction {
  const set = given.tracks.length < FEW_POINTS ? given : withoutStatic(given);
  checkCounts(set, method);
  const { tracks, viewNames } = set;
  const [lens, diagonalPx] = [lensOf(camera), Math.hypot(...camera.imageSize)];
  const lift = liftThrough(lens);
  const onAxis = lift([camera.parameters.cx, camera.parameters.cy]);
  const radiansPerPx = onAxis ? radiansPerPixel(onAxis) : 1 / camera.parameters.fx;
  const pairs = usefulPairs(tracks, viewNames.length, Math.min(FEW_POINTS, tracks.length) - 4);
  const verdicts = thinned(pairs, BASELINE_PAIRS).map(
    (pair) => measureParallax(liftMatches(pair, lift), diagonalPx).pureRotation,
  );
  if (verdicts.includes(true) && !verdicts.includes(false)) throw new InputError(NO_BASELINE);
  onProgress?.(0.1);

  const solveInvariants: Adjuster = (scene, options) => {
    const problem = invariantProblem(withDepth(scene, radiansPerPx), method, options.lossScalePx);
    minimize(problem.residualBlocks, options);
    return problem.scene();
  };
  const unregistered: Scene = {
    model: modelOf(camera),
    parameters: lens.parameters,
    moving: true,
    cameraFromWorld: viewNames.map(() => null),
    zooms: viewNames.map(() => 1),
    points: [],
  };
  const position = (): Scene | undefined => {
    const registration = {
      tracks: sampleTracks(tracks, viewNames.length, REGISTRATION_TRACKS),
      pairs,
      diagonalPx,
      adjust: solveInvariants,
    };
    const scenes = (method === 'zoom' ? zoomStarts(unregistered, pairs, set, radiansPerPx) : [unregistered]).flatMap(
      (start) => registerMovingViews(start, registration) ?? [],
    );
    const best = lowest(
      scenes,
      (scene) => -observationCount(scene.points) * Math.log(diagonalPx / 16 / noiseOfScene(scene)),
    );
    onProgress?.(0.5);
    return best && adjustIteratively(triangulate(best, tracks), tracks, solveInvariants, 3);
  };
  const registered =
    tracks.length < FEW_POINTS ? registerFromFewPoints(unregistered, tracks, solveInvariants) : position();
  if (!registered)
    throw new InputError(
      tracks.length < FEW_POINTS
        ? 'So few points fit more than one scene, or none. Add points, or views from other places.'
        : NO_FIT,
    );
  const precisely = { maxIterations: noiseOfScene(registered) < 0.02 ? 60 : 15, tolerance: 1e-5 };
  const solved = solveInvariants(registered, precisely);
  onProgress?.(0.8);
  const adjusted = refine
    ? withDepth(bundleAdjuster({ fixed: 'all', zoom: method === 'zoom' })(solved, precisely), radiansPerPx)
    : solved;
  const changes = method === 'zoom' && tracks.length >= ZOOM_TEST_POINTS ? zoomChanges(adjusted, FREE_ZOOM) : null;
  if (changes && !changes.between && !changes.common) {
    const steady = reconstruct(given, camera, { method: 'oriented', refine });
    return {
      ...steady,
      method,
      warnings: [`${NO_ZOOM} The camera's own focal length is used for them all.`, ...steady.warnings],
    };
  }
  const scene = changes && !changes.between ? withOneZoom(adjusted, precisely) : adjusted;

  const [rms, centers] = [rmsOfScene(scene), centersOf(scene)];
  if (!(rms < HOPELESS_RMS * diagonalPx) || scene.points.length < Math.max(4, MIN_KEPT_FRACTION * tracks.length))
    throw new InputError(NO_FIT);
  if (
    median(scene.points.map((point) => convergenceRad(point, centers))) <
    MIN_CONVERGENCE_SIGMAS * noiseOfScene(scene) * radiansPerPx
  )
    throw new InputError(NO_BASELINE);
  const { views, points } = summarize(scene, set);
  const warnings = [
    ...(scene === adjusted ? [] : [`${NO_ZOOM} One focal length is fitted to them all.`]),
    ...views.flatMap(({ name, center }) =>
      center ? [] : `${name} is left out: it shares too few points with the other views.`,
    ),
    ...(rms > POOR_RMS * diagonalPx
      ? [`The error is large, at ${twoDigits(rms)} px. Check that the camera file belongs to these pictures.`]
      : []),
    ...(tracks.length < FEW_POINTS ? ['With so few points, a wrong one cannot be noticed.'] : []),
  ];
  const { model, imageSize, parameters } = camera;
  const whole = {
    camera: { model, imageSize, parameters },
    method,
    views,
    points,
    rmsBefore: rmsOfScene(solved),
    rms,
    refined: refine,
    warnings,
  };
  return scaledBy(whole, 1 / Math.max(...views.map(({ center }) => (center ? norm(center) : 0))));
}
