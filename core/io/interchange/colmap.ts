// COLMAP's cameras.txt. Its pixel origin is the corner of the first pixel, half a pixel from ours.
import { InputError, naming } from '../../base/errors.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import { cameraOf, valuesOf, type Camera } from '../../camera/models/camera.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import { dataLines, numbersOnLine } from '../files/text-file.ts';
import { coefficientsOf, OPENCV_FORMS } from './camera-matrix.ts';
import { checkLength, unknownModel, type CameraFormat, type SetCamera } from './format.ts';

interface ColmapModel {
  name: string;
  /** In binary files. */
  number?: number;
  model: ModelName;
  /** Of the coefficients, which are the first of our model's. */
  count: number;
  /** Such a model is only read. */
  oneFocal?: true;
}

export const COLMAP_MODELS: ColmapModel[] = [
  { name: 'PINHOLE', number: 1, model: 'pinhole', count: 0 },
  { name: 'OPENCV', number: 4, model: 'pinhole', count: 4 },
  { name: 'FULL_OPENCV', number: 6, model: 'rational', count: 8 },
  { name: 'OPENCV_FISHEYE', number: 5, model: 'kannala-brandt', count: 4 },
  { name: 'EUCM', model: 'eucm', count: 2 },
  { name: 'SIMPLE_PINHOLE', number: 0, model: 'pinhole', count: 0, oneFocal: true },
  { name: 'SIMPLE_RADIAL', number: 2, model: 'pinhole', count: 1, oneFocal: true },
  { name: 'RADIAL', number: 3, model: 'pinhole', count: 2, oneFocal: true },
  { name: 'SIMPLE_RADIAL_FISHEYE', number: 8, model: 'kannala-brandt', count: 1, oneFocal: true },
  { name: 'RADIAL_FISHEYE', number: 9, model: 'kannala-brandt', count: 2, oneFocal: true },
];

export const parameterCountOf = ({ oneFocal, count }: ColmapModel): number => (oneFocal ? 3 : 4) + count;

export function cameraOfColmap({ model, oneFocal }: ColmapModel, imageSize: ImageSize, values: number[]): Camera {
  const [fx, fy, cx, cy, ...shape] = oneFocal ? [values[0], ...values] : values;
  return cameraOf(model, imageSize, [fx, fy, cx - 0.5, cy - 0.5, ...shape]);
}

function readCamera({ line, cells: [id, name = '', ...rest] }: { line: number; cells: string[] }): SetCamera {
  const [width, height, ...values] = numbersOnLine(line, rest);
  return naming(`Line ${line}`, () => {
    const known = COLMAP_MODELS.find((each) => each.name === name.toUpperCase());
    if (!known) throw unknownModel(name);
    checkLength(values, parameterCountOf(known), name);
    return { name: `camera ${id}`, ...cameraOfColmap(known, [width, height], values) };
  });
}

/** The simplest of COLMAP's models that holds a camera, and its parameters there. */
export function colmapValuesOf(camera: Camera): { known: ColmapModel; values: number[] } {
  const { fx, fy, cx, cy } = camera.parameters;
  const shape = camera.model === 'eucm' ? valuesOf(camera, 'alpha beta') : coefficientsOf(camera);
  const used = shape.findLastIndex((value) => value !== 0) + 1;
  const perspective = camera.model === 'pinhole' || camera.model === 'rational';
  const known =
    COLMAP_MODELS.find(({ model, count }) => (perspective ? count >= used : model === camera.model)) ??
    COLMAP_MODELS[2];
  return {
    known,
    values: [fx, fy, cx + 0.5, cy + 0.5, ...Array.from({ length: known.count }, (_, i) => shape[i] ?? 0)],
  };
}

export const colmap: CameraFormat<'colmap'> = {
  name: 'colmap',
  label: 'COLMAP',
  extension: 'txt',
  forms: [
    ...OPENCV_FORMS,
    { model: 'rational' },
    { model: 'eucm', aheadOnly: true, caveat: 'EUCM came in COLMAP 4.1, and older versions abort on it.' },
  ],
  holdsPoses: () => false,
  recognises: (text) => /^[ \t]*\d+[ \t]+[A-Z][A-Z_\d]+[ \t]+\d+[ \t]+\d+[ \t]/im.test(text),

  read(text) {
    const lines = dataLines(text);
    checkCount(lines.length, LIMITS.cameras, 'cameras');
    if (lines.length === 0) throw new InputError('It lists no camera.');
    return { cameras: lines.map(readCamera) };
  },

  write({ cameras }) {
    const lines = cameras.map((camera, i) => {
      const { known, values } = colmapValuesOf(camera);
      return [i + 1, known.name, ...camera.imageSize, ...values].join(' ');
    });
    return [['# CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]', ...lines, ''].join('\n')];
  },
};
