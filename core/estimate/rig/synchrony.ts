// Spots frames in which the board moved between one camera's exposure and another's.
import { quantile, sum } from '../../base/math/statistics.ts';
import type { TerminationCriteria } from '../../optimize/levenberg-marquardt.ts';
import { camerasOf, frameOf, type Frame } from '../bench/frame.ts';
import { pointsIn, refineRig, type RigEstimate, type RigSettings } from '../bench/rig-problem.ts';
import { groupsOf } from './chain.ts';

/** Strain is in units of the noise. Up to this much is never called a fault. */
const MIN_STRAIN_LIMIT = 1;
/** Real lenses and boards strain every frame a little, so a fault must stand out from the calmest third. */
const CALM_FRACTION = 1 / 3;
const MAX_OVER_CALM = 5;
/** Noise alone gives a χ² of 6 for each camera beyond the first, and practically never this. */
const MIN_CHI_SQUARED = 50;
/** How many of the most strained frames are tried against a fit to the others. */
const SUSPECTS = 3;
const POSES_ONLY = { posesOnly: true, maxIterations: 20, tolerance: 1e-5 };

/** A frame for each of its observations, which then tell of their own cameras only. */
function split({ rigCameras, ownBoards }: RigEstimate, { observations }: Frame): Frame[] {
  const cameraFromRig = rigCameras.map((rigCamera) => rigCamera.cameraFromRig);
  return observations.map((observation) => frameOf([observation], cameraFromRig, ownBoards));
}

function limitOf(strains: readonly number[]): number {
  return Math.max(MIN_STRAIN_LIMIT, MAX_OVER_CALM * quantile(strains, CALM_FRACTION));
}

/** For each frame, how much its errors grow when its cameras must share one pose of the board. */
function strainsOf(estimate: RigEstimate, frames: Frame[]): number[] {
  const singles = frames.flatMap((frame) => split(estimate, frame));
  const together = refineRig({ ...estimate, frames }, POSES_ONLY).frameCosts;
  const apart = refineRig({ ...estimate, frames: singles }, POSES_ONLY).frameCosts;
  return frames.map((frame, i) => {
    const { length } = frame.observations;
    const growth = Math.max(0, together[i] - sum(apart.splice(0, length)));
    return Math.sqrt(growth / Math.max(2 * pointsIn([frame]), MIN_CHI_SQUARED * (length - 1)));
  });
}

/** The frame without the cameras that are out of step, or nothing when no two agree. */
function withoutLaggards(estimate: RigEstimate, frame: Frame, limit: number): Frame[] {
  const { observations } = frame;
  if (observations.length <= 2) return [];
  const rests = observations.map((_, i) => ({ ...frame, observations: observations.toSpliced(i, 1) }));
  const strains = strainsOf(estimate, rests);
  const least = Math.min(...strains);
  const rest = rests[strains.indexOf(least)];
  return least <= limit ? [rest] : withoutLaggards(estimate, rest, limit);
}

/**
 * The estimate without the worst of the frames that are out of step, or null when all are in step. The milder ones
 * wait for another round, since the worst may be what strains them. `settings` are those that made the estimate.
 */
export function dropUnsynchronised(
  estimate: RigEstimate,
  settings: RigSettings & TerminationCriteria,
): RigEstimate | null {
  const { frames, rigCameras } = estimate;
  const shared = frames.filter(({ observations }) => observations.length > 1);
  const without = (faulty: Frame[], reference: RigEstimate, limit: number): RigEstimate => ({
    ...estimate,
    frames: frames.flatMap((frame) => (faulty.includes(frame) ? withoutLaggards(reference, frame, limit) : [frame])),
  });
  const strains = strainsOf(estimate, shared);
  const [limit, worst] = [limitOf(strains), Math.max(...strains)];
  if (worst > limit)
    return without(
      shared.filter((_, i) => strains[i] > limit && strains[i] >= worst / 3),
      estimate,
      limit,
    );

  // Among few frames, a bad one bends the rig toward itself and strains the good ones. Its strain in the fit is then too
  // low, and its strain against the others too high by the same factor.
  for (const i of [...shared.keys()].sort((a, b) => strains[b] - strains[a]).slice(0, SUSPECTS)) {
    const rest = frames.flatMap((frame) => (frame === shared[i] ? split(estimate, frame) : [frame]));
    if (groupsOf(rigCameras.length, rest.map(camerasOf)).length > 1) continue;
    const others = refineRig({ ...estimate, frames: rest }, settings);
    const against = strainsOf(others, shared);
    const ownLimit = limitOf(against.toSpliced(i, 1));
    if (Math.sqrt(strains[i] * against[i]) > ownLimit) return without([shared[i]], others, ownLimit);
  }
  return null;
}
