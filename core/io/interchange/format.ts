// To add a format: write one file that exports a CameraReader, or a CameraFormat if it is written too, and list it in registry.ts.
import { InputError, messageOf } from '../../base/errors.ts';
import { matrixOf } from '../../base/geometry/matrix.ts';
import { compactPose, expandPose, type CompactPose, type Pose } from '../../base/geometry/pose.ts';
import { determinant, multiply, rotationVectorOf, transpose, type Quaternion } from '../../base/geometry/rotation.ts';
import { scale, type Vec3 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import type { ModelName } from '../../camera/models/registry.ts';

export interface SetCamera extends CalibratedCamera {
  name?: string;
  cameraFromRig?: CompactPose;
  /** Reversed against the first camera, as by a mirror. */
  mirrored?: boolean;
  /** The cameras that it shared views with. */
  overlaps?: number[];
}

/** What a file holds: one camera, several, or a rig when each has a pose. */
export interface CameraSet {
  cameras: SetCamera[];
  /** Of the poses. Anything but `mm` is of unknown size. */
  lengthUnit?: string;
  /** About the reading of the file. */
  warnings?: string[];
  /** The file itself says that the picture is a part of the sensor, so its centre may lie anywhere. */
  cropped?: boolean;
  /** The rest of one of our own rig files. */
  record?: Record<string, unknown>;
}

/** What the user supplies where a file does not say. */
export interface ReadHints {
  model?: ModelName;
  imageSize?: ImageSize;
}

/** What is said of a file that leaves out something which a hint can give. */
export const UNSTATED: Record<keyof ReadHints, string> = {
  imageSize:
    'It does not give the image size. Add image_width and image_height to it, or convert it with --image-size WxH.',
  model:
    'Its four distortion coefficients may be a fisheye’s or a pinhole’s, and it does not say. ' +
    'Add a distortion_model of "fisheye" or "plumb_bob" to it, ' +
    'or convert it with --model kannala-brandt or --model pinhole.',
};

/** The hint that would get a file past this error. */
export function hintNeededBy(thrown: unknown): keyof ReadHints | undefined {
  return (['imageSize', 'model'] as const).find((hint) => messageOf(thrown).endsWith(UNSTATED[hint]));
}

export type LensClass = 'ordinary' | 'wide';

/** One of our models, as far as a format has it. */
export interface ModelForm {
  model: ModelName;
  /** These must be neutral. */
  without?: string[];
  /** The format's own code sees only ahead, though our model goes on past 90°. */
  aheadOnly?: boolean;
  /** The lenses for which the format's users expect this model. */
  expectedFor?: LensClass;
  /** Few programs take it, so it is written only for a camera that has it already, or when it is asked for. */
  seldomRead?: boolean;
  /** Why it is written only when it is asked for. */
  caveat?: string;
}

export interface CameraReader<Name extends string = string> {
  readonly name: Name;
  /** The tools that write it. Null when it is no tool's own. */
  readonly label: string | null;
  /** By its marks alone, so that a damaged file still gets this format's errors. */
  recognises(text: string): boolean;
  read(text: string, hints: ReadHints): CameraSet;
}

export interface BinaryCameraReader<Name extends string = string> extends Pick<CameraReader<Name>, 'name' | 'label'> {
  recognisesBytes(bytes: Uint8Array): boolean;
  readBytes(bytes: Uint8Array): CameraSet;
}

export interface CameraFormat<Name extends string = string> extends CameraReader<Name> {
  readonly label: string;
  readonly extension: string;
  /** The most preferred first. */
  readonly forms: readonly ModelForm[];
  /** Whether it has a place for the poses of a rig of this many cameras. */
  holdsPoses(count: number): boolean;
  /** Its tools take the first camera of a pair for the left one. */
  readonly leftFirst?: boolean;
  /** One text for the set, or one for each camera. Each camera is in one of `forms`, and any poses are in millimetres. */
  write(set: CameraSet): string[];
}

export const MM_PER_METRE = 1000;
export const AT_ORIGIN: CompactPose = { rotation: [0, 0, 0], translation: [0, 0, 0] };

export function scaledPose({ rotation, translation }: CompactPose, factor: number): CompactPose {
  return { rotation, translation: scale(translation, factor) };
}

/** Files round their matrices, but by less than this. */
const ROTATION_TOLERANCE = 1e-3;

export function checkedPose(pose: Pose, key: string): CompactPose {
  const square = multiply(pose.rotation, transpose(pose.rotation));
  const orthonormal = square.every((row, i) =>
    row.every((value, j) => Math.abs(value - Number(i === j)) < ROTATION_TOLERANCE),
  );
  if (!orthonormal || determinant(pose.rotation) < 0) throw new InputError(`${key} is not a rotation.`);
  return compactPose(pose);
}

/** From the rows of a 3×4 or 4×4 transform. The result is in millimetres. */
export function poseInMetres(values: readonly number[], key: string): Pose {
  if (values.length !== 12) checkLength(values, 16, key);
  const rotation = matrixOf(values.filter((_, i) => i % 4 < 3));
  return expandPose(
    scaledPose(checkedPose({ rotation, translation: [values[3], values[7], values[11]] }, key), MM_PER_METRE),
  );
}

/** The result is in millimetres. */
export function poseOfQuaternion(quaternion: Quaternion, translationM: Vec3, key: string): Pose {
  if (Math.abs(Math.hypot(...quaternion) - 1) > ROTATION_TOLERANCE)
    throw new InputError(`${key} has a quaternion that is not of unit length.`);
  return expandPose(scaledPose({ rotation: rotationVectorOf(quaternion), translation: translationM }, MM_PER_METRE));
}

export function sizeOrHint(stated: ImageSize | undefined, hints: ReadHints): ImageSize {
  const imageSize = stated ?? hints.imageSize;
  if (imageSize) return imageSize;
  throw new InputError(UNSTATED.imageSize);
}

export function checkLength(values: readonly number[], count: number, what: string): void {
  if (values.length !== count) throw new InputError(`${what} takes ${count} numbers, and has ${values.length}.`);
}

export function unknownModel(name: string): InputError {
  return new InputError(
    `Its model, ${name.slice(0, 60)}, has no counterpart here. Convert it to another in the tool that made it.`,
  );
}
