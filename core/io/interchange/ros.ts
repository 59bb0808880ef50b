import { IDENTITY } from '../../base/geometry/matrix.ts';
import { centerOf, expandPose } from '../../base/geometry/pose.ts';
import { multiply, transpose, type Mat3 } from '../../base/geometry/rotation.ts';
import { dot, scale } from '../../base/geometry/vector.ts';
import { viewAxes } from '../../camera/rectify/stereo.ts';
import { Storage } from '../files/opencv-storage.ts';
import { formatFloats } from '../files/yaml-file.ts';
import { readCameraInfo } from './camera-info.ts';
import { coefficientsOf, matrixOfCamera, OPENCV_FORMS } from './camera-matrix.ts';
import { MM_PER_METRE, type CameraFormat, type SetCamera } from './format.ts';

const NAMES: Record<string, string> = {
  pinhole: 'plumb_bob',
  rational: 'rational_polynomial',
  'kannala-brandt': 'equidistant',
};

interface Rectification {
  rectifiedFromCamera: Mat3;
  projection: number[];
}

function projectionOf([fx, , cx, , fy, cy]: number[], baselineM = 0): number[] {
  return [fx, 0, cx, 0 - fx * baselineM, 0, fy, cy, 0, 0, 0, 1, 0];
}

/** ROS holds a pair as the turns that make its pictures parallel, and the baseline in the second's projection. */
function rectificationsOf(cameras: readonly SetCamera[]): Rectification[] {
  const poses = cameras.flatMap(({ cameraFromRig }) => (cameraFromRig ? expandPose(cameraFromRig) : []));
  if (poses.length !== 2)
    return cameras.map((camera) => ({
      rectifiedFromCamera: IDENTITY,
      projection: projectionOf(matrixOfCamera(camera)),
    }));
  const [across, down, ahead] = viewAxes(poses.map((lensFromRig) => ({ lensFromRig })));
  // Tx must be negative, also where one camera is above the other or upside down.
  const sign = dot(across, centerOf(poses[1])) < 0 ? -1 : 1;
  const axes: Mat3 = [scale(across, sign), scale(down, sign), ahead];
  const [width, height] = cameras[0].imageSize;
  const focalPx = Math.min(...cameras.map(({ parameters }) => parameters.fy));
  const shared = [focalPx, 0, (width - 1) / 2, 0, focalPx, (height - 1) / 2];
  return poses.map((pose) => ({
    rectifiedFromCamera: multiply(axes, transpose(pose.rotation)),
    projection: projectionOf(shared, dot(axes[0], centerOf(pose)) / MM_PER_METRE),
  }));
}

function formatCamera(camera: SetCamera, { rectifiedFromCamera, projection }: Rectification, index: number): string {
  const block = (key: string, rows: number, values: number[]): string =>
    `${key}:\n  rows: ${rows}\n  cols: ${values.length / rows}\n  data: ${formatFloats(values)}`;
  return [
    `image_width: ${camera.imageSize[0]}`,
    `image_height: ${camera.imageSize[1]}`,
    // ROS takes no other characters in a name.
    `camera_name: "${camera.name?.replace(/\W/g, '_') || `cam${index}`}"`,
    block('camera_matrix', 3, matrixOfCamera(camera)),
    `distortion_model: ${NAMES[camera.model]}`,
    block('distortion_coefficients', 1, coefficientsOf(camera)),
    block('rectification_matrix', 3, rectifiedFromCamera.flat()),
    block('projection_matrix', 3, projection),
    '',
  ].join('\n');
}

export const ros: CameraFormat<'ros'> = {
  name: 'ros',
  label: 'ROS',
  extension: 'yaml',
  forms: [...OPENCV_FORMS, { model: 'rational' }],
  holdsPoses: (count) => count === 2,
  leftFirst: true,
  recognises: (text) => /\bcamera_matrix"?\s*:[\s{]*"?(rows|cols|data)\b/.test(text) && !text.includes('opencv-matrix'),
  read: (text, hints) => readCameraInfo(new Storage(text), hints),
  write: ({ cameras }) =>
    rectificationsOf(cameras).map((rectification, i) => formatCamera(cameras[i], rectification, i)),
};
