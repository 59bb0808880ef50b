import * as z from 'zod';
import { InputError, naming } from '../../base/errors.ts';
import { compactPose, compose, expandPose, invert, type CompactPose, type Pose } from '../../base/geometry/pose.ts';
import { cameraOf, valuesOf, type Camera } from '../../camera/models/camera.ts';
import { validate } from '../files/json-file.ts';
import { formatFloats, parseYaml } from '../files/yaml-file.ts';
import { coefficientsOf } from './camera-matrix.ts';
import {
  AT_ORIGIN,
  checkLength,
  MM_PER_METRE,
  poseInMetres,
  unknownModel,
  type CameraFormat,
  type SetCamera,
} from './format.ts';

const transform = z.array(z.array(z.number()).length(4)).length(4).optional();
const entrySchema = z.object({
  camera_model: z.string().trim().toLowerCase(),
  intrinsics: z.array(z.number()),
  distortion_model: z.string().trim().toLowerCase().default('none'),
  distortion_coeffs: z.array(z.number()).default([]),
  resolution: z.tuple([z.int().positive(), z.int().positive()]),
  T_cn_cnm1: transform,
  T_cam_imu: transform,
  T_imu_cam: transform,
});
type Entry = z.infer<typeof entrySchema>;

/** For each of our models: Kalibr's two names for it, and the parameters that it puts before fu, fv, pu and pv. */
const MODELS = [
  { model: 'pinhole', camera: 'pinhole', distortion: 'radtan', leading: [] },
  { model: 'kannala-brandt', camera: 'pinhole', distortion: 'equidistant', leading: [] },
  { model: 'mei', camera: 'omni', distortion: 'radtan', leading: ['xi'] },
  { model: 'double-sphere', camera: 'ds', distortion: 'none', leading: ['xi', 'alpha'] },
  { model: 'eucm', camera: 'eucm', distortion: 'none', leading: ['alpha', 'beta'] },
] as const;

function readLens({ camera_model, distortion_model, intrinsics, distortion_coeffs, resolution }: Entry): Camera {
  const undistorted = distortion_model === 'none';
  const wanted = distortion_model === 'equi' ? 'equidistant' : distortion_model;
  const known = MODELS.find(
    ({ camera, distortion }) => camera === camera_model && (undistorted || distortion === wanted),
  );
  if (!known) throw unknownModel(`${camera_model} with ${distortion_model}`);
  const { length } = known.leading;
  checkLength(intrinsics, length + 4, 'intrinsics');
  if (!undistorted) checkLength(distortion_coeffs, 4, 'distortion_coeffs');
  const coefficients = known.distortion === 'none' ? [] : undistorted ? [0, 0, 0, 0] : distortion_coeffs;
  return cameraOf(known.model, resolution, [
    ...intrinsics.slice(length),
    ...coefficients,
    ...intrinsics.slice(0, length),
  ]);
}

/** OpenVINS writes the inverse of Kalibr's transform. */
function cameraFromImu({ T_cam_imu, T_imu_cam }: Entry): Pose | undefined {
  if (T_cam_imu) return poseInMetres(T_cam_imu.flat(), 'T_cam_imu');
  return T_imu_cam && invert(poseInMetres(T_imu_cam.flat(), 'T_imu_cam'));
}

function poseAfter(previous: CompactPose | undefined, entry: Entry, first: Entry): CompactPose | undefined {
  if (entry.T_cn_cnm1 && previous)
    return compactPose(compose(poseInMetres(entry.T_cn_cnm1.flat(), 'T_cn_cnm1'), expandPose(previous)));
  const [own, firstFromImu] = [entry, first].map(cameraFromImu);
  return own && firstFromImu && compactPose(compose(own, invert(firstFromImu)));
}

/** Kalibr refuses an alpha of 1. This is short of it by too little to move a pixel. */
const MAX_ALPHA = 1 - 1e-12;

function intrinsicsOf(camera: Camera, leading: readonly string[]): number[] {
  const parameters = { ...camera.parameters, alpha: Math.min(camera.parameters.alpha, MAX_ALPHA) };
  return valuesOf({ ...camera, parameters }, [...leading, 'fx fy cx cy'].join(' '));
}

function formatCamera(camera: SetCamera, index: number, cameras: readonly SetCamera[]): string[] {
  const { camera: name, distortion, leading } = MODELS.find(({ model }) => model === camera.model) ?? MODELS[0];
  const [own, previous] = [camera.cameraFromRig, index > 0 && cameras[index - 1].cameraFromRig];
  const step = own && previous && compose(expandPose(own), invert(expandPose(previous)));
  const rows = step
    ? [...step.rotation.map((row, i) => [...row, step.translation[i] / MM_PER_METRE]), [0, 0, 0, 1]]
    : [];
  const overlaps = camera.overlaps ?? [index - 1, index + 1].filter((other) => own && cameras[other]);
  return [
    `cam${index}:`,
    ...(step ? ['  T_cn_cnm1:', ...rows.map((row) => `  - ${formatFloats(row)}`)] : []),
    `  cam_overlaps: [${overlaps.join(', ')}]`,
    `  camera_model: ${name}`,
    `  distortion_coeffs: ${formatFloats(distortion === 'none' ? [] : coefficientsOf(camera).slice(0, 4))}`,
    `  distortion_model: ${distortion}`,
    `  intrinsics: ${formatFloats(intrinsicsOf(camera, leading))}`,
    `  resolution: [${camera.imageSize.join(', ')}]`,
    `  rostopic: /cam${index}/image_raw`,
  ];
}

export const kalibr: CameraFormat<'kalibr'> = {
  name: 'kalibr',
  label: 'Kalibr',
  extension: 'yaml',
  forms: [
    { model: 'pinhole', without: ['k3'], expectedFor: 'ordinary' },
    { model: 'kannala-brandt', aheadOnly: true, expectedFor: 'wide' },
    { model: 'double-sphere' },
    { model: 'eucm' },
    { model: 'mei' },
  ],
  holdsPoses: () => true,
  recognises: (text) => /\bcam\d+"?\s*:/.test(text) && text.includes('intrinsics') && !/\bsensor_type\s*:/.test(text),

  read(text) {
    const root = validate(z.record(z.string(), z.unknown()), parseYaml(text), 'Kalibr camchain');
    const names = Object.keys(root)
      .filter((key) => /^cam\d+$/.test(key))
      .sort((a, b) => Number(a.slice(3)) - Number(b.slice(3)));
    if (names.length === 0) throw new InputError('It is not a valid Kalibr camchain: it has no cam0.');
    const entries = names.map((name) => naming(name, () => validate(entrySchema, root[name], 'Kalibr camera')));
    const cameras: SetCamera[] = [];
    entries.forEach((entry, i) =>
      naming(names[i], () => {
        const cameraFromRig = i === 0 ? AT_ORIGIN : poseAfter(cameras[i - 1].cameraFromRig, entry, entries[0]);
        cameras.push({ name: names[i], ...readLens(entry), cameraFromRig });
      }),
    );
    return { cameras, lengthUnit: 'mm' };
  },

  write: ({ cameras }) => [`${cameras.flatMap(formatCamera).join('\n')}\n`],
};
