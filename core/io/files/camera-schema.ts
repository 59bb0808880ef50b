// What a camera file must hold to be read.
import * as z from 'zod';
import { InputError } from '../../base/errors.ts';
import { listed } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { parameterNames } from '../../camera/models/model.ts';
import { ALL_MODEL_NAMES, modelOf } from '../../camera/models/registry.ts';
import { validate } from './json-file.ts';

const side = z.int().positive();
const pair = z.tuple([z.number(), z.number()]);

export const cameraSchema = z.object({
  model: z.enum(ALL_MODEL_NAMES),
  imageSize: z.tuple([side, side]),
  parameters: z.record(z.string(), z.number()),
  observedAnglesDeg: pair.optional(),
  region: z.object({ outline: z.array(pair), holeCenter: pair, holeRadiusPx: z.number() }).optional(),
  trust: z.string().optional(),
  // A camera can be used without these, so a file in which they are unusable still loads.
  rms: z.number().optional().catch(undefined),
  covariance: z.array(z.array(z.number())).optional().catch(undefined),
  errorFactor: z.number().min(1).optional().catch(undefined),
});

/** A spline has hundreds. */
const MAX_LISTED = 14;

export function checkParameters(camera: CalibratedCamera): void {
  const [{ parameters }, model] = [camera, modelOf(camera)];
  const names = parameterNames(model);
  const known = new Set(names);
  const missing = names.filter((each) => !(each in parameters));
  const unknown = Object.keys(parameters).filter((each) => !known.has(each));
  if (missing.length + unknown.length > 0) {
    const cause =
      missing.length > 0
        ? `It lacks ${listed(missing, { most: MAX_LISTED })}`
        : `It has ${listed(unknown, { most: MAX_LISTED })}`;
    throw new InputError(`${cause}. The ${model.name} model takes exactly ${listed(names, { most: MAX_LISTED })}.`);
  }
  if (!(parameters.fx > 0 && parameters.fy > 0)) throw new InputError('fx and fy must be positive.');
  for (const { name: each, lower = -Infinity, upper = Infinity } of model.shape) {
    if (parameters[each] < lower || parameters[each] > upper)
      throw new InputError(`${each} must lie from ${lower} to ${upper}.`);
  }
}

export function checkVersion(
  value: unknown,
  kind: 'camera' | 'rig' | 'session' | 'mount' | 'spec',
  newest: number,
): void {
  const header = z.looseObject({
    format: z.literal(`boresight-${kind}`).optional(),
    version: z.int().positive().optional(),
  });
  const { version = newest } = validate(header, value, `${kind} file`);
  if (version > newest)
    throw new InputError(
      `It is a version ${version} ${kind} file, and this Boresight reads up to version ${newest}. Update Boresight.`,
    );
}
