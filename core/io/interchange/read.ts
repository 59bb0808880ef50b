import { InputError, naming } from '../../base/errors.ts';
import { checkCount, checkSize, LIMITS } from '../../base/limits.ts';
import { twoDigits } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { cancelPole } from '../../camera/cancel-pole.ts';
import { cameraSchema, checkParameters } from '../files/camera-schema.ts';
import { parseJson, validate } from '../files/json-file.ts';
import { isTargetFile } from '../files/target-file.ts';
import { decodeDocument } from '../files/text-file.ts';
import type { CameraSet, ReadHints, SetCamera } from './format.ts';
import { centerWarnings } from './plausibility.ts';
import { READERS, type ReaderName } from './registry.ts';

export { joinCameras } from './join.ts';

const TEXT_READERS = READERS.filter((reader) => 'read' in reader);
const BINARY_READERS = READERS.filter((reader) => 'readBytes' in reader);

/** Where scripts keep a calibration in a form that only their own language opens, by the files' first bytes. */
const PACKED: [start: RegExp, what: string][] = [
  [/^PK[^]{28}[^]*\.npy/, 'a NumPy archive'],
  [/^.NUMPY/, 'a NumPy array'],
  [/^\x80[^ -~]/, 'a Python pickle'],
  [/^MATLAB \d/, 'a MATLAB file'],
];

function whatIsRead(): string {
  const tools = [...new Set(READERS.flatMap(({ label }) => label?.replace(/ XML$/, '').split(', ') ?? []))];
  const listed = tools
    .sort((a, b) => a.localeCompare(b, 'en'))
    .join(', ')
    .replace(/, (?!.*,)/, ' and ');
  return `The camera files of ${listed} are read. So is plain JSON or YAML with camera_matrix, dist_coeffs and image_size.`;
}

function textOf(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 128));
  const packed = PACKED.find(([start]) => start.test(head))?.[1];
  if (packed)
    throw new InputError(
      `It is ${packed}, which is not read. Save camera_matrix, dist_coeffs and image_size from it as JSON.`,
    );
  try {
    // Text that was copied from a page may bring its code fence along.
    return decodeDocument(bytes).replace(/^```.*/gm, '');
  } catch (thrown) {
    if (!(thrown instanceof InputError && bytes.includes(0))) throw thrown;
    throw new InputError(`${thrown.message} ${whatIsRead()}`);
  }
}

function readSet(bytes: Uint8Array, hints: ReadHints): CameraSet & { format: ReaderName } {
  checkSize(bytes.length, LIMITS.documentBytes);
  const binary = BINARY_READERS.find((each) => each.recognisesBytes(bytes));
  if (binary) return { ...binary.readBytes(bytes), format: binary.name };
  const text = textOf(bytes);
  const reader = TEXT_READERS.find((each) => each.recognises(text));
  if (reader) return { ...reader.read(text, hints), format: reader.name };
  if (isTargetFile(text))
    throw new InputError('It describes a target, not a camera. Give it to --board, or load it in Set up.');
  if (/^\s*(\{|\[\s*[\d"[{])/.test(text)) {
    parseJson(text, 'camera file');
    throw new InputError(`It is JSON, but not a valid camera file of any kind that is known. ${whatIsRead()}`);
  }
  throw new InputError(`It is not a camera file of any kind that is known. ${whatIsRead()}`);
}

/** A camera that says where it was calibrated has been looked over by the tool that calibrated it. */
function checked(camera: SetCamera, centered: boolean): { camera: SetCamera; warnings: string[] } {
  checkParameters(validate(cameraSchema, camera, 'camera'));
  if (camera.region ?? camera.observedAnglesDeg ?? camera.covariance) return { camera, warnings: [] };
  const [pole, warnings] = [cancelPole(camera), centered ? centerWarnings(camera) : []];
  if (!pole) return { camera, warnings };
  const note =
    `Its rational distortion has a pole that a zero cancels, on a ring ${Math.round(pole.ringPx)} px from the centre. ` +
    `Both were taken out, which moves pixels away from that ring by ${twoDigits(pole.shiftPx)} px or less.`;
  return { camera: { ...camera, parameters: pole.camera.parameters }, warnings: [...warnings, note] };
}

/** Whether a text has the marks of a camera file. It may still be damaged. */
export function isCameraText(text: string): boolean {
  return TEXT_READERS.some((reader) => reader.recognises(text));
}

/** The cameras of a file in any format, which is told by its contents. */
export function readCameras(bytes: Uint8Array, hints: ReadHints = {}): CameraSet & { format: ReaderName } {
  const set = readSet(bytes, hints);
  checkCount(set.cameras.length, LIMITS.cameras, 'cameras');
  const centered = set.format !== 'boresight' && !set.cropped;
  const results = set.cameras.map((camera, i) => {
    if (set.cameras.length === 1) return checked(camera, centered);
    const name = camera.name ?? `Camera ${i}`;
    const result = naming(name, () => checked(camera, centered));
    return { ...result, warnings: result.warnings.map((warning) => `${name}: ${warning}`) };
  });
  const warnings = [...(set.warnings ?? []), ...results.flatMap((result) => result.warnings)];
  return { ...set, cameras: results.map(({ camera }) => camera), warnings: warnings.length > 0 ? warnings : undefined };
}

/** The file's camera, or the first of several. */
export function parseCameraFile(bytes: Uint8Array): CalibratedCamera {
  return readCameras(bytes).cameras[0];
}
