// Importing on a laptop that has neither OpenCV nor ffmpeg, and imports that are cut short.
import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { dropPaths, goHome, launchBrowser, openPage, openStep, serve } from '../support/app.ts';
import { audit } from '../support/audit.ts';
import { ONLY } from '../support/decoders.ts';
import { filmRoom, PAN_THEN_TILT } from '../support/filmed.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser, needFfmpeg } from '../support/needs.ts';
import { download, sessionIdOf } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ffmpeg, filmFrames, withDisplayTags, writeY4m } from '../support/video.ts';

const [chromium, hasFfmpeg] = [needBrowser(), needFfmpeg()];
const scratch = scratchFolder();
const { pinhole } = SIMULATED_CAMERAS;

/** Lets `count` requests through and holds the next. Resolves, once the hold is set, with a promise of that moment. */
async function holdAfter(page, pattern, count) {
  let [seen, onHeld] = [0];
  const held = new Promise((resolve) => (onHeld = resolve));
  await page.route(pattern, (route) => (seen++ === count ? onHeld() : route.continue()));
  return { held, sent: () => seen };
}

async function resumeFrom(page, path) {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Resume the import' }).click();
  await (await chooser).setFiles(path);
}

describe.skipIf(!chromium)('importing', () => {
  let browser, lab, client;
  beforeAll(async () => {
    [browser, lab] = await Promise.all([launchBrowser(chromium), serve(scratch.path('data'), ONLY.window)]);
    client = clientOf(lab.url);
  });
  afterAll(() => Promise.all([browser?.close(), lab?.stop()]));

  describe.skipIf(!hasFfmpeg)('a video, through the window’s own decoder', () => {
    beforeAll(() => {
      const raw = writeY4m(scratch.path('raw.y4m'), pinhole.imageSize, 10, filmFrames(pinhole, 10, 2));
      withDisplayTags(
        ffmpeg('-i', raw, '-preset', 'veryfast', '-crf', '16', scratch.path('plain.mp4')),
        scratch.path('phone.mp4'),
      );
      // Written as a browser's recorder writes it, with no length and no index.
      ffmpeg(
        '-i',
        raw,
        '-deadline',
        'realtime',
        '-cpu-used',
        '8',
        '-b:v',
        '8M',
        '-live',
        '1',
        scratch.path('recorded.webm'),
      );
    });

    test.each(['phone.mp4', 'recorded.webm'])('%s gives the camera that filmed it', async (name) => {
      const { page, problems } = await openPage(browser, lab.url);
      await dropPaths(page, [scratch.path(name)]);
      await page.getByText('The board was found in 10 of 10 views').waitFor();
      const indices = (await client.settled(sessionIdOf(page))).views.map((view) => Number(/\d+/.exec(view.name)));
      // One sharp frame of each pose, by the numbers that the other decoders give them.
      expect(indices.map((index) => index % 3 > 0 && Math.floor(index / 3))).toEqual([...Array(10).keys()]);
      await openStep(page, 'Calibrate');
      await page.getByText('The camera is calibrated').waitFor();
      await openStep(page, 'Result');
      expect(JSON.parse(await download(page, 'Save camera file'))).toMatchObject({
        imageSize: [960, 720],
        parameters: { fx: expect.closeTo(742, -0.5), fy: expect.closeTo(pinhole.parameters.fy, -0.5) },
      });
      expect(problems).toEqual([]);
      await page.close();
    });

    test('a sweep that is cut short by a reload is resumed as a sweep', async () => {
      const raw = writeY4m(scratch.path('sweep.y4m'), pinhole.imageSize, 15, filmRoom(pinhole, PAN_THEN_TILT));
      const sweep = ffmpeg('-i', raw, '-preset', 'veryfast', '-crf', '16', scratch.path('sweep.mp4'));
      const { page } = await openPage(browser, lab.url);
      await page.getByRole('button', { name: /^Calibrate with no board/ }).click();
      await page.getByText('add a video or photos of a sweep').waitFor();
      const { held } = await holdAfter(page, /window-video\/frame/, 12);
      await dropPaths(page, [sweep]);
      await held;
      await page.unrouteAll({ behavior: 'ignoreErrors' });
      await page.reload();
      await page.getByRole('heading', { name: 'The import was cut short: 1 file did not arrive.' }).waitFor();
      await resumeFrom(page, sweep);
      await page.getByText('then self-calibrate').waitFor();
      const { views, results } = await client.run(sessionIdOf(page), 'selfcal');
      expect(new Set(views.map(({ name }) => name.slice(0, 11))).size).toBe(views.length);
      expect(results.selfcal[0].headline).toMatchObject({ status: 'ok', focal: { px: expect.closeTo(742, -1) } });
      await page.close();
    });

    test('one that the window cannot read gets advice that needs no npm, and is not left as missing', async () => {
      const { page } = await openPage(browser, lab.url);
      await dropPaths(page, [
        scratch.write('bad.mp4', 'nonsense'),
        ffmpeg('-i', scratch.path('raw.y4m'), scratch.path('old.avi')),
      ]);
      await page.getByRole('button', { name: 'One camera' }).click();
      await page.getByText('bad.mp4: The file is damaged').waitFor();
      await page.getByText(/^old.avi: Reading this video needs ffmpeg. Install it/).waitFor();
      await page.getByLabel('Source').selectOption({ label: 'Network camera or video…' });
      await page.getByText(/^Network cameras and playing a video need ffmpeg/).waitFor();
      expect(await audit(page, 'Capture, no decoder')).toEqual([]);
      expect((await client.settled(sessionIdOf(page))).missingFiles).toEqual([]);
      await page.close();
    });
  });

  test('photos that a reload cut off are named, hold back the first solve, and can be resumed', async () => {
    const folder = scratch.photos('lens', 'pinhole', 9);
    const { page, problems } = await openPage(browser, lab.url);
    const { held, sent } = await holdAfter(page, /\/files\?/, 2);
    await dropPaths(page, [folder]);
    await held;
    await page.reload();
    await page.getByRole('heading', { name: 'The import was cut short: 7 files did not arrive.' }).waitFor();
    await page.getByText('Missing: 3.png and 6 more, from the folder “lens”.').waitFor();
    await page.getByRole('link', { name: 'Capture Import cut short' }).waitFor();
    problems.push(...(await audit(page, 'Capture, cut short')));
    await openStep(page, 'Calibrate');
    await page.getByText('Resume it in Capture').waitFor();
    await goHome(page);
    const row = page.getByRole('link', { name: /^lens Import cut short/ });
    await row.waitFor();
    problems.push(...(await audit(page, 'home, cut short')));
    await row.click();

    await resumeFrom(page, scratch.photos('elsewhere', 'fisheye', 1));
    await page.getByText('None of the missing files is there').waitFor();
    await resumeFrom(page, folder);
    await page.getByText('The board was found in 9 of 9 views').waitFor();
    expect([sent(), (await client.settled(sessionIdOf(page))).results.calibration, problems]).toEqual([3 + 7, [], []]);
    await page.close();
  });

  test('more drops than the browser has connections can wait their turn', async () => {
    const folder = scratch.photos('singly', 'pinhole', 8);
    const { page } = await openPage(browser, `${lab.url}#/new`);
    await openStep(page, 'Capture');
    let letThrough;
    const gate = new Promise((resolve) => (letThrough = resolve));
    await page.route(/\/files\?/, (route) => gate.then(() => route.continue()));
    for (let photo = 1; photo <= 8; photo++)
      await Promise.all([page.waitForResponse(/api\/imports$/), dropPaths(page, [`${folder}/${photo}.png`])]);
    letThrough();
    await page.getByText('The board was found in 8 of 8 views').waitFor();
    await page.close();
  });

  test('a rig’s files go back to their own cameras, though their names and sizes are the same', async () => {
    mkdirSync(scratch.path('pair'));
    cpSync(scratch.photos('pair/left', 'pinhole', 3), scratch.path('pair', 'right'), { recursive: true });
    const { page } = await openPage(browser, `${lab.url}`);
    await page.getByRole('button', { name: /^Calibrate a rig/ }).click();
    await openStep(page, 'Capture');
    const { held } = await holdAfter(page, /\/files\?/, 1);
    await dropPaths(page, [scratch.path('pair')]);
    await held;
    await page.reload();
    await page.getByRole('heading', { name: /5 files did not arrive/ }).waitFor();
    await resumeFrom(page, scratch.path('pair', 'left'));
    await page.getByText('Missing: 1.png and 2 more, from the folder “right”').waitFor();
    expect(await audit(page, 'rig Capture, cut short')).toEqual([]);
    await page.getByRole('button', { name: 'Go on without' }).click();
    await page.getByRole('button', { name: 'Skip' }).click();
    await page.getByRole('heading', { name: /^Add the photos of cam1/ }).waitFor();
    await page.close();
  });

  test('a session file shows its progress, and can be cancelled', async () => {
    const { page } = await openPage(browser, lab.url);
    const bytes = readFileSync(new URL('../fixtures/session-1.boresight', import.meta.url));
    const before = await client.json('GET', 'sessions');
    // A browser cannot be made to stop halfway through a file, so the upload is sent for it.
    await page.route(/sessions\/import/, (route) => {
      const upload = request(route.request().url(), { method: 'POST', headers: { 'Content-Length': bytes.length } });
      upload.on('error', () => {}).write(bytes.subarray(0, 0.9 * bytes.length));
    });
    await dropPaths(page, [scratch.write('Unit 7.boresight', bytes)]);
    const bar = page.getByRole('progressbar', { name: 'Importing Unit 7.boresight' });
    await expect.poll(() => bar.evaluate(({ value }) => value)).toBeGreaterThan(0.2);
    expect(await audit(page, 'home, busy')).toEqual([]);
    await page.getByRole('button', { name: 'Cancel' }).click();
    await bar.waitFor({ state: 'detached' });
    expect([await page.getByRole('status').innerText(), await client.json('GET', 'sessions')]).toEqual(['', before]);
    await page.close();
  });
});
