// Gyroflow's lens profiles. Every model's numbers lie under "fisheye_params".
import { Storage } from '../files/opencv-storage.ts';
import { cameraFromMatrix, lensKindOf } from './camera-matrix.ts';
import { sizeOrHint, type CameraReader } from './format.ts';

export const gyroflow: CameraReader<'gyroflow'> = {
  name: 'gyroflow',
  label: 'Gyroflow',
  recognises: (text) => text.includes('"fisheye_params"'),

  read(text, hints) {
    const file = new Storage(text);
    const parameters = file.child('fisheye_params') ?? file;
    const listed = parameters.needed('distortion_coeffs');
    const lens = lensKindOf(file.text('distortion_model') || 'fisheye', listed, hints);
    // Gyroflow takes the coefficients that a profile leaves out as zero.
    const count = [4, 5, 8, 12].find((each) => each >= listed.length) ?? listed.length;
    const camera = cameraFromMatrix(
      lens,
      sizeOrHint(file.imageSize('calib_dimension'), hints),
      parameters.needed('camera_matrix'),
      Array.from({ length: count }, (_, i) => listed[i] ?? 0),
    );
    const stretched = ['horizontal', 'vertical'].some(
      (way) => (file.soundNumbers(`input_${way}_stretch`)?.at(0) || 1) !== 1,
    );
    const note =
      'Gyroflow stretches this camera’s video before it applies the profile, so the camera is that of the stretched picture.';
    return { cameras: [camera], warnings: stretched ? [note] : [] };
  },
};
