import { RADIANS_PER_DEGREE, type Vec3 } from '../../base/geometry/vector.ts';
import { dotProduct, lowest, sum, sumOfSquares } from '../../base/math/statistics.ts';
import { imageHeightOf } from '../../camera/models/camera.ts';
import { FOCAL_AND_CENTER, parameterNames } from '../../camera/models/model.ts';
import { Linearization, UNKNOWN_VARIANCE } from '../../optimize/linearization.ts';
import { bundleProblem, type BundleSettings } from './bundle-problem.ts';
import {
  jackknifeCovariance,
  omissionsOf,
  withoutEachBand,
  withoutEachRegion,
  withoutEachView,
  type Omission,
} from './omissions.ts';
import { MIN_NOISE_PX, type Scene } from './scene.ts';

export interface LensErrors {
  covariance: number[][];
  /** How many times the error of independent noise the parts' disagreement amounts to, at most. */
  widenedBy: number;
}

const COVERED_SIGMAS = 1.7;
/** As fractions of the focal length. */
const USABLE_WITHOUT_VIEW = 0.1;
const MOST_COVER = 0.09;

export interface ErrorSettings {
  /** How far each parameter that is held may really be off. */
  held: Record<string, number>;
  /** The least that one residual is worth. */
  leastPx: number;
  /** Of a sweep: the axis of its main turn, in the camera's frame. */
  panAxis: Vec3 | null;
}

export function varianceAlong(covariance: readonly number[][], derivatives: ArrayLike<number>): number {
  return dotProduct(
    derivatives,
    covariance.map((row) => dotProduct(row, derivatives)),
  );
}

/** The derivatives by the intrinsics of those things that mean the same in every model. */
export function keyQuantities(scene: Scene): Record<'focal' | 'aspect' | 'cx' | 'cy' | 'skew', number[]> {
  const names = parameterNames(scene.model);
  const only = (name: string): number[] => names.map((each) => Number(each === name));
  const { px, derivatives } = imageHeightOf(scene, 0.01 * RADIANS_PER_DEGREE, 0);
  const [fx, fy] = scene.parameters;
  return {
    focal: Array.from(derivatives, (value) => value / px),
    aspect: names.map((_, i) => [-1 / fx, 1 / fy][i] ?? 0),
    cx: only('cx'),
    cy: only('cy'),
    skew: only('skew'),
  };
}

/** Just so that leaving out no view moves the focal length by two errors, unless the rest hardly determine it. */
function coverOf(omissions: readonly Omission[], focal: number[]): number[][] {
  const worst = lowest(omissions, ({ shift }) => -Math.abs(dotProduct(shift, focal)))?.shift ?? focal.map(() => 0);
  const gain = Math.min(1 / COVERED_SIGMAS, MOST_COVER / Math.abs(dotProduct(worst, focal)));
  return worst.map((a) => worst.map((b) => gain * gain * a * b));
}

/** Adds as much of each scatter as makes every key's variance at least its own. */
function widened(plain: number[][], scatters: readonly number[][][], keys: readonly number[][]): number[][] {
  return scatters.reduce((covariance, scatter) => {
    const excess = Math.max(
      0,
      ...keys.map((key) => 1 - varianceAlong(covariance, key) / varianceAlong(scatter, key) || 0),
    );
    return covariance.map((row, i) => row.map((value, j) => value + excess * scatter[i][j]));
  }, plain);
}

/**
 * The covariance of the intrinsics: s²·(JᵀJ)⁻¹, widened by the jackknife, plus S·σ²·Sᵀ for each fixed parameter that may
 * really be off by its prior σ, where S is how the free ones would follow it. Those fixed, but for the centre, or resting on a bound, have zeros.
 */
export function lensErrors(
  scene: Scene,
  settings: BundleSettings,
  { held: priorSigmas, leastPx, panAxis }: ErrorSettings,
): LensErrors {
  const { intrinsics, residualBlocks } = bundleProblem(scene, settings, Infinity, Object.keys(priorSigmas));
  const linearization = new Linearization(
    residualBlocks,
    Object.keys(priorSigmas).map((name) => [intrinsics, name]),
  );
  const { cost, redundancy } = linearization;
  // With square pixels, fy is fx.
  const sources = intrinsics.coordinates.map((_, i) => (i === 1 && settings.squarePixels ? 0 : i));
  const between = (entry: (i: number, j: number) => number): number[][] =>
    sources.map((i) => sources.map((j) => entry(i, j)));
  const unit = linearization.covariance(intrinsics);
  if (!linearization.factored || redundancy <= 0)
    return { covariance: between((i, j) => (i === j && unit[i][i] > 0 ? UNKNOWN_VARIANCE : 0)), widenedBy: 1 };

  // A tracked point drifts, so its errors are not independent. The scatter of whole points' influences on the focal
  // length and the centre then shows more variance than the residuals do.
  // A sway's points also pull against its priors, so there only the jackknife can show that.
  const drifts = (scene.sway ? [] : FOCAL_AND_CENTER).flatMap((name, i) => {
    const influences = linearization.influences(linearization.vectorOf(intrinsics, { [name]: 1 }));
    return unit[i][i] > 0 ? sumOfSquares(influences) / unit[i][i] : [];
  });
  const independent = Math.max(MIN_NOISE_PX ** 2, scene.sway ? scene.sway.noisePx ** 2 : cost / redundancy);
  const variance = Math.max(independent, leastPx ** 2, ...drifts);
  const quantities = keyQuantities(scene);
  const keys = Object.values(quantities);
  const bands = panAxis ? withoutEachBand(scene, panAxis) : [];
  const [byRegion, byBand, byView] = [withoutEachRegion(scene), bands, withoutEachView(scene)].map((parts) =>
    omissionsOf(parts, scene, settings, (problem, part, step) => {
      const [shift, own] = [part.partOf(problem.intrinsics, step), part.covariance(problem.intrinsics)];
      return {
        shift: sources.map((i) => shift[i]),
        variance: varianceAlong(
          between((i, j) => own[i][j]),
          quantities.focal,
        ),
      };
    }),
  );
  const focalVariance =
    variance *
    varianceAlong(
      between((i, j) => unit[i][j]),
      quantities.focal,
    );
  const usable = byView.filter((omission) => omission.variance * focalVariance < USABLE_WITHOUT_VIEW ** 2);
  const scatters = [
    ...[byRegion, byBand, byView].map((omissions) => jackknifeCovariance(omissions, sources.length)),
    coverOf(usable, quantities.focal),
  ];
  const covariance = widened(
    between((i, j) => variance * unit[i][j]),
    scatters,
    keys,
  );
  const plain = between((i, j) => independent * unit[i][j]);
  const follows = Object.entries(priorSigmas).map(([name, sigma]) =>
    linearization
      .partOf(intrinsics, linearization.sensitivityTo([intrinsics, name]))
      .map((value, i) => sigma * (['cx', 'cy'].includes(name) && intrinsics.coordinates[i] === name ? 1 : value)),
  );
  const assumed = between((i, j) => sum(follows.map((shift) => shift[i] * shift[j])));
  return {
    covariance: covariance.map((row, i) => row.map((value, j) => value + assumed[i][j])),
    widenedBy: Math.sqrt(
      Math.max(1, ...keys.map((key) => varianceAlong(covariance, key) / varianceAlong(plain, key) || 0)),
    ),
  };
}
