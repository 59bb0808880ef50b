// The settings of ORB-SLAM2 and ORB-SLAM3. Their keys are flat, as in "Camera1.fx".
import { naming } from '../../base/errors.ts';
import { compactPose, invert, type CompactPose } from '../../base/geometry/pose.ts';
import { Storage } from '../files/opencv-storage.ts';
import { readCameraInfo } from './camera-info.ts';
import { cameraFromMatrix, lensKindOf, looseCoefficients, looseMatrix } from './camera-matrix.ts';
import {
  AT_ORIGIN,
  MM_PER_METRE,
  poseInMetres,
  sizeOrHint,
  type CameraReader,
  type CameraSet,
  type ReadHints,
  type SetCamera,
} from './format.ts';
import { joinCameras } from './join.ts';

/** Beside these, "Camera" is no real camera, but the rectified picture that ORB-SLAM makes of them. */
function rawPair(file: Storage, hints: ReadHints): CameraSet {
  const sets = ['LEFT', 'RIGHT'].map((side) =>
    naming(side, () => readCameraInfo(file.under(`${side}.`), { ...hints, model: 'pinhole' })),
  );
  const note = 'Its LEFT and RIGHT cameras were read. Camera.fx and the rest describe their pictures once rectified.';
  return { ...joinCameras(sets, ['left', 'right']), warnings: [note] };
}

function pairOf(left: SetCamera, right: SetCamera, rightFromLeft?: CompactPose): CameraSet {
  return {
    cameras: [
      { ...left, name: 'left', cameraFromRig: rightFromLeft && AT_ORIGIN },
      { ...right, name: 'right', cameraFromRig: rightFromLeft },
    ],
    lengthUnit: 'mm',
  };
}

export const orbSlam: CameraReader<'orb-slam'> = {
  name: 'orb-slam',
  label: 'ORB-SLAM',
  recognises: (text) => /^[ \t]*Camera1?\.[fc][xy][ \t]*:/im.test(text),

  read(text, hints) {
    const file = new Storage(text);
    if (file.find('LEFT.K')) return rawPair(file, hints);
    const shared = file.under('Camera.');
    const type = shared.text('type', 'model') ?? 'pinhole';
    const lens = lensKindOf(type === 'rectified' ? 'pinhole' : type, [], hints);
    const imageSize = sizeOrHint(shared.imageSize(), hints);
    const cameraUnder = (prefix: string): SetCamera =>
      naming(prefix, () => {
        const own = file.under(`${prefix}.`);
        return cameraFromMatrix(
          lens,
          imageSize,
          looseMatrix(own),
          type === 'rectified' ? [] : looseCoefficients(own, lens),
        );
      });
    const first = cameraUnder(file.find('Camera1.fx', 'Camera1.cx') ? 'Camera1' : 'Camera');
    // A depth camera has a baseline too, but no second camera.
    const baselineM = type === 'rectified' && !file.find('RGBD.DepthMapFactor') && file.number('Stereo.b');
    if (baselineM) return pairOf(first, first, { ...AT_ORIGIN, translation: [-MM_PER_METRE * baselineM, 0, 0] });
    if (!file.find('Camera2.fx')) return { cameras: [first] };
    const key = file.find('Stereo.T_c1_c2', 'Tlr');
    const leftFromRight = key === undefined ? undefined : poseInMetres(file.needed(key), key);
    return pairOf(first, cameraUnder('Camera2'), leftFromRight && compactPose(invert(leftFromRight)));
  },
};
