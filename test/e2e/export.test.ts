import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { dropPaths, goHome, launchBrowser, openPage, openStep, ROOT, serve, simulate } from '../support/app.ts';
import { needBrowser } from '../support/needs.ts';
import { download } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';

const chromium = needBrowser();
const scratch = scratchFolder();
const watched = (log) => ({
  NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, 'test', 'support', 'watch-network.cjs'))}`,
  BORESIGHT_NETWORK_LOG: scratch.path(log),
});
const notesIn = (log) => readFileSync(scratch.path(log), 'utf8').trim().split('\n');
const lab = await serve(scratch.path('data'), watched('lab.log'));
afterAll(() => lab.stop());

test('the watch on the network does see a request', () => {
  spawnSync(process.execPath, ['-e', 'fetch(process.argv[1])', lab.url], {
    env: { ...process.env, ...watched('control.log') },
  });
  expect(notesIn('control.log')).toContain('connect');
});

describe.skipIf(!chromium)('leaving the lab', async () => {
  const browser = chromium && (await launchBrowser(chromium));
  afterAll(() => browser.close());

  test('a result is exported, certified and moved, and neither the page nor the lab uses the network', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    await simulate(page, 'Fisheye photos');
    await openStep(page, 'Set up');
    expect(String(await download(page, 'Save PDF'))).toMatch(/^%PDF/);
    await openStep(page, 'Calibrate');
    await page.getByText('The camera is calibrated').waitFor();

    await openStep(page, 'Result');
    await page.getByLabel('Format').selectOption('ros');
    await page.getByText('ROS cannot hold this field').waitFor();
    await page.getByLabel('Format').selectOption('mrcal');
    await page.getByText(/refitted to within/).waitFor();
    expect(String(await download(page, 'Save for mrcal'))).toContain('LENSMODEL_SPLINED');
    await page.getByLabel('Widest angle to keep').fill('60');
    await page.getByText(/refitted to within .* out to 60°/).waitFor();
    expect(String(await download(page, 'Save for mrcal'))).toContain('LENSMODEL_OPENCV');

    await page.getByLabel('Model to write').selectOption('pinhole');
    await page.getByLabel('Widest angle to keep').fill('40');
    await page.getByLabel('For another resolution').check();
    await page.getByLabel('Crop to width').fill('800');
    await page.getByLabel('Crop to height').fill('600');
    await page.getByLabel('Then resize to width').fill('400');
    await page.getByLabel('Then resize to height').fill('300');
    await page.getByText(/Pinhole,\s+400×300 px,\s+refitted .* 40°/).waitFor();
    expect(String(await download(page, 'Save for mrcal'))).toMatch(/OPENCV5[^]*\[400, 300]/);

    // A picker asks for what a script's file leaves out.
    const { parameters, imageSize } = JSON.parse(await download(page, 'Save camera file'));
    const { fx, fy, cx, cy, k1, k2, k3, k4 } = parameters;
    const dump = JSON.stringify({ K: [fx, 0, cx, 0, fy, cy, 0, 0, 1], D: [k1, k2, k3, k4].map((term) => term ?? 0) });
    await openStep(page, 'Compare');
    await page.locator('input[accept*=".ini"]').setInputFiles(scratch.write('dump.json', dump));
    await page.getByLabel('Calibrated width').fill(String(imageSize[0]));
    await page.getByLabel('Calibrated height').fill(String(imageSize[1]));
    await page.getByRole('button', { name: 'Use this size' }).click();
    await page.getByRole('button', { name: 'Fisheye', exact: true }).click();
    await expect.poll(() => page.getByLabel('Earlier calibration').inputValue()).toBe('own');

    await openStep(page, 'Result');
    await page.getByLabel('Operator').fill('<i>Kim</i>');
    await expect
      .poll(async () => String(await download(page, 'Save as HTML')))
      .toMatch(/Simulated\.[^]*&#60;i&#62;Kim/);
    expect(String(await download(page, 'Save as PDF'))).toMatch(/^%PDF/);

    const file = scratch.write('moved.boresight', await download(page, 'Save the session'));
    await goHome(page);
    await dropPaths(page, [file]);
    await page.waitForURL(/sessions\/2/);
    await page.getByRole('navigation').getByText(/^RMS/).waitFor();

    expect(problems).toEqual([]);
    // Once for the lab, and once for each of its threads.
    expect(notesIn('lab.log').length).toBeGreaterThan(1);
    expect(new Set(notesIn('lab.log'))).toEqual(new Set(['watching']));
  });
});
