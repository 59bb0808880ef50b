// The jackknife of a scene. Moving water, a near railing or a shaken frame makes whole groups of points err together,
// which their residuals do not show. Leaving out each part of the scene, and each view, does.
import { rotate, transpose } from '../../base/geometry/rotation.ts';
import { dot, normalize, type Vec3 } from '../../base/geometry/vector.ts';
import { lowest, sum, sumOfSquares } from '../../base/math/statistics.ts';
import { Linearization } from '../../optimize/linearization.ts';
import { bundleProblem, type BundleProblem, type BundleSettings } from './bundle-problem.ts';
import { registeredViews, sightOf, type Scene, type ScenePoint } from './scene.ts';

export interface Omission {
  shift: number[];
  /** That noise gives the number which matters most. */
  variance: number;
}

/** Picks some numbers out of a step of the adjustment. */
export type StepReader = (problem: BundleProblem, linearization: Linearization, step: Float64Array) => Omission;

/** The scene is halved this often, into regions. */
const HALVINGS = 3;
const BANDS = 5;
/** More views than this are left out in runs. */
const MAX_VIEW_GROUPS = 10;
/** What is left must have this fraction of the points, or it says nothing of the whole. */
const MIN_LEFT = 0.25;
/** Points of an omitted region stay where two views would otherwise share fewer than this, which keeps them joined. */
const LEAST_SHARED = 6;
/** An ordinary omission adds up to this fraction to the variance. */
const ORDINARY_LOSS = 0.5;

function withDirections({ points, cameraFromWorld }: Scene): { point: ScenePoint; direction: Vec3 }[] {
  return points.map((point) => {
    const pose = cameraFromWorld[point.observations[0].view];
    const direction = pose && normalize(rotate(transpose(pose.rotation), sightOf(pose, point.position)));
    return { point, direction: direction ?? [0, 0, 1] };
  });
}

function withoutEach(regions: readonly { point: ScenePoint }[][], scene: Scene): Scene[] {
  const linksOf = ({ observations }: ScenePoint): number[] =>
    observations.slice(1).map(({ view }, i) => observations[i].view * scene.cameraFromWorld.length + view);
  return regions.map((omitted) => {
    const [points, shared] = [new Array<ScenePoint>(), new Map<number, number>()];
    const keep = (point: ScenePoint): void => {
      points.push(point);
      for (const link of linksOf(point)) shared.set(link, (shared.get(link) ?? 0) + 1);
    };
    for (const region of regions) if (region !== omitted) region.forEach(({ point }) => keep(point));
    // In the order of their tracks, the points are spread over the region.
    for (const { point } of omitted.toSorted((a, b) => a.point.track - b.point.track))
      if (linksOf(point).some((link) => (shared.get(link) ?? 0) < LEAST_SHARED)) keep(point);
    return { ...scene, points };
  });
}

export function withoutEachRegion(scene: Scene): Scene[] {
  let regions = [withDirections(scene)];
  for (let halving = 0; halving < HALVINGS; halving++) {
    regions = regions.flatMap((region) => {
      const spread = (axis: number): number => {
        const values = region.map(({ direction }) => direction[axis]);
        return sumOfSquares(values) - sum(values) ** 2 / values.length;
      };
      const widest = lowest([0, 1, 2], (axis) => -spread(axis)) ?? 0;
      const sorted = region.toSorted((a, b) => a.direction[widest] - b.direction[widest]);
      return [sorted.slice(0, sorted.length >> 1), sorted.slice(sorted.length >> 1)];
    });
  }
  return withoutEach(regions, scene);
}

/** Water, clouds and the near ground run the whole length of a pan, so no one region holds them. */
export function withoutEachBand(scene: Scene, axisInCamera: Vec3): Scene[] {
  const axis = rotate(transpose(registeredViews(scene)[0].pose.rotation), axisInCamera);
  const sorted = withDirections(scene).sort((a, b) => dot(a.direction, axis) - dot(b.direction, axis));
  const bands = Array.from({ length: BANDS }, (_, band) =>
    sorted.filter((_, i) => Math.floor((i * BANDS) / sorted.length) === band),
  );
  return withoutEach(bands, scene);
}

export function withoutEachView(scene: Scene): Scene[] {
  const views = registeredViews(scene).map(({ view }) => view);
  const count = Math.min(views.length, MAX_VIEW_GROUPS);
  return Array.from({ length: count }, (_, group) => {
    const out = new Set(views.filter((_, i) => Math.floor((i * count) / views.length) === group));
    const points = scene.points
      .map((point) => ({ ...point, observations: point.observations.filter(({ view }) => !out.has(view)) }))
      .filter(({ observations }) => observations.length > 1);
    return { ...scene, points };
  }).filter(({ points }) => points.length > MIN_LEFT * scene.points.length);
}

/** How some numbers would move in each of the parts, by one Gauss–Newton step. Its `variance` is over the whole's. */
export function omissionsOf(
  parts: readonly Scene[],
  whole: Scene,
  settings: BundleSettings,
  read: StepReader,
): Omission[] {
  const stepIn = (scene: Scene): Omission => {
    const problem = bundleProblem(scene, settings);
    const linearization = new Linearization(problem.residualBlocks);
    return read(problem, linearization, linearization.step());
  };
  const base = stepIn(whole);
  return parts
    .map(stepIn)
    .map(({ shift, variance }) => ({
      shift: shift.map((value, k) => value - base.shift[k]),
      variance: variance / base.variance,
    }))
    .filter(({ shift }) => shift.every(Number.isFinite));
}

/**
 * Without a part that the result rests on, such as the one tilted view or a link of a full circle, noise alone moves it
 * far. Such a shift is scaled down to what it says of the whole.
 */
export function jackknifeCovariance(omissions: readonly Omission[], size: number): number[][] {
  const [indices, count] = [Array.from({ length: size }, (_, k) => k), omissions.length];
  const weights = omissions.map(
    ({ variance }) => (Math.min(1, ORDINARY_LOSS / Math.max(0, variance - 1)) * (count - 1)) / count || 0,
  );
  return indices.map((i) => indices.map((j) => sum(omissions.map(({ shift }, k) => weights[k] * shift[i] * shift[j]))));
}
