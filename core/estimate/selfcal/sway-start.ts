// First guesses at where a hand held the camera. Baselines are in the unit of sway.ts.
import { decompose, outer, sumMatrices } from '../../base/geometry/matrix.ts';
import { rotate, transpose, type Mat3 } from '../../base/geometry/rotation.ts';
import { add, dot, norm, scale, subtract, type Vec3 } from '../../base/geometry/vector.ts';
import { lowest, median, quantile, rootMeanSquare, sum } from '../../base/math/statistics.ts';
import { liftThrough } from '../../vision/multiview/bearing.ts';
import { liftMatches, type ViewPair } from '../../vision/multiview/pairs.ts';
import { focalPxOf, lensesOf, noiseOfScene, registeredViews, type Scene } from '../../vision/multiview/scene.ts';
import { DEPTH_SPREAD, swayParallaxRad } from '../../vision/multiview/sway.ts';

/** A match that misses by this many times most of its pair's is wrong, and not merely near. */
const WRONG_MISS = { quantile: 0.75, times: 4 };
/** Inverse depths have a long tail toward the camera. This much skewness tells which way that is. */
const CLEAR_SKEW = 0.5;

const aheadOf = (rotation: Mat3): Vec3 => rotation[2];

function withCenters(scene: Scene, centerOf: (view: number, rotation: Mat3) => Vec3): Scene {
  const [{ view: first, pose: firstPose }] = registeredViews(scene);
  const origin = centerOf(first, firstPose.rotation);
  const cameraFromWorld = scene.cameraFromWorld.map(
    (pose, view) =>
      pose && { ...pose, translation: rotate(pose.rotation, subtract(origin, centerOf(view, pose.rotation))) },
  );
  return { ...scene, cameraFromWorld };
}

/** The lens ahead of the point that it turns about, on an arm just long enough to explain what a rotation leaves. */
export function onArm(scene: Scene): Scene {
  const ofLength = (length: number): Scene => withCenters(scene, (_, rotation) => scale(aheadOf(rotation), length));
  return ofLength((2 * noiseOfScene(scene)) / focalPxOf(scene) / swayParallaxRad(ofLength(1)) || 0);
}

/** From the first view to the second. What a rotation leaves of a pair's matches lies mostly along it. */
function baselineOf(scene: Scene, pair: ViewPair, [first, second]: Mat3[]): Vec3 {
  const lifts = lensesOf(scene).map(liftThrough);
  const all = liftMatches(pair, lifts[pair.views[0]], lifts[pair.views[1]]).map(({ a, b }) =>
    subtract(rotate(transpose(first), a.ray), rotate(transpose(second), b.ray)),
  );
  const limit = WRONG_MISS.times * quantile(all.map(norm), WRONG_MISS.quantile);
  const kept = all.filter((miss) => norm(miss) <= limit);
  if (kept.length === 0) return [0, 0, 0];
  const middle = [0, 1, 2].map((axis) => median(kept.map((miss) => miss[axis]))) as Vec3;
  const misses = kept.map((miss) => subtract(miss, middle));
  const [direction] = decompose(sumMatrices(misses.map((miss) => outer(miss, miss)))).left;
  const along = misses.map((miss) => dot(miss, direction));
  const spread = rootMeanSquare(along);
  const skew = sum(along.map((value) => (value / spread) ** 3)) / along.length;
  const side = Math.abs(skew) > CLEAR_SKEW ? skew : dot(direction, subtract(aheadOf(second), aheadOf(first)));
  return scale(direction, (Math.sign(side) * spread) / DEPTH_SPREAD || 0);
}

/** Each view is placed from the one with which it shares most. It suits a hand that wandered more than it swung. */
export function alongParallax(scene: Scene, pairs: readonly ViewPair[]): Scene {
  const centers = new Map<number, Vec3>([[registeredViews(scene)[0].view, [0, 0, 0]]]);
  const links = pairs.filter(({ views }) => views.every((view) => scene.cameraFromWorld[view]));
  for (;;) {
    const open = links.filter(({ views: [a, b] }) => centers.has(a) !== centers.has(b));
    const link = lowest(open, ({ matches }) => -matches.length);
    if (!link) return withCenters(scene, (view) => centers.get(view) ?? [0, 0, 0]);
    const baseline = baselineOf(
      scene,
      link,
      link.views.flatMap((view) => [scene.cameraFromWorld[view]?.rotation].filter((each) => each !== undefined)),
    );
    const [first, second] = link.views.map((view) => centers.get(view));
    if (first) centers.set(link.views[1], add(first, baseline));
    else if (second) centers.set(link.views[0], subtract(second, baseline));
  }
}
