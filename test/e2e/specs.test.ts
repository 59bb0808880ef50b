// From a drop to a verdict: what a drop suggests, specs, and batches.
import { cpSync, mkdirSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { parseSpecFile } from '../../core/io/spec/spec-file.ts';
import { dropPaths, goHome, launchBrowser, openPage, openStep, serve } from '../support/app.ts';
import { audit, tabTo } from '../support/audit.ts';
import { needBrowser } from '../support/needs.ts';
import { download } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';
import { SPEC, specFile, unitPoints } from '../support/units.ts';

const chromium = needBrowser();
const scratch = scratchFolder();

describe.skipIf(!chromium)('in a window of 1024×640', () => {
  let browser, lab, page, problems, photos;
  beforeAll(async () => {
    [browser, lab] = await Promise.all([launchBrowser(chromium), serve(scratch.path('data'))]);
    photos = scratch.photos('unit', 'fisheye', 12);
  });
  beforeEach(async () => {
    ({ page, problems } = await openPage(browser, lab.url, { viewport: { width: 1024, height: 640 } }));
    await page.getByRole('heading', { name: 'Specs' }).waitFor();
  });
  afterEach(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), lab?.stop()]));

  const look = async (name) => problems.push(...(await audit(page, name)));
  const told = (name) => page.getByRole('heading', { level: 1, name }).waitFor();

  test('a dropped folder is three clicks from its certificate, and a tighter spec then fails it everywhere', async () => {
    await dropPaths(page, [photos]);
    await page.getByRole('main').getByRole('link', { name: 'Calibrate' }).click();
    await told(/is calibrated/);
    await look('small Calibrate');
    await page.getByRole('link', { name: 'See the result' }).click();
    expect(String(await download(page, 'Save the certificate'))).toMatch(/^%PDF/);
    await told(/passes/);
    await look('small Result');
    await openStep(page, 'Rectify');
    await page.getByRole('img', { name: 'The original picture' }).waitFor();
    await look('small Rectify');
    await openStep(page, 'Result');

    await page.getByRole('button', { name: 'Save as a spec' }).click();
    const focal = page.getByRole('group', { name: 'Focal length', exact: true });
    await focal.getByLabel('At least').fill('500');
    await focal.getByLabel('At most').fill('400');
    await page.getByText('Not saved. Focal length: min is above max.').waitFor();
    await look('a spec that makes no sense');
    await focal.getByLabel('At most').fill('510');
    await expect
      .poll(async () => parseSpecFile(await download(page, 'Save as a file')))
      .toMatchObject({ target: [9, 6], imageSize: [960, 800], limits: { focalPx: { min: 500, max: 510 } } });
    await page.goBack();
    await page.getByLabel('Judged by').selectOption({ label: 'Lens spec' });
    await told('This lens fails its spec.');
    expect(String(await download(page, 'Save as HTML'))).toMatch(/✗ Fail[^]*must be 500 to 510 px/);
    await goHome(page);
    await page.getByRole('link', { name: /^unit.*Fail/ }).waitFor();
    await look('small Home');
  });

  test('a wrong board size is the headline, and one click puts it right', async () => {
    await page.getByRole('button', { name: /^Calibrate a lens/ }).click();
    await page.getByLabel('Corners across').fill('7');
    await page.getByLabel('Corners down').fill('5');
    await page.getByRole('link', { name: 'Set up 7×5 board' }).waitFor();
    await dropPaths(
      page,
      [1, 2, 3].map((i) => `${photos}/${i}.png`),
    );
    await told('The board’s size is wrong: the photos show 9×6, not 7×5.');
    expect(await page.getByRole('main').innerText()).not.toMatch(/self-calibrate|no board\?|without one/i);
    await openStep(page, 'Calibrate');
    await page.getByRole('button', { name: 'Use 9×6' }).click();
    await page.getByRole('link', { name: 'Capture 3 views' }).waitFor();
  });

  test('a folder of two cameras is not merged: it asks, and then asks for the square', async () => {
    mkdirSync(scratch.path('pair'));
    cpSync(scratch.photos('pair/left', 'pinhole', 3), scratch.path('pair', 'right'), { recursive: true });
    await dropPaths(page, [scratch.path('pair')]);
    await page.getByRole('dialog', { name: /^Two folders of photos.*Is this a rig\?/ }).waitFor();
    await look('the question on a drop');
    await page.keyboard.press('Enter');
    await told(/^Measure a square/);
    await page.getByRole('link', { name: 'Capture 2 cameras' }).waitFor();
    await look('small rig Capture');
  });

  test('a batch finishes past a broken unit, marks the odd one, and is not done twice', async () => {
    await dropPaths(page, [scratch.write('lens.spec.json', specFile())]);
    await page.getByRole('link', { name: 'All its units' }).click();
    await page.getByText('No units yet').waitFor();
    mkdirSync(scratch.path('line'));
    [320, 320.2, 319.9, 320.1, 323, 336].forEach((focalPx, i) =>
      scratch.write(`line/=${i}.csv`, unitPoints(focalPx, i + 1)),
    );
    scratch.write('line/=3 broken.csv', 'view,point,u,v,x,y,z\na,0,1,2,0,0,0');
    await dropPaths(page, [scratch.path('line')]);
    await page.getByText('7 units: 5 pass, 1 fail, 1 error').waitFor();
    expect(await page.getByRole('row', { name: /Odd/ }).getByRole('link').allTextContents()).toEqual(['=4', '=5']);
    await look('a batch');
    expect(String(await download(page, 'Save as CSV'))).toMatch(
      /^unit,verdict,focalPx,focalPx error,rms[^]*\n'=5,fail,33[56]\./,
    );

    await dropPaths(page, [scratch.path('line')]);
    await page.getByText('Passed over 6 units').waitFor();
    await page.getByText('7 units: 5 pass, 1 fail, 1 error').waitFor();
    await tabTo(page, page.getByRole('link', { name: '=5' }));
    await page.keyboard.press('Enter');
    await page.getByText(`Judged by ${SPEC.name}`).waitFor();
  });
});
