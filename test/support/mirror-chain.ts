// The whole chain, as a technician would go through it: calibrate the bare lens, mistype the mirror, use a bowed board, align.
import { Random } from '../../core/base/math/random.ts';
import { cameraOf } from '../../core/camera/models/camera.ts';
import { checkAlignment } from '../../core/estimate/alignment/align.ts';
import { DEFAULT_MIRROR_TOLERANCE, overallVerdict } from '../../core/estimate/alignment/result.ts';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';
import { formatCameraFile } from '../../core/io/files/camera-file.ts';
import { parseCameraFile } from '../../core/io/interchange/read.ts';
import { SIMULATED_BOARD } from '../../core/simulate/cameras.ts';
import { simulateViews } from '../../core/simulate/views.ts';
import { hyperbola, tracedViews } from './traced.ts';

const IMAGE_SIZE = [1200, 1000];
const INTERVAL_SIGMAS = 1.96;

function poseOf(tolerances, random) {
  const [azimuth, tilted] = [random.uniform(0, 2 * Math.PI), random.next() < 0.5];
  const fault = (size) => [Math.cos(azimuth), Math.sin(azimuth)].map((part) => tolerances * size * part);
  return {
    tiltDeg: fault(tilted ? DEFAULT_MIRROR_TOLERANCE.tiltDeg : 0),
    offsetMm: [...fault(tilted ? 0 : DEFAULT_MIRROR_TOLERANCE.offsetMm), 0],
  };
}

/** From the lens's centre to the nearest point of the axis. */
function missOf({ tiltDeg, offsetMm }, distance) {
  const leverMm = (distance * Math.PI) / 180;
  return Math.hypot(offsetMm[0] - leverMm * tiltDeg[1], offsetMm[1] + leverMm * tiltDeg[0]);
}

/** `known` is "typed", "shape unknown", "no lens" or "neither". The mirror is so many `tolerances` out, in tilt or in decentre. */
export function runChain(seed, tolerances, known = 'typed') {
  const random = new Random(seed);
  const [focalPx, noisePx] = [random.uniform(1000, 1250), random.uniform(0.05, 0.2)];
  const center = IMAGE_SIZE.map((side) => side / 2 + 12 * random.gaussian());
  const truth = cameraOf('pinhole', IMAGE_SIZE, [focalPx, focalPx, ...center, random.uniform(-0.15, 0.05)]);
  const a = random.uniform(25, 35);
  const [shape, pose] = [hyperbola(a, a * random.uniform(0.75, 0.9)), poseOf(tolerances, random)];
  const bowMm = random.uniform(-1.5, 1.5);
  const views = tracedViews(shape, pose, Math.round(random.uniform(8, 14)), noisePx, random, { lens: truth, bowMm });

  const slip = () => 1 + random.uniform(-0.05, 0.05);
  const distance = shape.distance + random.gaussian();
  const typed = { shape: 'hyperbolic', a: a * slip(), b: shape.mirror.b * slip(), ...(seed % 2 && { distance }) };
  const mirror = ['typed', 'no lens'].includes(known) ? typed : { shape: 'conic', distance };
  const bare = simulateViews(
    { ...truth, fieldDeg: [0, 60] },
    SIMULATED_BOARD,
    Math.round(random.uniform(10, 40)),
    noisePx,
    random,
  );
  const lens = ['no lens', 'neither'].includes(known)
    ? null
    : parseCameraFile(Buffer.from(formatCameraFile(calibrate(bare, IMAGE_SIZE))));
  const result = checkAlignment(views, IMAGE_SIZE, { lens, mirror });

  const found = result.mirrorPose;
  const scores = (values, errors, truths) => (values ? [0, 1].map((i) => (values[i] - truths[i]) / errors[i]) : []);
  return {
    verdict: found.verdict,
    overall: overallVerdict(result),
    fits: found.fits,
    tilt: scores(found.tiltDeg, found.tiltErrorDeg, pose.tiltDeg),
    decenter: scores(found.offsetMm, found.offsetErrorMm, pose.offsetMm),
    miss: [(found.axisMissMm - missOf(pose, shape.distance)) / found.axisMissErrorMm],
  };
}

/** The fraction of some trials' 95% intervals that hold the truth. Null when there are none. */
export function coverageOf(trials, ...quantities) {
  const scores = trials.flatMap((trial) => quantities.flatMap((quantity) => trial[quantity]));
  return scores.length > 0 ? scores.filter((score) => Math.abs(score) < INTERVAL_SIGMAS).length / scores.length : null;
}
