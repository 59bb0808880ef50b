// Writes a camera file. Reading one takes camera-schema.ts, whose validator is slow to load.
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import type { Calibration } from '../../estimate/intrinsics/result.ts';
import { formatJson } from './json-file.ts';

export const CAMERA_FILE_VERSION = 1;

export interface CameraIdentity {
  camera?: string;
  serial?: string;
}

/** In their order. A result has many more, which are too long to be of use in a file. */
const FIELDS = [
  'camera',
  'serial',
  'model',
  'imageSize',
  'parameters',
  'standardErrors',
  'focal',
  'fieldOfViewDeg',
  'pupilShiftMm',
  'pupilShiftErrorMm',
  'holdsBeyondMm',
  'lengthUnit',
  'observedAnglesDeg',
  'rms',
  'uncertaintyPx',
  'viewsUsed',
  'trust',
  'warnings',
  'doubts',
  'region',
  'covariance',
  'errorFactor',
  'widenedBy',
];

export function cameraFileOf(camera: CalibratedCamera & CameraIdentity): string {
  const values = new Map<string, unknown>(Object.entries(camera));
  const fields = Object.fromEntries(FIELDS.map((field) => [field, values.get(field)]));
  return formatJson({ format: 'boresight-camera', version: CAMERA_FILE_VERSION, ...fields });
}

export function formatCameraFile(calibration: Calibration, identity: CameraIdentity = {}): string {
  return cameraFileOf({ ...calibration, ...identity });
}
