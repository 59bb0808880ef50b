// The camera matrix and the coefficients, as OpenCV and the tools built on it have them.
import { InputError } from '../../base/errors.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { cameraOf, valuesOf, type Camera } from '../../camera/models/camera.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { Storage } from '../files/opencv-storage.ts';
import { checkLength, unknownModel, UNSTATED, type ModelForm, type ReadHints } from './format.ts';

export type LensKind = { kind: 'perspective' | 'fisheye' } | { kind: 'omnidir'; xi: number };

/** As the tools spell them, without their spaces, hyphens and underscores. */
const KINDS: [LensKind['kind'], RegExp][] = [
  ['fisheye', /^((opencv)?fisheye|equi(distant)?|kannalabrandt8?|kb4)$/],
  ['omnidir', /^(omnidir|mei)$/],
  [
    'perspective',
    /^(plumbbob|rational(polynomial)?|radtan|radialtangential|pinhole|perspective|brownconrady|opencvstandard|none)$/,
  ],
];
const PERSPECTIVE_TERMS = 'k1 k2 p1 p2 k3 k4 k5 k6 s1 s2 s3 s4 tauX tauY';
const FISHEYE_TERMS = 'k1 k2 k3 k4';

/** The two models that every tool built on OpenCV has, and that its users expect. */
export const OPENCV_FORMS: ModelForm[] = [
  { model: 'pinhole', expectedFor: 'ordinary' },
  { model: 'kannala-brandt', aheadOnly: true, expectedFor: 'wide' },
];

const kindNamed = (name: string): LensKind['kind'] | undefined =>
  KINDS.find(([, names]) => names.test(name.replace(/[\s_–-]/g, '')))?.[0];

export const isModelName = (name: string): boolean => kindNamed(name) !== undefined;

/** `stated` is the file's own name for its model, in lower case. */
export function lensKindOf(stated: string | undefined, coefficients: readonly number[], hints: ReadHints): LensKind {
  const name = stated ?? (coefficients.length === 4 ? hints.model : 'pinhole');
  if (name === undefined) throw new InputError(UNSTATED.model);
  const kind = kindNamed(name);
  if (!kind) throw unknownModel(name);
  if (kind === 'omnidir') throw new InputError('The omnidir model needs xi, which it lacks.');
  return { kind };
}

export function checkCalibrated(matrix: readonly number[]): void {
  if (matrix.length > 0 && matrix.every((value) => value === 0))
    throw new InputError(
      'Its camera matrix is all zeros, as ROS has it for a camera that was never calibrated. Calibrate the camera first.',
    );
}

function perspectiveModel(coefficients: number[], used: number, skew: number): [ModelName, count: number] {
  if (![0, 4, 5, 8, 12, 14].includes(coefficients.length))
    throw new InputError(
      `It has ${coefficients.length} distortion coefficients, where a pinhole takes 4, 5, 8, 12 or 14.`,
    );
  if (skew === 0) return used > 8 ? ['thin-prism', 14] : coefficients.length < 8 ? ['pinhole', 5] : ['rational', 8];
  if (used <= 5) return ['skewed-pinhole', 5];
  throw new InputError('Its camera matrix has a skew, which OpenCV ignores in this model. Set it to zero.');
}

export function cameraFromMatrix(
  lens: LensKind,
  imageSize: ImageSize,
  matrix: number[],
  coefficients: number[],
): Camera {
  checkLength(matrix, 9, 'The camera matrix');
  checkCalibrated(matrix);
  const [fx, skew, cx, below, fy, cy, ...last] = matrix;
  if (below !== 0 || last.join() !== '0,0,1') {
    const remedy = cx === 0 && cy === 0 && last[0] !== 0 ? ' It is transposed, as MATLAB has it: turn it back.' : '';
    throw new InputError(`The camera matrix is not of the form [fx 0 cx; 0 fy cy; 0 0 1].${remedy}`);
  }
  const [core, skews] = [[fx, fy, cx, cy], skew === 0 ? [] : [skew]];
  const used = coefficients.findLastIndex((value) => value !== 0) + 1;
  if (lens.kind === 'perspective') {
    const [model, count] = perspectiveModel(coefficients, used, skew);
    return cameraOf(model, imageSize, [
      ...core,
      ...Array.from({ length: count }, (_, i) => coefficients[i] ?? 0),
      ...skews,
    ]);
  }
  if (coefficients.length < 4 || used > 4)
    throw new InputError(
      `It has ${coefficients.length} distortion coefficients, where the ${lens.kind} model takes 4.`,
    );
  const values = [...core, ...coefficients.slice(0, 4)];
  return lens.kind === 'omnidir'
    ? cameraOf(skew === 0 ? 'mei' : 'skewed-mei', imageSize, [...values, lens.xi, ...skews])
    : cameraOf(skew === 0 ? 'kannala-brandt' : 'skewed-kannala-brandt', imageSize, [...values, ...skews]);
}

/** From fx, fy, cx and cy under keys of their own. */
export function looseMatrix(storage: Storage): number[] {
  const [fx, fy, cx, cy] = storage.each('fx fy cx cy');
  return [fx, storage.number('skew') ?? 0, cx, 0, fy, cy, 0, 0, 1];
}

/** From k1 and the rest under keys of their own. One that is left out is zero. */
export function looseCoefficients(storage: Storage, { kind }: LensKind): number[] {
  const values = (kind === 'fisheye' ? FISHEYE_TERMS : PERSPECTIVE_TERMS)
    .split(' ')
    .map((key) => storage.number(key) ?? 0);
  return values.slice(5).some((value) => value !== 0) ? values : values.slice(0, 5);
}

export function matrixOfCamera({ parameters: { fx, fy, cx, cy } }: Camera): number[] {
  return [fx, 0, cx, 0, fy, cy, 0, 0, 1];
}

/** Our models list theirs in OpenCV's order. */
export function coefficientsOf(camera: Camera): number[] {
  if (camera.model === 'kannala-brandt') return valuesOf(camera, FISHEYE_TERMS);
  const values = valuesOf(camera, PERSPECTIVE_TERMS);
  if (camera.model === 'thin-prism') return values.slice(12).some((tilt) => tilt !== 0) ? values : values.slice(0, 12);
  return values.slice(0, camera.model === 'mei' ? 4 : camera.model === 'pinhole' ? 5 : 8);
}

export function isUndistorted(camera: Camera): boolean {
  return coefficientsOf(camera).every((value) => value === 0);
}
