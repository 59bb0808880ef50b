import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DEFAULT_ACCURACY_PX } from '../../core/assess/guidance/plan.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { captureLive, goHome, launchBrowser, openPage, openStep, serve, simulate } from '../support/app.ts';
import { audit } from '../support/audit.ts';
import { ONLY } from '../support/decoders.ts';
import { trueErrorPx } from '../support/guided.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser, needNativeCapture } from '../support/needs.ts';
import { download, rectifiedPixels, sessionIdOf } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';
import { filmFrames, writeY4m } from '../support/video.ts';

const [chromium, native] = [needBrowser(), needNativeCapture()];
const scratch = scratchFolder();
const { pinhole, mirror } = SIMULATED_CAMERAS;
const savedViews = (page) => page.getByRole('group', { name: 'Views' }).getByText('54 corners');

async function savedCamera(page) {
  await openStep(page, 'Result');
  return JSON.parse(await download(page, 'Save camera file'));
}

async function stopAndCalibrate(page) {
  await page.getByRole('button', { name: 'Stop' }).click();
  await openStep(page, 'Calibrate');
  await page.getByRole('button', { name: 'Calibrate again' }).click();
  await page.getByRole('link', { name: /Calibrate RMS/ }).waitFor();
  return savedCamera(page);
}

describe.skipIf(!chromium)('live capture', () => {
  let browser, lab, film;
  beforeAll(async () => {
    film = writeY4m(scratch.path('film.y4m'), pinhole.imageSize, 3, filmFrames(pinhole, 9, 7));
    const fakeCamera = [
      '--use-fake-device-for-media-stream',
      '--use-fake-ui-for-media-stream',
      `--use-file-for-fake-video-capture=${film}`,
    ];
    [browser, lab] = await Promise.all([launchBrowser(chromium, fakeCamera), serve(scratch.path('data'))]);
  });
  afterAll(() => Promise.all([browser?.close(), lab?.stop()]));

  test('the simulated mirror goes by itself to "done" and a live panorama, and the camera is the true one', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    await captureLive(page, 'Simulated mirror');
    await page.locator('[data-outline]').waitFor();
    await page.locator('[data-map=uncertainty]').waitFor();
    problems.push(...(await audit(page, 'Capture, live')));
    await page.getByRole('heading', { name: /^Done/ }).waitFor({ timeout: 150_000 });
    await openStep(page, 'Rectify');
    expect(await page.getByLabel('Projection').inputValue()).toBe('panorama');
    const first = (await rectifiedPixels(page, 'webgl')).join();
    await expect.poll(async () => (await rectifiedPixels(page, 'webgl')).join() === first).toBe(false);
    expect(trueErrorPx(mirror, await savedCamera(page))).toBeLessThan(DEFAULT_ACCURACY_PX);
    expect(problems).toEqual([]);
    await page.close();
  });

  test('the board can be dragged, and Space captures it', async () => {
    const { page } = await openPage(browser, lab.url);
    await simulate(page, 'Live fisheye');
    await page.getByRole('img', { name: 'The live picture' }).click({ position: { x: 330, y: 240 } });
    expect(await page.getByLabel('The board moves by itself').isChecked()).toBe(false);
    await page.getByText('This view would add little').waitFor();
    // The strip may trail the live picture by a second, so the lab is asked.
    const before = (await clientOf(lab.url).json('GET', `sessions/${sessionIdOf(page)}`)).views.length;
    await page.keyboard.press('Space');
    await expect.poll(() => savedViews(page).count()).toBe(before + 1);
    await page.getByLabel('Gain', { exact: true }).fill('99');
    await page.getByText('Not as asked').waitFor();
    await expect.poll(() => page.getByLabel('Gain read back').textContent()).toBe('16');
    await page.close();
  });

  test.skipIf(!native)('native capture of a video gives the camera that filmed it', async () => {
    const { page, problems } = await openPage(browser, `${lab.url}#/new`);
    await openStep(page, 'Capture');
    await page.getByRole('option', { name: /film/ }).waitFor({ state: 'attached' });
    await page.getByLabel('Source').selectOption({ label: 'Network camera or video…' });
    await page.getByLabel('Address').fill(film);
    await page.getByRole('button', { name: 'Go live' }).click();
    await page.locator('[data-corners="54"]').waitFor();
    await page.getByRole('heading', { name: 'The video has ended.' }).waitFor();
    await expect.poll(() => savedViews(page).count()).toBeGreaterThanOrEqual(3);
    expect((await stopAndCalibrate(page)).parameters).toMatchObject({
      fx: expect.closeTo(742, -0.7),
      cx: expect.closeTo(483.2, -0.7),
    });
    expect(problems).toEqual([]);
    await page.close();
  });

  test.skipIf(!native)('a camera that OpenCV cannot open falls back to the window’s, which is said once', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    // Only the list is made up: this machine has no camera of that number, so OpenCV does fail.
    await page.route(/live\/cameras/, async (route) => {
      const listed = await (await route.fetch()).json();
      await route.fulfill({ json: { ...listed, cameras: [{ index: 63, name: 'Lab camera' }] } });
    });
    const notice = page.getByText('OpenCV could not open Lab camera, so the window’s own access');
    await captureLive(page);
    await page.locator('[data-corners="54"]').waitFor();
    await page.getByLabel('Resolution', { exact: true }).selectOption('other');
    await page.getByLabel('Width, px').fill('1234');
    await page.getByLabel('Height, px').fill('567');
    await page.getByRole('button', { name: 'Use this size' }).click();
    await page.getByText('Not as asked').waitFor();
    problems.push(...(await audit(page, 'Capture, fallen back')));
    expect(await notice.count()).toBe(1);
    await page.getByRole('button', { name: 'Dismiss' }).click();
    await goHome(page);
    await page.getByRole('link', { name: /^Untitled lens.*film\.y4m/ }).waitFor();
    await captureLive(page);
    await page.locator('[data-corners="54"]').waitFor();
    expect([await notice.count(), problems]).toEqual([0, []]);
    await page.close();
  });

  test("without native capture, the window's camera is the default, at full resolution", async () => {
    const plainLab = await serve(scratch.path('plain'), ONLY.window);
    const { page, problems } = await openPage(browser, plainLab.url);
    await captureLive(page);
    await expect.poll(() => savedViews(page).count()).toBeGreaterThanOrEqual(4);
    const camera = await stopAndCalibrate(page);
    expect(camera).toMatchObject({
      imageSize: [960, 720],
      parameters: { fx: expect.closeTo(742, -0.7), cx: expect.closeTo(483.2, -0.7) },
    });
    expect(problems).toEqual([]);
    await Promise.all([page.close(), plainLab.stop()]);
  });
});
