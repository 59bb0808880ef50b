import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { decodePhoto } from '../../electron/images/decode.ts';
import { dropPaths, goHome, launchBrowser, openPage, openStep, serve, simulate } from '../support/app.ts';
import { needBrowser } from '../support/needs.ts';
import { download, rectifiedPixels } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';

const chromium = needBrowser();
const scratch = scratchFolder();

describe.skipIf(!chromium)('in the browser', () => {
  let browser, lab;
  beforeAll(async () => {
    [browser, lab] = await Promise.all([launchBrowser(chromium), serve(scratch.path('data'))]);
  });
  afterAll(() => Promise.all([browser?.close(), lab?.stop()]));

  test('a dropped folder goes to corners, P, a calibration and a panorama, and is all there after a restart', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    await page.getByText('No sessions yet').waitFor();
    await dropPaths(page, [scratch.photos('mirror photos', 'mirror', 10)]);
    await page.getByText('The board was found in 10 of 10 views').waitFor();
    for (let i = 1; i <= 10; i++) {
      await page.getByTitle(`${i}.png`, { exact: true }).click();
      await page
        .getByRole('img', { name: `${i}.png: 54 corners` })
        .locator('[data-corners="54"]')
        .waitFor();
    }
    await page.getByRole('link', { name: 'Align a mirror' }).click();
    await page.getByText('The picture is symmetric and centred').waitFor();
    const reading = await page.getByText(/ < ε = 0.01$/).textContent();
    await page.getByRole('link', { name: 'Go to Calibrate' }).click();
    await page.getByRole('img', { name: /^Residuals, from each point/ }).waitFor();
    const parameters = await page.getByLabel('Parameters').textContent();
    await openStep(page, 'Rectify');
    const panorama = await rectifiedPixels(page, 'webgl');
    const saved = decodePhoto(await download(page, 'This photo'));
    expect(saved.width / saved.height).toBeGreaterThan(3);
    await page.getByRole('link', { name: 'See the result' }).click();
    const camera = JSON.parse(await download(page, 'Save camera file'));
    expect(camera.parameters).toMatchObject({ cx: expect.closeTo(482.4, 0), cy: expect.closeTo(397.2, 0) });

    expect(await lab.stop()).toBe(0);
    await page.getByRole('status').getByText('Boresight has stopped').waitFor();
    lab = await serve(scratch.path('data'));
    await page.goto(lab.url);
    await page.getByRole('link', { name: /mirror photos.*Mirror.*Pass/ }).click();
    await openStep(page, 'Calibrate');
    expect(await page.getByLabel('Parameters').textContent()).toBe(parameters);
    await openStep(page, 'Check');
    expect(await page.getByText(/ < ε = /).textContent()).toBe(reading);
    await openStep(page, 'Views');
    await page.getByTitle('10.png', { exact: true }).click();
    await page.locator('[data-corners="54"]').waitFor();
    await openStep(page, 'Rectify');
    expect((await rectifiedPixels(page, 'webgl')).join() === panorama.join()).toBe(true);
    expect(problems).toEqual([]);
    await page.close();
  });

  test('removing a view in Calibrate makes the result stale, and undo restores it', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    await simulate(page, 'Fisheye photos');
    await openStep(page, 'Calibrate');
    await page.getByText('12 of 12', { exact: true }).waitFor();
    await page.getByRole('group', { name: 'Views' }).getByTitle('fisheye-3.png').click();
    await page.keyboard.press('Delete');
    await page.getByText('Removed fisheye-3.png.').waitFor();
    await page.getByRole('link', { name: 'Calibrate Stale' }).waitFor();
    await page.getByRole('link', { name: 'Result Stale' }).waitFor();
    await page.getByRole('button', { name: 'Undo' }).click();
    await page.getByRole('link', { name: /Calibrate RMS/ }).waitFor();
    expect(problems).toEqual([]);
    await page.close();
  });

  test.each(['perspective', 'panorama', 'equirectangular', 'cubemap'])(
    'WebGL and the processor draw the same %s picture',
    async (projection) => {
      const pictures = [];
      for (const painter of ['webgl', 'cpu']) {
        const { page } = await openPage(browser, lab.url);
        if (painter === 'cpu')
          await page.evaluate(() => void (window.WebGL2RenderingContext.prototype.createShader = () => null));
        await page.getByRole('link', { name: /fisheye sample/ }).click();
        await openStep(page, 'Rectify');
        await page.getByLabel('Projection').selectOption(projection);
        await page.getByLabel('Turn right').fill('25');
        pictures.push(await rectifiedPixels(page, painter));
        await page.close();
      }
      expect(pictures[0].length).toBe(pictures[1].length);
      expect(
        pictures[0].filter((value, i) => Math.abs(value - pictures[1][i]) > 3).length / pictures[0].length,
      ).toBeLessThan(0.003);
    },
  );

  test('Set up draws the board that is typed, refuses a wrong one, and keeps names as text', async () => {
    const { page, problems } = await openPage(browser, `${lab.url}#/new`);
    await page.getByLabel('Corners across').fill('11');
    await page.getByLabel('Corners down').fill('8');
    await page.getByLabel('Side of a square').fill('12,5');
    await page.getByRole('img', { name: 'A checkerboard of 11 by 8 inner corners' }).waitFor();
    await page.getByText('150 × 112.5 mm').waitFor();
    await page.getByLabel('Corners down').fill('2');
    await page.getByLabel('Session name').fill('<img src=x> rig');
    expect(await page.getByRole('alert').textContent()).toMatch(/from 3 to 200/);
    await openStep(page, 'Rectify');
    await page.getByText('It needs a calibration').waitFor();
    await goHome(page);
    await page.getByLabel('Search sessions').fill('rig <img');
    await expect
      .poll(() => page.getByRole('listitem').allTextContents())
      .toEqual([expect.stringContaining('<img src=x> rig')]);
    expect(problems).toEqual([]);
    await page.close();
  });
});
