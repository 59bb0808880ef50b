import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expandPose, transform } from '../../core/base/geometry/pose.ts';
import { RADIANS_PER_DEGREE } from '../../core/base/geometry/vector.ts';
import { grayOf, rgbaOf } from '../../core/base/image/photo.ts';
import { rootMeanSquare } from '../../core/base/math/statistics.ts';
import { frameField } from '../../core/camera/rectify/framing.ts';
import { buildRemapTable, remap } from '../../core/camera/rectify/remap.ts';
import { parseCameraFile } from '../../core/io/interchange/read.ts';
import { findGrid } from '../../core/vision/detect/corners/find-grid.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { boresightJson } from '../support/app.ts';
import { BOARD_SETS } from '../support/datasets.ts';
import { needDatasets, needPythonOpenCv } from '../support/needs.ts';
import { runPython } from '../support/python.ts';
import { scratchFolder } from '../support/scratch.ts';

const data = needDatasets('boards', 'rotation', 'motion');
const python = needPythonOpenCv();
const scratch = scratchFolder();

const HOMOGRAPHY_ERRORS = `
corners, slopes = np.array(given['corners'], float), np.array(given['slopes'])
h = cv2.findHomography(corners[:, :2], corners[:, 2:])[0].ravel()[:8]
def misses(h):
    fitted = cv2.perspectiveTransform(corners[None, :, :2], np.append(h, 1).reshape(3, 3))[0]
    return np.einsum('nij,nj->ni', slopes, fitted - corners[:, 2:]).ravel()
for _ in range(5):
    jacobian = np.array([(misses(h + 1e-7 * step) - misses(h)) / 1e-7 for step in np.eye(8)]).T
    h = h - np.linalg.lstsq(jacobian, misses(h), rcond=None)[0]
result = np.linalg.norm(misses(h).reshape(-1, 2), axis=1)`;

describe.skipIf(!data)('real photos', () => {
  test.each(BOARD_SETS)(
    "$name: OpenCV's boards at least, all used, and no worse an error, fitted or held out",
    ({ name, size, board, found, rms, releaseHeldOutRms }) => {
      const detected = boresightJson('detect', join(data, 'boards', name));
      const result = boresightJson('calibrate', join(data, 'boards', name), '--board', board);
      expect(detected.board.join('x')).toBe(board);
      expect(result.viewsUsed).toBeGreaterThanOrEqual(found);
      expect(result.viewsUsed).toBe(detected.views.filter((view) => view.found).length);
      // OpenCV rejects no point, so neither may the figure that is compared.
      expect(result.rmsAll).toBeLessThanOrEqual(rms);
      expect(result.pointsRejected / (result.pointsUsed + result.pointsRejected)).toBeLessThanOrEqual(0.03);
      expect(result.heldOutRms).toBeLessThanOrEqual(1.03 * releaseHeldOutRms);
      expect(result.findings).toEqual([]);
      expect(result.model === 'pinhole').toBe(name.startsWith('pinhole'));
      // These boards never came near the corners of the picture.
      expect(result.trust).toBe(name === 'pinhole-sony' ? 'weak' : 'good');
      expect(result.uncertaintyPx <= 0.0015 * Math.hypot(...size.split('x'))).toBe(result.trust === 'good');
    },
  );

  test.each(['rotation/cityhall', 'rotation/parrington', 'rotation/fisheye-lobby', 'motion/fountain', 'motion/temple'])(
    '%s has no board',
    (name) => {
      const { views } = boresightJson('detect', join(data, name));
      expect(views.length).toBeGreaterThanOrEqual(readdirSync(join(data, name)).length / 3);
      expect(views.filter(({ found }) => found)).toEqual([]);
    },
  );

  test.skipIf(!python)('rectified fisheye boards fit a homography to 0.5 px at the scale of the photo', () => {
    const [folder, cameraFile] = [join(data, 'boards', 'fisheye-urban'), scratch.path('urban.json')];
    // The board is near and not flat, and no camera for far points would straighten it. A plain fit absorbs both.
    const { views } = boresightJson('calibrate', folder, '--board', '8x6', '--plain', '-o', cameraFile);
    const camera = parseCameraFile(readFileSync(cameraFile));
    const errors = views.flatMap(({ name, cameraFromTarget }) => {
      const [x, y, z] = transform(expandPose(cameraFromTarget), [3.5, 2.5, 0]);
      const [yawDeg, pitchDeg] = [Math.atan2(x, z), Math.atan2(-y, Math.hypot(x, z))].map(
        (angle) => angle / RADIANS_PER_DEGREE,
      );
      const table = buildRemapTable(
        camera,
        frameField(camera, { yawDeg, pitchDeg, fovDeg: 150, aspect: 1 }),
        [2000, 2000],
      );
      const picture = remap(rgbaOf(decodePhoto(readFileSync(join(folder, name)))), table);
      const { corners } = findGrid(grayOf({ ...picture, channels: 4, samples: picture.data, fullScale: 255 }), [8, 6]);
      // The table's own slopes carry each miss back into the photo, and weight the fit to match.
      const slopes = corners.map(([, , u, v]) => {
        const at = (column, row, axis) =>
          table.sourcePixels[2 * ((Math.round(v) + row) * 2000 + Math.round(u) + column) + axis];
        return [0, 1].map((axis) => [(at(1, 0, axis) - at(-1, 0, axis)) / 2, (at(0, 1, axis) - at(0, -1, axis)) / 2]);
      });
      expect(corners.length, name).toBeGreaterThanOrEqual(36);
      return runPython(python, HOMOGRAPHY_ERRORS, { corners, slopes });
    });
    expect(rootMeanSquare(errors)).toBeLessThan(0.5);
  });

  test("a mirror's centre is where OCamCalib puts it, and one that is off centre is caught", () => {
    const { parameters } = boresightJson('calibrate', join(data, 'boards', 'mirror-vmr'), '--model', 'scaramuzza');
    expect(Math.hypot(parameters.cx - 515.3, parameters.cy - 382.3)).toBeLessThan(2);
    expect(boresightJson('align', join(data, 'boards', 'mirror-omnidir'))).toMatchObject({
      centered: false,
      offsetPx: expect.closeTo(44, -0.5),
    });
  });
});
