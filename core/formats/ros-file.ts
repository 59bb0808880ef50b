import { parse } from 'yaml';
import { z } from 'zod';
import { InputError, messageOf } from '../errors.ts';
import { namedValues, type Camera } from '../models/camera.ts';
import { modelNamed } from '../models/registry.ts';
import { validate } from './json-file.ts';

const MODELS = { plumb_bob: 'pinhole', rational_polynomial: 'rational', equidistant: 'kannala-brandt' } as const;

const cameraInfo = z.object({
  image_width: z.int().positive(),
  image_height: z.int().positive(),
  camera_matrix: z.object({ data: z.array(z.number()).length(9) }),
  distortion_model: z.enum(['plumb_bob', 'rational_polynomial', 'equidistant']).optional(),
  distortion_coefficients: z.object({ data: z.array(z.number()) }),
});

export function isRosFile(text: string): boolean {
  return /^\s*camera_matrix\s*:/m.test(text) && !text.includes('opencv-matrix');
}

/** A ROS camera_info file. Its rectification and projection describe another picture, and are not read. */
export function parseRosFile(text: string): Camera {
  let value: unknown;
  try {
    value = parse(text, { logLevel: 'error' });
  } catch (thrown) {
    throw new InputError(`It is not valid YAML (${messageOf(thrown).split('\n')[0]}).`);
  }
  const info = validate(cameraInfo, value, 'ROS camera file');
  const [fx, skew, cx, , fy, cy] = info.camera_matrix.data;
  const kind = info.distortion_model ?? 'plumb_bob';
  const model = modelNamed(MODELS[kind]);
  const coefficients = info.distortion_coefficients.data;
  if (skew !== 0) throw new InputError('Its camera matrix has a skew, which this model cannot hold.');
  if (coefficients.length !== model.shape.length)
    throw new InputError(
      `It has ${coefficients.length} distortion coefficients, where ${kind} takes ${model.shape.length}.`,
    );
  return {
    model: model.name,
    imageSize: [info.image_width, info.image_height],
    parameters: namedValues(model, [fx, fy, cx, cy, ...coefficients]),
  };
}
