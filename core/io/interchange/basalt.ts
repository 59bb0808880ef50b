import * as z from 'zod';
import { InputError, naming } from '../../base/errors.ts';
import { compactPose, compose, expandPose, invert, type Pose } from '../../base/geometry/pose.ts';
import { quaternionOf } from '../../base/geometry/rotation.ts';
import { cameraOf, type Camera } from '../../camera/models/camera.ts';
import { parameterNames } from '../../camera/models/model.ts';
import { modelNamed, type ModelName } from '../../camera/models/registry.ts';
import { parseJson, validate } from '../files/json-file.ts';
import { AT_ORIGIN, MM_PER_METRE, poseOfQuaternion, scaledPose, unknownModel, type CameraFormat } from './format.ts';

const number = z.number();
const poseSchema = z.object({ px: number, py: number, pz: number, qx: number, qy: number, qz: number, qw: number });
const lensSchema = z.object({ camera_type: z.string().trim().toLowerCase(), intrinsics: z.record(z.string(), number) });
const fileSchema = z.object({
  value0: z.object({
    T_imu_cam: z.array(poseSchema),
    intrinsics: z.array(lensSchema).min(1),
    resolution: z.array(z.tuple([z.int().positive(), z.int().positive()])),
  }),
});

/** Basalt names the parameters as we do. `count` is how many of the model's it has, where that is not all. */
const TYPES: { type: string; model: ModelName; count?: number }[] = [
  { type: 'pinhole', model: 'pinhole', count: 4 },
  { type: 'kb4', model: 'kannala-brandt' },
  { type: 'ds', model: 'double-sphere' },
  { type: 'eucm', model: 'eucm' },
  { type: 'ucm', model: 'eucm', count: 5 },
  { type: 'pinhole-radtan8', model: 'rational' },
];

const namesOf = ({ model, count }: (typeof TYPES)[number]): string[] =>
  parameterNames(modelNamed(model)).slice(0, count);

function readLens({ camera_type, intrinsics }: z.infer<typeof lensSchema>, imageSize: Camera['imageSize']): Camera {
  const known = TYPES.find(({ type }) => type === camera_type);
  if (!known) throw unknownModel(camera_type);
  const missing = namesOf(known).find((name) => !(name in intrinsics));
  if (missing) throw new InputError(`It lacks ${missing}.`);
  return cameraOf(
    known.model,
    imageSize,
    namesOf(known).map((name) => intrinsics[name]),
  );
}

function imuFromCamera({ px, py, pz, qx, qy, qz, qw }: z.infer<typeof poseSchema>): Pose {
  return poseOfQuaternion([qw, qx, qy, qz], [px, py, pz], 'T_imu_cam');
}

export const basalt: CameraFormat<'basalt'> = {
  name: 'basalt',
  label: 'Basalt',
  extension: 'json',
  forms: [
    { model: 'pinhole', without: ['k1', 'k2', 'p1', 'p2', 'k3'] },
    { model: 'double-sphere' },
    { model: 'eucm' },
    { model: 'kannala-brandt' },
  ],
  holdsPoses: () => true,
  recognises: (text) => text.includes('"value0"'),

  read(text) {
    const { T_imu_cam, intrinsics, resolution } = validate(
      fileSchema,
      parseJson(text, 'Basalt file'),
      'Basalt file',
    ).value0;
    if (T_imu_cam.length !== intrinsics.length || resolution.length !== intrinsics.length)
      throw new InputError('T_imu_cam, intrinsics and resolution must each have one entry for each camera.');
    const poses = T_imu_cam.map(imuFromCamera);
    const cameras = intrinsics.map((lens, i) => ({
      name: `cam${i}`,
      ...naming(`cam${i}`, () => readLens(lens, resolution[i])),
      cameraFromRig: i === 0 ? AT_ORIGIN : compactPose(compose(invert(poses[i]), poses[0])),
    }));
    return { cameras, lengthUnit: 'mm' };
  },

  /** The first camera stands in for the IMU. Basalt's loader wants the IMU's fields too, so they are there, as zeros. */
  write({ cameras }) {
    const zeros = (count: number): number[] => new Array<number>(count).fill(0);
    const value0 = {
      T_imu_cam: cameras.map(({ cameraFromRig = AT_ORIGIN }) => {
        const {
          rotation,
          translation: [px, py, pz],
        } = scaledPose(compactPose(invert(expandPose(cameraFromRig))), 1 / MM_PER_METRE);
        const [qw, qx, qy, qz] = quaternionOf(rotation);
        return { px, py, pz, qx, qy, qz, qw };
      }),
      intrinsics: cameras.map(({ model, parameters }) => {
        const known = TYPES.find((each) => each.model === model) ?? TYPES[0];
        return {
          camera_type: known.type,
          intrinsics: Object.fromEntries(namesOf(known).map((name) => [name, parameters[name]])),
        };
      }),
      resolution: cameras.map(({ imageSize }) => imageSize),
      vignette: [],
      calib_accel_bias: zeros(9),
      calib_gyro_bias: zeros(12),
      imu_update_rate: 0,
      accel_noise_std: zeros(3),
      gyro_noise_std: zeros(3),
      accel_bias_std: zeros(3),
      gyro_bias_std: zeros(3),
      cam_time_offset_ns: 0,
    };
    return [`${JSON.stringify({ value0 }, null, 4)}\n`];
  },
};
