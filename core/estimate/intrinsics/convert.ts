// Carries a fit over to another model.
import { offAxisAngleRad, RADIANS_PER_DEGREE, rayAt, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import { lowest, thinned } from '../../base/math/statistics.ts';
import { parameterNames, type CameraModel } from '../../camera/models/model.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { LensPrior } from '../bench/rig-problem.ts';
import type { ProblemSettings } from './board-problem.ts';
import { fitToRays, type RaySample } from './fit-to-rays.ts';
import { evaluateFit, refine, selectViews, type Fit } from './fit.ts';
import { foldsInField, observedAngleRad, raysOf, spreadRaysOf } from './observed-rays.ts';
import { posesFromRays } from './pose-from-rays.ts';

const SAMPLE_COUNT = 60;
/** Competing starts are tried on this many views before the best goes on to them all. */
const TRIAL_VIEWS = 16;
/** A later start is followed only while it promises less than this fraction of the best cost so far. */
const WORTHWHILE = 0.9995;
/** A start that is this many times worse than the best has not even fitted the rays. */
const HOPELESS = 1e6;
/** Beyond this, a model that divides by z has no sensible fit to the true rays. */
const PERSPECTIVE_LIMIT_RAD = 80 * RADIANS_PER_DEGREE;

/** Whether the field is too wide for a model that sees only in front of itself. */
export function isTooWide(model: CameraModel, fit: Fit): boolean {
  const [{ focalPx, shape }] = model.startingPoints(1);
  const seesSideways = model.project(
    Float64Array.of(focalPx, focalPx, 0, 0, ...shape),
    Float64Array.of(1, 0, 0),
    new Float64Array(2),
  );
  return !seesSideways && observedAngleRad(fit) > PERSPECTIVE_LIMIT_RAD;
}

/** Spread from the axis to the rim, with the source's own pixels, so that noise and outliers play no part. */
function sampleRays(source: Fit): RaySample[] {
  const pixel = new Float64Array(2);
  return spreadRaysOf(source, SAMPLE_COUNT).flatMap((ray): RaySample[] =>
    source.model.project(source.parameters, new Float64Array(ray), pixel) ? [{ ray, pixel: [pixel[0], pixel[1]] }] : [],
  );
}

/** One start for each of the model's starting points, with the source's poses. */
export function startsFor(model: CameraModel<ModelName>, source: Fit, fixed: readonly string[]): Fit[] {
  const center: Vec2 = [source.parameters[2], source.parameters[3]];
  return fitToRays(model, sampleRays(source), center, fixed).map((parameters) =>
    evaluateFit({ ...source, model, parameters, prior: undefined }, source.views),
  );
}

/** Starts that pretend the field is narrower than it is, for a model that cannot hold it but has been asked for. */
function narrowedStarts(model: CameraModel<ModelName>, source: Fit, fixed: readonly string[]): Fit[] {
  const center: Vec2 = [source.parameters[2], source.parameters[3]];
  return [75, 60, 45].flatMap((limitDeg) => {
    const factor = (limitDeg * RADIANS_PER_DEGREE) / observedAngleRad(source);
    const narrow = (ray: Vec3): Vec3 => rayAt(factor * offAxisAngleRad(ray), Math.atan2(ray[1], ray[0]));
    const samples = sampleRays(source).map(({ ray, pixel }) => ({ ray: narrow(ray), pixel }));
    const candidates = raysOf(source).map((rays, i) =>
      posesFromRays(source.views[i], Float64Array.from(rays.flatMap(narrow))),
    );
    return fitToRays(model, samples, center, fixed).map((parameters) => {
      const camera = { model, parameters, boardShape: source.boardShape, noisePx: source.noisePx };
      const cameraFromTarget = source.views.map(
        (view, i) =>
          lowest(candidates[i], (pose) => evaluateFit({ ...camera, cameraFromTarget: [pose] }, [view]).cost) ??
          source.cameraFromTarget[i],
      );
      return evaluateFit({ ...camera, cameraFromTarget }, source.views);
    });
  });
}

/** The best first, and without those that the fit to the rays has already brought together. */
function distinct(starts: Fit[]): Fit[] {
  const alike = (a: Fit, b: Fit): boolean =>
    a.parameters.every((value, i) => Math.abs(value - b.parameters[i]) < 0.02 * Math.max(1, Math.abs(value)));
  return starts
    .sort((a, b) => a.cost - b.cost)
    .filter(
      (start, i) =>
        !(start.cost > HOPELESS * (starts[0].cost + 1)) && !starts.slice(0, i).some((other) => alike(start, other)),
    );
}

export interface ConversionSettings extends ProblemSettings {
  fixed: readonly string[];
  /** Where cx and cy stand when they are fixed. */
  neutralCenter: Partial<Record<string, number>>;
  /** Take the lowest cost even from a fit that folds, as other tools do. */
  allowFold: boolean;
  maxIterations: number;
  tolerance: number;
}

/** The least-squares fit of `model` to the source's views. */
export function convert(
  model: CameraModel<ModelName>,
  source: Fit,
  settings: ConversionSettings,
  priorOf?: (start: Fit) => LensPrior | undefined,
): Fit {
  const { fixed, neutralCenter, allowFold } = settings;
  const starts = distinct((isTooWide(model, source) ? narrowedStarts : startsFor)(model, source, fixed)).map(
    (start) => ({ ...start, prior: priorOf?.(start) }),
  );
  for (const { parameters } of starts)
    parameterNames(model).forEach(
      (name, i) => fixed.includes(name) && (parameters[i] = neutralCenter[name] ?? parameters[i]),
    );
  if (starts.length === 1) return refine(starts[0], source.views, settings);

  const indices = thinned([...source.views.keys()], allowFold ? 4 * TRIAL_VIEWS : TRIAL_VIEWS);
  const trials: { start: Fit; fit: Fit }[] = [];
  let costToBeat: number | undefined;
  for (const start of starts) {
    const few = selectViews(start, indices);
    const fit = refine(few, few.views, {
      ...settings,
      maxIterations: settings.maxIterations / 5,
      tolerance: 100 * settings.tolerance,
      costToBeat,
    });
    trials.push({ start, fit });
    if (allowFold || !foldsInField(fit)) costToBeat = Math.min(costToBeat ?? Infinity, WORTHWHILE * fit.cost);
  }
  const unfolded = allowFold ? [] : trials.filter(({ fit }) => !foldsInField(fit));
  const { start, fit } = lowest(unfolded.length > 0 ? unfolded : trials, ({ fit }) => fit.cost) ?? trials[0];
  const cameraFromTarget = start.cameraFromTarget.map((pose, i) => fit.cameraFromTarget[indices.indexOf(i)] ?? pose);
  return refine({ ...fit, cameraFromTarget }, source.views, settings);
}
