// The calibrations of Valeo's WoodScape. The centre is an offset from the middle, and the pose runs from camera to vehicle.
import { InputError } from '../../base/errors.ts';
import { compactPose, invert, type CompactPose } from '../../base/geometry/pose.ts';
import { pointAt } from '../../base/geometry/vector.ts';
import { imageCenter } from '../../base/image/image.ts';
import { cameraOf } from '../../camera/models/camera.ts';
import { Storage } from '../files/opencv-storage.ts';
import { checkLength, poseOfQuaternion, sizeOrHint, unknownModel, type CameraReader } from './format.ts';

function cameraFromVehicle(extrinsic: Storage): CompactPose {
  const [quaternion, translationM] = [extrinsic.needed('quaternion'), extrinsic.needed('translation')];
  checkLength(quaternion, 4, 'quaternion');
  checkLength(translationM, 3, 'translation');
  const [x, y, z, w] = quaternion;
  return compactPose(invert(poseOfQuaternion([w, x, y, z], pointAt(translationM, 0), 'extrinsic')));
}

export const woodScape: CameraReader<'woodscape'> = {
  name: 'woodscape',
  label: 'WoodScape',
  recognises: (text) => /"(?:radial_poly|cx_offset)"/.test(text),

  read(text, hints) {
    const file = new Storage(text);
    const [intrinsic, extrinsic] = [file.child('intrinsic') ?? file, file.child('extrinsic')];
    const model = intrinsic.text('model') ?? 'radial_poly';
    if (model !== 'radial_poly') throw unknownModel(model);
    if (intrinsic.number('k5')) throw unknownModel('radial_poly above the fourth order');
    const [k1, ...higher] = intrinsic.each('k1 k2 k3 k4');
    if (!(k1 > 0)) throw new InputError('k1 must be positive.');
    const imageSize = sizeOrHint(intrinsic.imageSize(), hints);
    const center = intrinsic.each('cx_offset cy_offset').map((offset, axis) => imageCenter(imageSize)[axis] + offset);
    const values = [k1, k1 * (intrinsic.number('aspect_ratio') ?? 1), ...center, ...higher.map((term) => term / k1)];
    const camera = cameraOf('radial-polynomial', imageSize, values);
    return { cameras: [{ ...camera, cameraFromRig: extrinsic && cameraFromVehicle(extrinsic) }], lengthUnit: 'mm' };
  },
};
