import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/base/errors.ts';
import { RADIANS_PER_DEGREE, rayAt } from '../../core/base/geometry/vector.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { parseTargetFile } from '../../core/io/files/target-file.ts';
import { convertCameras } from '../../core/io/interchange/convert.ts';
import { readCameras } from '../../core/io/interchange/read.ts';
import { FORMAT_NAMES } from '../../core/io/interchange/registry.ts';
import { boresightJson } from '../support/app.ts';
import { needDatasets, needMrcal } from '../support/needs.ts';
import { runPython } from '../support/python.ts';

const [datasets, python] = [needDatasets('formats'), needMrcal()];
const folder = join(datasets ?? '', 'formats');
const files = datasets ? globSync('*/*', { cwd: folder }).map((name) => name.replaceAll('\\', '/')) : [];
const bytesOf = (name) => readFileSync(join(folder, name));
const isTarget = (name) => /target|aprilgrid/.test(name);
const REFUSED = {
  'opencv/intrinsics.yml': /image size/,
  'unread/python-yaml-dump.yaml': /image size/,
};
const loading = files.filter((name) => !isTarget(name) && !REFUSED[name]);
const rays = Array.from({ length: 30 }, (_, i) => rayAt(((i + 1) * RADIANS_PER_DEGREE) / 3, 2.4 * i));

describe.skipIf(!datasets)('files that other tools wrote', () => {
  test.each(Object.entries(REFUSED))('%s is refused with its cause', (name, cause) =>
    expect(() => readCameras(bytesOf(name))).toThrow(cause),
  );

  test.each([
    ['euroc-sensor.yaml', 'euroc', 458.654],
    ['openvins-euroc.yaml', 'kalibr', 458.654],
    ['orbslam2-euroc-stereo.yaml', 'orb-slam', 458.654],
    ['python-yaml-dump.yaml', 'script', 950.808],
    ['ros-calib5.ini', 'ros-ini', 369.345],
    ['ros-ost.txt', 'ros-ini', 1588.053],
    ['vins-mei.yaml', 'camodocal', 2138.762],
    ['vins-pinhole.yaml', 'camodocal', 461.159],
    ['woodscape-front.json', 'woodscape', 339.749],
  ])('%s is read as %s', (name, format, fx) =>
    expect(readCameras(bytesOf(`unread/${name}`), { imageSize: [1242, 375] })).toMatchObject({
      format,
      cameras: expect.arrayContaining([
        expect.objectContaining({ parameters: expect.objectContaining({ fx: expect.closeTo(fx, 2) }) }),
      ]),
    }),
  );

  test('OpenVINS, ORB-SLAM and Basalt agree on the pose of EuRoC’s second camera', () => {
    const names = ['unread/openvins-euroc.yaml', 'unread/orbslam2-euroc-stereo.yaml', 'basalt/euroc_ds_calib.json'];
    const [openVins, orbSlam, basalt] = names.map(
      (name) => JSON.parse(convertCameras(readCameras(bytesOf(name)), 'boresight').texts[0]).cameras[1].cameraFromRig,
    );
    expect(orbSlam.rotation).toEqual(openVins.rotation.map((value) => expect.closeTo(value, 4)));
    for (const { translation } of [orbSlam, basalt])
      translation.forEach((value, axis) => expect(Math.abs(value - openVins.translation[axis])).toBeLessThan(1));
  });

  test.each(files.filter(isTarget))('%s is a target, and no camera', (name) => {
    expect(parseTargetFile(bytesOf(name)).squareMm).toBeGreaterThan(20);
    expect(() => readCameras(bytesOf(name))).toThrow(/describes a target/);
  });

  test.each(loading)('%s goes to every format within the error stated, or is refused', (name) => {
    const set = readCameras(bytesOf(name));
    const [first] = set.cameras;
    for (const format of FORMAT_NAMES) {
      let conversion;
      try {
        conversion = convertCameras({ cameras: [first] }, format);
      } catch (thrown) {
        expect([thrown, thrown.message]).toEqual([
          expect.any(InputError),
          expect.stringMatching(/cannot hold this field/),
        ]);
        continue;
      }
      const [before, after] = [first, readCameras(Buffer.from(conversion.texts[0])).cameras[0]].map(lensOf);
      for (const [[u, v], [x, y]] of rays.map((ray) => [before.project(ray), after.project(ray)]))
        expect(Math.hypot(u - x, v - y)).toBeLessThan(1.1 * conversion.cameras[0].maxErrorPx + 1e-6);
    }
  });

  test.skipIf(!python)('OpenCV and mrcal read their own files as we do', () => {
    const names = loading.filter((name) => /^(opencv|mrcal)/.test(name));
    const code = `
import mrcal
rays, zero, result = np.array(given['rays']), np.zeros(3), []
for path in given['paths']:
    if path.endswith('cameramodel'):
        result.append(mrcal.project(rays, *mrcal.cameramodel(path).intrinsics()))
        continue
    file = cv2.FileStorage(path, cv2.FILE_STORAGE_READ)
    nodes = {key.lower(): file.getNode(key) for key in file.root().keys()}
    module = cv2.fisheye if file.getNode('fisheye_model').real() == 1 else cv2
    result.append(module.projectPoints(rays[None], zero, zero, nodes['camera_matrix'].mat(), nodes['distortion_coefficients'].mat())[0].reshape(-1, 2))`;
    const theirs = runPython(python, code, { rays, paths: names.map((name) => join(folder, name)) });
    names.forEach((name, i) => {
      const lens = lensOf(readCameras(bytesOf(name)).cameras[0]);
      rays.forEach((ray, k) =>
        lens.project(ray).forEach((value, axis) => expect(value).toBeCloseTo(theirs[i][k][axis], 6)),
      );
    });
  });

  test('Kalibr and Basalt agree on the baseline of the rig that both calibrated', () => {
    const [kalibr, basalt] = ['kalibr-camchain/pinhole-equi-tumvi.yaml', 'basalt/tumvi_512_ds_calib.json'].map(
      (name) => readCameras(bytesOf(name)).cameras[1].cameraFromRig,
    );
    kalibr.translation.forEach((value, axis) => expect(Math.abs(value - basalt.translation[axis])).toBeLessThan(2));
  });

  test('the corners in an OpenCV file calibrate at least as well as OpenCV did', () => {
    expect(boresightJson('calibrate', join(folder, 'opencv', 'fisheye.yml'), '--plain')).toMatchObject({
      viewsUsed: 26,
      // The file's own avg_reprojection_error.
      rmsAll: expect.toSatisfy((rms) => rms < 2.6086),
    });
  });
});
