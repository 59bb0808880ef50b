import { afterAll, describe, expect, test } from 'vitest';
import { launchBrowser, openPage, openStep, serve } from '../support/app.ts';
import { audit } from '../support/audit.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser } from '../support/needs.ts';
import { download } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';

const chromium = needBrowser();
const scratch = scratchFolder();
const lab = await serve(scratch.path('data'));
afterAll(() => lab.stop());

describe.skipIf(!chromium)('a rig in the app', async () => {
  const browser = chromium && (await launchBrowser(chromium));
  afterAll(() => browser.close());

  test('a live pair is captured jointly, calibrated, rectified and exported', async () => {
    const { page, problems } = await openPage(browser, lab.url);
    await page.getByRole('button', { name: 'Live pair' }).click();
    await page.getByText('Done. You can put the board down.').waitFor({ timeout: 150_000 });
    problems.push(...(await audit(page, 'rig Capture, live')));
    await page.getByRole('button', { name: 'Stop' }).click();
    await openStep(page, 'Calibrate');
    const baseline = await page.locator('aside output').first().textContent();
    expect(Math.abs(Number.parseFloat(baseline) - 80.007)).toBeLessThan(0.3);

    await openStep(page, 'Rectify');
    await page.getByRole('group', { name: 'Frames' }).getByText('2 cameras').first().click();
    const dots = await page.locator('[data-rectified]').getAttribute('d');
    const rows = [...dots.matchAll(/ ([\d.]+)h0/g)].map(([, row]) => Number(row));
    const [left, right] = [rows.slice(0, 54), rows.slice(54)].map((own) => own.sort((a, b) => a - b));
    expect(Math.max(...left.map((row, i) => Math.abs(row - right[i])))).toBeLessThan(0.5);

    await openStep(page, 'Export');
    await page.getByLabel('Format').selectOption('kalibr');
    expect(String(await download(page, 'Save for Kalibr'))).toMatch(/T_cn_cnm1:\s+- \[.*, -0\.0(79|80)/);
    expect(problems).toEqual([]);
  });
});

test('the cameras of a rig share its target, and go with it', async () => {
  const { json, send } = clientOf(lab.url);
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
