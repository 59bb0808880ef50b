// EuRoC's sensor.yaml, and Kimera's camera parameters, which have its keys. A file holds one camera.
import { invert, compactPose } from '../../base/geometry/pose.ts';
import { Storage } from '../files/opencv-storage.ts';
import { cameraFromMatrix, lensKindOf } from './camera-matrix.ts';
import { checkLength, poseInMetres, sizeOrHint, unknownModel, type CameraReader } from './format.ts';

export const euroc: CameraReader<'euroc'> = {
  name: 'euroc',
  label: 'EuRoC, Kimera',
  recognises: (text) =>
    /^[ \t]*intrinsics[ \t]*:/m.test(text) &&
    /^[ \t]*(?:sensor_type|T_BS|camera_id|rate_hz)[ \t]*:|radial.tangential/m.test(text),

  read(text, hints) {
    const file = new Storage(text);
    const projection = file.text('camera_model') ?? 'pinhole';
    if (projection !== 'pinhole') throw unknownModel(projection);
    const intrinsics = file.needed('intrinsics');
    checkLength(intrinsics, 4, 'intrinsics');
    const [[fx, fy, cx, cy], model] = [intrinsics, file.text('distortion_model')];
    const coefficients = model === 'none' ? [] : file.needed('distortion_coefficients', 'distortion_coeffs');
    const camera = cameraFromMatrix(
      lensKindOf(model, coefficients, hints),
      sizeOrHint(file.imageSize(), hints),
      [fx, 0, cx, 0, fy, cy, 0, 0, 1],
      coefficients,
    );
    const bodyFromSensor = file.numbers('T_BS');
    const cameraFromRig = bodyFromSensor && compactPose(invert(poseInMetres(bodyFromSensor, 'T_BS')));
    return { cameras: [{ ...camera, cameraFromRig }], lengthUnit: 'mm' };
  },
};
