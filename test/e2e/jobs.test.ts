// The four jobs from Home to a certificate and on to the next unit, from the keyboard alone, with every screen on the way held to axe.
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
const MIRROR_SCREENS = ['Check', 'Calibrate', 'Rectify', 'Result', 'Views', 'Compare', 'Measure', 'Reconstruct'];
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

  const simulate = async (name) => {
    await use('button', 'Try the simulator');
    await use('button', name, page.getByRole('dialog'));
  };
  const stepNames = () => page.getByRole('list', { name: 'Steps' }).locator('a > span:nth-child(2)').allTextContents();
  const sessionNow = () => clientOf(lab.url).json('GET', `sessions/${/sessions\/(\d+)/.exec(page.url())[1]}`);
  /** Resolves with the new unit's session. */
  const nextUnit = async (serial) => {
    await use('button', 'Next unit');
    await page.keyboard.type(serial);
    await page.keyboard.press('Enter');
    await page.getByRole('navigation').getByText(serial, { exact: true }).waitFor();
    return sessionNow();
  };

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
      if (['Check', 'Calibrate', 'Self-calibrate'].includes(name))
        await page.getByRole('link', { name: `${name} Failed`, exact: true }).waitFor();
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

  test('each job has its own steps, and every screen of an empty session, and a failure', async () => {
    await look('home, empty');
    for (const [job, steps] of [
      ['Align a mirror', ['Set up', 'Check', 'Adjust', 'Calibrate', 'Rectify', 'Result']],
      ['Calibrate a rig', ['Set up', 'Capture', 'Calibrate', 'Rectify', 'Result']],
      ['Calibrate with no board', ['Sweep', 'Self-calibrate', 'Rectify', 'Result']],
      ['Calibrate a lens', ['Set up', 'Capture', 'Calibrate', 'Rectify', 'Result']],
    ]) {
      await page.goto(`${lab.url}#/`);
      await use('button', new RegExp(`^${job}`));
      await expect.poll(stepNames).toEqual(steps);
      for (const name of job.endsWith('lens') ? ['Capture', 'Compare', 'Measure', 'Reconstruct'] : steps) {
        await step(name);
        await look(`${job}, ${name}, empty`);
      }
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
      `sessions/${(await sessionNow()).id}/files?name=a.csv`,
      Buffer.from('view,point,u,v,x,y,z\na,0,1,2,0,0,0'),
    );
    await step('Calibrate');
    await see('does not hold the image size');
    await look('Calibrate, no image size');
    await use('link', 'Home');
    await dropPaths(page, [scratch.write('cut short.boresight', 'PK')]);
    await see('cut short.boresight: It is damaged');
    await look('home, failed');
  });

  test('a lens is captured live and certified, and the next starts from the same source', async () => {
    await simulate('Live fisheye');
    await use('link', 'See the result');
    await see('This lens passes');
    await type('Lab', 'Optik AG');
    await expect.poll(() => save('Save as HTML')).toMatch(/✓ Pass[^]*Optik AG[^]*Standard lens/);
    expect(await save('Save the certificate')).toMatch(/^%PDF/);
    await look('Result of a lens');
    expect((await nextUnit('L-2')).settings).toMatchObject({ serial: 'L-2', labName: 'Optik AG', job: 'lens' });
    await page.getByRole('group', { name: 'Views' }).getByRole('button').first().waitFor();
  }, 300_000);

  test('a mirror is aligned, and its certificate saved', async () => {
    await simulate('Live mirror');
    await step('Adjust');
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
    await see('The optics are aligned');
    await look('Check, finished');
    await step('Adjust');
    await see('Nothing needs adjusting');
    await look('Adjust, finished');
    await step('Calibrate');
    await see('Views used');
    await use('button', 'Calibrate again');
    await step('Result');
    await type('Operator', 'Kim');
    await expect.poll(() => save('Save as HTML')).toMatch(/Kim[^]*Standard mirror[^]*As left[^]*Aligned/);
    await look('Result of a mirror');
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

    await step('Result');
    await type('Serial number', 'M-1');
    await lookAtRefusal('', 'Compare', /api\/history/);
    await lookAtRefusal('', 'Result', /api\/conversion|certificate/);
    await lookAtRefusal('', 'Rectify', /api\/views\/\d+\/(picture|original)/);
    await lookWhileBusy('', MIRROR_SCREENS);
    await lookAfterFailure('', ['Views', 'Check', 'Calibrate', 'Reconstruct']);
    await pretendJobs(page, {});
    await step('Result');
    const { job, settings } = await nextUnit('M-2');
    expect([job, settings.mirror.shape, settings.lens, settings.adjustments]).toEqual([
      'mirror',
      'hyperbolic',
      null,
      [],
    ]);
  }, 300_000);

  test('a fisheye pair is calibrated, and exported to Kalibr', async () => {
    await simulate('Fisheye pair');
    await see('Look over the frames');
    await look('rig Capture, finished');
    await use('link', 'Calibrate the rig');
    await see('Epipolar error');
    await look('rig Calibrate, finished');
    for (const pane of ['Frames', 'Residuals of right']) {
      await use('button', pane);
      await look(`rig Calibrate, ${pane}`);
    }
    await step('Rectify');
    await page.locator('[data-stereo][width]').waitFor();
    await look('rig Rectify, finished');
    await use('link', 'See the result');
    await type('Format', 'K');
    expect(await save('Save for Kalibr')).toMatch(/T_cn_cnm1:\s+- \[.*, -0\.(099|100)/);
    expect(await save('Save as HTML')).toMatch(/Standard rig[^]*Baseline, left to right[^]*Roll/);
    await look('Result of a rig');

    await lookAtRefusal('rig ', 'Rectify', /api\/views\/\d+\/(picture|original)/);
    await lookWhileBusy('rig ', ['Capture', 'Calibrate', 'Rectify', 'Result']);
    await lookAfterFailure('rig ', ['Capture', 'Calibrate']);
    await pretendJobs(page, {});
    await step('Result');
    expect(await nextUnit('R-2')).toMatchObject({ job: 'rig', cameraIds: { length: 2 }, settings: { squareMm: 30 } });
  });

  test('a sweep is self-calibrated, and a picture unwrapped', async () => {
    await simulate('Sweep photos');
    await use('link', 'See the result');
    await see('This camera passes');
    expect(await save('Save as HTML')).toMatch(/✓ Pass[^]*None: self-calibrated/);
    await look('Result of a sweep');
    await step('Rectify');
    await type('Projection', 'Pan');
    await look('Rectify, finished');
    expect(await save('This photo')).toContain('PNG');
    await step('Self-calibrate');
    await look('Self-calibrate, finished');
    await step('Sweep');
    await look('Sweep, finished');
    await step('Result');
    expect((await nextUnit('F-2')).job).toBe('field');
    await use('link', 'Home');
    await page.getByRole('link', { name: /^Sweep sample.*Pass/ }).waitFor();
    await look('home, with sessions');
  });
});
