// What we write is read by the other tools' own code, or by their documented formulas where Debian has no reader.
import { describe, expect, test } from 'vitest';
import { expandPose, transform } from '../../../core/base/geometry/pose.ts';
import { RADIANS_PER_DEGREE, rayAt, scale } from '../../../core/base/geometry/vector.ts';
import { cameraOf, lensOf } from '../../../core/camera/models/camera.ts';
import { convertCameras } from '../../../core/io/interchange/convert.ts';
import { CAMERAS, RIG } from '../../support/cameras.ts';
import { needMrcal } from '../../support/needs.ts';
import { runPython } from '../../support/python.ts';
import { scratchFolder } from '../../support/scratch.ts';

const python = needMrcal();
const scratch = scratchFolder();
const raysWithin = (deg) =>
  Array.from({ length: 60 }, (_, i) => rayAt(((i + 1) * deg * RADIANS_PER_DEGREE) / 60, 2.4 * i));

const PROJECT = `
import yaml
points = np.array(given['points'])
def project(kind, K, D, xi=0, points=points):
    zero, K, D, rays = np.zeros(3), np.array(K, float).reshape(3, 3), np.array(D, float).ravel(), points.reshape(1, -1, 3)
    if kind == 'fisheye': return cv2.fisheye.projectPoints(rays, zero, zero, K, D)[0].reshape(-1, 2)
    if kind == 'omnidir': return cv2.omnidir.projectPoints(rays, zero, zero, K, xi, D.reshape(1, 4))[0].reshape(-1, 2)
    return cv2.projectPoints(rays, zero, zero, K, D)[0].reshape(-1, 2)
def floats(values):
    assert all(type(value) is float for value in values), values
    return values
`;
const OPENCV = `
file = cv2.FileStorage(given['paths'][0], cv2.FILE_STORAGE_READ)
node = file.getNode
if node('R').empty():
    result = project(node('distortion_model').string(), node('camera_matrix').mat(), node('distortion_coefficients').mat(), node('xi').real())
else:
    result = project(node('distortion_model2').string(), node('M2').mat(), node('D2').mat(), points=points @ node('R').mat().T + node('T').mat().T)`;
const READERS = {
  opencv: OPENCV,
  'opencv-xml': OPENCV,
  ros: `
info = yaml.safe_load(open(given['paths'][0]))
kind = 'fisheye' if info['distortion_model'] == 'equidistant' else 'pinhole'
result = project(kind, floats(info['camera_matrix']['data']), floats(info['distortion_coefficients']['data']))`,
  kalibr: `
camera = list(yaml.safe_load(open(given['paths'][0])).values())[-1]
*leading, fu, fv, pu, pv = floats(camera['intrinsics'])
step = np.array(camera.get('T_cn_cnm1', np.eye(4)))
kind = 'omnidir' if camera['camera_model'] == 'omni' else 'fisheye' if camera['distortion_model'] == 'equidistant' else 'pinhole'
result = project(kind, [fu, 0, pu, 0, fv, pv, 0, 0, 1], floats(camera['distortion_coeffs']), (leading + [0])[0], points / 1000 @ step[:3, :3].T + step[:3, 3])`,
  mrcal: `
import mrcal
model = mrcal.cameramodel(given['paths'][-1])
result = mrcal.project(mrcal.transform_point_rt(model.extrinsics_rt_fromref(), points / 1000), *model.intrinsics())`,
};

function projectedBy(format, set, points) {
  const { texts, cameras } = convertCameras(set, format);
  const paths = texts.map((text, i) =>
    scratch.write(`${i}.${format === 'opencv-xml' ? 'xml' : format === 'mrcal' ? 'cameramodel' : 'yml'}`, text),
  );
  return { cameras, pixels: runPython(python, PROJECT + READERS[format], { paths, points }) };
}

const worstPx = (pixels, expected) =>
  Math.max(...pixels.map(([u, v], i) => Math.hypot(u - expected[i][0], v - expected[i][1])));

describe.skipIf(!python)('other tools project as we do', () => {
  test.each([
    ['opencv', 'pinhole', 35],
    ['opencv', 'rational', 35],
    ['opencv', 'kannala-brandt', 80],
    ['opencv', 'mei', 110],
    ['opencv-xml', 'mei', 110],
    ['ros', 'pinhole', 35],
    ['ros', 'rational', 35],
    ['ros', 'kannala-brandt', 80],
    ['kalibr', 'kannala-brandt', 80],
    ['kalibr', 'mei', 110],
    ['mrcal', 'pinhole', 35],
    ['mrcal', 'rational', 35],
  ])('%s, %s', (format, model, deg) => {
    const rays = raysWithin(deg);
    const { pixels } = projectedBy(format, { cameras: [CAMERAS[model]] }, rays);
    expect(
      worstPx(
        pixels,
        rays.map((ray) => lensOf(CAMERAS[model]).project(ray)),
      ),
    ).toBeLessThan(1e-6);
  });

  test.each(['opencv', 'kalibr', 'mrcal'])('%s places the second camera of a rig as we do', (format) => {
    const [points, second] = [raysWithin(20).map((ray) => scale(ray, 900)), RIG.cameras[1]];
    const expected = points.map((point) => lensOf(second).project(transform(expandPose(second.cameraFromRig), point)));
    expect(worstPx(projectedBy(format, RIG, points).pixels, expected)).toBeLessThan(1e-6);
  });

  test('the error stated for a refit is the one that OpenCV then makes', () => {
    const camera = { ...CAMERAS['double-sphere'], imageSize: [1600, 1600], observedAnglesDeg: [0, 100] };
    camera.parameters = { ...camera.parameters, cx: 800, cy: 800 };
    const rays = raysWithin(100);
    const { pixels, cameras } = projectedBy('opencv', { cameras: [camera] }, rays);
    expect(cameras[0]).toMatchObject({ refitted: true, camera: { model: 'mei' } });
    expect(
      worstPx(
        pixels,
        rays.map((ray) => lensOf(camera).project(ray)),
      ) / cameras[0].maxErrorPx,
    ).toBeCloseTo(1, 0);
  });

  test('ROS’s rectification puts a point on one row, at the disparity of its depth', () => {
    const paths = convertCameras(RIG, 'ros').texts.map((text, i) => scratch.write(`ros${i}.yaml`, text));
    const point = [120, -80, 1500];
    const pixels = RIG.cameras.map((camera) =>
      lensOf(camera).project(transform(expandPose(camera.cameraFromRig), point)),
    );
    const code = `
import yaml
infos = [{key: np.array(value['data']).reshape(value['rows'], -1)
          for key, value in yaml.safe_load(open(path)).items() if type(value) is dict}
         for path in given['paths']]
seen = [cv2.undistortPointsIter(np.array([[pixel]]), info['camera_matrix'], info['distortion_coefficients'],
                                info['rectification_matrix'], info['projection_matrix'], (3, 100, 1e-12)).ravel()
        for info, pixel in zip(infos, given['pixels'])]
found = cv2.triangulatePoints(*[info['projection_matrix'] for info in infos], *seen).ravel()
result = [seen[0][1] - seen[1][1], np.linalg.norm(found[:3] / found[3])]`;
    const [rowGapPx, distanceM] = runPython(python, code, { paths, pixels });
    expect(Math.abs(rowGapPx)).toBeLessThan(1e-6);
    expect(1000 * distanceM).toBeCloseTo(Math.hypot(...point), 4);
  });
});

test('OCamCalib’s own formulas give our rays and pixels, affine terms included', () => {
  const camera = cameraOf('ocamcalib', [1280, 960], [410, 405, 642, 478, -0.33, 0.02, -0.03, 0.002, 0.004]);
  const lines = convertCameras({ cameras: [camera] }, 'ocamcalib')
    .texts[0].split('\n')
    .filter((line) => /^[^#]/.test(line));
  const [[, ...direct], [, ...inverse], [row, column], [c, d, e], size] = lines.map((line) =>
    line.split(' ').map(Number),
  );
  const sumOf = (terms, x) => terms.reduce((total, term, power) => total + term * x ** power, 0);
  expect(size).toEqual([960, 1280]);
  for (const ray of raysWithin(70)) {
    const [u, v] = lensOf(camera).project(ray);
    const [x, y] = [(v - row - d * (u - column)) / (c - d * e), (c * (u - column) - e * (v - row)) / (c - d * e)];
    const theirs = [y, x, -sumOf(direct, Math.hypot(x, y))];
    theirs.forEach((value, axis) => expect(value / Math.hypot(...theirs)).toBeCloseTo(ray[axis], 10));
    expect(sumOf(inverse, Math.atan(-ray[2] / Math.hypot(ray[0], ray[1])))).toBeCloseTo(Math.hypot(x, y), 2);
  }
});

test('COLMAP’s centre is half a pixel on, and Basalt’s pose runs from the camera, in metres', () => {
  expect(convertCameras({ cameras: [CAMERAS.eucm] }, 'colmap', { model: 'eucm', maxAngleDeg: 80 }).texts[0]).toContain(
    '1 EUCM 1280 960 410 405 642.5 478.5 0.62 1.1',
  );
  const cameras = RIG.cameras.map(({ cameraFromRig }) => ({ ...CAMERAS.eucm, cameraFromRig }));
  cameras[1].cameraFromRig = { rotation: [0, Math.PI / 2, 0], translation: [-100, 0, 0] };
  const pose = JSON.parse(convertCameras({ ...RIG, cameras }, 'basalt').texts[0]).value0.T_imu_cam[1];
  Object.values(pose).forEach((value, i) =>
    expect(value).toBeCloseTo([0, 0, 0.1, 0, -Math.SQRT1_2, 0, Math.SQRT1_2][i], 12),
  );
});
