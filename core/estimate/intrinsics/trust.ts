// Judges how far a calibration can be trusted, and says what to add.
import { transform } from '../../base/geometry/pose.ts';
import { rotate } from '../../base/geometry/rotation.ts';
import { angleBetweenRad, dot, norm, RADIANS_PER_DEGREE, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { counted, listed, twoDigits } from '../../base/text.ts';
import { imageHeightPx } from '../../camera/models/camera.ts';
import { localFrameOf } from '../../targets/local-frame.ts';
import type { FieldMap } from '../field/coverage.ts';
import { describeTrustedPart, uncertaintyLimitPx } from '../field/trusted-part.ts';
import { rmsOf, type Fit } from './fit.ts';
import { foldsInField, observedAngleRad } from './observed-rays.ts';
import { SEPARABLE_KINDS, type Doubt, type Finding, type Trust } from './result.ts';

interface Fault {
  trust: Exclude<Trust, 'good'>;
  warning: string;
}

type KindedFault = Fault & Pick<Doubt, 'kind'>;

// These limits are judgements, not derived values. Each comment says what it stands for.

/** Three poses of a flat board determine a pinhole. Two more leave something to check it by. */
const ENOUGH_FLAT_VIEWS = 5;
/**
 * Two views are one pose when the tilt, the direction (of the field) and the position (of the distance) differ by less.
 */
const SAME_TILT_RAD = 5 * RADIANS_PER_DEGREE;
const SAME_POSE_FRACTION = 0.1;
/** Parallel boards cannot tell focal length from distance, and a steady hand tilts a board by less than this. */
const MIN_TILT_RANGE_RAD = 12 * RADIANS_PER_DEGREE;
/** Standard errors of the image scale, as fractions of it. A lens's label is about as good as the second. */
const WEAK_SCALE_ERROR = 0.01;
const UNDETERMINED_SCALE_ERROR = 0.1;
/** Of the diagonal. Guessing the middle of the picture is about as good. */
const WEAK_CENTER_ERROR = 0.01;
/** Of the diagonal: several times what real boards leave, and a fit that plainly misses its corners. */
const POOR_RMS = 0.0015;
const HOPELESS_RMS = 0.01;
/** A model is unsuited when it leaves this much more than a general one. The slack covers exact data. */
const UNSUITED = { factor: 1.5, slackPx: 0.05 };
/** Of the shorter side. A quarter of the picture is bare when no corner in it lies halfway out to the edge. */
const MIN_REACH = 0.25;
const ADD_TILTED = 'Add views with the board close, and tilted by 30° to 45° to the left, right, top and bottom.';
const QUARTERS = ['upper left', 'upper right', 'lower left', 'lower right'];

function checkVariety(fit: Fit): Fault | null {
  const frames = fit.views.map(localFrameOf);
  if (frames.some(({ shape }) => shape === 'solid')) return null;
  const boards = frames.map(({ centroid, localFromTarget }, i) => ({
    position: transform(fit.cameraFromTarget[i], centroid),
    normal: rotate(fit.cameraFromTarget[i].rotation, localFromTarget[2]),
  }));
  const tiltRad = (a: Vec3, b: Vec3): number => Math.acos(Math.min(1, Math.abs(dot(a, b))));
  const nearRad = SAME_POSE_FRACTION * observedAngleRad(fit);
  const distinct: typeof boards = [];
  for (const board of boards) {
    const isNear = ({ position, normal }: typeof board): boolean =>
      tiltRad(normal, board.normal) < SAME_TILT_RAD &&
      angleBetweenRad(position, board.position) < nearRad &&
      norm(subtract(position, board.position)) < SAME_POSE_FRACTION * norm(position);
    if (distinct.length < 4 * ENOUGH_FLAT_VIEWS && !distinct.some(isNear)) distinct.push(board);
  }
  if (distinct.length < ENOUGH_FLAT_VIEWS) {
    const what =
      distinct.length === boards.length
        ? `Too few views: only ${counted(boards.length, 'view')} of a flat board.`
        : `The views are too similar: ${boards.length} of them show only ${counted(distinct.length, 'different pose')}.`;
    return {
      trust: distinct.length === 1 ? 'undetermined' : 'weak',
      warning: `${what} ${ADD_TILTED} Aim for ten or more.`,
    };
  }
  const tilted = boards.some((a) => distinct.some((b) => tiltRad(a.normal, b.normal) > MIN_TILT_RANGE_RAD));
  return tilted
    ? null
    : {
        trust: 'weak',
        warning: `The views are too similar: the board faces the same way in all of them. ${ADD_TILTED}`,
      };
}

function checkPrecision(fit: Fit, covariance: number[][], diagonalPx: number): Fault | null {
  // The picture's scale is judged halfway out through the observed field.
  const { px, standardErrorPx } = imageHeightPx(fit, covariance, observedAngleRad(fit) / 2, 0);
  const scale = standardErrorPx / Math.abs(px);
  if (!(scale < UNDETERMINED_SCALE_ERROR)) {
    return { trust: 'undetermined', warning: `These views do not determine the focal length. ${ADD_TILTED}` };
  }
  if (scale > WEAK_SCALE_ERROR) {
    return { trust: 'weak', warning: `The focal length is known only to ±${twoDigits(100 * scale)}%. ${ADD_TILTED}` };
  }
  const centerPx = Math.sqrt(Math.max(covariance[2][2], covariance[3][3]));
  if (centerPx < WEAK_CENTER_ERROR * diagonalPx) return null;
  return { trust: 'weak', warning: `The centre is known only to ±${twoDigits(centerPx)} px. ${ADD_TILTED}` };
}

function checkCoverage({ views, parameters: [, , cx, cy] }: Fit, [width, height]: ImageSize): Fault | null {
  const reachPx = [0, 0, 0, 0];
  for (const { pixels } of views) {
    for (let at = 0; at < pixels.length; at += 2) {
      const quarter = Number(pixels[at] > cx) + 2 * Number(pixels[at + 1] > cy);
      reachPx[quarter] = Math.max(reachPx[quarter], Math.hypot(pixels[at] - cx, pixels[at + 1] - cy));
    }
  }
  const bare = QUARTERS.filter((_, i) => reachPx[i] < MIN_REACH * Math.min(width, height));
  if (bare.length === 0) return null;
  const where = bare.length === 4 ? 'near the edges' : `in the ${listed(bare)}`;
  return {
    trust: 'weak',
    warning: `Part of the picture has no corners, so the result is a guess there. Add views ${where} of the picture.`,
  };
}

function checkResiduals(fit: Fit, generalRmsPx: number, diagonalPx: number): KindedFault | null {
  const rmsPx = rmsOf(fit);
  const size = `The error is large, at ${twoDigits(rmsPx)} px.`;
  const trust = rmsPx > HOPELESS_RMS * diagonalPx ? 'undetermined' : 'weak';
  if (rmsPx > UNSUITED.factor * generalRmsPx + UNSUITED.slackPx) {
    const warning =
      `The ${fit.model.name} model, as set, does not suit this lens: ` +
      `it leaves ${twoDigits(rmsPx)} px where another leaves ${twoDigits(generalRmsPx)} px. ` +
      `Choose the model automatically.`;
    return { kind: 'model', trust, warning };
  }
  if (rmsPx < POOR_RMS * diagonalPx) return null;
  return {
    kind: 'residuals',
    trust,
    warning: `${size} Check that the target is rigid and rightly described, and that focus and zoom did not change.`,
  };
}

/** What a calibration is judged by, besides its fit. */
export interface Evidence {
  imageSize: ImageSize;
  covariance: number[][];
  /** Null when no part of the field has a ray. */
  map: FieldMap | null;
  /** What a model that suits any lens leaves on the same views. */
  generalRmsPx: number;
  findings: readonly Finding[];
}

export function assessTrust(fit: Fit, evidence: Evidence): { trust: Trust; warnings: string[]; doubts: Doubt[] } {
  const { imageSize, covariance, map, generalRmsPx, findings } = evidence;
  const diagonalPx = Math.hypot(...imageSize);
  // Of a camera that is two cameras, no part can be trusted, and more views would not help.
  const mixed = findings.some(({ kind }) => SEPARABLE_KINDS.includes(kind));
  const folds = `The ${fit.model.name} model folds over inside the observed field, so some pixels have no ray. Choose the model automatically.`;
  const weak = (kind: Doubt['kind'], warning: string): KindedFault => ({ kind, trust: 'weak', warning });
  const of = (kind: Doubt['kind'], fault: Fault | null): KindedFault | null => fault && { kind, ...fault };
  const faults = [
    ...findings.map(({ message }) => weak('views', message)),
    foldsInField(fit) ? weak('model', folds) : null,
    checkResiduals(fit, generalRmsPx, diagonalPx),
    of('views', checkVariety(fit)),
    mixed ? null : of('precision', checkPrecision(fit, covariance, diagonalPx)),
    of('coverage', checkCoverage(fit, imageSize)),
    map ? null : weak('model', 'No part of the usable field has a ray. Check the field’s radii.'),
  ].filter((fault) => fault !== null);
  // Parameters that mean nothing can be trusted nowhere.
  const undetermined = faults.some(({ trust }) => trust === 'undetermined');
  const beyondLimit = map && !mixed && !undetermined && describeTrustedPart(map);
  if (beyondLimit)
    faults.push(weak(map.uncertaintyPx > uncertaintyLimitPx(imageSize) ? 'uncertainty' : 'model', beyondLimit));
  return {
    trust: undetermined ? 'undetermined' : faults.length > 0 ? 'weak' : 'good',
    warnings: faults.map(({ warning }) => warning),
    doubts: faults.map(({ kind, warning }) => ({ kind, message: warning })),
  };
}
