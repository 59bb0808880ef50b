// What is believed of the lens, the mirror and the board before the views are seen. Pictures give only ratios of the
// mirror's lengths, so its size comes from here alone.
import { RADIANS_PER_DEGREE, type Vec2 } from '../../../base/geometry/vector.ts';
import { imageCenter, type ImageSize } from '../../../base/image/image.ts';
import { factorWithRidge } from '../../../base/math/cholesky.ts';
import type { CalibratedCamera } from '../../../camera/calibrated-camera.ts';
import { parameterNames } from '../../../camera/models/model.ts';
import { modelOf } from '../../../camera/models/registry.ts';
import type { Beliefs, Gaussian, JointGaussian } from '../../../optimize/prior.ts';
import { pixelsOf, type TargetView } from '../../../targets/view.ts';
import { radiusToward, type Ellipse } from '../../../vision/rim/ellipse.ts';
import { surfaceOf, type DrawnMirror, type Mirror, type Surface } from './shape.ts';

/** Some pixels, and how far from the mirror's axis their rays meet it on average. */
export interface RimBelief {
  pixels: Vec2[];
  radiusMm: Gaussian;
}

export interface MirrorBeliefs {
  /** Of the lens, and for the gauge of all that earlier views measured. A lens's parameter that it omits is exact. */
  joint: JointGaussian | null;
  mirror: Beliefs;
  rim: RimBelief | null;
}

/** These are judgements, as standard deviations. The lens's centre lies somewhere inside its barrel. */
const RULER_MM = 1;
/** As fractions. A rim's edge is chamfered. */
const CALIPERS = 0.01;
const DRAWING = { unchecked: 0.05, confirmed: 0.02, squeeze: 0.15 };
/** These only rule out what no one would build. */
const ANY_SQUEEZE: Gaussian = { mean: -0.3, sigma: 1.5 };
const ANY_TILT: Gaussian = { mean: 0, sigma: 10 };
/** With no rim in sight, the outermost corner is taken to lie this far out on the mirror. */
const OUTERMOST_CORNER = { fraction: 0.85, sigma: 0.15 };
/** Of a lens that was never calibrated. Those of the focal length and the centre are fractions of it and of the diagonal. */
const ANY_LENS = { focal: 0.5, aspect: 0.005, center: 0.01, k1: 0.15, k2: 0.1 };
const RIM_STEP_DEG = 30;

/** Null for a lens that has no usable covariance. */
export function beliefInLens(lens: CalibratedCamera): JointGaussian | null {
  const [names, { covariance, errorFactor = 1 }] = [parameterNames(modelOf(lens)), lens];
  if (covariance?.length !== names.length || covariance.some(({ length }) => length !== names.length)) return null;
  const free = [...names.keys()].filter((i) => covariance[i][i] > 0);
  const widened = free.map((i) => free.map((j) => errorFactor ** 2 * covariance[i][j]));
  if (free.length === 0 || !factorWithRidge(Float64Array.from(widened.flat()), free.length)) return null;
  return { names: free.map((i) => names[i]), mean: free.map((i) => lens.parameters[names[i]]), covariance: widened };
}

export function beliefInAnyLens(focalPx: number, imageSize: ImageSize, focalSigma = ANY_LENS.focal): JointGaussian {
  const [focal, center] = [focalSigma * focalPx, ANY_LENS.center * Math.hypot(...imageSize)];
  const sigmas = [focal, Math.hypot(focal, ANY_LENS.aspect * focalPx), center, center, ANY_LENS.k1, ANY_LENS.k2];
  return {
    names: ['fx', 'fy', 'cx', 'cy', 'k1', 'k2'],
    mean: [focalPx, focalPx, ...imageCenter(imageSize), 0, 0],
    covariance: sigmas.map((sigma, i) => sigmas.map((_, j) => (i === j ? sigma ** 2 : i + j === 1 ? focal ** 2 : 0))),
  };
}

export function beliefInMirror(mirror: Mirror): Beliefs {
  const tilt = { tiltX: ANY_TILT, tiltY: ANY_TILT };
  if (mirror.shape === 'conic') {
    const { distance } = mirror;
    return { ...tilt, squeeze: ANY_SQUEEZE, ...(distance && { distance: { mean: distance, sigma: RULER_MM } }) };
  }
  const { vertexRadiusMm, squeeze, distanceMm } = surfaceOf(mirror);
  return {
    ...tilt,
    radius: { mean: vertexRadiusMm, sigma: DRAWING.unchecked * Math.abs(vertexRadiusMm) },
    squeeze: { mean: squeeze, sigma: DRAWING.squeeze },
    distance: { mean: distanceMm, sigma: mirror.distance ? RULER_MM : DRAWING.unchecked * distanceMm },
  };
}

/**
 * Once the views have been compared with the drawing. One that they confirm gives the mirror's size, and otherwise the
 * distance does. The other length is then doubted by as much as the two disagree.
 */
export function checkedBeliefInMirror(mirror: DrawnMirror, fitted: Surface, confirmed: boolean): Beliefs {
  const { radius, distance, squeeze, ...tilt } = beliefInMirror(mirror);
  const disagreement = Math.abs(fitted.distanceMm / fitted.vertexRadiusMm / (distance.mean / radius.mean) - 1);
  const doubted = ({ mean, sigma }: Gaussian, fraction: number): Gaussian => ({
    mean,
    sigma: Math.max(sigma, fraction * Math.abs(mean)),
  });
  if (confirmed) {
    const trusted = { mean: radius.mean, sigma: DRAWING.confirmed * Math.abs(radius.mean) };
    return { ...tilt, squeeze, radius: trusted, distance: doubted(distance, disagreement) };
  }
  return {
    ...tilt,
    squeeze: { mean: squeeze.mean, sigma: Math.max(squeeze.sigma, Math.abs(fitted.squeeze - squeeze.mean)) },
    radius: doubted(radius, disagreement),
    distance: doubted(distance, mirror.distance ? 0 : disagreement),
  };
}

export function outermostPixel(views: readonly TargetView[], [x, y]: Vec2): Vec2 {
  const reach = ([u, v]: Vec2): number => (u - x) ** 2 + (v - y) ** 2;
  return views.flatMap(pixelsOf).reduce((furthest, pixel) => (reach(pixel) > reach(furthest) ? pixel : furthest));
}

/** Only a mirror of unknown shape leans on its rim, since the ring that was found may be that of its housing. */
export function beliefInRim(mirror: Mirror, rim: Ellipse | null, outermost: Vec2): RimBelief | null {
  const { rimRadius } = mirror;
  if (mirror.shape !== 'conic' || !rimRadius || (!rim && mirror.distance)) return null;
  if (!rim) {
    const radiusMm = { mean: OUTERMOST_CORNER.fraction * rimRadius, sigma: OUTERMOST_CORNER.sigma * rimRadius };
    return { pixels: [outermost], radiusMm };
  }
  const pixels = Array.from({ length: 360 / RIM_STEP_DEG }, (_, i): Vec2 => {
    const azimuthRad = i * RIM_STEP_DEG * RADIANS_PER_DEGREE;
    const radiusPx = radiusToward(rim, azimuthRad);
    return [rim.center[0] + radiusPx * Math.cos(azimuthRad), rim.center[1] + radiusPx * Math.sin(azimuthRad)];
  });
  return { pixels, radiusMm: { mean: rimRadius, sigma: CALIPERS * rimRadius } };
}
