import { InputError } from '../../base/errors.ts';
import { expandPose } from '../../base/geometry/pose.ts';
import { formatStorage, Storage, type StoredValue } from '../files/opencv-storage.ts';
import { coefficientsOf, matrixOfCamera, OPENCV_FORMS } from './camera-matrix.ts';
import type { CameraFormat, CameraSet, ReadHints, SetCamera } from './format.ts';
import { camerasByKeys, poseKey } from './named-keys.ts';

const DISTORTION_MODELS: Record<string, string> = {
  pinhole: 'plumb_bob',
  rational: 'rational_polynomial',
  'thin-prism': 'rational_polynomial',
  'kannala-brandt': 'fisheye',
  mei: 'omnidir',
};

function read(text: string, hints: ReadHints): CameraSet {
  const set = camerasByKeys(new Storage(text), hints);
  if (!set) throw new InputError('It is a file of OpenCV’s, but has no camera_matrix.');
  return set;
}

function entriesOf(camera: SetCamera, matrixKey: string, coefficientsKey: string, n: string): [string, StoredValue][] {
  return [
    [`distortion_model${n}`, DISTORTION_MODELS[camera.model]],
    [matrixKey, { rows: 3, values: matrixOfCamera(camera) }],
    [coefficientsKey, { rows: 1, values: coefficientsOf(camera) }],
    camera.model === 'mei'
      ? [`xi${n}`, { float: camera.parameters.xi }]
      : [`fisheye_model${n}`, Number(camera.model === 'kannala-brandt')],
  ];
}

/** The first camera has the usual keys. A rig adds those of OpenCV's stereo sample. */
function allEntries({ cameras }: CameraSet): [string, StoredValue][] {
  const [first] = cameras;
  const numbered = cameras.flatMap((camera, i): [string, StoredValue][] => {
    const pose = i > 0 && camera.cameraFromRig && expandPose(camera.cameraFromRig);
    const placed: [string, StoredValue][] = pose
      ? [
          [poseKey('R', i + 1), { rows: 3, values: pose.rotation.flat() }],
          [poseKey('T', i + 1), { rows: 3, values: pose.translation }],
        ]
      : [];
    return [
      [`image_size${i + 1}`, { rows: 1, values: camera.imageSize }],
      ...entriesOf(camera, `M${i + 1}`, `D${i + 1}`, String(i + 1)),
      ...placed,
    ];
  });
  return [
    ['image_width', first.imageSize[0]],
    ['image_height', first.imageSize[1]],
    ...entriesOf(first, 'camera_matrix', 'distortion_coefficients', ''),
    ...(cameras.length > 1 ? [['length_unit', 'mm'] as [string, string], ...numbered] : []),
  ];
}

export const opencv: CameraFormat<'opencv'> = {
  name: 'opencv',
  label: 'OpenCV',
  extension: 'yml',
  forms: [...OPENCV_FORMS, { model: 'mei' }, { model: 'rational' }, { model: 'thin-prism', seldomRead: true }],
  holdsPoses: () => true,
  recognises: (text) => /opencv-(nd-)?matrix|<opencv_storage/i.test(text),
  read,
  write: (set) => [formatStorage(allEntries(set), 'yaml')],
};

export const opencvXml: CameraFormat<'opencv-xml'> = {
  ...opencv,
  name: 'opencv-xml',
  label: 'OpenCV XML',
  extension: 'xml',
  recognises: (text) => text.includes('<opencv_storage'),
  write: (set) => [formatStorage(allEntries(set), 'xml')],
};
