// The plain JSON or YAML that people's own scripts dump. Nothing fixes its keys, so the usual ones are looked for.
import { InputError, naming } from '../../base/errors.ts';
import { formatSize, type ImageSize } from '../../base/image/image.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import { Storage } from '../files/opencv-storage.ts';
import { cameraFromMatrix, lensKindOf, looseCoefficients, looseMatrix } from './camera-matrix.ts';
import { sizeOrHint, type CameraReader, type CameraSet, type ReadHints, type SetCamera } from './format.ts';
import { camerasByKeys, COEFFICIENT_KEYS, distortionByKeys, statedModel, withStereoPoses } from './named-keys.ts';
import { offCenterFraction } from './plausibility.ts';

/** How many levels down a camera is looked for, as in {"rig": {"cameras": {"left": …}}}. */
const MAX_LEVELS = 3;
/** A centre that is this far off the middle, and this many times nearer with the sides exchanged, shows that they were. */
const EXCHANGED = { fraction: 0.1, factor: 3 };

const OTHER_MODELS_KEYS = ['xi', 'alpha', 'beta', 'a2', 'omega'];

/** From fx, fy, cx and cy, which may lie in a group of their own, as the coefficients may. */
function cameraByNumbers(storage: Storage, hints: ReadHints, outerSize?: ImageSize): CameraSet | null {
  const core = storage.find('fx') ? storage : storage.child('intrinsics', 'intrinsic', 'camera_matrix');
  if (!core?.find('fx')) return null;
  const foreign = OTHER_MODELS_KEYS.find((key) =>
    [storage, core].some((each) => each.soundNumbers(key)?.some(Boolean)),
  );
  if (foreign)
    throw new InputError(
      `It has ${foreign}, so it is neither OpenCV’s pinhole nor its fisheye. Save it in its own tool’s format.`,
    );
  const terms = storage.child(...COEFFICIENT_KEYS) ?? core;
  const listed = [storage, core].map((each) => distortionByKeys(each)).find(Boolean);
  const byName = terms.find('k4') && !terms.find('p1', 'p2', 'k5') ? 'fisheye' : 'pinhole';
  const lens = lensKindOf(statedModel(storage) ?? (listed ? undefined : byName), listed ?? [], hints);
  const imageSize = sizeOrHint(storage.imageSize() ?? core.imageSize() ?? outerSize, hints);
  return {
    cameras: [cameraFromMatrix(lens, imageSize, looseMatrix(core), listed ?? looseCoefficients(terms, lens))],
    warnings:
      listed || terms.find('k1') ? [] : ['It has no distortion coefficients, so the lens is taken to have none.'],
  };
}

function camerasIn(storage: Storage, hints: ReadHints, level: number, outerSize?: ImageSize): CameraSet | null {
  const own = camerasByKeys(storage, hints, outerSize) ?? cameraByNumbers(storage, hints, outerSize);
  if (own || level === MAX_LEVELS) return own;
  const size = storage.imageSize() ?? outerSize;
  const found = storage.children().flatMap(([name, child]) => {
    const set = naming(name.slice(0, 40), () => camerasIn(child, hints, level + 1, size));
    return set ? { name, set } : [];
  });
  checkCount(found.length, LIMITS.cameras, 'cameras');
  if (found.length < 2) return found.at(0)?.set ?? null;
  // R and T run from the left camera to the right, whichever the file puts first.
  found.sort((a, b) => Number(/right/i.test(a.name)) - Number(/right/i.test(b.name)));
  const cameras = found.flatMap(({ name, set }) => set.cameras.map((camera) => ({ ...camera, name })));
  return {
    ...withStereoPoses(storage, cameras),
    warnings: [...new Set(found.flatMap(({ set }) => set.warnings ?? []))],
  };
}

/** NumPy gives a picture's shape as height and width, and scripts save either order under the same names. */
function exchangedSize(camera: SetCamera): ImageSize | null {
  const imageSize: ImageSize = [camera.imageSize[1], camera.imageSize[0]];
  const [stated, exchanged] = [camera, { ...camera, imageSize }].map(offCenterFraction);
  return stated > EXCHANGED.fraction && stated > EXCHANGED.factor * exchanged ? imageSize : null;
}

const CAMERA_KEY = /(?:cam(?:era)?[_ ]?matrix|intrinsic|mtx|\bfx)\w{0,9}['"]?\s*:/i;
/** A key as short as K or M counts only before a list. */
const MATRIX_LETTER = /\b(?:(?:left|right)_?)?[KM](?:_?(?:\d|left|right|[LR]))?['"]?\s*:\s*(?:!!\S+\s*)?[-[a]/i;

export const scriptDump: CameraReader<'script'> = {
  name: 'script',
  label: null,
  recognises: (text) => CAMERA_KEY.test(text) || MATRIX_LETTER.test(text),

  read(text, hints) {
    if (text.includes('!!python/object/apply:numpy'))
      throw new InputError('It holds NumPy arrays in packed form. Call .tolist() on each array before you dump it.');
    checkCount(text.split('{', LIMITS.yamlKeys + 2).length - 1, LIMITS.yamlKeys, 'groups of keys');
    // A printed dict is YAML, but for its arrays and tuples.
    const plain = /^\s*\{\s*'/.test(text)
      ? text
          .replace(/\barray\(([^()]*?\])(?:,\s*dtype=\w+)?\)/g, '$1')
          .replaceAll('(', '[')
          .replaceAll(')', ']')
      : text;
    const set = camerasIn(new Storage(plain), hints, 0);
    if (!set)
      throw new InputError(
        'No camera was found in it. Save one as camera_matrix, dist_coeffs and image_size, or as fx, fy, cx and cy.',
      );
    const sizes = set.cameras.map((camera) => (camera.imageSize === hints.imageSize ? null : exchangedSize(camera)));
    const notes = sizes.flatMap((size) =>
      size
        ? `Its image size seems to be height by width, by where the centre lies, so it was taken as ${formatSize(size)}.`
        : [],
    );
    return {
      ...set,
      cameras: set.cameras.map((camera, i) => ({ ...camera, imageSize: sizes[i] ?? camera.imageSize })),
      warnings: [...(set.warnings ?? []), ...new Set(notes)],
    };
  },
};
