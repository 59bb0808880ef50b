// Redraws the pictures in docs/images from the simulator.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatPoints } from '../core/io/files/points-file.ts';
import { SIMULATED_CAMERAS } from '../core/simulate/cameras.ts';
import { adjustLive, goHome, launchBrowser, openPage, openStep, ROOT, serve, simulate } from '../test/support/app.ts';
import { benchOf, FISHEYE, PAPER } from '../test/support/bench.ts';
import { clientOf } from '../test/support/lab.ts';
import { needBrowser } from '../test/support/needs.ts';
import { download } from '../test/support/page.ts';

const dataDir = mkdtempSync(join(tmpdir(), 'boresight-'));
const [lab, browser] = await Promise.all([serve(dataDir), launchBrowser(needBrowser())]);
try {
  const { page } = await openPage(browser, lab.url);
  const save = async (name) => {
    await page.mouse.move(0, 0);
    await page.waitForTimeout(2000);
    await page.screenshot({ path: join(ROOT, 'docs', 'images', `${name}.png`) });
  };
  await save('home');
  await simulate(page, 'Live fisheye');
  await page.locator('[data-map]').waitFor();
  await page.getByLabel('The board moves by itself').click();
  await save('live');
  await goHome(page);
  await simulate(page, 'Mirror photos');
  await openStep(page, 'Calibrate');
  await page.getByText('The camera is calibrated').waitFor();
  await save('calibrate');
  await openStep(page, 'Rectify');
  await save('rectify');
  await goHome(page);
  await simulate(page, 'Live mirror');
  await adjustLive(page);
  await page.getByRole('button', { name: 'Knock it out of true' }).click();
  // So that the knock counts as how the mirror came.
  await page.getByRole('button', { name: 'Leave: I changed nothing' }).click();
  await openStep(page, 'Check');
  const check = async () => {
    await page
      .getByRole('heading', { name: /^Done/ })
      .or(page.getByRole('group', { name: 'Views' }).getByRole('button').nth(7))
      .first()
      .waitFor();
    await page.getByRole('button', { name: 'Check the alignment' }).click();
  };
  await check();
  await page.getByRole('link', { name: 'Check Not aligned' }).waitFor();
  await adjustLive(page);
  await page.getByText(/^(Move|Tilt) the mirror/).waitFor();
  await save('adjust');
  for (const knob of await page.getByRole('slider').all()) await knob.fill('0');
  await page.getByText('within tolerance').waitFor();
  await page.getByRole('link', { name: 'Finish' }).click();
  await check();
  await page.getByText('The optics are aligned').waitFor();
  await openStep(page, 'Calibrate');
  await page.getByRole('button', { name: 'Calibrate again' }).click();
  await page.getByRole('link', { name: /^Calibrate RMS/ }).waitFor();
  await openStep(page, 'Result');
  await save('result');
  writeFileSync(join(dataDir, 'c.pdf'), await download(page, 'Save as PDF'));
  execFileSync('pdftoppm', [
    '-r',
    '80',
    '-png',
    '-singlefile',
    join(dataDir, 'c.pdf'),
    join(ROOT, 'docs', 'images', 'certificate'),
  ]);
  await goHome(page);
  await simulate(page, 'Live sweep');
  await page.getByRole('slider', { name: 'Pan' }).fill('30');
  await page.getByText('Now tilt').waitFor();
  await save('sweep');
  await goHome(page);
  await simulate(page, 'Walk photos');
  await page.getByText('Click two points').waitFor();
  await save('reconstruct');
  await goHome(page);
  await simulate(page, 'Fisheye photos');
  await openStep(page, 'Calibrate');
  await page.getByText('The camera is calibrated').waitFor();
  await openStep(page, 'Compare');
  const { fisheye } = SIMULATED_CAMERAS;
  const earlier = { ...fisheye, parameters: { ...fisheye.parameters, fx: 231, fy: 231.2, cx: 477 } };
  const file = { name: 'last-month.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(earlier)) };
  await page.locator('input[accept*=json]').setInputFiles(file);
  await page.getByText('This camera has changed').waitFor();
  await save('compare');
  await goHome(page);
  await simulate(page, 'Ring');
  await openStep(page, 'Calibrate');
  await page.getByText('Epipolar error').first().waitFor();
  await save('rig');
  const { json, send } = clientOf(lab.url);
  const { views, imageSize } = benchOf(FISHEYE, 1, { ...PAPER, stretch: 0.008, pupilShiftMm: 4 });
  const { id } = await json('POST', 'sessions', { name: 'Simulated paper board', imageSize });
  await send('POST', `sessions/${id}/files?name=points.csv`, Buffer.from(formatPoints(views)));
  await page.goto(`${lab.url}#/sessions/${id}/calibrate`);
  await page.getByRole('button', { name: 'Board', exact: true }).click();
  await save('board');
} finally {
  await Promise.all([browser.close(), lab.stop()]);
  rmSync(dataDir, { recursive: true });
}
