// `selfcal` as a whole process, beside the programs that find a camera from the same photos.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { need, needColmap, needDatasets } from '../support/needs.ts';
import { boresightCommand, expectTarget, printTable, secondsInTurn } from './measure.ts';

const data = needDatasets();
const hasHugin = need(!spawnSync('cpfind', ['--version']).error, 'Hugin', 'Install hugin-tools.');

function hugin(photos, scratch) {
  const project = join(scratch, 'panorama.pto');
  return [
    ['pto_gen', '-o', project, ...readdirSync(photos).map((name) => join(photos, name))],
    ['cpfind', '--multirow', '-o', project, project],
    ['autooptimiser', '-a', '-o', project, project],
  ];
}

function colmap(photos, scratch) {
  const [database, images] = [
    ['--database_path', join(scratch, 'colmap.db')],
    ['--image_path', photos],
  ];
  return [
    [
      'colmap',
      'feature_extractor',
      ...database,
      ...images,
      '--ImageReader.single_camera=1',
      '--SiftExtraction.use_gpu=0',
    ],
    ['colmap', 'exhaustive_matcher', ...database, '--SiftMatching.use_gpu=0'],
    ['colmap', 'mapper', ...database, ...images, '--output_path', scratch],
  ];
}

const RACES = [
  ...(hasHugin ? ['rotation/cityhall', 'rotation/square-handheld'] : []).map((input) => [input, 'Hugin', hugin, 1 / 2]),
  ...(needColmap() ? [['motion/fountain', 'COLMAP', colmap, 1 / 4]] : []),
];

if (data) {
  const rows = RACES.map(([input, name, commandsOf, most]) => {
    const [photos, scratch] = [join(data, input), mkdtempSync(join(tmpdir(), 'boresight-'))];
    const [theirs, ours] = secondsInTurn([commandsOf(photos, scratch), [boresightCommand('selfcal', photos)]], 1);
    rmSync(scratch, { recursive: true });
    expectTarget(ours <= most * theirs, `${input} in ${most} of ${name}’s time`);
    return [input, ours.toFixed(1), name, theirs.toFixed(1), `${(ours / theirs).toFixed(2)}×`];
  });
  printTable('Self-calibration', ['Set', 'Seconds', 'Against', 'Seconds', 'Ratio'], rows);
}
