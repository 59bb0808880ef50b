import { naming } from '../base/errors.ts';
import type { CalibratedCamera } from '../camera/calibrated-camera.ts';
import { lensOf } from '../camera/models/camera.ts';
import type { CalibrationOptions } from '../estimate/intrinsics/solve.ts';
import { calibrateRig, type RigOptions } from '../estimate/rig/calibrate-rig.ts';
import type { Rig } from '../estimate/rig/result.ts';
import { LIBRARY_WORDING } from '../estimate/rig/wording.ts';
import type { BoardSize } from '../targets/common/lattice.ts';
import type { Target } from '../targets/registry.ts';
import { checkPointsFit } from '../targets/view.ts';
import { checkOneTarget, commonBoard, onCommonBoard } from './common-board.ts';
import { checkOneCamera } from './joined-frames.ts';
import { observationsOf, type Observations } from './observations.ts';
import { withOrientedCells } from './orient-cells.ts';
import { ASK_FOR_SQUARE, MissingScale, type ScaleOptions } from './scale.ts';
import { checkSelection, withSelection, type ViewSelection } from './select-views.ts';

export interface RigObservations extends Observations, Pick<CalibrationOptions, 'model' | 'fix' | 'fieldRadii'> {
  name: string;
  /** The camera is known, and is held as it is. */
  intrinsics?: CalibratedCamera | null;
}

export type ExtrinsicsOptions = Pick<RigOptions, 'plain' | 'onProgress' | 'separateBoards' | 'pairing' | 'wording'> &
  ScaleOptions &
  ViewSelection;

const boardOf = ({ board }: Observations): BoardSize | null => board ?? null;

const targetOf = ({ target, board }: Observations): Target | null => target ?? board ?? null;

function onTarget(camera: RigObservations, target: Target): RigObservations {
  if (!camera.detections) return camera;
  const { rims, pixelSizeUm, frameSplit } = camera;
  return { ...camera, ...observationsOf(camera.detections, { ...camera, target }), rims, pixelSizeUm, frameSplit };
}

/** Calibrates a rig's cameras together. Photos that were taken at one moment are paired by their names, or as `pairing` says. */
export function calibrateExtrinsics(
  given: readonly RigObservations[],
  { askForSquare = ASK_FOR_SQUARE, leaveOut, only, ...options }: ExtrinsicsOptions = {},
): Rig {
  checkSelection(given, { leaveOut, only });
  for (const camera of given) naming(camera.name, () => checkOneCamera(camera));
  if (!options.separateBoards) checkOneTarget(given, options.wording ?? LIBRARY_WORDING);
  const onBoards = options.separateBoards ? given : onCommonBoard(given, targetOf, onTarget);
  const cameras = onBoards.map((camera) => withSelection(camera, { leaveOut, only }));
  for (const { name, views, imageSize } of cameras) naming(name, () => checkPointsFit(views, imageSize));
  const inSquares = cameras.some(({ board, squareMm }) => board && !squareMm);
  if (inSquares && cameras.some(({ board, views }) => !board && views.length > 0))
    throw new MissingScale(`${askForSquare}, so that the photos have the same unit of length as the points file.`);
  const board = commonBoard(cameras.map(boardOf));
  const oriented = cameras.map((camera) =>
    naming(camera.name, () => withOrientedCells(camera, camera.intrinsics ? lensOf(camera.intrinsics) : undefined)),
  );
  const rig = calibrateRig(oriented, { ...options, board, lengthUnit: inSquares ? 'squares' : 'mm' });
  const warnings = [
    ...rig.warnings,
    ...cameras.flatMap(({ name, warnings = [] }) => warnings.map((warning) => `${name}: ${warning}`)),
    ...(inSquares ? [`Lengths count squares. ${askForSquare} to have them in millimetres.`] : []),
  ];
  return { ...rig, warnings };
}
