// Sweeps as a hand makes them: on an arm, with a tremor, past a scene of which a fifth moves.
import { rotate, transpose } from '../../core/base/geometry/rotation.ts';
import { add, normalize, scale } from '../../core/base/geometry/vector.ts';
import { Random } from '../../core/base/math/random.ts';
import { rootMeanSquare } from '../../core/base/math/statistics.ts';
import { cameraOf } from '../../core/camera/models/camera.ts';
import { selfCalibrate } from '../../core/estimate/selfcal/self-calibrate.ts';
import { poseAt, simulateTracks, turn } from './tracks.ts';

const IMAGE_SIZE = [1024, 768];
const MOVING_FRACTION = 0.2;
const RADIANS = Math.PI / 180;
/** Pan and tilt, in steps. */
const PATHS = {
  row: () => [0, 1, 2, 3, 4, 5].map((pan) => [pan, 0]),
  rows: () =>
    [0, 1, 2, 3].flatMap((pan) => [
      [pan, -0.35],
      [pan, 0.35],
    ]),
  circle: (stepDeg) =>
    Array.from({ length: Math.round(360 / stepDeg) }, (_, pan) => [
      (pan * 360) / Math.round(360 / stepDeg) / stepDeg,
      0,
    ]),
};

/** The lowest fifth of the scene drifts, as water does: all one way, and each point a little by itself. */
export function withMovingWater(set, speedPx, random) {
  const heights = set.places.map((place) => normalize(place)[1]);
  const shore = heights.toSorted((a, b) => b - a)[Math.floor(MOVING_FRACTION * heights.length)];
  const heading = random.uniform(0, 2 * Math.PI);
  const tracks = set.tracks.map((track, i) => {
    const drift = [Math.cos(heading), Math.sin(heading)].map((part) => speedPx * (part + 0.3 * random.gaussian()));
    return heights[i] <= shore
      ? track
      : track.map(({ view, pixel }, step) => ({ view, pixel: pixel.map((value, axis) => value + step * drift[axis]) }));
  });
  return { ...set, tracks };
}

/** `parallaxDeg` is the RMS between neighbouring views. Whatever is not given is drawn at random. */
export function handHeldSweep(seed, given = {}) {
  const random = new Random(seed);
  const drawn = {
    path: Object.keys(PATHS)[seed % 3],
    parallaxDeg: random.uniform(0, 1),
    tremor: random.uniform(0.02, 0.4),
    farOverNear: 2.5 * 10 ** random.next(),
    speedPx: 1.5 * 10 ** random.next(),
  };
  const { path, parallaxDeg, tremor, farOverNear, speedPx } = { ...drawn, ...given };
  const focalPx = random.uniform(700, 1100);
  const center = IMAGE_SIZE.map((side) => side / 2 + 12 * random.gaussian());
  const camera = cameraOf('pinhole', IMAGE_SIZE, [focalPx, focalPx, ...center, random.uniform(-0.15, 0)]);
  const stepDeg = (random.uniform(0.35, 0.5) * IMAGE_SIZE[0]) / focalPx / RADIANS;

  const inverseDepths = Array.from({ length: 200 }, () => 1 / random.uniform(1, farOverNear));
  const mean = inverseDepths.reduce((total, each) => total + each) / inverseDepths.length;
  const baseline = (parallaxDeg * RADIANS) / rootMeanSquare(inverseDepths.map((each) => each - mean));
  const arm = baseline / Math.hypot(stepDeg * RADIANS, 2 * tremor * stepDeg * RADIANS);
  const shake = (size) => [0, 1, 2].map(() => size * random.gaussian());
  const poses = PATHS[path](stepDeg).map(([pan, tilt]) => {
    const wobbled = turn(add([tilt * stepDeg, 0, 0], shake(1.5)));
    const rotation = wobbled.map((row) => rotate(transpose(poseAt([0, pan * stepDeg, 0]).rotation), row));
    const place = add(rotate(transpose(rotation), [0, 0, arm]), shake(tremor * arm * stepDeg * RADIANS));
    return { rotation, translation: scale(rotate(rotation, place), -1) };
  });
  const scene = { points: 70 * poses.length, noisePx: 0.4, wrong: 0.03, seed, depths: [1, farOverNear] };
  const set = withMovingWater(simulateTracks(camera, poses, scene), speedPx, random);
  const about = `${path}, ${parallaxDeg.toFixed(2)}°, tremor ${tremor.toFixed(2)}, depths 1 to ${farOverNear.toFixed(0)}, ${speedPx.toFixed(1)} px`;
  return { camera, set, path, about };
}

/** The scores are errors over stated errors. */
export function runHandHeld(seed, given) {
  const { camera, set, ...rest } = handHeldSweep(seed, given);
  const result = selfCalibrate(set);
  const { focal, calibration } = result;
  return {
    ...rest,
    result,
    error: focal ? focal.px / camera.parameters.fx - 1 : NaN,
    score: focal ? (focal.px - camera.parameters.fx) / focal.standardErrorPx : NaN,
    centerScores: calibration
      ? ['cx', 'cy'].map(
          (name) => (calibration.parameters[name] - camera.parameters[name]) / calibration.standardErrors[name],
        )
      : [],
  };
}
