// The three jobs from the keyboard alone, with every screen on the way held to axe.
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { dropPaths, launchBrowser, openPage, serve } from '../support/app.ts';
import { audit, tabTo } from '../support/audit.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser } from '../support/needs.ts';
import { pretendJobs } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';

const chromium = needBrowser();
const scratch = scratchFolder();
const STEPS = [
  'Set up',
  'Capture',
  'Align',
  'Calibrate',
  'Compare',
  'Self-calibrate',
  'Reconstruct',
  'Rectify',
  'Measure',
  'Export',
];

const SOLVES = ['alignment', 'calibration', 'selfcal', 'reconstruction', 'rig'];
const FAILURE = 'The disk is full. Free some space, and then try again. Nothing that was saved has been lost.';
const each = (kinds, status) => Object.fromEntries(kinds.map((kind) => [kind, status]));

describe.skipIf(!chromium)('with no pointer', () => {
  let browser, lab, page, problems;
  beforeAll(async () => {
    [browser, lab] = await Promise.all([launchBrowser(chromium), serve(scratch.path('data'))]);
  });
  beforeEach(async () => {
    ({ page, problems } = await openPage(browser, lab.url));
  });
  afterEach(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), lab?.stop()]));

  const look = async (name) => problems.push(...(await audit(page, name)));
  const see = (text) => page.getByText(text).first().waitFor();
  const use = async (role, name, within = page) => {
    await tabTo(page, within.getByRole(role, { name, exact: typeof name === 'string' }).first());
    await page.keyboard.press('Enter');
  };
  const step = (name) => use('link', new RegExp(`^${name}`), page.getByRole('navigation'));
  const type = async (label, text) => {
    await tabTo(page, page.getByLabel(label));
    await page.keyboard.type(text);
  };
  const save = async (name) =>
    readFileSync(await (await Promise.all([page.waitForEvent('download'), use('link', name)]))[0].path(), 'utf8');

  const lookWhileBusy = async (prefix, names) => {
    await pretendJobs(page, each(['import', ...SOLVES], { state: 'running', share: 0.4 }));
    for (const name of names) {
      await step(name);
      await page.getByRole('progressbar').waitFor();
      await look(`${prefix}${name}, busy`);
    }
  };
  const lookAfterFailure = async (prefix, names) => {
    await pretendJobs(page, each(['import', ...SOLVES], { state: 'failed', message: FAILURE }));
    for (const name of names) {
      await step(name);
      await see('The disk is full');
      if (name !== 'Capture') await page.getByRole('link', { name: `${name} Failed`, exact: true }).waitFor();
      await look(`${prefix}${name}, failed`);
    }
  };
  /** For the steps that ask the lab a question and run no job. */
  const lookAtRefusal = async (prefix, name, routes) => {
    await page.route(routes, (route) => route.fulfill({ status: 500, json: { error: FAILURE } }));
    await step(name);
    await see('The disk is full');
    await look(`${prefix}${name}, failed`);
    await page.unroute(routes);
  };

  test('every step of an empty session and an empty rig, and a failure', async () => {
    await look('home, empty');
    await use('link', 'Set up first');
    for (const name of STEPS) {
      await step(name);
      await look(`${name}, empty`);
    }
    await step('Set up');
    await page.getByLabel('Kind of board').selectOption('charuco');
    await page.waitForResponse(/markers/);
    await look('Set up, ChArUco');
    await type('Square, mm', 'x');
    await page.keyboard.press('Tab');
    await page.getByRole('alert').waitFor();
    await look('Set up, failed');
    await clientOf(lab.url).send(
      'POST',
      'sessions/1/files?name=a.csv',
      Buffer.from('view,point,u,v,x,y,z\na,0,1,2,0,0,0'),
    );
    await step('Calibrate');
    await see('does not hold the image size');
    await look('Calibrate, no image size');
    await use('link', 'All sessions');
    await dropPaths(page, [scratch.write('cut short.boresight', 'PK')]);
    await see('cut short.boresight: It is damaged');
    await look('home, failed');
    await use('button', 'New rig');
    for (const name of ['Capture', 'Calibrate', 'Rectify']) {
      await step(name);
      await look(`rig ${name}, empty`);
    }
  });

  test('a mirror is aligned, and its certificate saved', async () => {
    await use('button', 'Adjustable mirror');
    await use('button', 'Adjust live');
    await see('Capture views all round first');
    await tabTo(page, page.getByLabel('Move right', { exact: true }));
    await page.keyboard.press('PageUp');
    await see(/^Move the mirror/);
    await look('Align, adjusting');
    await page.keyboard.press('PageDown');
    await see('Capture views all round first');
    await use('link', 'Finish');
    await page.getByRole('group', { name: 'Views' }).getByRole('button').nth(5).waitFor({ timeout: 120_000 });
    await use('button', 'Stop');
    await look('Capture, finished');
    await step('Align');
    await see('The optics are aligned');
    await look('Align, finished');
    await step('Calibrate');
    await see('Views used');
    await use('button', 'Calibrate again');
    await step('Export');
    await type('Operator', 'Kim');
    await expect.poll(() => save('Save as HTML')).toMatch(/Kim[^]*Aligned/);
    await look('Export, finished');
    await step('Calibrate');
    for (const pane of ['Residuals', 'Patterns', 'Uncertainty', 'Board poses', 'Models']) {
      await use('button', pane);
      await look(`Calibrate, ${pane}`);
    }
    await step('Measure');
    await tabTo(page, page.getByRole('button', { name: 'Cursor on the picture' }));
    await page.keyboard.press('Shift+ArrowRight');
    await page.keyboard.press('Enter');
    await page.getByRole('img', { name: /with 1 mark/ }).waitFor();
    await look('Measure, one mark');

    await step('Export');
    await type('Serial number', 'M-1');
    await lookAtRefusal('', 'Compare', /api\/history/);
    await lookAtRefusal('', 'Export', /api\/conversion|certificate/);
    await lookAtRefusal('', 'Rectify', /api\/views\/\d+\/(picture|original)/);
    await lookWhileBusy('', STEPS.slice(1));
    await lookAfterFailure('', ['Capture', 'Align', 'Calibrate', 'Self-calibrate', 'Reconstruct']);
  }, 300_000);

  test('a fisheye pair is calibrated, and exported to Kalibr', async () => {
    await use('button', 'Fisheye pair');
    await see('Look over the frames');
    await look('rig Capture, finished');
    await use('link', 'Calibrate the rig');
    await see('Joint RMS');
    await look('rig Calibrate, finished');
    await use('link', 'Go to Rectify');
    await page.locator('[data-stereo][width]').waitFor();
    await look('rig Rectify, finished');
    await use('link', 'Go to Export');
    await type('Format', 'K');
    expect(await save('Save for Kalibr')).toMatch(/T_cn_cnm1:\s+- \[.*, -0\.(099|100)/);
    await look('rig Export, finished');

    await lookAtRefusal('rig ', 'Rectify', /api\/views\/\d+\/(picture|original)/);
    await lookWhileBusy('rig ', ['Capture', 'Calibrate', 'Rectify', 'Export']);
    await lookAfterFailure('rig ', ['Capture', 'Calibrate']);
  });

  test('a sweep is self-calibrated, and a picture unwrapped', async () => {
    await use('button', 'Sweep');
    await use('link', 'Go to Rectify');
    await type('Projection', 'Pan');
    await look('Rectify, finished');
    expect(await save('This photo')).toContain('PNG');
    await step('Self-calibrate');
    await look('Self-calibrate, finished');
    await use('link', 'All sessions');
    await see('Sweep sample');
    await look('home, with sessions');
  });
});
