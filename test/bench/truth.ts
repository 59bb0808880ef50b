// True error on benches with known faults, beside OpenCV 5's and mrcal's on the same corners.
import { diffCameras } from '../../core/assess/compare/diff.ts';
import { verifyCamera } from '../../core/assess/compare/verify.ts';
import { rootMeanSquare } from '../../core/base/math/statistics.ts';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';
import { benchOf, BOARD, FISHEYE, LENS, mirrorBenchOf, PAPER, wholePicture, zoomed } from '../support/bench.ts';
import { needMrcal, needOpenCv5 } from '../support/needs.ts';
import { mrcalSpline, openCvCameras } from '../support/peer-cameras.ts';
import { trueErrorPx } from '../support/true-error.ts';
import { expectTarget, printTable } from './measure.ts';

const SEEDS = [1, 2, 3, 4, 5];
const ORDINARY = { focalPx: 940, order: 3, fovXDeg: 75 };
const WIDE = { focalPx: 320, order: 3, fovXDeg: 190 };
/** mrcal leaves their number to its user, so it is scored with whichever turns out best. */
const KNOTS = [7, 10, 16];
const middleOnly = (seed) => ({
  ...benchOf(LENS, seed, { seenDeg: 23, printErrorMm: 0.1 }),
  truth: wholePicture(LENS),
});
const mirror = (shape, tiltDeg, offsetMm) => (seed) => mirrorBenchOf(shape, { tiltDeg, offsetMm }, seed);

/** Each with the most true error that is allowed, and mrcal's spline for it. */
const CASES = [
  ['Clean lens', (seed) => benchOf(LENS, seed), 0.4, ORDINARY],
  ['Board printed 2% long', (seed) => benchOf(LENS, seed, { stretch: 0.02 }), 0.5, ORDINARY],
  ['Paper board', (seed) => benchOf(LENS, seed, PAPER), 0.55, ORDINARY],
  ['Corners only in the middle', middleOnly, 3.5, ORDINARY],
  ['Rippled lens, 40 views', (seed) => benchOf(LENS, seed, { ripplePx: 0.5, count: 40 }), 0.4, ORDINARY],
  ['Clean fisheye', (seed) => benchOf(FISHEYE, seed), 0.2, WIDE],
  ['Fisheye, board 0.3% long', (seed) => benchOf(FISHEYE, seed, { stretch: 0.003 }), 0.2, WIDE],
  ['Fisheye, pupil moves 4 mm', (seed) => benchOf(FISHEYE, seed, { pupilShiftMm: 4 }), 0.15, WIDE],
  ['Spherical mirror', mirror('spherical', [0, 0], [0, 0, 0]), 0.3],
  ['Parabolic mirror, misaligned', mirror('parabolic', [0.5, -0.3], [0.3, 0.2, 0]), 0.45],
];

const [python, openCv] = [needMrcal(), needOpenCv5()];
const rows = CASES.map(([name, benchFor, limitPx, spline]) => {
  const runs = SEEDS.map((seed) => {
    const bench = benchFor(seed);
    const ours = calibrate(bench.views, bench.imageSize);
    // OpenCV's pinhole cannot see as far as a fisheye does.
    const [plain, released] = openCv && spline === ORDINARY ? openCvCameras(openCv, bench, BOARD) : [];
    const splined = KNOTS.map(
      (knots) => python && spline && mrcalSpline(python, bench, BOARD, { ...spline, knotsX: knots, knotsY: knots }),
    );
    const errorOf = (camera) => (camera ? trueErrorPx(camera, bench.truth) : NaN);
    return [ours.uncertaintyPx, ...[ours, plain, released].map(errorOf), Math.min(...splined.map(errorOf))];
  });
  const [statedPx, ...errorsPx] = runs[0].map((_, column) => rootMeanSquare(runs.map((run) => run[column])));
  expectTarget(errorsPx[0] <= limitPx, `${name}: a true error within ${limitPx} px`);
  return [name, ...[statedPx, ...errorsPx].map((px) => (Number.isNaN(px) ? '' : px.toFixed(2)))];
});
printTable(
  'True error, px',
  ['Bench', 'Stated', 'Boresight', 'calibrateCamera', 'calibrateCameraRO', 'mrcal, splined'],
  rows,
);

const changes = Object.entries({ Lens: LENS, Fisheye: FISHEYE }).flatMap(([name, camera]) =>
  [1, 1.01].map((factor) => {
    const verdicts = Array.from({ length: 20 }, (_, seed) => {
      const [before, after] = [1, factor].map((scale, i) =>
        benchOf(camera, 2 * seed + i + 1, { ...PAPER, edit: zoomed(camera, scale) }),
      );
      const [stored, fresh] = [before, after].map(({ views, imageSize }) => calibrate(views, imageSize));
      return [
        diffCameras(stored, fresh).verdict === 'changed',
        verifyCamera(stored, after.views, after.imageSize).verdict === 'fail',
      ];
    });
    const alarms = [0, 1].map((check) => verdicts.filter((each) => each[check]).length);
    expectTarget(
      alarms.every((count) => (factor === 1 ? count === 0 : count >= 19)),
      `${name}, × ${factor}: right verdicts`,
    );
    return [name, factor === 1 ? 'None' : '1%', ...alarms.map((count) => `${count} of 20`)];
  }),
);
printTable('A change of focal length', ['Camera', 'Change', '`diff` says changed', '`verify` fails'], changes);
