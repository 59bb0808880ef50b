// Each camera of a rig by itself: its optics, and where it saw the board in each frame.
import { InputError, naming } from '../../base/errors.ts';
import { diagonal } from '../../base/geometry/matrix.ts';
import { compose, type Pose } from '../../base/geometry/pose.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { counted, listed } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import type { BoardSize } from '../../targets/common/lattice.ts';
import { selectPoints, type TargetView } from '../../targets/view.ts';
import type { BoardObservation } from '../bench/frame.ts';
import type { CameraEstimate } from '../bench/rig-problem.ts';
import { solveCamera } from '../intrinsics/calibrate.ts';
import type { ReportOptions } from '../intrinsics/camera-report.ts';
import { rmsOf } from '../intrinsics/fit.ts';
import type { Calibration } from '../intrinsics/result.ts';
import type { CalibrationOptions, SolveRecord } from '../intrinsics/solve.ts';
import { summarize } from '../intrinsics/summary.ts';
import { frameNames, type Pairing } from './frame-names.ts';
import { holdCamera, type Held } from './known-camera.ts';
import { withSharedModels } from './like-cameras.ts';

export interface RigInput extends Pick<CalibrationOptions, 'model' | 'fix' | 'rims' | 'fieldRadii' | 'pixelSizeUm'> {
  name: string;
  imageSize: ImageSize;
  views: TargetView[];
  /** Every picture, with a board or not, and why it has no view. By default, the views. */
  entries?: { name: string; reason: string | null }[];
  /** The camera is known, and is held as it is. `model` and `fix` then do not count. */
  intrinsics?: CalibratedCamera | null;
  /** The size of its own plain checkerboard, when each camera has one. */
  board?: BoardSize | null;
}

export interface LoneOptions extends Pick<CalibrationOptions, 'plain' | 'lengthUnit' | 'onProgress'> {
  pairing?: Pairing;
}

export interface Solved {
  record: SolveRecord;
  calibration: Calibration;
}

export interface LoneCamera {
  name: string;
  board: BoardSize | null;
  hints: Omit<ReportOptions, 'imageSize'>;
  source: Solved | Held;
  optics: Omit<CameraEstimate, 'cameraFromRig'>;
  rmsPx: number;
  /** Every picture. */
  entries: { name: string; frame: string; used: boolean; reason: string | null }[];
  observations: BoardObservation[];
}

/** No detector is better than this, and exact data must not get an infinite weight. */
const MIN_NOISE_PX = 0.02;
const Z_NEGATED: Pose = { rotation: diagonal(1, 1, -1), translation: [0, 0, 0] };
const NO_POSE = 'No pose of the target explains its points.';

const entriesOf = ({ entries, views }: RigInput): NonNullable<RigInput['entries']> =>
  entries ?? views.map(({ name }) => ({ name, reason: null }));

function framesOf(inputs: readonly RigInput[], pairing?: Pairing): string[][] {
  const names = inputs.map((input) => entriesOf(input).map(({ name }) => name));
  if (pairing === 'order' && names.some(({ length }) => length !== names[0].length)) {
    const counts = listed(inputs.map(({ name }, camera) => `${name} has ${counted(names[camera].length, 'picture')}`));
    throw new InputError(
      `To pair by order, each camera needs as many pictures, but ${counts}. Remove those that have no partner.`,
    );
  }
  return frameNames(names, pairing);
}

function loneCamera(input: RigInput, camera: number, frames: readonly string[], source: Solved | Held): LoneCamera {
  const { name, board = null, rims, fieldRadii, pixelSizeUm } = input;
  const { fit, coarse, inliers, mirrored, reasons, fixed } =
    'known' in source
      ? { ...source, coarse: source.fit, reasons: new Map<TargetView, string>(), fixed: 'all' as const }
      : { ...source.record, mirrored: source.record.start.mirrored, fixed: source.record.settings.fixed };
  const placed = entriesOf(input).map((entry, i) => {
    const whole = input.views.find((view) => view.name === entry.name);
    const index = fit.views.findIndex((view) => view.name === entry.name);
    const frame = frames[i];
    if (!whole || index < 0) {
      const reason = whole ? (reasons.get(whole) ?? NO_POSE) : (entry.reason ?? '');
      return { entry: { name: entry.name, frame, used: false, reason }, observations: [] };
    }
    const cameraFromTarget = mirrored ? compose(fit.cameraFromTarget[index], Z_NEGATED) : fit.cameraFromTarget[index];
    return {
      entry: { name: entry.name, frame, used: true, reason: null },
      observations: [{ camera, frame, view: selectPoints(whole, inliers[index]), whole, cameraFromTarget }],
    };
  });
  const { model, parameters, pupilShift, prior } = fit;
  // Its errors count in what it leaves by itself on a board of coarse shape, which is all that the rig has at first.
  const noisePx = Math.max(MIN_NOISE_PX, Math.max(rmsOf(fit), rmsOf(coarse)) / Math.SQRT2);
  return {
    name,
    board,
    hints: { rims, fieldRadii, pixelSizeUm },
    source,
    optics: { model, parameters, pupilShift, prior, fixed, noisePx },
    rmsPx: rmsOf(fit),
    entries: placed.map(({ entry }) => entry),
    observations: placed.flatMap(({ observations }) => observations),
  };
}

export function calibrateEach(inputs: readonly RigInput[], options: LoneOptions): LoneCamera[] {
  const { plain = false, lengthUnit, pairing, onProgress } = options;
  const frames = framesOf(inputs, pairing);
  const unknown = inputs.filter(({ intrinsics }) => !intrinsics);
  const alone = unknown.map((input, i) => {
    const report = (fraction: number): void => onProgress?.((0.7 * (i + fraction)) / unknown.length);
    return naming(input.name, () => solveCamera(input.views, input.imageSize, { ...input, plain, onProgress: report }));
  });
  const records = withSharedModels(alone, unknown);
  const sourceOf = (input: RigInput): Solved | Held => {
    const { name, intrinsics, views, imageSize, rims, fieldRadii, pixelSizeUm } = input;
    if (intrinsics) return naming(name, () => holdCamera(intrinsics, views, imageSize, plain));
    const record = records[unknown.indexOf(input)];
    return { record, calibration: summarize(record, { rims, fieldRadii, pixelSizeUm, lengthUnit }) };
  };
  return inputs.map((input, camera) => loneCamera(input, camera, frames[camera], sourceOf(input)));
}
