import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';
import { parsePoints } from '../../core/io/files/points-file.ts';
import { LAUNCHER } from '../support/app.ts';
import { benchOf, FISHEYE, LENS, PAPER } from '../support/bench.ts';
import { BOARD_SETS } from '../support/datasets.ts';
import { needDatasets, needPythonOpenCv } from '../support/needs.ts';
import { solveWithOpenCv } from '../support/opencv-solve.ts';
import { expectTarget, geometricMean, printTable, timeMs } from './measure.ts';

const PEERS = [
  { model: 'pinhole', peer: 'calibrateCamera', sets: /^pinhole/, must: 2 },
  { model: 'kannala-brandt', peer: 'cv::fisheye', sets: /^(fisheye|pinhole)/, must: 2 },
  { model: 'mei', peer: 'cv::omnidir', sets: /^(mirror|fisheye)/, must: 15 },
];

// The engine compiles on a second core when it has one. OpenCV is denied that, so a fresh process is timed on one too.
const ONE_CORE = spawnSync('taskset', ['-c', '0', 'true']).status === 0 ? ['taskset', '-c', '0'] : [];
if (ONE_CORE.length === 0) console.log('Without taskset, a fresh process may use more than one core.');

function freshSolveMs(prefix, args) {
  const [program, ...first] = [...prefix, process.execPath, LAUNCHER];
  return JSON.parse(execFileSync(program, [...first, 'calibrate', ...args, '--json'], { encoding: 'utf8' })).solveMs;
}

const [data, python] = [needDatasets(), needPythonOpenCv()];
if (data && python) {
  const rows = PEERS.flatMap(({ model, peer, sets, must }) => {
    const runs = BOARD_SETS.filter(({ name }) => sets.test(name)).flatMap(({ name, size }) => {
      const path = join(data, 'points', `${name}.csv`);
      const [views, imageSize] = [parsePoints(readFileSync(path)), size.split('x').map(Number)];
      const solve = () => calibrate(views, imageSize, { model, plain: true });
      const theirs = solveWithOpenCv(python, model, views, imageSize);
      // A run of OpenCV's that throws, drops most views or ends far from the minimum is no solve, and has no time.
      if (!theirs || 2 * theirs.used.length < views.length || theirs.rms > 2 * solve().rms) return [];
      // The two take turns, and each keeps its best round, so that a busy spell of the machine favours neither.
      const rounds = Array.from({ length: 5 }, () => [
        solveWithOpenCv(python, model, views, imageSize).ms,
        timeMs(solve, 9),
        ...[ONE_CORE, []].map((prefix) =>
          freshSolveMs(prefix, [path, '--image-size', size, '--model', model, '--plain']),
        ),
      ]);
      const [theirsMs, ...ours] = [0, 1, 2, 3].map((i) => Math.min(...rounds.map((round) => round[i])));
      return { name, ours, theirs: theirsMs };
    });
    const means = [0, 1, 2].map((i) => geometricMean(runs.map(({ ours, theirs }) => theirs / ours[i])));
    expectTarget(means[0] >= must, `${must} times as fast as ${peer}`);
    const times = (factor) => `${factor.toFixed(1)}×`;
    return [
      ...runs.map(({ name, ours, theirs }) => [
        peer,
        name,
        ...[theirs, ...ours.slice(0, 2)].map((ms) => ms.toFixed(1)),
        ...ours.map((ms) => times(theirs / ms)),
      ]),
      [peer, '**Geometric mean**', '', '', '', ...means.map((mean) => `**${times(mean)}**`)],
    ];
  });
  printTable(
    'Solving',
    ['Against', 'Corners', 'OpenCV, ms', 'Warm, ms', 'Fresh, ms', 'Faster, warm', 'Faster, fresh', 'Fresh, all cores'],
    rows,
  );
}

const BENCHES = {
  'Lens, paper board': [LENS, PAPER],
  'Fisheye, paper board and pupil': [FISHEYE, { ...PAPER, pupilShiftMm: 4 }],
};
const scaling = Object.entries(BENCHES).map(([kind, [camera, faults]]) => {
  const [few, many] = [25, 250].map((count) => {
    const { views, imageSize } = benchOf(camera, 1, { ...faults, count });
    return Math.min(...[0, 1, 2].map(() => timeMs(() => calibrate(views, imageSize), 2)));
  });
  expectTarget(few < 500, `${kind}: 25 views in half a second`);
  expectTarget(many <= 12 * few, `${kind}: ten times the views in twelve times the time`);
  return [kind, few.toFixed(0), many.toFixed(0), (many / few).toFixed(1)];
});
printTable('Ten times the views', ['Bench', '25 views, ms', '250 views, ms', 'Ratio'], scaling);
