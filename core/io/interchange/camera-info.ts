// ROS's CameraInfo, which its YAML files, its INI files and a dump of its topic all hold.
import { InputError } from '../../base/errors.ts';
import { matrixOf } from '../../base/geometry/matrix.ts';
import { compactPose, type CompactPose } from '../../base/geometry/pose.ts';
import { determinant, rotate, transpose } from '../../base/geometry/rotation.ts';
import { scale } from '../../base/geometry/vector.ts';
import { formatSize, type ImageSize } from '../../base/image/image.ts';
import type { Camera } from '../../camera/models/camera.ts';
import { reframeCamera, type Crop } from '../../camera/reframe.ts';
import type { Storage } from '../files/opencv-storage.ts';
import { cameraFromMatrix, checkCalibrated, lensKindOf } from './camera-matrix.ts';
import { MM_PER_METRE, sizeOrHint, type CameraSet, type ReadHints } from './format.ts';

/** Against the rectified frame, which the two cameras of a pair share. A camera is of use without it. */
function poseOf(info: Storage): CompactPose | undefined {
  const [turn, projection] = [
    info.soundNumbers('rectification_matrix', 'R'),
    info.soundNumbers('projection_matrix', 'P'),
  ];
  if (turn?.length !== 9 || projection?.length !== 12) return undefined;
  const [rotation, [fx, , , shiftX, , fy, , shiftY]] = [transpose(matrixOf(turn)), projection];
  if (!(Math.abs(determinant(rotation) - 1) < 1e-3 && fx > 0 && fy > 0)) return undefined;
  return compactPose({ rotation, translation: rotate(rotation, scale([shiftX / fx, shiftY / fy, 0], MM_PER_METRE)) });
}

/** The matrix is of the whole sensor. The pictures are its `roi`, binned. Zeros mean the whole, and no binning. */
function asPublished(camera: Camera, info: Storage): CameraSet {
  const [roi, whole] = [info.child('roi'), camera.imageSize];
  const [x, y, width, height] = ['x_offset', 'y_offset', 'width', 'height'].map((key) => roi?.number(key) ?? 0);
  const region: ImageSize = [width || whole[0], height || whole[1]];
  const binning: ImageSize = [info.number('binning_x') || 1, info.number('binning_y') || 1];
  if (![x, y, ...region, ...binning].every((value) => Number.isInteger(value) && value >= 0))
    throw new InputError('Its binning and its roi must be whole numbers, and not negative.');
  const steps = [
    ...(x + y > 0 || region.join() !== whole.join() ? [`a roi of ${formatSize(region)} at (${x}, ${y})`] : []),
    ...(binning.join() === '1,1' ? [] : [`a binning of ${formatSize(binning)}`]),
  ].join(' and ');
  if (!steps) return { cameras: [camera] };
  const resize: ImageSize = [Math.floor(region[0] / binning[0]), Math.floor(region[1] / binning[1])];
  if (x + region[0] > whole[0] || y + region[1] > whole[1] || resize.includes(0))
    return {
      cameras: [camera],
      warnings: [
        `It states ${steps}, which its ${formatSize(whole)} picture cannot hold, so the matrix was taken as it stands.`,
      ],
    };
  const crop: Crop = [x, y, resize[0] * binning[0], resize[1] * binning[1]];
  const { model, parameters } = reframeCamera(camera, { crop, resize });
  return {
    cameras: [{ model, imageSize: resize, parameters }],
    cropped: true,
    warnings: [
      `It states ${steps}, so it was read as the camera of the ${formatSize(resize)} pictures that ROS publishes. ` +
        `For the whole ${formatSize(whole)} sensor, take binning and roi out of the file.`,
    ],
  };
}

export function readCameraInfo(info: Storage, hints: ReadHints): CameraSet {
  const matrix = info.needed('camera_matrix', 'K');
  checkCalibrated(matrix);
  const coefficients = info.needed('distortion_coefficients', 'D');
  const lens = lensKindOf(info.text('distortion_model') || undefined, coefficients, hints);
  const set = asPublished(cameraFromMatrix(lens, sizeOrHint(info.imageSize(), hints), matrix, coefficients), info);
  return { ...set, cameras: [{ ...set.cameras[0], cameraFromRig: poseOf(info) }], lengthUnit: 'mm' };
}
