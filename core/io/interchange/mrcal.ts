import * as z from 'zod';
import { InputError } from '../../base/errors.ts';
import { pointAt, type Vec2 } from '../../base/geometry/vector.ts';
import { cameraOf, lensOf, namedValues, valuesOf, type Camera } from '../../camera/models/camera.ts';
import { FIRST_KNOT, splinedOf } from '../../camera/models/splined.ts';
import { convexOutline } from '../../camera/rectify/region.ts';
import { validate } from '../files/json-file.ts';
import { formatFloats, parseYaml } from '../files/yaml-file.ts';
import { cameraFromMatrix, coefficientsOf, isUndistorted } from './camera-matrix.ts';
import {
  AT_ORIGIN,
  checkLength,
  MM_PER_METRE,
  scaledPose,
  unknownModel,
  type CameraFormat,
  type SetCamera,
} from './format.ts';

const pose = z.array(z.number()).length(6).optional();
const fileSchema = z.object({
  lensmodel: z.string(),
  intrinsics: z.array(z.number()),
  imagersize: z.tuple([z.int().positive(), z.int().positive()]),
  rt_cam_ref: pose,
  extrinsics: pose,
  valid_intrinsics_region: z
    .array(z.tuple([z.number(), z.number()]))
    .optional()
    .catch(undefined),
});

const SPLINED = 'LENSMODEL_SPLINED_STEREOGRAPHIC';

function readSpline({ lensmodel, intrinsics, imagersize }: z.infer<typeof fileSchema>): Camera {
  const layout = /_order=(\d+)_Nx=(\d+)_Ny=(\d+)_fov_x_deg=(\d+)$/.exec(lensmodel)?.slice(1).map(Number);
  if (!layout) throw new InputError(`Its model must be written as ${SPLINED}_order=3_Nx=30_Ny=20_fov_x_deg=150.`);
  const [order, knotsX, knotsY, fovXDeg] = layout;
  const model = splinedOf({ order, knotsX, knotsY, fovXDeg });
  checkLength(intrinsics, 4 + 2 * knotsX * knotsY, lensmodel);
  return {
    model: model.name,
    imageSize: imagersize,
    parameters: namedValues(model, intrinsics.toSpliced(4, 0, ...layout)),
  };
}

function readLens(file: z.infer<typeof fileSchema>): Camera {
  const { lensmodel, intrinsics, imagersize } = file;
  if (lensmodel.startsWith(SPLINED)) return readSpline(file);
  const match = /^LENSMODEL_(?:PINHOLE|(STEREOGRAPHIC)|OPENCV(4|5|8|12))$/.exec(lensmodel);
  if (!match) throw unknownModel(lensmodel.replace(/_[a-z].*/, ''));
  checkLength(intrinsics, 4 + Number(match[2] ?? 0), lensmodel);
  const [fx, fy, cx, cy, ...coefficients] = intrinsics;
  if (match[1]) return cameraOf('eucm', imagersize, [fx, fy, cx, cy, 0.5, 1]);
  return cameraFromMatrix({ kind: 'perspective' }, imagersize, [fx, 0, cx, 0, fy, cy, 0, 0, 1], coefficients);
}

function lensModelOf(camera: Camera): { name: string; coefficients: number[] } {
  if (camera.model === 'splined') {
    const { order, knotsX, knotsY, fovXDeg } = camera.parameters;
    const name = `${SPLINED}_order=${order}_Nx=${knotsX}_Ny=${knotsY}_fov_x_deg=${fovXDeg}`;
    return { name, coefficients: [...lensOf(camera).parameters.subarray(FIRST_KNOT)] };
  }
  const coefficients = isUndistorted(camera) ? [] : coefficientsOf(camera);
  return { name: `LENSMODEL_${coefficients.length > 0 ? `OPENCV${coefficients.length}` : 'PINHOLE'}`, coefficients };
}

function formatCamera(camera: SetCamera): string {
  const { name, coefficients } = lensModelOf(camera);
  const { rotation, translation } = scaledPose(camera.cameraFromRig ?? AT_ORIGIN, 1 / MM_PER_METRE);
  return [
    '{',
    `    'lensmodel': '${name}',`,
    `    'intrinsics': ${formatFloats([...valuesOf(camera, 'fx fy cx cy'), ...coefficients])},`,
    // mrcal renamed the key in version 2.5.
    ...['rt_cam_ref', 'extrinsics'].map((key) => `    '${key}': ${formatFloats([...rotation, ...translation])},`),
    `    'imagersize': [${camera.imageSize.join(', ')}],`,
    '}\n',
  ].join('\n');
}

export const mrcal: CameraFormat<'mrcal'> = {
  name: 'mrcal',
  label: 'mrcal',
  extension: 'cameramodel',
  forms: [
    { model: 'pinhole' },
    { model: 'rational' },
    { model: 'thin-prism', without: ['tauX', 'tauY'], seldomRead: true },
    { model: 'splined' },
  ],
  holdsPoses: () => true,
  recognises: (text) => /['"]lensmodel['"]/.test(text),

  read(text) {
    // A Python literal is YAML, but for its packed bytes and its tuples.
    const literal = text
      .replace(/\bb'[^'\n]*'/g, 'null')
      .replaceAll('(', '[')
      .replaceAll(')', ']')
      .replaceAll('\t', ' ')
      .replace(/(['"]):/g, '$1: ');
    const file = validate(fileSchema, parseYaml(literal), 'mrcal camera model');
    const [camera, values] = [readLens(file), file.rt_cam_ref ?? file.extrinsics];
    const cameraFromRig =
      values && scaledPose({ rotation: pointAt(values, 0), translation: pointAt(values, 1) }, MM_PER_METRE);
    const outline = convexOutline(file.valid_intrinsics_region ?? []);
    const holeCenter: Vec2 = [camera.parameters.cx, camera.parameters.cy];
    const region = outline.length > 2 ? { outline, holeCenter, holeRadiusPx: 0 } : undefined;
    return { cameras: [{ ...camera, cameraFromRig, region }], lengthUnit: 'mm' };
  },

  write: ({ cameras }) => cameras.map(formatCamera),
};
