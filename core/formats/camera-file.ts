import { z } from 'zod';
import type { Calibration } from '../calibrate/result.ts';
import { InputError } from '../errors.ts';
import { parameterNames } from '../models/model.ts';
import { MODEL_NAMES, modelNamed } from '../models/registry.ts';
import type { FieldCamera } from '../rectify/framing.ts';
import { parseJson, validate } from './json-file.ts';
import { isRosFile, parseRosFile } from './ros-file.ts';
import { decodeText } from './text-file.ts';

const FORMAT = 'boresight-camera';
export const CAMERA_FILE_VERSION = 1;

const side = z.int().positive();
const pair = z.tuple([z.number(), z.number()]);
const header = z.looseObject({ format: z.literal(FORMAT).optional(), version: z.int().positive().optional() });
export const cameraSchema = z.object({
  model: z.enum(MODEL_NAMES),
  imageSize: z.tuple([side, side]),
  parameters: z.record(z.string(), z.number()),
  observedAnglesDeg: pair.optional(),
  region: z.object({ outline: z.array(pair), holeCenter: pair, holeRadiusPx: z.number() }).optional(),
  trust: z.string().optional(),
  // Only comparisons use these, so a file in which they are unusable still loads.
  rms: z.number().optional().catch(undefined),
  covariance: z.array(z.array(z.number())).optional().catch(undefined),
  errorFactor: z.number().min(1).optional().catch(undefined),
});

export interface CameraFile extends FieldCamera {
  trust?: string;
  rms?: number;
  covariance?: number[][];
  errorFactor?: number;
}

export interface CameraIdentity {
  camera?: string;
  serial?: string;
}

export function formatCameraFile(calibration: Calibration, identity: CameraIdentity = {}): string {
  const {
    model,
    imageSize,
    parameters,
    standardErrors,
    observedAnglesDeg,
    rms,
    viewsUsed,
    trust,
    warnings,
    region,
    covariance,
    errorFactor,
  } = calibration;
  const file = { format: FORMAT, version: CAMERA_FILE_VERSION, ...identity, model, imageSize, parameters };
  return `${JSON.stringify({ ...file, standardErrors, observedAnglesDeg, rms, viewsUsed, trust, warnings, region, covariance, errorFactor }, null, 2)}\n`;
}

export function checkParameters({ model: name, parameters }: CameraFile): void {
  const model = modelNamed(name);
  const names = parameterNames(model);
  const missing = names.filter((each) => !(each in parameters));
  const unknown = Object.keys(parameters).filter((each) => !names.includes(each));
  if (missing.length + unknown.length > 0) {
    const cause = missing.length > 0 ? `It lacks ${missing.join(', ')}` : `It has ${unknown.join(', ')}`;
    throw new InputError(`${cause}. The ${name} model takes exactly ${names.join(', ')}.`);
  }
  if (!(parameters.fx > 0 && parameters.fy > 0)) throw new InputError('fx and fy must be positive.');
  for (const { name: each, lower = -Infinity, upper = Infinity } of model.shape) {
    if (parameters[each] < lower || parameters[each] > upper)
      throw new InputError(`${each} must lie from ${lower} to ${upper}.`);
  }
}

function parseOwn(text: string): CameraFile {
  const value = parseJson(text, 'camera file');
  const { version = CAMERA_FILE_VERSION } = validate(header, value, 'camera file');
  if (version > CAMERA_FILE_VERSION) {
    throw new InputError(
      `It is a version ${version} camera file, and this Boresight reads up to version ${CAMERA_FILE_VERSION}. Update Boresight.`,
    );
  }
  return validate(cameraSchema, value, 'camera file');
}

/** Ours, or ROS's. `format` and `version` may be absent, so that the output of `calibrate --json` serves too. */
export function parseCameraFile(bytes: Uint8Array): CameraFile {
  const text = decodeText(bytes);
  const camera = isRosFile(text) ? parseRosFile(text) : parseOwn(text);
  checkParameters(camera);
  return camera;
}
