// Live capture at 1920×1080 in colour, from a source of 30 frames a second to the window's picture.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '../../core/base/math/statistics.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { captureLive, launchBrowser, openPage, openStep, serve } from '../support/app.ts';
import { needDecoders, ONLY } from '../support/decoders.ts';
import { needBrowser } from '../support/needs.ts';
import { ffmpeg, filmFrames, serveMjpeg, writeY4m } from '../support/video.ts';
import { expectTarget, printTable } from './measure.ts';

const SECONDS = Number(process.env.BORESIGHT_LIVE_SECONDS ?? 30);
const SOURCES = process.env.BORESIGHT_LIVE_SOURCES?.split(',');
const [POSES, RATE] = [10, 30];
const { fisheye } = SIMULATED_CAMERAS;
const camera = {
  ...fisheye,
  imageSize: [1920, 1080],
  parameters: { ...fisheye.parameters, fx: 420, fy: 420, cx: 960, cy: 540 },
};

const folder = mkdtempSync(join(tmpdir(), 'boresight-'));
const sharp = [...filmFrames(camera, POSES, 1)].filter((_, i) => i % 2 === 1);
const poses = writeY4m(join(folder, 'poses.y4m'), camera.imageSize, 1, sharp);
const tinted = ['-i', poses, '-vf', 'lutyuv=u=116:v=142'];
// As a webcam compresses them.
ffmpeg(...tinted, '-pix_fmt', 'yuvj422p', '-q:v', '3', join(folder, '%d.jpg'));
const jpegs = sharp.map((_, i) => readFileSync(join(folder, `${i + 1}.jpg`)));
const film = ffmpeg(...tinted, '-t', '3', '-r', String(RATE), join(folder, 'film.y4m'));

/** The processor's seconds and the megabytes of a process and all that it started. */
function usageOf(pid) {
  const rows = execFileSync('ps', ['-eo', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((row) => row.trim().split(/\s+/).map(Number));
  const family = rows.filter(([own]) => own === pid);
  for (const [parent] of family) family.push(...rows.filter((row) => row[1] === parent));
  const ticks = ([own]) =>
    sum(readFileSync(`/proc/${own}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13).map(Number));
  return { seconds: sum(family.map(ticks)) / 100, megabytes: sum(family.map((row) => row[2])) / 1024 };
}

/** Counts the screen's refreshes that show a new picture with its corners. */
function countDrawnFrames() {
  const { CanvasRenderingContext2D, document, requestAnimationFrame } = globalThis;
  let isNew = false;
  for (const name of ['putImageData', 'drawImage']) {
    const draw = CanvasRenderingContext2D.prototype[name];
    CanvasRenderingContext2D.prototype[name] = function (...args) {
      isNew ||= this.canvas.closest('[aria-label="The live picture"]') !== null;
      return draw.apply(this, args);
    };
  }
  globalThis.drawnFrames = 0;
  const refresh = () => {
    if (isNew && document.querySelector('[data-corners]')) globalThis.drawnFrames++;
    isNew = false;
    requestAnimationFrame(refresh);
  };
  refresh();
}

async function measure(source) {
  const stream = source !== 'window' && (await serveMjpeg((tick) => jpegs[Math.floor(tick / RATE) % POSES], 33));
  const fakeCamera = ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'];
  const [lab, browser] = await Promise.all([
    serve(join(folder, source), ONLY[source]),
    launchBrowser(needBrowser(), [...fakeCamera, `--use-file-for-fake-video-capture=${film}`]),
  ]);
  const { page } = await openPage(browser, lab.url);
  if (stream) {
    await page.getByRole('button', { name: /^Calibrate a lens/ }).click();
    await openStep(page, 'Capture');
    await page.getByRole('option', { name: /film/ }).waitFor({ state: 'attached' });
    await page.getByLabel('Source').selectOption({ label: 'Network camera or video…' });
    await page.getByLabel('Address').fill(stream.url);
    await page.getByRole('button', { name: 'Go live' }).click();
  } else await captureLive(page);
  await page.locator('[data-corners="54"]').waitFor();
  await page.evaluate(countDrawnFrames);
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const pids = [lab.pid, processInfo.find(({ type }) => type === 'browser').id];

  const rows = [];
  for (const phase of ['Taking views', 'Afterwards']) {
    const [before, framesBefore] = [pids.map(usageOf), await page.evaluate('drawnFrames')];
    await sleep(1000 * SECONDS);
    const [after, frames] = [pids.map(usageOf), (await page.evaluate('drawnFrames')) - framesBefore];
    const cores = after.map(({ seconds }, i) => ((seconds - before[i].seconds) / SECONDS).toFixed(2));
    rows.push([source, phase, (frames / SECONDS).toFixed(1), ...cores, after[0].megabytes.toFixed(0)]);
  }
  expectTarget(rows[1][2] >= 25, `25 frames a second from ${source}`);
  await Promise.all([browser.close(), lab.stop(), stream && stream.close()]);
  return rows;
}

const rows = [];
for (const [source, found] of [...needDecoders(), ['window', true]])
  if (found && (SOURCES?.includes(source) ?? true)) rows.push(...(await measure(source)));
printTable(
  'Live capture',
  ['Source', 'When', 'Frames a second', 'Lab and decoder, cores', 'Chromium, cores', 'Lab and decoder, MB'],
  rows,
);
rmSync(folder, { recursive: true });
