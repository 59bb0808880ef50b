import { InputError, naming } from '../../base/errors.ts';
import { diagonal } from '../../base/geometry/matrix.ts';
import { compose, expandPose, invert, type Pose } from '../../base/geometry/pose.ts';
import { rotationAngleRad } from '../../base/geometry/rotation.ts';
import { RADIANS_PER_DEGREE } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import type { BoardSize } from '../../targets/common/lattice.ts';
import { selectPoints, type TargetView } from '../../targets/view.ts';
import { RIGID } from '../bench/board-shape.ts';
import { FlatBoard } from '../bench/board.ts';
import { camerasOf, type BoardObservation, type Frame } from '../bench/frame.ts';
import { placeFrames, settleQuarterTurns } from '../bench/identity.ts';
import { refineRig, type CameraEstimate, type RigEstimate, type RigFit } from '../bench/rig-problem.ts';
import {
  looseShape,
  MIN_BENCH_FRAMES,
  shapeBoard,
  withNewCorners,
  withPlainNoise,
  withWidenedNoise,
} from '../bench/terms.ts';
import { solveCamera } from '../intrinsics/calibrate.ts';
import { rmsOf } from '../intrinsics/fit.ts';
import { withAllViews } from '../intrinsics/result.ts';
import type { CalibrationOptions } from '../intrinsics/solve.ts';
import { summarize } from '../intrinsics/summary.ts';
import { chainCameras, describeBreak, groupsOf, linkPairs, type Pair } from './chain.ts';
import { frameNames } from './frame-names.ts';
import { gatherFrames, type RelativePoses } from './gather.ts';
import { withSharedModels } from './like-cameras.ts';
import { numberingOf } from './numbering.ts';
import { MAX_CAMERAS, MIN_CAMERAS, type Rig } from './result.ts';
import { summarizeRig, type LoneCamera } from './summary.ts';
import { dropUnsynchronised } from './synchrony.ts';

export interface RigInput extends Pick<CalibrationOptions, 'model' | 'fix' | 'rims' | 'fieldRadii' | 'pixelSizeUm'> {
  name: string;
  imageSize: ImageSize;
  views: TargetView[];
  /** Every picture, with a board or not, and why it has no view. By default, the views. */
  entries?: { name: string; reason: string | null }[];
}

export interface RigOptions extends Pick<CalibrationOptions, 'plain' | 'lengthUnit' | 'onProgress'> {
  /** A plain checkerboard's size, for when no view shows all of it. */
  board?: BoardSize | null;
}

/** No detector is better than this, and exact data must not get an infinite weight. */
const MIN_NOISE_PX = 0.02;
/** The loss narrows, so that a loop of cameras can close before frames that are out of step lose their pull. */
const ROUGH = { lossScale: 30, maxIterations: 25, tolerance: 1e-4 };
const FINE = { ...ROUGH, lossScale: 4 };
const PRECISELY = { maxIterations: 200, tolerance: 1e-9 };
/** Errors along a chain of cameras stay well below this, and a misnumbered link is off by a quarter turn or more. */
const MAX_LOOP_GAP_RAD = 10 * RADIANS_PER_DEGREE;
const Z_NEGATED: Pose = { rotation: diagonal(1, 1, -1), translation: [0, 0, 0] };

function calibrateEach(inputs: readonly RigInput[], options: RigOptions): LoneCamera[] {
  const { plain, lengthUnit, onProgress } = options;
  const entries = inputs.map((input) => input.entries ?? input.views.map(({ name }) => ({ name, reason: null })));
  const frames = frameNames(entries.map((own) => own.map(({ name }) => name)));
  const records = inputs.map((input, camera) => {
    const report = (fraction: number): void => onProgress?.((0.7 * (camera + fraction)) / inputs.length);
    return naming(input.name, () => solveCamera(input.views, input.imageSize, { ...input, plain, onProgress: report }));
  });
  return withSharedModels(records, inputs).map((record, camera) => {
    const { name, rims, fieldRadii, pixelSizeUm } = inputs[camera];
    const hints = { rims, fieldRadii, pixelSizeUm };
    const calibration = withAllViews(summarize(record, { ...hints, lengthUnit }), entries[camera], []);
    return { name, record, calibration, hints, frames: frames[camera] };
  });
}

function observationsOf(
  { calibration, frames }: LoneCamera,
  views: readonly TargetView[],
  camera: number,
): BoardObservation[] {
  return calibration.views.flatMap(({ name, cameraFromTarget, residuals }, i) => {
    const whole = views.find((view) => view.name === name);
    if (!whole || !cameraFromTarget) return [];
    const view = selectPoints(
      whole,
      [...residuals.keys()].filter((point) => residuals[point][4] === 1),
    );
    const pose = expandPose(cameraFromTarget);
    return [
      {
        camera,
        frame: frames[i],
        view,
        whole,
        cameraFromTarget: calibration.mirrored ? compose(pose, Z_NEGATED) : pose,
      },
    ];
  });
}

/** Its errors count in what it leaves by itself on a board of coarse shape, which is all that the rig has at first. */
function estimateOf({ record: { fit, coarse, settings } }: LoneCamera, cameraFromRig: Pose): CameraEstimate {
  const { model, parameters, pupilShift, prior } = fit;
  const noisePx = Math.max(MIN_NOISE_PX, Math.max(rmsOf(fit), rmsOf(coarse)) / Math.SQRT2);
  return { model, parameters, pupilShift, prior, fixed: settings.fixed, noisePx, cameraFromRig };
}

/** Errors add up along a chain, so two cameras' own link is preferred, unless the chain flatly contradicts it. */
function relativePosesOf(pairs: readonly Pair[], cameraFromRig: readonly Pose[]): RelativePoses {
  return (a, b) => {
    const chained = compose(cameraFromRig[a], invert(cameraFromRig[b]));
    const link = pairs.find((pair) => pair.a === Math.min(a, b) && pair.b === Math.max(a, b))?.link;
    if (link?.state !== 'found' || link.agreeing < 2) return chained;
    const direct = a < b ? link.aFromB : invert(link.aFromB);
    return rotationAngleRad(compose(direct, invert(chained)).rotation) < MAX_LOOP_GAP_RAD ? direct : chained;
  };
}

function pairingHint(alone: readonly LoneCamera[]): string {
  const stranger = alone.find(({ frames }, camera) =>
    alone.every((other, i) => i === camera || !other.frames.some((frame) => frames.includes(frame))),
  );
  if (!stranger) return '';
  const example = `${stranger.calibration.views[0].name} of ${stranger.name} is frame "${stranger.frames[0]}"`;
  return `Pictures pair by the part of their names that varies: ${example}, which no other camera has.`;
}

function checkChain(names: readonly string[], frames: readonly Frame[]): void {
  const groups = groupsOf(names.length, frames.map(camerasOf));
  if (groups.length === 1) return;
  throw new InputError(
    `${describeBreak(names, groups)} The frames that they share are not synchronised. Hold the board still for each frame.`,
  );
}

function adjustInStep(names: readonly string[], start: RigEstimate): RigEstimate {
  checkChain(names, start.frames);
  for (let estimate: RigEstimate = refineRig(start, ROUGH); ;) {
    const fit = refineRig(estimate, FINE);
    const screened = dropUnsynchronised(fit, FINE);
    if (!screened) return fit;
    checkChain(names, screened.frames);
    estimate = screened;
  }
}

/** Least squares, on one board that has as much of a shape as the frames bear out. */
function finish(estimate: RigEstimate, plain: boolean): RigFit {
  const { board } = estimate.boardShape;
  if (plain)
    return refineRig(
      { ...estimate, rigCameras: estimate.rigCameras.map((each) => ({ ...each, noisePx: 1 })) },
      PRECISELY,
    );
  const coarse = withPlainNoise(refineRig(estimate, { ...ROUGH, lossScale: Infinity }));
  const shaped = board
    ? shapeBoard(withWidenedNoise(settleQuarterTurns(coarse, board)), board)
    : withWidenedNoise(coarse);
  return refineRig(withNewCorners(shaped), PRECISELY);
}

/** Calibrates each camera by itself, places them through the frames that they share, and then refines all at once. */
export function calibrateRig(inputs: readonly RigInput[], options: RigOptions = {}): Rig {
  const { plain = false, board = null, lengthUnit = 'mm', onProgress } = options;
  if (inputs.length < MIN_CAMERAS || inputs.length > MAX_CAMERAS)
    throw new InputError(`A rig has from ${MIN_CAMERAS} to ${MAX_CAMERAS} cameras.`);
  const names = inputs.map(({ name }) => name);
  const alone = calibrateEach(inputs, options);
  const observations = alone.map((lone, camera) => observationsOf(lone, inputs[camera].views, camera));
  const views = observations.map((own) => own.map(({ whole }) => whole));
  const numbering = numberingOf(views, board);
  const pairs = linkPairs(numbering, observations);
  const cameraFromRig = chainCameras(names, pairs, pairingHint(alone));
  onProgress?.(0.8);

  const frames = gatherFrames(observations, numbering, cameraFromRig, relativePosesOf(pairs, cameraFromRig));
  const rigCameras = alone.map((lone, camera) => estimateOf(lone, cameraFromRig[camera]));
  const rigid = { rigCameras, frames, boardShape: RIGID, noise: 1 };
  const wholes = frames.flatMap((frame) => frame.observations.map(({ whole }) => whole));
  const flat = plain || frames.length < MIN_BENCH_FRAMES ? null : FlatBoard.of(wholes);
  const adjusted = adjustInStep(
    names,
    flat ? { ...placeFrames(rigid, flat, numbering.lattice !== null), boardShape: looseShape(RIGID, flat) } : rigid,
  );
  onProgress?.(0.9);
  return summarizeRig(finish(adjusted, plain), alone, lengthUnit);
}
