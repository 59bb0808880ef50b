// From photos to a camera, as whole processes, beside a script for OpenCV 5.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Transformer } from '@napi-rs/image';
import { dropPaths, launchBrowser, openPage, openStep, serve } from '../support/app.ts';
import { LENS_SETS } from '../support/datasets.ts';
import { needBrowser, needDatasets, needOpenCv5 } from '../support/needs.ts';
import { boresightCommand, expectTarget, geometricMean, printTable, secondsInTurn } from './measure.ts';

const [data, python] = [needDatasets(), needOpenCv5()];
const script = (folder, set) => [
  python,
  join(import.meta.dirname, 'opencv-job.py'),
  folder,
  ...set.board.split('x'),
  set.model,
];
const plain = (folder, set) => boresightCommand('calibrate', folder, '--plain', '--model', set.model);
const inSeconds = (values) => values.map((seconds) => seconds.toFixed(2));

function scriptsRmsPx(set) {
  const [program, ...args] = script(join(data, 'boards', set.name), set);
  return execFileSync(program, args, { encoding: 'utf8' }).trim();
}

function smallJobs() {
  const times = LENS_SETS.map((set) => {
    const folder = join(data, 'boards', set.name);
    const stated = [...plain(folder, set), '--board', set.board];
    return secondsInTurn(
      [[script(folder, set)], [stated], [plain(folder, set)], [boresightCommand('calibrate', folder)]],
      5,
    );
  });
  const ratios = [1, 2, 3].map((column) => geometricMean(times.map((row) => row[column] / row[0])));
  expectTarget(ratios[1] <= 1, '`--plain` in the script’s time');
  expectTarget(ratios[2] <= 1.75, 'no flags in 1.75 times the script’s time');
  printTable(
    'A set of photos, seconds',
    ['Set', 'OpenCV 5', '`--plain`, board given', '`--plain`', 'No flags', 'The script’s RMS, px'],
    [
      ...times.map((row, i) => [LENS_SETS[i].name, ...inSeconds(row), scriptsRmsPx(LENS_SETS[i])]),
      ['Our time over OpenCV’s, geometric mean', '', ...ratios.map((ratio) => `${ratio.toFixed(2)}×`), ''],
    ],
  );
}

/** The set's photos enlarged and repeated, each copy with other bytes after its end. */
function writePhotos(folder, set, count, megapixels) {
  const source = join(data, 'boards', set.name);
  const [width, height] = set.size.split('x').map(Number);
  const zoom = Math.sqrt((1e6 * megapixels) / (width * height));
  const photos = readdirSync(source).map((name) =>
    new Transformer(readFileSync(join(source, name)))
      .fastResize({ width: Math.round(zoom * width), height: Math.round(zoom * height) })
      .jpegSync(92),
  );
  mkdirSync(folder);
  for (let i = 0; i < count; i++)
    writeFileSync(join(folder, `${i}.jpg`), Buffer.concat([photos[i % photos.length], Buffer.from(String(i))]));
  return folder;
}

/** From the drop on Home to the camera on the screen. */
async function secondsInApp(folder, count, dataDir) {
  const [lab, browser] = await Promise.all([serve(dataDir), launchBrowser(needBrowser())]);
  const { page } = await openPage(browser, lab.url);
  page.setDefaultTimeout(600_000);
  await page.getByRole('button', { name: /^Calibrate a lens/ }).waitFor();
  const start = performance.now();
  await dropPaths(page, [folder]);
  await page.getByText(`The board was found in ${count} of`).waitFor();
  await openStep(page, 'Calibrate');
  await page.getByText('Views used').waitFor();
  const seconds = (performance.now() - start) / 1000;
  await Promise.all([browser.close(), lab.stop()]);
  return seconds;
}

async function largeJobs(scratch) {
  const set = LENS_SETS.find(({ name }) => name === 'fisheye-3k');
  const [large, fewer, smaller] = [
    [100, 12],
    [10, 12],
    [100, 1.2],
  ].map(([count, megapixels], i) => writePhotos(join(scratch, String(i)), set, count, megapixels));
  const whole = (folder) => boresightCommand('calibrate', folder);
  const [theirs, ourPlain, ours, ofFewer, ofSmaller] = secondsInTurn(
    [script(large, set), plain(large, set), whole(large), whole(fewer), whole(smaller)].map((command) => [command]),
    1,
  );
  const inApp = await secondsInApp(large, 100, join(scratch, 'data'));
  const rows = [
    ['`--plain`', ourPlain, 'the script', theirs, 1],
    ['No flags', ours, 'the script', theirs, 1],
    ['Dropped on the app', inApp, 'no flags', ours, 1.5],
    ['No flags', ours, 'a tenth of the photos', ofFewer, 12],
    ['No flags', ours, 'a tenth of the pixels', ofSmaller, 12],
  ];
  for (const [work, seconds, other, otherSeconds, most] of rows)
    expectTarget(seconds <= most * otherSeconds, `${work} within ${most}× of ${other}`);
  printTable(
    '100 photos of 12 megapixels',
    ['Work', 'Seconds', 'Against', 'Seconds', 'Ratio'],
    rows.map(([work, a, other, b]) => [work, a.toFixed(1), other, b.toFixed(1), `${(a / b).toFixed(2)}×`]),
  );
}

if (data && python) {
  const scratch = mkdtempSync(join(tmpdir(), 'boresight-'));
  smallJobs();
  await largeJobs(scratch);
  rmSync(scratch, { recursive: true });
}
