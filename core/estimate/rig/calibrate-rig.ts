import { InputError } from '../../base/errors.ts';
import { compose, invert, type Pose } from '../../base/geometry/pose.ts';
import { rotationAngleRad } from '../../base/geometry/rotation.ts';
import { RADIANS_PER_DEGREE } from '../../base/geometry/vector.ts';
import type { BoardSize } from '../../targets/common/lattice.ts';
import { RIGID } from '../bench/board-shape.ts';
import type { RigFit } from '../bench/rig-problem.ts';
import { adjustInStep, finish, withLooseBoard } from './adjust.ts';
import { chainCameras, linkPairs, type Pair } from './chain.ts';
import { gatherFrames, type RelativePoses } from './gather.ts';
import { calibrateEach, type LoneCamera, type LoneOptions, type RigInput } from './lone-camera.ts';
import { numberingOf } from './numbering.ts';
import { MAX_CAMERAS, MIN_CAMERAS, type Rig } from './result.ts';
import { adjustWithOwnBoards, checkOneBoard } from './separate-boards.ts';
import { summarizeRig } from './summary.ts';
import { LIBRARY_WORDING, pairingHint, type RigWording } from './wording.ts';

export type { RigInput };

export interface RigOptions extends LoneOptions {
  /** A plain checkerboard's size, for when no view shows all of it. */
  board?: BoardSize | null;
  /** The cameras have no view in common. Each sees a fixed board of its own while the rig moves. */
  separateBoards?: boolean;
  wording?: RigWording;
}

/** Errors along a chain of cameras stay well below this, and a misnumbered link is off by a quarter turn or more. */
const MAX_LOOP_GAP_RAD = 10 * RADIANS_PER_DEGREE;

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

function adjustWithOneBoard(alone: readonly LoneCamera[], options: RigOptions): RigFit {
  const { plain = false, board = null, wording = LIBRARY_WORDING, onProgress } = options;
  const [names, observations] = [alone.map(({ name }) => name), alone.map((lone) => lone.observations)];
  const views = observations.map((own) => own.map(({ whole }) => whole));
  const numbering = numberingOf(views, board);
  const pairs = linkPairs(numbering, observations);
  checkOneBoard(alone, pairs, wording);
  const cameraFromRig = chainCameras(names, pairs, pairingHint(alone, wording), wording);
  onProgress?.(0.8);

  const frames = gatherFrames(observations, numbering, cameraFromRig, relativePosesOf(pairs, cameraFromRig));
  const rigCameras = alone.map(({ optics }, camera) => ({ ...optics, cameraFromRig: cameraFromRig[camera] }));
  const rigid = { rigCameras, frames, boardShape: RIGID, noise: 1 };
  const adjusted = adjustInStep(names, withLooseBoard(rigid, plain, numbering.lattice !== null));
  onProgress?.(0.9);
  return finish(adjusted, plain);
}

/** Calibrates each camera by itself, places them through the frames that they share, and then refines all at once. */
export function calibrateRig(inputs: readonly RigInput[], options: RigOptions = {}): Rig {
  const { plain = false, lengthUnit = 'mm', wording = LIBRARY_WORDING } = options;
  if (inputs.length < MIN_CAMERAS || inputs.length > MAX_CAMERAS)
    throw new InputError(`A rig has from ${MIN_CAMERAS} to ${MAX_CAMERAS} cameras.`);
  const alone = calibrateEach(inputs, options);
  const fit = options.separateBoards ? adjustWithOwnBoards(alone, plain, wording) : adjustWithOneBoard(alone, options);
  return summarizeRig(fit, alone, lengthUnit, wording);
}
