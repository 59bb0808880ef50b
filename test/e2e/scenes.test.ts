import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { invert } from '../../core/base/geometry/pose.ts';
import { rotate } from '../../core/base/geometry/rotation.ts';
import { norm, subtract } from '../../core/base/geometry/vector.ts';
import { lowest } from '../../core/base/math/statistics.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { formatTracks } from '../../core/io/files/points-file.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { sceneryPoint } from '../../core/simulate/scenery.ts';
import { cameraFromRoom, SCENE_SAMPLES } from '../../core/simulate/stand.ts';
import { viewsOfTracks } from '../../core/vision/features/tracks.ts';
import { launchBrowser, openPage, openStep, serve, simulate } from '../support/app.ts';
import { audit } from '../support/audit.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser } from '../support/needs.ts';
import { download, rectifiedPixels, sessionIdOf } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';
import { IDEAL, MOTIONS, simulateTracks } from '../support/tracks.ts';
import { unzip } from '../support/zip.ts';

const chromium = needBrowser();
const scratch = scratchFolder();
const { pinhole } = SIMULATED_CAMERAS;
const told = (page, name) => page.getByRole('heading', { name }).waitFor();
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const slide = (page, name, value) => page.getByRole('slider', { name }).fill(String(value));

describe.skipIf(!chromium)('with no board', () => {
  let browser, lab;
  beforeAll(async () => {
    [browser, lab] = await Promise.all([launchBrowser(chromium), serve(scratch.path('data'))]);
  });
  afterAll(() => Promise.all([browser?.close(), lab?.stop()]));

  test('the bench pans, is asked to tilt, tilts, and gives the true camera; its rail is then set', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    await simulate(page, 'Live sweep');
    await told(page, /^Pan slowly/);
    await slide(page, 'Pan', 30);
    await told(page, 'Now tilt up and down.');
    problems.push(...(await audit(page, 'Self-calibrate, live')));
    await slide(page, 'Tilt', 30);
    await told(page, /^Done/);
    await press(page, 'Finish');
    await page.getByRole('img', { name: 'The stitched panorama' }).waitFor();
    await openStep(page, 'Result');
    const { parameters } = JSON.parse(await download(page, 'Save camera file'));
    for (const name of ['fx', 'fy', 'cx', 'cy'])
      expect(Math.abs(parameters[name] - pinhole.parameters[name]), name).toBeLessThan(2.5);
    expect(parameters.k1).toBeCloseTo(pinhole.parameters.k1, 2);
    await openStep(page, 'Rectify');
    await rectifiedPixels(page, 'webgl');

    await openStep(page, 'Self-calibrate');
    await press(page, 'Go live');
    await press(page, 'Find the no-parallax point');
    for (const [railMm, sentence] of [
      [60, /^Slide the camera back/],
      [-60, /^Slide the camera forward/],
      [0, /^Lock the rail/],
    ]) {
      await slide(page, 'Rail', railMm);
      await told(page, sentence);
    }
    problems.push(...(await audit(page, 'Self-calibrate, rail')));
    expect(problems).toEqual([]);
  });

  test('an orbit gives no camera, and leads on to a reconstruction from a typed focal length', async () => {
    const { json, send } = clientOf(lab.url);
    const { id } = await json('POST', 'sessions', { imageSize: IDEAL.imageSize });
    const views = viewsOfTracks(simulateTracks(IDEAL, MOTIONS.orbit(), { noisePx: 0.3, points: 150 }));
    await send('POST', `sessions/${id}/files?name=orbit.csv`, Buffer.from(formatTracks(views)));
    const { page, problems } = await openPage(browser, `${lab.url}#/sessions/${id}/selfcal`);
    await page.getByRole('link', { name: 'Go to Reconstruct' }).click();
    await told(page, 'Type the focal length or the field of view.');
    problems.push(...(await audit(page, 'Reconstruct, with no camera')));
    await page.getByLabel('Focal length, px').fill('800');
    await page.keyboard.press('Tab');
    await press(page, 'Reconstruct with this lens');
    await told(page, /^Click two points whose/);
    const { results } = await json('GET', `sessions/${id}`);
    expect(results.reconstruction[0].headline.rms).toBeLessThan(0.5);
    expect(problems).toEqual([]);
  });

  test('a simulated scene is reconstructed, and one known length measures another to 1%', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    await simulate(page, 'Walk photos');
    await told(page, /^Click two points whose/);
    const { json } = clientOf(lab.url);
    const { results } = await json('GET', `sessions/${sessionIdOf(page)}`);
    const { scene } = await json('GET', `reconstructions/${results.reconstruction[0].id}`);
    const roomFromFirst = invert(cameraFromRoom(pinhole, SCENE_SAMPLES.walk.stands[0]));
    const firstView = scene.views.findIndex(({ name }) => name === 'walk-1.png');
    const pixels = scene.points.flatMap(({ observations }) =>
      observations.filter(({ view }) => view === firstView && observations.length > 3).map(({ pixel }) => pixel),
    );

    await press(page, 'Photo');
    await page.getByRole('group', { name: 'Views' }).getByTitle('walk-1.png').click();
    const box = await page
      .getByRole('img', { name: /points in walk-1/ })
      .locator('.picture')
      .boundingBox();
    /** Clicks the points nearest to two pixels, and returns their true distance. */
    const clickPair = async (...wanted) => {
      const places = [];
      for (const near of wanted) {
        const pixel = lowest(pixels, ([u, v]) => Math.hypot(u - near[0], v - near[1]));
        await page.mouse.click(
          box.x + ((pixel[0] + 0.5) * box.width) / 960,
          box.y + ((pixel[1] + 0.5) * box.height) / 720,
        );
        places.push(
          sceneryPoint(roomFromFirst.translation, rotate(roomFromFirst.rotation, lensOf(pinhole).unproject(pixel))),
        );
      }
      return norm(subtract(...places));
    };
    const knownMm = await clickPair([250, 480], [700, 200]);
    await page.getByLabel('Known length, mm').fill(knownMm.toFixed(1));
    await told(page, /^Click two points to measure/);
    problems.push(...(await audit(page, 'Reconstruct, finished')));
    const trueMm = await clickPair([300, 100], [680, 450]);
    const sentence = await page.getByRole('heading', { name: /^That length/ }).innerText();
    expect(Math.abs(/[\d.]+/.exec(sentence)[0] / trueMm - 1)).toBeLessThan(0.01);

    expect(String(await download(page, 'PLY'))).toContain(`element vertex ${scene.points.length}\n`);
    expect(Object.keys(await unzip(await download(page, 'COLMAP'))).sort()).toEqual([
      'cameras.txt',
      'images.txt',
      'points3D.txt',
    ]);
    expect(problems).toEqual([]);
  });
});
