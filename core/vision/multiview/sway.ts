// A hand-held sweep: a camera that turns, and whose centre strays a little. Such small moves fix no point's depth by
// themselves, so the inverse depths are taken as drawn from a normal distribution, whose spread is the scene's unit of
// length. Its mean differs from one overlap to the next, as a near wall does from an open square.
// The adjustment is then expectation–maximisation, with the depths as the hidden values.
import { IDENTITY, outer, scaleMatrix, sumMatrices } from '../../base/geometry/matrix.ts';
import { centerOf } from '../../base/geometry/pose.ts';
import { rotate, type Mat3 } from '../../base/geometry/rotation.ts';
import { add, dot, meanOf, normalize, scale, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import { factorWithRidge } from '../../base/math/cholesky.ts';
import { rootMeanSquare, sum } from '../../base/math/statistics.ts';
import { ParameterBlock } from '../../optimize/parameter-block.ts';
import type { PoseBlock } from '../../optimize/pose-block.ts';
import { priorOn } from '../../optimize/prior.ts';
import type { ResidualBlock } from '../../optimize/residual-block.ts';
import type { Observation } from '../features/tracks.ts';
import type { PointBlock } from './bundle-blocks.ts';
import {
  centersOf,
  focalPxOf,
  homogeneous,
  type HomogeneousPoint,
  type Scene,
  type ScenePoint,
  type Sway,
} from './scene.ts';

/** Of the inverse depths. It is small, so that a point's w is its inverse depth, near enough. */
export const DEPTH_SPREAD = 0.01;
/**
 * Their mean, in spreads: about 0.5 for a landscape, and 4 for a room. A camera on an arm sees a longer lens in proportion
 * to this, and only a full circle or an uneven path tells the two apart.
 */
const MEAN_DEPTH = { mean: 2, sigma: 1.3, betweenOverlaps: 1 };

/** Of a point that these views saw. */
const overlapOf = (views: readonly { view: number }[]): string => `${views[0].view} ${views[1].view}`;
const meanIn = (sway: Sway, overlap: string): number => sway.overlapMeans.get(overlap) ?? sway.meanInverseDepth;

const across = (vector: Vec3, direction: Vec3): Vec3 => subtract(vector, scale(direction, dot(vector, direction)));
const directionOf = ({ position: [x, y, z] }: ScenePoint): Vec3 => normalize([x, y, z]);

/** For each point, the sum of its squared parallaxes in radians, were it one spread from the mean depth. */
function leverages(scene: Scene): number[] {
  const centers = centersOf(scene);
  return scene.points.map((point) => {
    const offsets = point.observations.map(({ view }) => across(centers[view] ?? [0, 0, 0], directionOf(point)));
    const middle = meanOf(offsets);
    return (
      DEPTH_SPREAD ** 2 * (sum(offsets.map((offset) => dot(offset, offset))) - offsets.length * dot(middle, middle))
    );
  });
}

/** For each point, the fraction of the depths' variance that its own observations leave. */
function depthVariances(scene: Scene, { noisePx }: Sway): number[] {
  const gain = (focalPxOf(scene) / noisePx) ** 2;
  return leverages(scene).map((leverage) => 1 / (1 + gain * leverage));
}

/** How much of an unknown a typical point's depth amounts to, from 0 to 1. */
export function depthFreedom(scene: Scene, sway: Sway): number {
  return 1 - sum(depthVariances(scene, sway)) / scene.points.length;
}

/** The RMS angle between two sightings of a point that no rotation accounts for. */
export function swayParallaxRad(scene: Scene): number {
  const counts = scene.points.map(({ observations }) => observations.length);
  return rootMeanSquare(leverages(scene).map((leverage, i) => Math.sqrt((2 * leverage) / (counts[i] - 1))));
}

/** The same pictures, with every baseline times a factor and every inverse depth over it. */
export function rescaled(scene: Scene, sway: Sway, factor: number): Scene & { sway: Sway } {
  const overlapMeans = new Map(Array.from(sway.overlapMeans, ([overlap, mean]) => [overlap, mean / factor]));
  return {
    ...scene,
    sway: { ...sway, overlapMeans, meanInverseDepth: sway.meanInverseDepth / factor },
    cameraFromWorld: scene.cameraFromWorld.map(
      (pose) => pose && { ...pose, translation: scale(pose.translation, factor) },
    ),
    points: scene.points.map(({ position: [x, y, z, w], ...point }) => ({
      ...point,
      position: homogeneous([x, y, z], w / factor),
    })),
  };
}

/** Of the inverse depths as they now are, with their doubt, in spreads. Rescaling by it saves many slow iterations. */
export function spreadFound(scene: Scene, sway: Sway): number {
  const departures = scene.points.map(
    ({ position, observations }) => position[3] - meanIn(sway, overlapOf(observations)),
  );
  return Math.sqrt((rootMeanSquare(departures) / DEPTH_SPREAD) ** 2 + 1 - depthFreedom(scene, sway));
}

/** The point that suits some sightlines and the depths' distribution best. */
export function placeInSway(
  lines: readonly { observation: Observation; center: Vec3; direction: Vec3 }[],
  sway: Sway,
  focalPx: number,
): HomogeneousPoint {
  const offsets = lines.map(({ center, direction }) => across(center, direction));
  const levers = offsets.map((offset) => subtract(offset, meanOf(offsets)));
  const stiffness = (sway.noisePx / focalPx / DEPTH_SPREAD) ** 2;
  const directionsAt = (w: number): Vec3[] =>
    lines.map(({ direction }, i) =>
      add(scale(direction, Math.sqrt(Math.max(0, 1 - w * w * dot(offsets[i], offsets[i])))), scale(offsets[i], w)),
    );
  const mean = meanIn(sway, overlapOf(lines.map(({ observation }) => observation)));
  let w = mean;
  for (let step = 0; step < 2; step++) {
    const slope = sum(directionsAt(w).map((direction, i) => dot(direction, levers[i]))) + stiffness * (w - mean);
    w -= slope / (sum(levers.map((lever) => dot(lever, lever))) + stiffness);
  }
  return homogeneous(normalize(meanOf(directionsAt(w))), w);
}

function depthPrior(point: PointBlock, mean: ParameterBlock, noisePx: number): ResidualBlock {
  return {
    blocks: [mean, point],
    observationCount: 1,
    dimension: 1,
    sigma: DEPTH_SPREAD / noisePx,
    evaluate(residuals, jacobian) {
      residuals[0] = point.values[3] - mean.values[0];
      if (!jacobian) return;
      jacobian.columns[jacobian.starts[0]] = -1;
      for (let k = 0; k < 3; k++) jacobian.columns[jacobian.starts[1] + k] = point.tangent(k, 3);
    },
  };
}

/** Lᵀ·(the first centre − the second), where L·Lᵀ is the weight. A pose's rotation step leaves its centre where it is. */
function baselinePrior(poses: [PoseBlock, PoseBlock], weight: Mat3): ResidualBlock | [] {
  const factor = factorWithRidge(Float64Array.from(weight.flat()), 3);
  if (!factor) return [];
  const rows = [0, 1, 2].map((k): Vec3 => [k > 0 ? 0 : factor[k], k > 1 ? 0 : factor[3 + k], factor[6 + k]]);
  return {
    blocks: poses,
    observationCount: 3,
    dimension: 1,
    evaluate(residuals, jacobian) {
      const [first, second] = poses.map(({ pose }) => pose);
      const baseline = subtract(centerOf(first), centerOf(second));
      rows.forEach((row, i) => {
        residuals[i] = dot(row, baseline);
        [first, second].forEach(({ rotation }, b) =>
          rotate(rotation, row).forEach((value, k) => {
            if (jacobian)
              jacobian.columns[jacobian.starts[b] + (3 + k) * jacobian.stride + i] = b === 0 ? -value : value;
          }),
        );
      });
    },
  };
}

/**
 * What is unknown of each depth would spoil the fit in proportion to the baselines. Without this term they would grow
 * without bound, to let the depths fit the noise.
 */
function baselinePriors(scene: Scene, sway: Sway, poses: readonly (PoseBlock | null)[]): ResidualBlock[] {
  const [variances, weights] = [depthVariances(scene, sway), new Map<number, Mat3>()];
  const gain = (focalPxOf(scene) * DEPTH_SPREAD) ** 2;
  scene.points.forEach((point, i) => {
    const [direction, views] = [directionOf(point), point.observations.map(({ view }) => view)];
    const sideways = sumMatrices([IDENTITY, scaleMatrix(outer(direction, direction), -1)]);
    const weight = scaleMatrix(sideways, (gain * variances[i]) / views.length);
    views.forEach((second, index) => {
      for (const first of views.slice(0, index)) {
        const known = weights.get(first * poses.length + second);
        weights.set(first * poses.length + second, known ? sumMatrices([known, weight]) : weight);
      }
    });
  });
  return [...weights].flatMap(([key, weight]) => {
    const [first, second] = [poses[Math.floor(key / poses.length)], poses[key % poses.length]];
    return first && second ? baselinePrior([first, second], weight) : [];
  });
}

function nearOneAnother(own: ParameterBlock, common: ParameterBlock, sigma: number): ResidualBlock {
  return {
    blocks: [own, common],
    observationCount: 1,
    dimension: 1,
    sigma,
    evaluate(residuals, jacobian) {
      residuals[0] = own.values[0] - common.values[0];
      if (jacobian) [jacobian.columns[jacobian.starts[0]], jacobian.columns[jacobian.starts[1]]] = [1, -1];
    },
  };
}

/** `worthPx` is what a residual is worth against the beliefs in the means. */
export function swayPriors(
  scene: Scene,
  sway: Sway,
  poses: readonly (PoseBlock | null)[],
  points: readonly PointBlock[],
  worthPx = sway.noisePx,
): { priors: ResidualBlock[]; sway: () => Sway } {
  const common = new ParameterBlock(['mean'], [sway.meanInverseDepth]);
  const means = new Map<string, ParameterBlock>();
  const depths = scene.points.map(({ observations }, i) => {
    const overlap = overlapOf(observations);
    const mean = means.get(overlap) ?? new ParameterBlock(['mean'], [meanIn(sway, overlap)]);
    means.set(overlap, mean);
    return depthPrior(points[i], mean, sway.noisePx);
  });
  const belief = { mean: MEAN_DEPTH.mean * DEPTH_SPREAD, sigma: MEAN_DEPTH.sigma * DEPTH_SPREAD };
  return {
    priors: [
      ...depths,
      ...Array.from(means.values(), (mean) =>
        nearOneAnother(mean, common, (MEAN_DEPTH.betweenOverlaps * DEPTH_SPREAD) / worthPx),
      ),
      priorOn(common, { mean: belief }, { noise: worthPx }),
      ...baselinePriors(scene, sway, poses),
    ],
    sway: () => ({
      ...sway,
      meanInverseDepth: common.values[0],
      overlapMeans: new Map(Array.from(means, ([overlap, { values }]) => [overlap, values[0]])),
    }),
  };
}
