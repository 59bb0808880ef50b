// Fits each lens model to a placed scene, under some assumptions, and takes the simplest that fits as well as any.
import { normalize, offAxisAngleRad, RADIANS_PER_DEGREE, type Vec3 } from '../../base/geometry/vector.ts';
import { lowest, quantile, thinned } from '../../base/math/statistics.ts';
import { Lens } from '../../camera/models/camera.ts';
import { parameterNames } from '../../camera/models/model.ts';
import { modelNamed, type ModelName } from '../../camera/models/registry.ts';
import type { BundleSettings } from '../../vision/multiview/bundle-problem.ts';
import { adjustBundle } from '../../vision/multiview/bundle.ts';
import { MIN_NOISE_PX, observationCount, sightOf, type Scene } from '../../vision/multiview/scene.ts';
import { fitToRays, type RaySample } from '../intrinsics/fit-to-rays.ts';
import type { ModelTrial } from '../intrinsics/result.ts';
import { beliefInCenter, USUAL_DISTORTION, type Assumptions } from './assumptions.ts';
import type { Evidence } from './evidence.ts';

export interface LensChoice {
  scene: Scene;
  bundleSettings: BundleSettings;
  /** The finer terms of the distortion that were left out. */
  fixedTerms: string[];
  trials: ModelTrial[];
}

/** Off the axis. An image circle round a narrower field is a telescope's or an endoscope's. */
const FISHEYE_DEG = 45;
/**
 * Simplest first. A model must beat those before it by its fraction of the cost: skew is nearly always something else.
 */
const CANDIDATES: { name: ModelName; fraction: number; fromDeg: number; toDeg: number }[] = [
  { name: 'pinhole', fraction: 0, fromDeg: 0, toDeg: 75 },
  { name: 'kannala-brandt', fraction: 0.03, fromDeg: FISHEYE_DEG, toDeg: 180 },
  { name: 'mei', fraction: 0.03, fromDeg: 60, toDeg: 180 },
  { name: 'skewed-pinhole', fraction: 0.04, fromDeg: 0, toDeg: 75 },
];
/** What a motion about one axis, or a small one, hardly tells from the other parameters, and their usual sizes. */
export const FINE_TERM_SIZES: Record<string, number> = { p1: 1e-3, p2: 1e-3, k3: 0.02, k4: 1e-3 };
const DECENTRING_TERMS = ['p1', 'p2'];
/** They are kept only when they lower the cost by this fraction, since they readily absorb parallax. */
const FINE_FRACTION = 0.15;
/** A lens sees points nearer to its axis than this. A mirror does not. */
const BLIND_RAD = 15 * RADIANS_PER_DEGREE;
/** In most of so many directions, a mirror's matches come within this factor of the nearest to its centre. */
const SECTORS = 12;
const ROUND_HOLE = 1.35;
/** A wider field shows its fine terms plainly. */
const WIDE_RAD = 60 * RADIANS_PER_DEGREE;
/** In variances: more than a few needless parameters gain by chance. */
const CHANCE_GAIN = 14;

/** The direction of every observation, in its camera's frame. */
export function raysOfScene({ points, cameraFromWorld }: Scene): Vec3[] {
  return points.flatMap(({ position, observations }) =>
    observations.flatMap(({ view }) => {
      const pose = cameraFromWorld[view];
      return pose ? [normalize(sightOf(pose, position))] : [];
    }),
  );
}

/**
 * A ring of field round a blind centre is a mirror's. The photos tell that, where there are any. A fisheye's matches can
 * miss its middle too, but the hole that they leave is not round.
 */
export function isMirror(rays: readonly Vec3[], { picture }: Pick<Evidence, 'picture'>): boolean {
  if (picture?.blindCenter === false || rays.some((ray) => offAxisAngleRad(ray) < BLIND_RAD)) return false;
  const sectorOf = ([x, y]: Vec3): number => Math.floor((Math.atan2(y, x) / Math.PI + 1) * (SECTORS / 2)) % SECTORS;
  const nearestRad = new Array<number>(SECTORS).fill(Infinity);
  for (const ray of rays) nearestRad[sectorOf(ray)] = Math.min(nearestRad[sectorOf(ray)], offAxisAngleRad(ray));
  return picture !== null || quantile(nearestRad, 0.75) < ROUND_HOLE * Math.min(...nearestRad);
}

export function chooseLens(
  rough: Scene,
  wanted: ModelName | 'auto',
  { noSkew, squarePixels, center, aspectError }: Assumptions,
  settings: Pick<BundleSettings, 'zoom' | 'worthPx'>,
  evidence: Evidence,
): LensChoice {
  const [centered, middle] = [center === 'middle', beliefInCenter(evidence)];
  const rays = raysOfScene(rough).sort((a, b) => a[2] - b[2]);
  const fieldRad = offAxisAngleRad(rays[0]);
  const mirror = isMirror(rays, evidence);
  const source = new Lens(rough.model, rough.parameters);
  const samples = [rays[0], ...thinned(rays, 60)].flatMap((ray): RaySample[] => {
    const pixel = source.project(ray);
    return pixel ? [{ ray, pixel }] : [];
  });
  const count = observationCount(rough.points);
  const redundancy = Math.max(1, 2 * count - (rough.moving || rough.sway ? 3 : 2) * rough.points.length);
  type Fit = Omit<LensChoice, 'trials'> & { cost: number; folds: boolean };
  const beats = (richer: Fit, simpler: Fit, fraction: number): boolean =>
    richer.folds === simpler.folds
      ? richer.cost <
        (1 - fraction) * simpler.cost - CHANCE_GAIN * Math.max(MIN_NOISE_PX ** 2, richer.cost / redundancy)
      : simpler.folds;

  const fit = (name: ModelName, fixedTerms: string[]): Fit => {
    const model = modelNamed(name);
    const names = parameterNames(model);
    const fixed = [...fixedTerms, ...(noSkew ? ['skew'] : []), ...(centered ? ['cx', 'cy'] : [])];
    const beliefs = center === 'free' ? undefined : { ...(!centered && middle), ...USUAL_DISTORTION[name] };
    const bundleSettings = { ...settings, fixed, squarePixels, beliefs };
    const starts = fitToRays(model, samples, [rough.parameters[2], rough.parameters[3]], fixed);
    const parameters = lowest(starts, (each) => Number(model.maxAngleRad(each) <= fieldRad)) ?? starts[0];
    if (centered) parameters.set([middle.cx.mean, middle.cy.mean], 2);
    const scene = adjustBundle({ ...rough, model, parameters }, bundleSettings, { maxIterations: 25, tolerance: 1e-3 });
    return {
      scene,
      bundleSettings,
      fixedTerms: names.filter((each) => fixedTerms.includes(each)),
      cost: scene.cost,
      folds: model.maxAngleRad(scene.parameters) <= fieldRad,
    };
  };
  const fitModel = (name: ModelName): Fit => {
    // A sweep that cannot place the centre cannot measure a lens's slight decentring either. A mirror's may be large.
    const full = fit(name, squarePixels && center !== 'free' && !mirror ? DECENTRING_TERMS : []);
    if ((!squarePixels || aspectError !== undefined || (fieldRad > WIDE_RAD && center === 'free')) && !full.folds)
      return full;
    const lean = fit(name, Object.keys(FINE_TERM_SIZES));
    return beats(full, lean, FINE_FRACTION) ? full : lean;
  };

  const fieldDeg = fieldRad / RADIANS_PER_DEGREE;
  const { picture } = evidence;
  const circularFisheye = picture?.rim && !mirror && fieldDeg >= FISHEYE_DEG;
  const suitsPicture = (name: ModelName): boolean =>
    circularFisheye ? name === 'kannala-brandt' : name !== 'mei' || mirror || !picture;
  const candidates =
    wanted === 'auto'
      ? CANDIDATES.filter(
          ({ name, fromDeg, toDeg }) =>
            fieldDeg >= fromDeg && fieldDeg <= toDeg && !(noSkew && name === 'skewed-pinhole') && suitsPicture(name),
        )
      : [{ name: wanted, fraction: 0 }];
  // The unified model is exact for a mirror.
  if (mirror) candidates.sort((a, b) => Number(b.name === 'mei') - Number(a.name === 'mei'));
  const fits = candidates.map(({ name }) => fitModel(name));
  const chosen = fits.reduce((best, each, i) => (beats(each, best, candidates[i].fraction) ? each : best));
  const trials = fits.map(({ scene, cost, folds }) => ({
    model: scene.model.name,
    rms: Math.sqrt(cost / count),
    heldOutRms: null,
    reason: folds ? 'It folds over inside the observed field.' : null,
  }));
  return { ...chosen, trials };
}
