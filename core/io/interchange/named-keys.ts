// Cameras under the key names that OpenCV's samples and people's own scripts choose.
import { InputError } from '../../base/errors.ts';
import { matrixOf } from '../../base/geometry/matrix.ts';
import type { CompactPose } from '../../base/geometry/pose.ts';
import { pointAt } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import type { Storage } from '../files/opencv-storage.ts';
import { cameraFromMatrix, isModelName, lensKindOf } from './camera-matrix.ts';
import {
  AT_ORIGIN,
  checkedPose,
  checkLength,
  sizeOrHint,
  type CameraSet,
  type ReadHints,
  type SetCamera,
} from './format.ts';

/** Turns a key into that of one camera of several. */
type Marked = (key: string) => string;

const MATRIX_KEYS = [
  'camera_matrix',
  'M',
  'K',
  'intrinsic_matrix',
  'mtx',
  'camera_mtx',
  'cam_matrix',
  'intrinsics',
  'intrinsic',
];
export const COEFFICIENT_KEYS = [
  ...['distortion', 'dist'].flatMap((stem) =>
    ['coefficients', 'coefficient', 'coeffs', 'coeff', 'coefs', 'coef', 'parameters', 'params', 'matrix', ''].map(
      (ending) => stem + ending,
    ),
  ),
  'D',
];
const PAIRS: [Marked, Marked][] = [
  [(key) => `${key}left`, (key) => `${key}right`],
  [(key) => `left${key}`, (key) => `right${key}`],
  [(key) => `${key}L`, (key) => `${key}R`],
];

export const poseKey = (letter: string, number: number): string =>
  number === 2 ? letter : `${letter}_${number}_from_1`;

/** A lone number under K1 is the coefficient k1. */
const matrixKeyOf = (storage: Storage, marked: Marked): string | undefined =>
  MATRIX_KEYS.map(marked).find((key) => storage.holdsList(key));

/** The last keys are as often used for the make of camera, so there only a lens model's name counts. */
export function statedModel(storage: Storage, marked: Marked = String): string | undefined {
  const flag = storage.flag(marked('fisheye_model'), 'fisheye_model', 'fisheye', 'is_fisheye');
  return (
    storage.text(marked('distortion_model'), 'distortion_model') ??
    (flag === undefined ? undefined : flag ? 'fisheye' : 'pinhole') ??
    ['model', 'camera_model', 'lens_model', 'lens_type'].map((key) => storage.text(key) ?? '').find(isModelName)
  );
}

/** As one list. */
export function distortionByKeys(storage: Storage, marked: Marked = String): number[] | undefined {
  return storage.numbers(...COEFFICIENT_KEYS.map(marked).filter((key) => storage.holdsList(key)));
}

function readCamera(storage: Storage, marked: Marked, hints: ReadHints, outerSize?: ImageSize): SetCamera {
  const coefficients = distortionByKeys(storage, marked);
  if (!coefficients)
    throw new InputError(
      'It has a camera matrix, but no distortion_coefficients. Add them, as zeros if the lens has no distortion.',
    );
  const imageSize = sizeOrHint(storage.imageSize(marked('image_size')) ?? outerSize, hints);
  const xi = storage.numbers(marked('xi'))?.at(0);
  const key = matrixKeyOf(storage, marked) ?? '';
  const values = storage.needed(key);
  const [fx, fy, cx, cy] = values;
  return cameraFromMatrix(
    xi === undefined ? lensKindOf(statedModel(storage, marked), coefficients, hints) : { kind: 'omnidir', xi },
    imageSize,
    key.includes('intrinsics') && values.length === 4 ? [fx, 0, cx, 0, fy, cy, 0, 0, 1] : values,
    coefficients,
  );
}

function readPose(storage: Storage, number: number): CompactPose | undefined {
  const [turn, shift] = ['R', 'T'].map((letter) => storage.numbers(poseKey(letter, number)));
  if (!turn || !shift) return undefined;
  checkLength(shift, 3, 'T');
  if (turn.length === 3) return { rotation: pointAt(turn, 0), translation: pointAt(shift, 0) };
  checkLength(turn, 9, 'R');
  return checkedPose({ rotation: matrixOf(turn), translation: pointAt(shift, 0) }, 'R');
}

/** The R and T of `stereoCalibrate` place the second camera. */
export function withStereoPoses(storage: Storage, lenses: readonly SetCamera[]): CameraSet {
  const cameras = lenses.map((lens, i) => ({ ...lens, cameraFromRig: i > 0 ? readPose(storage, i + 1) : undefined }));
  if (cameras[1]?.cameraFromRig) cameras[0].cameraFromRig = AT_ORIGIN;
  return { cameras, lengthUnit: storage.text('length_unit') ?? 'unknown' };
}

/** Each camera's keys carry its number or its side, or nothing when it is alone. Null when there is no camera matrix. */
export function camerasByKeys(storage: Storage, hints: ReadHints, outerSize?: ImageSize): CameraSet | null {
  const has = (marked: Marked): boolean => matrixKeyOf(storage, marked) !== undefined;
  const numbered: Marked[] = [];
  for (let n = Number(!has((key) => `${key}0`)); has((key) => key + n); n++) numbered.push((key) => key + n);
  const marks = numbered.length > 0 ? numbered : PAIRS.find((pair) => pair.every(has));
  if (marks)
    return withStereoPoses(
      storage,
      marks.map((marked) => readCamera(storage, marked, hints, outerSize)),
    );
  return has(String) ? { cameras: [readCamera(storage, String, hints, outerSize)] } : null;
}
