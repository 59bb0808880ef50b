// Redraws the pictures in docs/images from the simulator.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatPoints } from '../core/io/files/points-file.ts';
import { SIMULATED_CAMERAS } from '../core/simulate/cameras.ts';
import { launchBrowser, openPage, openStep, ROOT, serve } from '../test/support/app.ts';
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
  await page.getByRole('group', { name: 'Live bench' }).getByText('200° fisheye').click();
  await page.locator('[data-map]').waitFor();
  await page.getByLabel('The board moves by itself').click();
  await save('live');
  await page.getByRole('link', { name: 'All sessions' }).click();
  await page.getByRole('group', { name: 'Sample photos' }).getByText('Mirror').click();
  await openStep(page, 'Calibrate');
  await page.getByText('The camera is calibrated').waitFor();
  await save('calibrate');
  await openStep(page, 'Rectify');
  await save('rectify');
  await page.getByRole('link', { name: 'All sessions' }).click();
  await page.getByRole('button', { name: 'Adjustable mirror' }).click();
  await page.getByRole('button', { name: 'Adjust live' }).click();
  await page.getByRole('button', { name: 'Knock it out of true' }).click();
  await page.getByRole('link', { name: 'Finish' }).click();
  const check = async () => {
    await page.getByRole('heading', { name: /^Done/ }).or(page.getByText('Live, 8 views')).first().waitFor();
    await openStep(page, 'Align');
  };
  await check();
  await page.getByRole('link', { name: 'Align Not aligned' }).waitFor();
  await page.getByRole('button', { name: 'Adjust live' }).click();
  await page.getByText(/^(Move|Tilt) the mirror/).waitFor();
  await save('adjust');
  for (const knob of await page.getByRole('slider').all()) await knob.fill('0');
  await page.getByText('within tolerance').waitFor();
  await page.getByRole('link', { name: 'Finish' }).click();
  await check();
  await page.getByRole('button', { name: 'Check again' }).click();
  await page.getByText('The optics are aligned').waitFor();
  await openStep(page, 'Calibrate');
  await page.getByRole('button', { name: 'Calibrate again' }).click();
  await page.getByRole('link', { name: /^Calibrate RMS/ }).waitFor();
  await openStep(page, 'Export');
  writeFileSync(join(dataDir, 'c.pdf'), await download(page, 'Save as PDF'));
  execFileSync('pdftoppm', [
    '-r',
    '80',
    '-png',
    '-singlefile',
    join(dataDir, 'c.pdf'),
    join(ROOT, 'docs', 'images', 'certificate'),
  ]);
  await page.getByRole('link', { name: 'All sessions' }).click();
  await page.getByRole('button', { name: 'Live sweep' }).click();
  await page.getByRole('slider', { name: 'Pan' }).fill('30');
  await page.getByText('Now tilt').waitFor();
  await save('sweep');
  await page.getByRole('link', { name: 'All sessions' }).click();
  await page.getByRole('button', { name: 'Walk' }).click();
  await page.getByText('Click two points').waitFor();
  await save('reconstruct');
  await page.getByRole('link', { name: 'All sessions' }).click();
  await page.getByRole('group', { name: 'Sample photos' }).getByText('200° fisheye').click();
  await openStep(page, 'Calibrate');
  await page.getByText('The camera is calibrated').waitFor();
  await openStep(page, 'Compare');
  const { fisheye } = SIMULATED_CAMERAS;
  const earlier = { ...fisheye, parameters: { ...fisheye.parameters, fx: 231, fy: 231.2, cx: 477 } };
  const file = { name: 'last-month.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(earlier)) };
  await page.locator('input[accept*=json]').setInputFiles(file);
  await page.getByText('This camera has changed').waitFor();
  await save('compare');
  await page.getByRole('link', { name: 'All sessions' }).click();
  await page.getByRole('button', { name: 'Ring', exact: true }).click();
  await openStep(page, 'Calibrate');
  await page.getByText('Joint RMS').waitFor();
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
