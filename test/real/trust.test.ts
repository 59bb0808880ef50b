import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diffCameras } from '../../core/assess/compare/diff.ts';
import { compactPose } from '../../core/base/geometry/pose.ts';
import { sum } from '../../core/base/math/statistics.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';
import { refine, totalPoints } from '../../core/estimate/intrinsics/fit.ts';
import { solvePnP } from '../../core/estimate/intrinsics/pnp.ts';
import { parsePoints } from '../../core/io/files/points-file.ts';
import { boresightJson } from '../support/app.ts';
import { BOARD_SETS } from '../support/datasets.ts';
import { agreementOf, compareHalves } from '../support/halves.ts';
import { needDatasets, needPythonOpenCv } from '../support/needs.ts';
import { runPython } from '../support/python.ts';
import { scratchFolder } from '../support/scratch.ts';

const [data, python] = [needDatasets('points'), needPythonOpenCv()];
const scratch = scratchFolder();
const pathOf = (name) => join(data, 'points', `${name}.csv`);
const viewsOf = (name) => parsePoints(readFileSync(pathOf(name)));

/** OpenCV calibrates on one split, and its own projection gives the poses of the other by Gauss–Newton. */
const OMNIDIR = `
split = lambda views, key, width: [np.reshape(view[key], (1, -1, width)).astype(float) for view in views]
until = (cv2.TERM_CRITERIA_COUNT + cv2.TERM_CRITERIA_EPS, 200, 1e-8)
train = split(given['train'], 'targetPoints', 3), split(given['train'], 'pixels', 2)
_, K, xi, D, *_ = cv2.omnidir.calibrate(*train, (1280, 800), None, None, None, cv2.omnidir.CALIB_FIX_SKEW, until)
errors = []
for points, pixels, start in zip(split(given['test'], 'targetPoints', 3), split(given['test'], 'pixels', 2), given['poses']):
    pose = np.array(start['rotation'] + start['translation'])
    for _ in range(10):
        projected, slopes = cv2.omnidir.projectPoints(points, pose[:3], pose[3:], K, xi.item(), D)
        error = (projected - pixels).ravel()
        pose -= np.linalg.lstsq(slopes[:, :6], error, rcond=None)[0]
    errors += list(error)
result = float(np.sqrt(2 * np.mean(np.square(errors))))`;

describe.skipIf(!data)('trust', () => {
  test('calibrated on ov-plane-train, the camera holds on ov-plane-test', () => {
    const camera = scratch.path('train.json');
    const trained = boresightJson('calibrate', pathOf('ov-plane-train'), '--image-size', '1280x800', '-o', camera);
    // Its board was mounted afresh halfway, and that is no second camera.
    expect(trained.findings).toEqual([]);
    const { verdict, rms, views } = boresightJson('verify', pathOf('ov-plane-test'), '--camera', camera);
    expect([verdict, views.every(({ used }) => used)]).toEqual(['pass', true]);
    expect(rms).toBeLessThan(1.5 * trained.rmsAll);
  });

  test.skipIf(!python)('with the board as drawn, ov-plane-test is predicted no worse than by cv::omnidir', () => {
    const [train, others] = ['ov-plane-train', 'ov-plane-test'].map(viewsOf);
    const lens = lensOf(calibrate(train, [1280, 800], { plain: true }));
    const fits = others.map((view) => refine(solvePnP(lens, view, 3, false), [view], { fixed: 'all' }));
    const rms = Math.sqrt(sum(fits.map(({ cost }) => cost)) / totalPoints(others));
    const poses = fits.map(({ cameraFromTarget: [pose] }) => compactPose(pose));
    const theirs = runPython(python, OMNIDIR, { train, test: others, poses });
    console.log(`ov-plane-test: ${rms.toFixed(4)} px, against ${theirs.toFixed(4)} px for cv::omnidir`);
    expect(rms).toBeLessThanOrEqual(theirs);
  });

  test('random halves of every set agree within their errors, and raise no alarm', () => {
    const runs = BOARD_SETS.flatMap(({ name, size }) =>
      [1, 2, 3].map((seed) => compareHalves({ views: viewsOf(name), imageSize: size.split('x').map(Number) }, seed)),
    );
    const { medianScore, beyondThree, sameModel, falseAlarms } = agreementOf(runs);
    expect(beyondThree).toBeLessThanOrEqual(0.1);
    expect(medianScore).toBeGreaterThan(0.25);
    expect(sameModel).toBeGreaterThanOrEqual(0.8);
    expect(falseAlarms).toBeLessThanOrEqual(0.03);
  });

  const undecided = ['pinhole-udacity', 'pinhole-sony'];
  test.each(
    BOARD_SETS.map((set) => ({ ...set, verdict: undecided.includes(set.name) ? 'inconclusive' : 'unchanged' })),
  )('the two halves of $name are judged $verdict', ({ name, size, verdict }) => {
    const halves = [0, 1].map((half) =>
      calibrate(
        viewsOf(name).filter((_, i) => i % 2 === half),
        size.split('x').map(Number),
      ),
    );
    expect(diffCameras(...halves).verdict).toBe(verdict);
  });
});
