// Finds the model that imitates a camera best among those that a format has.
import { offAxisAngleRad, RADIANS_PER_DEGREE, type Vec2 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { clamp, lowest, thinned } from '../../base/math/statistics.ts';
import { cameraOf, lensOf, namedValues, type Camera } from '../../camera/models/camera.ts';
import { parameterNames } from '../../camera/models/model.ts';
import { modelNamed } from '../../camera/models/registry.ts';
import type { FieldCamera } from '../../camera/rectify/framing.ts';
import { encloses } from '../../camera/rectify/region.ts';
import { fitToRays, refineToRays, type RaySample } from '../../estimate/intrinsics/fit-to-rays.ts';
import { splineToRays } from '../../estimate/intrinsics/spline-to-rays.ts';
import type { ModelForm } from './format.ts';

export interface Field {
  samples: RaySample[];
  /** The widest angle from the axis. */
  reachDeg: number;
  /** False when the camera does not say where it was calibrated, and the field is a guess. */
  known: boolean;
}

export interface Refit {
  camera: Camera;
  maxErrorPx: number;
}

const GRID_STEPS = 48;
const EDGE_STEPS = 120;
const FIT_SAMPLES = 500;
const REFIT_KNOTS = 300;
const SAMPLES_FOR_EACH_KNOT = 4;
/** A picture whose corners see further than this from the axis is seldom filled to them. */
const FILLED_PICTURE_DEG = 75;
/** Near a fold, the rays of a model mean nothing. */
const DOMAIN_FRACTION = 0.95;
const EXACT_PX = 1e-9;
/** A model that is listed earlier is more widely read, and is kept unless another is this much nearer. */
const PREFERENCE = { factor: 1.5, slackPx: 0.01 };

export function pixelGrid([width, height]: ImageSize): Vec2[] {
  const side = GRID_STEPS + 1;
  return Array.from({ length: side ** 2 }, (_, i) => [
    ((width - 1) * (i % side)) / GRID_STEPS,
    ((height - 1) * Math.floor(i / side)) / GRID_STEPS,
  ]);
}

/** The worst error lies at the field's edge, which a grid misses. So each line from the centre is followed out to it. */
function edgePixels(center: Vec2, reachPx: number, holds: (pixel: Vec2) => boolean): Vec2[] {
  return Array.from({ length: EDGE_STEPS }, (_, i): Vec2[] => {
    const angle = (2 * Math.PI * i) / EDGE_STEPS;
    const at = (step: number): Vec2 => [
      center[0] + (reachPx * step * Math.cos(angle)) / 400,
      center[1] + (reachPx * step * Math.sin(angle)) / 400,
    ];
    const inside = Array.from({ length: 401 }, (_, step) => at(step)).filter(holds);
    return inside.filter((_, k) => k === 0 || k === inside.length - 1);
  }).flat();
}

/** The calibrated field. Failing that, the picture, or for a wide lens the disc across its longer side. */
export function fieldOf(camera: FieldCamera, maxAngleDeg = 180): Field {
  const { region, observedAnglesDeg, imageSize, parameters } = camera;
  const [lens, center] = [lensOf(camera), [parameters.cx, parameters.cy] as Vec2];
  const angleDeg = (pixel: Vec2): number => {
    const ray = lens.unproject(pixel);
    return ray ? offAxisAngleRad(ray) / RADIANS_PER_DEGREE : NaN;
  };
  const known = Boolean(region ?? observedAnglesDeg);
  const grid = pixelGrid(imageSize);
  const discPx =
    known || grid.every((pixel) => angleDeg(pixel) < FILLED_PICTURE_DEG) ? Infinity : Math.max(...imageSize) / 2;
  const [lowDeg, highDeg] =
    !region && observedAnglesDeg
      ? observedAnglesDeg
      : [0, region ? 180 : (DOMAIN_FRACTION * lens.maxAngleRad) / RADIANS_PER_DEGREE];
  const holds = (pixel: Vec2): boolean => {
    const radiusPx = Math.hypot(pixel[0] - center[0], pixel[1] - center[1]);
    if (radiusPx > discPx || pixel.some((value, axis) => value < 0 || value > imageSize[axis] - 1)) return false;
    if (region && (radiusPx < region.holeRadiusPx || !encloses(region.outline, pixel))) return false;
    const angle = angleDeg(pixel);
    return angle >= lowDeg && angle <= Math.min(highDeg, maxAngleDeg);
  };
  const samples = [...grid, ...(region?.outline ?? [])]
    .filter(holds)
    .concat(edgePixels(center, Math.hypot(...imageSize), holds))
    .flatMap((pixel) => [lens.unproject(pixel)].flatMap((ray) => (ray ? { pixel, ray } : [])));
  return {
    samples,
    known,
    reachDeg: Math.max(0, ...samples.map(({ ray }) => offAxisAngleRad(ray) / RADIANS_PER_DEGREE)),
  };
}

function withErrors(camera: Camera, samples: readonly RaySample[]): Refit {
  const lens = lensOf(camera);
  const errorsPx = samples.map(({ ray, pixel }) => {
    const [u, v] = lens.project(ray) ?? [Infinity, 0];
    return Math.hypot(u - pixel[0], v - pixel[1]);
  });
  return { camera, maxErrorPx: Math.max(0, ...errorsPx) };
}

/** The same camera in another model, where that only takes dropping or adding parameters that are neutral. */
export function sameAs(source: Camera, { model: name, without = [] }: ModelForm): Camera | null {
  // No formula is a spline, and a spline's layout is its own.
  if (name === 'splined' || source.model === 'splined')
    return name === source.model ? { model: name, imageSize: source.imageSize, parameters: source.parameters } : null;
  const [from, to] = [modelNamed(source.model), modelNamed(name)];
  const kept = parameterNames(to).filter((each) => !without.includes(each));
  if (from.shape.some(({ name: each, neutral }) => !kept.includes(each) && source.parameters[each] !== neutral))
    return null;
  const { fx, fy, cx, cy } = source.parameters;
  const camera = cameraOf(name, source.imageSize, [
    fx,
    fy,
    cx,
    cy,
    ...to.shape.map(({ name: each, neutral }) => source.parameters[each] ?? neutral),
  ]);
  if (from === to) return camera;
  // Two models may share a name and mean different things by it.
  const lens = lensOf(source);
  const samples = thinned(pixelGrid(source.imageSize), 50).flatMap((pixel) =>
    [lens.unproject(pixel)].flatMap((ray) => (ray ? { ray, pixel: lens.project(ray) ?? pixel } : [])),
  );
  return samples.length > 0 && withErrors(camera, samples).maxErrorPx < EXACT_PX ? camera : null;
}

/** A spline can imitate any lens, but only mrcal reads it. */
export function splineThrough(samples: readonly RaySample[], center: Vec2, imageSize: ImageSize): Refit | null {
  if (samples.length === 0) return null;
  const { model, parameters } = splineToRays(
    samples,
    center,
    Math.min(REFIT_KNOTS, samples.length / SAMPLES_FOR_EACH_KNOT),
  );
  const refit = withErrors({ model: model.name, imageSize, parameters: namedValues(model, parameters) }, samples);
  return Number.isFinite(refit.maxErrorPx) ? refit : null;
}

/** The camera's frame is kept, so that poses stay true. Null when no formula reaches all of the samples. */
export function nearestTo(
  samples: readonly RaySample[],
  center: Vec2,
  imageSize: ImageSize,
  forms: readonly ModelForm[],
  tolerancePx = Infinity,
): Refit | null {
  if (samples.length === 0) return null;
  const few = thinned(samples, FIT_SAMPLES);
  const fits = forms.flatMap(({ model: name, without = [] }) => {
    if (name === 'splined') return [];
    const model = modelNamed(name);
    const tries = fitToRays(model, few, center, without).map((start) =>
      withErrors(cameraOf(name, imageSize, [...refineToRays(model, few, start, without)]), samples),
    );
    return lowest(tries, ({ maxErrorPx }) => maxErrorPx) ?? [];
  });
  const leastPx = Math.min(...fits.map(({ maxErrorPx }) => maxErrorPx).filter(Number.isFinite));
  if (!Number.isFinite(leastPx)) return null;
  const nearEnoughPx = clamp(tolerancePx, leastPx, PREFERENCE.factor * leastPx + PREFERENCE.slackPx);
  return fits.find(({ maxErrorPx }) => maxErrorPx <= nearEnoughPx) ?? null;
}
