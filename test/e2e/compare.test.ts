import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Random } from '../../core/base/math/random.ts';
import { formatPoints } from '../../core/io/files/points-file.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { simulateViews } from '../../core/simulate/views.ts';
import { boresight, boresightJson, launchBrowser, openPage, openStep, serve } from '../support/app.ts';
import { audit } from '../support/audit.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';

const chromium = needBrowser();
const scratch = scratchFolder();
const lab = await serve(scratch.path('data'));
afterAll(() => lab.stop());
const { json, send, run } = clientOf(lab.url);
const { fisheye } = SIMULATED_CAMERAS;

async function addSession(name, serial, zoom, count, calibrated) {
  const parameters = { ...fisheye.parameters, fx: zoom * fisheye.parameters.fx, fy: zoom * fisheye.parameters.fy };
  const points = scratch.write(
    `${name}.csv`,
    formatPoints(simulateViews({ ...fisheye, parameters }, SIMULATED_BOARD, count, 0.15, new Random(count))),
  );
  const { id } = await json('POST', 'sessions', { name, serial, imageSize: fisheye.imageSize });
  await send('POST', `sessions/${id}/files?name=points.csv`, readFileSync(points));
  if (!calibrated) return { id, points };
  const [result] = (await run(id, 'calibration')).results.calibration;
  return {
    id,
    points,
    camera: scratch.write(`${name}.json`, await (await send('GET', `calibrations/${result.id}/camera.json`)).text()),
  };
}

let march, april, may;
beforeAll(async () => {
  march = await addSession('March', 'A-17 <b>', 1, 15, true);
  april = await addSession('April', ' a-17 <b>', 1, 5, false);
  await addSession('Another', 'B-2', 1.1, 6, false);
  may = await addSession('May', 'A-17 <b>', 1.01, 16, true);
});

test('diff, verify and history on the command line', () => {
  const map = scratch.path('map.svg');
  expect(boresight('diff', march.camera, may.camera, '--check', '-o', map)).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^Changed/),
  });
  expect(readFileSync(map, 'utf8')).toMatch(/^<svg[^]*Changed: RMS [12]\.\d px/);
  expect(boresightJson('diff', march.camera, march.camera)).toMatchObject({
    verdict: 'unchanged',
    rmsPx: expect.closeTo(0, 6),
  });
  expect(
    [april, may].map(({ points }) => boresight('verify', points, '--camera', march.camera, '--check').status),
  ).toEqual([0, 3]);
  const { sessions } = boresightJson('history', 'a-17 <B>', '--data-dir', scratch.path('data'));
  expect(sessions.map(({ name, check }) => [name, check?.verdict])).toEqual([
    ['March', undefined],
    ['April', 'pass'],
    ['May', 'changed'],
  ]);
});

test.skipIf(!chromium)(
  'the Compare step finds the earlier calibration by its serial number, or takes a file and keeps it',
  async ({ onTestFinished }) => {
    const browser = await launchBrowser(chromium);
    onTestFinished(() => browser.close());
    const { page, problems } = await openPage(browser, `${lab.url}#/sessions/${april.id}/compare`);
    await page.getByRole('heading', { name: 'The earlier calibration still holds.' }).waitFor();
    await page.locator('input[type=file][accept*=json]').setInputFiles(may.camera);
    await page.getByRole('heading', { name: /no longer holds/ }).waitFor();
    await expect
      .poll(async () => (await json('GET', `sessions/${april.id}`)).settings.comparedWith?.name)
      .toBe('May.json');
    await page.reload();
    await page.getByRole('heading', { name: /no longer holds/ }).waitFor();
    await page.getByRole('button', { name: 'History' }).click();
    await page.getByRole('link', { name: 'May' }).click();
    await page.getByRole('button', { name: 'Patterns' }).click();
    await page.getByText('no strong pattern').waitFor();
    await openStep(page, 'Compare');
    await page.getByRole('heading', { name: /^This camera has changed/ }).waitFor();
    await page.getByRole('img', { name: /earlier one’s rays/ }).waitFor();
    problems.push(...(await audit(page, 'Compare, finished')));
    expect(problems).toEqual([]);
  },
);
