// What is said of a solution: its status, what it assumed, and what to do next.
import { angleBetweenRad, RADIANS_PER_DEGREE, type Vec3 } from '../../base/geometry/vector.ts';
import { median } from '../../base/math/statistics.ts';
import { counted } from '../../base/text.ts';
import { euclidean, registeredViews, sightOf, type Scene } from '../../vision/multiview/scene.ts';
import type { Doubt } from '../intrinsics/result.ts';
import { ADVICE, assumedBy, handHeldAdvice, oneAxisAdvice, translatingAdvice, weakMotionAdvice } from './advice.ts';
import { exifWarnings, withExifFocal, type ExifWitness } from './exif-witness.ts';
import type { Motion } from './motions.ts';
import type { SelfCalibration } from './result.ts';
import { calibrationOf } from './summary.ts';
import { GOOD_MISFIT, type ValidatedSolution } from './validate.ts';

export interface ReportSettings {
  asked: Motion | 'auto';
  witness: ExifWitness | null;
  /** Whether EXIF may break a tie. */
  exif: boolean;
}

/** The subject of an orbit moves in the picture by less than this fraction of the camera's turn. */
const ORBIT_FRACTION = 0.5;

export function refusal(
  motion: SelfCalibration['motion'],
  advice: string,
  exif: ExifWitness | null,
  solution?: ValidatedSolution,
): SelfCalibration {
  const { axes = null, parallax = null, scene, linear = null } = solution ?? {};
  return {
    status: 'degenerate',
    motion,
    moving: scene?.moving ?? false,
    assumed: [],
    advice: [advice, ...exifWarnings(exif, null)],
    axes,
    parallax,
    linear,
    focal: null,
    exif,
    zooms: null,
    calibration: null,
  };
}

function keepsSubject(scene: Scene, turnDeg: number): boolean {
  const places = scene.points.map(({ position }) => euclidean(position));
  const middle = [0, 1, 2].map((axis) => median(places.map((place) => place[axis]).filter(Number.isFinite))) as Vec3;
  const sights = registeredViews(scene).map(({ pose }) => sightOf(pose, [...middle, 1]));
  return sights.every((sight) => angleBetweenRad(sight, sights[0]) < ORBIT_FRACTION * turnDeg * RADIANS_PER_DEGREE);
}

/** A moving camera's turns are known only as well as its focal length, so a roll is named only of one that stood still. */
function whyUndetermined(solution: ValidatedSolution): string | null {
  const { axes, scene, precise } = solution;
  if (axes.kind === 'none') return ADVICE.noTurn;
  if (precise && axes.kind !== 'roll') return null;
  if (scene.moving && axes.kind !== 'two' && keepsSubject(scene, axes.firstDeg)) return ADVICE.orbit;
  if (axes.kind === 'roll') return scene.moving ? ADVICE.littleTurn : ADVICE.roll;
  return weakMotionAdvice(solution);
}

function adviceFor(solution: ValidatedSolution, asked: Motion | 'auto'): string[] {
  const { motion, scene, axes, parallax, whole, task } = solution;
  const unregistered = task.evidence.viewNames.filter((_, view) => !scene.cameraFromWorld[view]);
  return [
    axes.kind === 'one' && oneAxisAdvice(axes, scene.moving),
    axes.kind === 'half-turns' && ADVICE.halfTurns,
    axes.kind === 'two' && !whole && (motion === 'general-flow' ? ADVICE.flow : weakMotionAdvice(solution)),
    parallax?.translating ? translatingAdvice(parallax.deg) : solution.misfit > GOOD_MISFIT && ADVICE.loose,
    scene.sway !== undefined && !parallax?.translating && handHeldAdvice(parallax?.deg ?? 0, axes),
    task.steadied && ADVICE.restless,
    motion === 'zoom' ? ADVICE.zoomed : asked === 'zoom' && ADVICE.noZoom,
    asked === motion && !solution.startedFromLinear && ADVICE.otherMethod,
    unregistered.length > 0 &&
      `${counted(unregistered.length, 'view')} could not be joined to the rest, starting with ${unregistered[0]}. Overlap each by half.`,
  ].filter((each) => each !== false);
}

export function report(found: ValidatedSolution, { asked, witness, exif }: ReportSettings): SelfCalibration {
  const obstacle = whyUndetermined(found);
  if (obstacle) return refusal(found.axes.kind === 'none' ? 'translation' : found.motion, obstacle, witness, found);
  const helped = exif ? withExifFocal(found, witness) : null;
  const solution = helped ?? found;
  const { motion, scene, axes, parallax, linear, startedFromLinear, whole } = solution;
  const loose = solution.misfit > GOOD_MISFIT;
  const status = whole && !loose && !parallax?.translating ? 'ok' : 'partial';
  const advice = [...adviceFor(solution, asked), ...exifWarnings(witness, found)];
  const assumed = [
    ...assumedBy(solution),
    parallax?.translating ? 'the camera turned on the spot' : loose && 'a rigid scene and an unchanging lens',
    helped !== null && 'the focal length is near the one in EXIF',
  ].filter((each) => each !== false);
  const warnings = status === 'ok' ? advice : [`Self-calibrated, assuming: ${assumed.join('; ')}.`, ...advice];
  const mmPerPx = witness?.pixelSizeUm && witness.pixelSizeUm / 1000;
  const { px, standardErrorPx } = solution.focal;
  const focal = {
    px,
    standardErrorPx,
    ...(mmPerPx ? { mm: mmPerPx * px, standardErrorMm: mmPerPx * standardErrorPx } : {}),
  };
  const trust = status === 'ok' && motion !== 'zoom' ? 'good' : 'weak';
  const unsound = loose || parallax?.translating || motion === 'zoom' || helped !== null;
  const message = [...advice.slice(0, 1), ...(status === 'ok' ? [] : warnings.slice(0, 1))].join(' ');
  const doubts: Doubt[] = trust === 'good' ? [] : [{ kind: unsound ? 'model' : 'assumptions', message }];
  return {
    status,
    motion,
    moving: scene.moving,
    assumed,
    advice,
    axes,
    parallax,
    linear,
    startedFromLinear,
    focal,
    exif: witness,
    zooms: motion === 'zoom' ? scene.zooms : null,
    calibration: { ...calibrationOf(solution, solution.task.evidence, trust, warnings), doubts },
  };
}
