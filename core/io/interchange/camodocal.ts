// camodocal's camera files, which VINS-Mono and VINS-Fusion use too.
import { InputError } from '../../base/errors.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { cameraOf } from '../../camera/models/camera.ts';
import { Storage } from '../files/opencv-storage.ts';
import { cameraFromMatrix, looseCoefficients, looseMatrix } from './camera-matrix.ts';
import { sizeOrHint, unknownModel, type CameraReader, type CameraSet } from './format.ts';
import { cameraFromPolynomial } from './ocamcalib.ts';

function group(file: Storage, key: string): Storage {
  const found = file.child(key);
  if (!found) throw new InputError(`It lacks ${key}.`);
  return found;
}

/** Its affine matrix is [ac ad; ae 1], on x and y. OCamCalib's has its 1 first, so the radius is scaled by ac. */
function readScaramuzza(file: Storage, imageSize: ImageSize): CameraSet {
  const [ac, ad, ae, cx, cy] = group(file, 'affine_parameters').each('ac ad ae cx cy');
  if (!(ac > 0)) throw new InputError('Its affine term ac must be positive.');
  const direct = group(file, 'poly_parameters').each('p0 p1 p2 p3 p4');
  return cameraFromPolynomial(
    direct.map((term, power) => term * ac ** (1 - power)),
    [cx, cy],
    [1 / ac, ae / ac, ad / ac],
    imageSize,
  );
}

export const camodocal: CameraReader<'camodocal'> = {
  name: 'camodocal',
  label: 'VINS, camodocal',
  recognises: (text) => /^[ \t]*(?:(?:projection|poly)_parameters|cam0_calib)[ \t]*:/m.test(text),

  read(text, hints) {
    const file = new Storage(text);
    if (file.find('cam0_calib') && !file.find('projection_parameters'))
      throw new InputError('It is VINS-Fusion’s main settings. Give the camera file that its cam0_calib names.');
    const imageSize = sizeOrHint(file.imageSize(), hints);
    // With no type, camodocal takes a file for Mei's.
    const type = file.text('model_type') ?? 'mei';
    if (type === 'scaramuzza') return readScaramuzza(file, imageSize);
    const projection = group(file, 'projection_parameters');
    if (type === 'kannala_brandt')
      return { cameras: [cameraOf('kannala-brandt', imageSize, projection.each('mu mv u0 v0 k2 k3 k4 k5'))] };
    if (!['pinhole', 'pinhole_full', 'mei'].includes(type)) throw unknownModel(type);
    const distortion = group(file, 'distortion_parameters');
    if (type === 'mei') {
      const values = [...projection.each('gamma1 gamma2 u0 v0'), ...distortion.each('k1 k2 p1 p2')];
      return { cameras: [cameraOf('mei', imageSize, [...values, ...group(file, 'mirror_parameters').each('xi')])] };
    }
    const lens = { kind: 'perspective' } as const;
    return {
      cameras: [cameraFromMatrix(lens, imageSize, looseMatrix(projection), looseCoefficients(distortion, lens))],
    };
  },
};
