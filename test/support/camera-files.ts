// One camera, or one pair, in each format that is only read, typed as its tool lays it out.
import { cameraOf } from '../../core/camera/models/camera.ts';

const [SIZE, CORE] = [
  [800, 600],
  [700.5, 702.25, 405.5, 296.75],
];
const [TERMS, FISHEYE_TERMS] = [
  [-0.12, 0.03, 0.001, -0.002],
  [0.02, -0.01, 0.003, -0.0004],
];
const K = [CORE[0], 0, CORE[2], 0, CORE[1], CORE[3], 0, 0, 1];
const ROWS = [K.slice(0, 3), K.slice(3, 6), K.slice(6)];
const projection = (baselineM) => [650, 0, 400, -650 * baselineM, 0, 650, 300, 0, 0, 0, 1, 0];
const EYE = [1, 0, 0, 0, 1, 0, 0, 0, 1];

const PINHOLE = cameraOf('pinhole', SIZE, [...CORE, ...TERMS]);
const FISHEYE = cameraOf('kannala-brandt', SIZE, [...CORE, ...FISHEYE_TERMS]);
const RATIONAL = cameraOf('rational', SIZE, [...CORE, ...TERMS, 0.01, 0.2, 0.03, 0.004]);

/** The second camera stands 100 mm to the right, and is turned by a quarter about its axis. */
const FIRST_FROM_SECOND = [0, -1, 0, 0.1, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const TURNED = { rotation: [0, 0, -Math.PI / 2], translation: [0, 100, 0] };
const BESIDE = { rotation: [0, 0, 0], translation: [-100, 0, 0] };

const list = (values) => `[${values.join(', ')}]`;
const keyed = (prefix, names, values) =>
  names
    .split(' ')
    .map((name, i) => `${prefix}${name}: ${values[i]}\n`)
    .join('');
const matrix = (key, rows, values) =>
  `${key}: !!opencv-matrix\n  rows: ${rows}\n  cols: ${values.length / rows}\n  dt: f\n  data:[${values.join(',\n')}]\n`;
const block = (values) => values.map((value) => `\n- ${value}`).join('');

const ost = (name, terms, baselineM) =>
  `# oST version 5.0 parameters\n\n[image]\n\nwidth\n800\n\nheight\n600\n\n[${name}]\n\ncamera matrix\n` +
  `${ROWS.map((row) => row.join(' ')).join('\n')}\n\ndistortion\n${terms.join(' ')}\n\n` +
  `rectification\n${EYE.join(' ')}\n\nprojection\n${projection(baselineM).join(' ')}\n\n`;

const topic = (keys, format) =>
  `header: \n  stamp: \n    secs: 17\n    nsecs:   4200\n  frame_id: "eye"\nheight: 600\nwidth: 800\ndistortion_model: "plumb_bob"\n` +
  [[...TERMS, 0], K, EYE, projection(0)].map((values, i) => `${keys[i]}: ${format(values)}\n`).join('') +
  'binning_x: 0\nbinning_y: 0\nroi: \n  x_offset: 0\n  y_offset: 0\n  height: 0\n  width: 0\n  do_rectify: False\n---\n';

export const eurocFile = (pose, model = 'radial-tangential', terms = TERMS) =>
  `sensor_type: camera\nT_BS:\n  cols: 4\n  rows: 4\n  data: ${list(pose)}\nresolution: ${list(SIZE)}\ncamera_model: pinhole\n` +
  `intrinsics: ${list(CORE)} # fu fv cu cv\ndistortion_model: ${model}\ndistortion_coefficients: ${list(terms)}\n`;

const openVins = (name, pose) =>
  `${name}:\n  T_imu_cam:\n${[0, 4, 8, 12].map((at) => `    - ${list(pose.slice(at, at + 4))}\n`).join('')}` +
  `  camera_model: pinhole\n  distortion_coeffs: ${list(TERMS)}\n  distortion_model: radtan\n  intrinsics: ${list(CORE)}\n  resolution: ${list(SIZE)}\n`;

export const camodocalFile = (type, groups) =>
  `%YAML:1.0\n---\nmodel_type: ${type}\nimage_width: 800\nimage_height: 600\n` +
  Object.entries(groups)
    .map(([group, [names, values]]) => `${group}_parameters:\n${keyed('   ', names, values)}`)
    .join('');

const ORB = '%YAML:1.0\nCamera.width: 800\nCamera.height: 600\nViewer.PointSize:2\n';
const orbLens = (prefix, names, terms) => keyed(`${prefix}.`, `fx fy cx cy ${names}`.trim(), [...CORE, ...terms]);
const orbRaw = (side, baselineM) =>
  keyed(`${side}.`, 'width height', SIZE) +
  matrix(`${side}.D`, 1, TERMS) +
  matrix(`${side}.K`, 3, K) +
  matrix(`${side}.R`, 3, EYE) +
  matrix(`${side}.P`, 3, projection(baselineM));

function colmapBinary() {
  const record = (id, model, terms) =>
    Buffer.concat([
      Buffer.from(Uint32Array.of(id, model, 800, 0, 600, 0).buffer),
      Buffer.from(Float64Array.of(CORE[0], CORE[1], CORE[2] + 0.5, CORE[3] + 0.5, ...terms).buffer),
    ]);
  return Buffer.concat([Buffer.from(Uint32Array.of(2, 0).buffer), record(7, 5, FISHEYE_TERMS), record(3, 4, TERMS)]);
}

const json = (value) => JSON.stringify(value, null, 1);
const LOOSE = { fx: CORE[0], fy: CORE[1], cx: CORE[2], cy: CORE[3] };

/** `pose` is the second camera's, against the first. */
export const CAMERA_FILES = [
  ['ost.txt', 'ros-ini', `D = [1, 2]\n${ost('narrow_stereo', [...TERMS, 0], 0)}`, [PINHOLE]],
  ['a fisheye’s ost.txt', 'ros-ini', ost('narrow_stereo', FISHEYE_TERMS, 0), [FISHEYE]],
  [
    'a pair’s ost.txt',
    'ros-ini',
    ost('narrow_stereo/left', [...TERMS, 0], 0) + ost('narrow_stereo/right', [...TERMS, 0], 0.1),
    [PINHOLE, PINHOLE],
    BESIDE,
  ],
  [
    'a ROS 1 topic',
    'ros-topic',
    `$ rostopic echo /eye/camera_info\n${topic('DKRP', list).repeat(2)}header: \n  st`,
    [PINHOLE],
  ],
  ['a ROS 2 topic', 'ros-topic', topic('dkrp', block), [PINHOLE]],
  ['EuRoC', 'euroc', eurocFile(FIRST_FROM_SECOND), [PINHOLE]],
  [
    'Kimera',
    'euroc',
    `%YAML:1.0\n${eurocFile(FIRST_FROM_SECOND, 'equidistant', FISHEYE_TERMS).replace('sensor_type: camera', 'camera_id: left_cam')}`,
    [FISHEYE],
  ],
  [
    'OpenVINS',
    'kalibr',
    `%YAML:1.0 # a note\n${openVins('cam0', [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0.5, 0, 0, 0, 1])}${openVins('cam1', FIRST_FROM_SECOND.with(11, 0.5))}`,
    [PINHOLE, PINHOLE],
    TURNED,
  ],
  [
    'camodocal’s pinhole',
    'camodocal',
    camodocalFile('PINHOLE', { distortion: ['k1 k2 p1 p2', TERMS], projection: ['fx fy cx cy', CORE] }),
    [PINHOLE],
  ],
  [
    'camodocal’s full pinhole',
    'camodocal',
    camodocalFile('PINHOLE_FULL', {
      distortion: ['k1 k2 p1 p2 k3 k4 k5 k6', [...TERMS, 0.01, 0.2, 0.03, 0.004]],
      projection: ['fx fy cx cy', CORE],
    }),
    [RATIONAL],
  ],
  [
    'camodocal’s fisheye',
    'camodocal',
    camodocalFile('KANNALA_BRANDT', { projection: ['k2 k3 k4 k5 mu mv u0 v0', [...FISHEYE_TERMS, ...CORE]] }),
    [FISHEYE],
  ],
  [
    'camodocal’s Mei',
    'camodocal',
    camodocalFile('MEI', {
      mirror: ['xi', [1.2]],
      distortion: ['k1 k2 p1 p2', TERMS],
      projection: ['gamma1 gamma2 u0 v0', CORE],
    }),
    [cameraOf('mei', SIZE, [...CORE, ...TERMS, 1.2])],
  ],
  [
    'camodocal’s Scaramuzza',
    'camodocal',
    camodocalFile('scaramuzza', {
      poly: ['p0 p1 p2 p3 p4', [-250, 0, 0.001, 0, 0]],
      affine: ['ac ad ae cx cy', [1, 0, 0, 410, 290]],
    }),
    [cameraOf('scaramuzza', SIZE, [250, 250, 410, 290, -0.25])],
  ],
  ['ORB-SLAM2', 'orb-slam', `${ORB}${orbLens('Camera', 'k1 k2 p1 p2', TERMS)}Camera.bf: 40.0\n`, [PINHOLE]],
  [
    'ORB-SLAM2’s raw pair',
    'orb-slam',
    ORB + keyed('Camera.', 'fx fy cx cy', [650, 650, 400, 300]) + orbRaw('LEFT', 0) + orbRaw('RIGHT', 0.1),
    [PINHOLE, PINHOLE],
    BESIDE,
  ],
  [
    'ORB-SLAM3’s pair',
    'orb-slam',
    `${ORB}Camera.type: "PinHole"\n${orbLens('Camera1', 'k1 k2 p1 p2', TERMS)}${orbLens('Camera2', 'k1 k2 p1 p2', TERMS)}${matrix('Stereo.T_c1_c2', 4, FIRST_FROM_SECOND)}`,
    [PINHOLE, PINHOLE],
    TURNED,
  ],
  [
    'ORB-SLAM3’s older fisheyes',
    'orb-slam',
    `${ORB}Camera.type: "KannalaBrandt8"\n${orbLens('Camera', 'k1 k2 k3 k4', FISHEYE_TERMS)}${orbLens('Camera2', 'k1 k2 k3 k4', FISHEYE_TERMS)}${matrix('Tlr', 3, FIRST_FROM_SECOND.slice(0, 12))}`,
    [FISHEYE, FISHEYE],
    TURNED,
  ],
  [
    'ORB-SLAM3’s rectified pair',
    'orb-slam',
    `${ORB}Camera.type: "Rectified"\n${orbLens('Camera1', '', [])}Stereo.b: 0.1\n`,
    [0, 1].map(() => cameraOf('pinhole', SIZE, CORE)),
    BESIDE,
  ],
  [
    'WoodScape',
    'woodscape',
    json({
      extrinsic: { quaternion: [0, 0, 0, 1], translation: [1, 0, 0] },
      intrinsic: {
        aspect_ratio: 1.5,
        cx_offset: 4,
        cy_offset: -3,
        width: 800,
        height: 600,
        k1: 200,
        k2: -20,
        k3: 30,
        k4: -4,
        model: 'radial_poly',
      },
    }),
    [cameraOf('radial-polynomial', SIZE, [200, 300, 403.5, 296.5, -0.1, 0.15, -0.02])],
  ],
  [
    'Gyroflow',
    'gyroflow',
    json({
      calib_dimension: { w: 800, h: 600 },
      distortion_model: null,
      fisheye_params: { camera_matrix: ROWS, distortion_coeffs: FISHEYE_TERMS },
    }),
    [FISHEYE],
  ],
  ['cameras.bin', 'colmap-binary', colmapBinary(), [PINHOLE, FISHEYE]],
  ['json.dump', 'script', json({ ret: 0.3, mtx: ROWS, dist: [[...TERMS, 0]], img_shape: [600, 800, 3] }), [PINHOLE]],
  [
    'yaml.dump',
    'script',
    `camera_matrix:${ROWS.map((row) => `\n- - ${row.join('\n  - ')}`).join('')}\ndist_coeff:${block([...TERMS, 0])}\nimage_size: !!python/tuple${block(SIZE)}\n`,
    [PINHOLE],
  ],
  [
    'a size given as NumPy’s shape',
    'script',
    json({ K, D: FISHEYE_TERMS, model: 'fisheye', image_size: [600, 800] }),
    [FISHEYE],
  ],
  [
    'a printed dict',
    'script',
    `{'K': array([${ROWS.map(list).join(',\n       ')}]), 'D': array([${list([...TERMS, 0])}], dtype=float32), 'DIM': (800, 600)}`,
    [PINHOLE],
  ],
  [
    'loose numbers',
    'script',
    json({ camera: { model: 'Hero 9', resolution: '800x600', ...LOOSE, k1: -0.12, k2: 0.03, p1: 0.001, p2: -0.002 } }),
    [PINHOLE],
  ],
  [
    'grouped numbers',
    'script',
    json({
      resolution: { width: 800, height: 600 },
      intrinsics: LOOSE,
      distortion: { k1: 0.02, k2: -0.01, k3: 0.003, k4: -0.0004 },
    }),
    [FISHEYE],
  ],
  [
    'a script’s pair',
    'script',
    json({
      image_size: SIZE,
      right: { K, D: FISHEYE_TERMS, fisheye: true },
      left: { K, D: [...TERMS, 0] },
      R: EYE,
      T: [[-100], [0], [0]],
      length_unit: 'mm',
    }),
    [PINHOLE, FISHEYE],
    BESIDE,
  ],
  [
    'a script’s flat pair',
    'script',
    json({
      width: 800,
      height: 600,
      mtxL: K,
      distL: [...TERMS, 0],
      mtxR: K,
      distR: [...TERMS, 0],
      R: EYE,
      T: [-100, 0, 0],
      length_unit: 'mm',
    }),
    [PINHOLE, PINHOLE],
    BESIDE,
  ],
].map(([title, format, contents, cameras, pose]) => ({ title, format, contents, cameras, pose }));
