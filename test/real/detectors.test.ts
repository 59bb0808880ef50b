// The detectors on hard photos, called directly, so that no test waits for a calibration that it does not need.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { grayOf } from '../../core/base/image/photo.ts';
import { thinned } from '../../core/base/math/statistics.ts';
import { parseTarget } from '../../core/targets/target.ts';
import { recognizeCoded } from '../../core/vision/detect/coded/recognize-coded.ts';
import { surveyMarkers } from '../../core/vision/detect/coded/survey-markers.ts';
import { findGrids } from '../../core/vision/detect/corners/find-grid.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { boresightJson } from '../support/app.ts';
import { needDatasets, needPythonOpenCv } from '../support/needs.ts';
import { runPython } from '../support/python.ts';

const data = needDatasets('hard', 'coded', 'rigs', 'boards', 'rotation');
const python = needPythonOpenCv();

function photosOf(set, count = Infinity) {
  const names = readdirSync(join(data, set)).filter((name) => /\.(png|jpg|pgm)$/i.test(name));
  return thinned(names.sort(), Math.min(count, names.length)).map((name) =>
    grayOf(decodePhoto(readFileSync(join(data, set, name)))),
  );
}

const HOMOGRAPHY_RMS = `
def rms(corners):
    corners = np.array(corners, float)
    fitted = cv2.perspectiveTransform(corners[None, :, :2], cv2.findHomography(corners[:, :2], corners[:, 2:])[0])[0]
    return np.sqrt(((fitted - corners[:, 2:]) ** 2).sum(1).mean())
result = np.array([rms(corners) for corners in given])`;

describe.skipIf(!data)('hard photos', () => {
  // The foil's squares are cut and stuck on by hand. OpenCV's corners leave 0.7 to 1.4 px there.
  test.skipIf(!python).each([
    ['hard/thermal', 54, 0.4],
    ['hard/foil', 24, 0.9],
  ])('%s: every board is whole, and fits a homography', (set, count, tolerancePx) => {
    const boards = photosOf(set).map((photo) => findGrids(photo)[0].corners);
    expect(boards.map((corners) => corners.length)).toEqual(Array(4).fill(count));
    expect(Math.max(...runPython(python, HOMOGRAPHY_RMS, boards))).toBeLessThan(tolerancePx);
  });

  test('all twelve boards of a calibration room are found whole', () => {
    const grids = findGrids(photosOf('hard/many-boards')[0]);
    expect(grids.filter(({ size, corners }) => corners.length === size[0] * size[1])).toHaveLength(12);
  });

  test('roofs and walls hold no checkerboard', () => {
    expect(photosOf('rotation/square-handheld').flatMap((photo) => findGrids(photo))).toEqual([]);
  });

  test.each([
    ['coded/charuco', ['charuco:5x7:6X6_50']],
    ['hard/charuco-with-inset', ['charuco:19x26:4X4_250']],
    ['hard/charuco-on-monitor', ['charuco:8x8:4X4_50']],
    ['hard/aprilgrid-and-wall-board', ['aprilgrid:6x6']],
    ['rigs/euroc-aprilgrid/cam0', ['aprilgrid:6x6']],
    ['boards/mirror-omnidir', []],
    ['rotation/kayak', []],
  ])('the markers of %s show %j', async (set, boards) => {
    const surveys = await Promise.all(photosOf(set, 6).map(surveyMarkers));
    expect(recognizeCoded(surveys).map(({ target }) => target)).toEqual(boards.map(parseTarget));
  });

  test('no corner of a checkerboard set into a ChArUco board gets an id', () => {
    const folder = join(data, 'hard', 'charuco-with-inset');
    const { rmsAll, pointsUsed } = boresightJson('calibrate', folder, '--board', 'charuco:19x26:4X4_250', '--plain');
    expect(pointsUsed).toBeGreaterThan(1200);
    expect(rmsAll).toBeLessThan(0.7);
  });
});
