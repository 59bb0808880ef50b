import { RADIANS_PER_DEGREE, rayAt, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { dotProduct } from '../../base/math/statistics.ts';
import { createJacobians, parameterNames, type CameraModel } from './model.ts';
import { modelNamed, modelOf, type ModelName } from './registry.ts';

/** Plain data, so that it crosses threads, SQLite and JSON unchanged. */
export interface Camera {
  model: ModelName;
  imageSize: ImageSize;
  parameters: Record<string, number>;
}

export function namedValues<T>(model: CameraModel, values: ArrayLike<T>): Record<string, T> {
  return Object.fromEntries(parameterNames(model).map((name, i) => [name, values[i]]));
}

/** Null for a parameter that was fixed, or that rests on its bound. */
export function standardErrorsOf(model: CameraModel, covariance: number[][]): Record<string, number | null> {
  return namedValues(
    model,
    covariance.map((row, i) => (row[i] > 0 ? Math.sqrt(row[i]) : null)),
  );
}

/** How far from the axis's pixel a ray lands along the picture's x or y, and its derivatives by the parameters. */
export function imageHeightOf(
  { model, parameters }: Pick<Lens, 'model' | 'parameters'>,
  angleRad: number,
  axis: 0 | 1,
): { px: number; derivatives: Float64Array; seen: boolean } {
  const [onAxis, offAxis] = [0, angleRad].map((angle) => {
    const [jacobians, pixel] = [createJacobians(model), new Float64Array(2)];
    const seen = model.project(parameters, Float64Array.from(rayAt(angle, (axis * Math.PI) / 2)), pixel, jacobians);
    return { seen, px: pixel[axis], derivatives: jacobians.dPixelByParameters.subarray(axis * parameters.length) };
  });
  const derivatives = parameters.map((_, i) => offAxis.derivatives[i] - onAxis.derivatives[i]);
  return { px: offAxis.px - onAxis.px, derivatives, seen: offAxis.seen };
}

/**
 * That distance and its standard error. Unlike fx, it means the same in every model: in some, fx trades against another
 * parameter with no effect on any pixel.
 */
export function imageHeightPx(
  lens: Pick<Lens, 'model' | 'parameters'>,
  covariance: number[][],
  angleRad: number,
  axis: 0 | 1,
): { px: number; standardErrorPx: number } {
  const { px, derivatives, seen } = imageHeightOf(lens, angleRad, axis);
  const variance = dotProduct(
    derivatives,
    covariance.map((row) => dotProduct(row, derivatives)),
  );
  return { px, standardErrorPx: seen ? Math.sqrt(Math.abs(variance)) : Infinity };
}

export interface Focal {
  /** Pixels for each radian at the axis, which means the same in every model. */
  px: number;
  standardErrorPx: number;
}

/** Along x, or along y. */
export function focalOf(lens: Pick<Lens, 'model' | 'parameters'>, covariance: number[][], axis: 0 | 1): Focal {
  const angleRad = 0.01 * RADIANS_PER_DEGREE;
  const { px, standardErrorPx } = imageHeightPx(lens, covariance, angleRad, axis);
  return { px: px / angleRad, standardErrorPx: standardErrorPx / angleRad };
}

/** A model bound to its parameters. It refuses rays and pixels outside the valid domain. */
export class Lens {
  readonly model: CameraModel<ModelName>;
  readonly parameters: Float64Array;
  readonly maxAngleRad: number;
  /** Writes the unit ray of a pixel, without allocating. False outside the valid domain. */
  readonly unprojectInto: (pixel: Float64Array, ray: Float64Array) => boolean;
  private readonly minCosine: number;
  private readonly pixel = new Float64Array(2);
  private readonly ray = new Float64Array(3);

  constructor(model: CameraModel<ModelName>, parameters: Float64Array) {
    this.model = model;
    this.parameters = parameters;
    this.maxAngleRad = model.maxAngleRad(parameters);
    this.minCosine = Math.cos(this.maxAngleRad);
    this.unprojectInto = model.unprojector(parameters);
  }

  /** Writes the pixel of a point of any length, without allocating. False outside the valid domain. */
  projectInto(point: Float64Array, pixel: Float64Array): boolean {
    const length = Math.sqrt(point[0] * point[0] + point[1] * point[1] + point[2] * point[2]);
    return point[2] > this.minCosine * length && this.model.project(this.parameters, point, pixel);
  }

  project(point: Vec3): Vec2 | null {
    this.ray.set(point);
    return this.projectInto(this.ray, this.pixel) ? [this.pixel[0], this.pixel[1]] : null;
  }

  unproject(pixel: Vec2): Vec3 | null {
    this.pixel.set(pixel);
    return this.unprojectInto(this.pixel, this.ray) ? [this.ray[0], this.ray[1], this.ray[2]] : null;
  }
}

export function lensOf(camera: Camera): Lens {
  const model = modelOf(camera);
  return new Lens(
    model,
    Float64Array.from(parameterNames(model), (name) => camera.parameters[name]),
  );
}

/** `values` are fx, fy, cx, cy and the model's own, of which any that are left out at the end are neutral. */
export function cameraOf(name: ModelName, imageSize: ImageSize, values: readonly number[]): Camera {
  const model = modelNamed(name);
  const neutral = model.shape.slice(values.length - 4).map((parameter) => parameter.neutral);
  return { model: name, imageSize, parameters: namedValues(model, [...values, ...neutral]) };
}

/** `names` has spaces between. One that the model lacks is zero. */
export function valuesOf({ parameters }: Camera, names: string): number[] {
  return names.split(' ').map((name) => parameters[name] ?? 0);
}
