import { afterAll, describe, expect, test } from 'vitest';
import { rgbaFromGray } from '../../core/base/image/image.ts';
import { formatPoints } from '../../core/io/files/points-file.ts';
import { SIMULATED_RIGS } from '../../core/simulate/rigs.ts';
import { encodePng } from '../../electron/images/encode.ts';
import { launchBrowser, openPage, openStep, serve, simulate } from '../support/app.ts';
import { audit } from '../support/audit.ts';
import { renderJoinedFrames } from '../support/frames.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser } from '../support/needs.ts';
import { download } from '../support/page.ts';
import { simulateRig, simulateSeparateRig } from '../support/rig.ts';
import { scratchFolder } from '../support/scratch.ts';

const chromium = needBrowser();
const scratch = scratchFolder();
const lab = await serve(scratch.path('data'));
afterAll(() => lab.stop());
const { json, run, send, settled } = clientOf(lab.url);

const joinedFrames = renderJoinedFrames(SIMULATED_RIGS.stereo, 6, 2).map((frame) => encodePng(rgbaFromGray(frame)));

async function rigOfPoints(inputs) {
  const { id } = await json('POST', 'sessions/rig', { name: 'Points', cameras: inputs.map(({ name }) => name) });
  for (const [i, cameraId] of (await json('GET', `sessions/${id}`)).cameraIds.entries()) {
    await send('PATCH', `sessions/${cameraId}/settings`, { imageSize: inputs[i].imageSize });
    await send('POST', `sessions/${cameraId}/files?name=points.csv`, Buffer.from(formatPoints(inputs[i].views)));
  }
  return id;
}

describe.skipIf(!chromium)('a rig in the app', async () => {
  const browser = chromium && (await launchBrowser(chromium));
  afterAll(() => browser.close());

  test('a live pair is captured jointly, calibrated, rectified and exported', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    await simulate(page, 'Live pair');
    await page.getByText('Done. You can put the board down.').waitFor({ timeout: 150_000 });
    problems.push(...(await audit(page, 'rig Capture, live')));
    await page.getByRole('button', { name: 'Stop' }).click();
    await openStep(page, 'Calibrate');
    const baseline = await page.getByRole('group', { name: /^Baseline/ }).textContent();
    expect(Math.abs(Number.parseFloat(baseline) - 80.007)).toBeLessThan(0.3);

    await openStep(page, 'Rectify');
    await page.getByRole('group', { name: 'Frames' }).getByRole('button').first().click();
    const dots = await page.locator('[data-rectified]').getAttribute('d');
    const rows = [...dots.matchAll(/ ([\d.]+)h0/g)].map(([, row]) => Number(row));
    const [left, right] = [rows.slice(0, 54), rows.slice(54)].map((own) => own.sort((a, b) => a - b));
    expect(Math.max(...left.map((row, i) => Math.abs(row - right[i])))).toBeLessThan(0.5);

    await openStep(page, 'Result');
    await page.getByLabel('Format').selectOption('kalibr');
    expect(String(await download(page, 'Save for Kalibr'))).toMatch(/T_cn_cnm1:\s+- \[.*, -0\.0(79|80)/);
    expect(problems).toEqual([]);
  });

  test('side-by-side frames are noticed, and split on request', async () => {
    const { id } = await json('POST', 'sessions', {});
    for (const [i, bytes] of joinedFrames.slice(0, 3).entries())
      await send('POST', `sessions/${id}/files?name=${i}.png`, bytes);
    const { page, problems } = await openPage(browser, `${lab.url}#/sessions/${id}/capture`);
    await settled(id);
    await page.getByText('side by side. One camera cannot be fitted').waitFor();
    problems.push(...(await audit(page, 'Capture, with joined frames')));
    await page.getByRole('button', { name: 'Split into a rig' }).click();
    await page.getByLabel('Side of a square').fill('30');
    await page.keyboard.press('Enter');
    await page.getByText('Look over the frames').waitFor();
    expect(await page.getByLabel('Camera', { exact: true }).locator('option').allTextContents()).toEqual([
      'left',
      'right',
    ]);
    expect(problems).toEqual([]);
  });

  test('cameras back to back are placed by the motion, and one is held as its file has it', async () => {
    const cameras = [SIMULATED_RIGS.ring[0], SIMULATED_RIGS.ring[2]];
    const id = await rigOfPoints(simulateSeparateRig(cameras, { noisePx: 0.03 }));
    const { page, problems } = await openPage(browser, `${lab.url}#/sessions/${id}/calibrate`);
    await page.getByText('front and back move as one rig').waitFor();
    await page.getByRole('switch', { name: 'Each camera has its own board' }).check();
    const chooser = page.waitForEvent('filechooser');
    await page.getByLabel('Known calibration of back').selectOption('file');
    const { model, imageSize, parameters } = cameras[1];
    await (await chooser).setFiles(scratch.write('back.json', JSON.stringify({ model, imageSize, parameters })));
    await page.getByLabel('Model of back').waitFor({ state: 'detached' });
    await page.getByRole('button', { name: 'Calibrate', exact: true }).click();
    await page.getByText(/^back: .*, held$/).waitFor();
    const baseline = await page.getByRole('group', { name: /^Baseline/ }).textContent();
    expect(Math.abs(Number.parseFloat(baseline) - 100)).toBeLessThan(1);
    problems.push(...(await audit(page, 'rig Calibrate, with a board each')));
    await page.getByLabel('Pair pictures').selectOption('order');
    await page.getByText('This result is stale').waitFor();
    expect(problems).toEqual([]);
  });
});

test('a session of joined frames becomes a rig, and stays as it was', async () => {
  const { id } = await json('POST', 'sessions', { name: 'Joined', squareMm: 30 });
  for (const [i, bytes] of [...joinedFrames, Buffer.from('nonsense')].entries())
    await send('POST', `sessions/${id}/files?name=${i}.png`, bytes);
  await send('PUT', `sessions/${id}/views/${(await settled(id)).views[0].id}/removed`, { removed: true });
  const before = await settled(id);

  const rig = await json('POST', `sessions/${id}/rig`, { split: [2, 1] });
  expect(rig.unread).toEqual([expect.stringMatching(/^6.png: /)]);
  const { cameraIds, results } = await run(rig.id, 'rig');
  const { baselines } = await json('GET', `rigs/${results.rig[0].id}`);
  expect(Math.abs(baselines[0].length - 80.007)).toBeLessThan(0.5);
  const right = await settled(cameraIds[1]);
  expect([right.settings.name, right.views.length, right.views[0].status]).toEqual(['right', 6, 'removed']);
  expect(await settled(id)).toEqual(before);
});

test('a split that cannot be made leaves no session behind', async () => {
  const { id } = await json('POST', 'sessions', {});
  const { length } = await json('GET', 'sessions');
  const errors = [];
  for (const split of [
    [2, 1],
    [1, 1],
  ])
    errors.push((await json('POST', `sessions/${id}/rig`, { split })).error);
  expect(errors).toEqual(['This session has no photos to split.', 'A rig has from 2 to 8 cameras.']);
  expect(await json('GET', 'sessions')).toHaveLength(length);
});

test('a removed picture keeps its place when frames pair in order', async () => {
  const [left, right] = simulateRig(SIMULATED_RIGS.stereo, { frames: 6 });
  const id = await rigOfPoints([
    left,
    { ...right, views: right.views.map((view, i) => ({ ...view, name: `shot ${50 + 3 * i}` })) },
  ]);
  const { cameraIds } = await json('PATCH', `sessions/${id}/settings`, { pairing: 'order' });
  await send('PUT', `sessions/${cameraIds[0]}/views/${(await settled(cameraIds[0])).views[1].id}/removed`, {
    removed: true,
  });
  const { baselines } = await json('GET', `rigs/${(await run(id, 'rig')).results.rig[0].id}`);
  expect(baselines[0].sharedFrames).toBe(5);
  expect(Math.abs(baselines[0].length - 80.007)).toBeLessThan(0.5);
});

test('the cameras of a rig share its target, and go with it', async () => {
  const { id } = await json('POST', 'sessions/rig', { name: 'Pair', cameras: ['a', 'b'] });
  const third = await json('POST', `sessions/${id}/cameras`);
  await send('PATCH', `sessions/${third.id}/settings`, { squareMm: 25 });
  const { cameraIds, settings } = await json('GET', `sessions/${id}`);
  expect([cameraIds.length, settings.squareMm]).toEqual([3, 25]);
  expect((await json('GET', `sessions/${cameraIds[0]}`)).settings.squareMm).toBe(25);
  await send('PUT', `sessions/${id}/removed`, { removed: true });
  await send('DELETE', `sessions/${id}`);
  expect((await send('GET', `sessions/${third.id}`)).status).toBe(404);
});
