// What a real bench adds, as the command line and the app show it.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatPoints } from '../../core/io/files/points-file.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { boresight, boresightJson, launchBrowser, openPage, serve } from '../support/app.ts';
import { audit } from '../support/audit.ts';
import { benchOf, FISHEYE, PAPER, zoomed } from '../support/bench.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';

const chromium = needBrowser();
const scratch = scratchFolder();
const SIZE = ['--image-size', '1280x1024'];
const isLate = (view) => view >= 12;
const edit = (pixel, view) => (isLate(view) ? zoomed(FISHEYE, 1.03)(pixel) : pixel);
const { views } = benchOf(FISHEYE, 1, { ...PAPER, stretch: 0.02, count: 20, edit });
const late = views.filter((_, view) => isLate(view)).map(({ name }) => name);
const points = scratch.write('zoomed.csv', formatPoints(views));

describe('on the command line', () => {
  test('a finding comes with the flags that act on it, and each group is then one camera', () => {
    const { stdout } = boresight('calibrate', points, ...SIZE);
    expect(stdout).toMatch(/zoom or the focus changed/);
    const flags = stdout.match(/--(leave-out|only)=\S+/g);
    expect(flags).toEqual([`--leave-out=${late}`, `--only=${late}`]);
    const [before, after] = flags.map((flag) => boresightJson('calibrate', points, ...SIZE, flag, '--pixel-size', '5'));
    expect([before, after]).toMatchObject([
      { viewsUsed: 12, findings: [], focal: { mm: expect.closeTo(1.6, 2) } },
      { viewsUsed: 8, findings: [], focal: { mm: expect.closeTo(1.648, 2) } },
    ]);
  });

  test('a view that is not there cannot be left out', () =>
    expect(boresight('calibrate', points, ...SIZE, '--leave-out', 'view-99')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('view-99'),
    }));

  test('cells may be entered as not square, and a wrong entry is measured', () => {
    const photos = scratch.photos('photos', 'fisheye', 8);
    const { boardShape, parameters } = boresightJson('calibrate', photos, '--square', '30x33');
    expect(boardShape).toMatchObject({
      aspect: expect.closeTo(30 / 33, 3),
      message: expect.stringMatching(/enter both/),
    });
    const { fx, fy } = SIMULATED_CAMERAS.fisheye.parameters;
    expect(parameters.fy / parameters.fx).toBeCloseTo(fy / fx, 3);
  });
});

test.skipIf(!chromium)('the app splits a session at a finding, and shows the board', async ({ onTestFinished }) => {
  const lab = await serve(scratch.path('data'));
  onTestFinished(() => lab.stop());
  const { json, send, run } = clientOf(lab.url);
  const { id } = await json('POST', 'sessions', { name: 'Zoom <b>', imageSize: [1280, 1024] });
  await send('POST', `sessions/${id}/files?name=points.csv`, readFileSync(points));
  await run(id, 'calibration');
  expect((await send('POST', `sessions/${id}/split`, { viewIds: [999] })).status).toBe(400);

  const browser = await launchBrowser(chromium);
  onTestFinished(() => browser.close());
  const { page, problems } = await openPage(browser, `${lab.url}#/sessions/${id}/calibrate`);
  const finding = page.getByRole('listitem').getByText(/zoom or the focus changed/);
  await finding.waitFor();
  problems.push(...(await audit(page, 'Calibrate, with a finding')));
  await page.getByRole('button', { name: 'Split the session' }).click();
  await finding.waitFor({ state: 'detached' });
  await page.getByRole('button', { name: 'Board', exact: true }).click();
  await page.getByText(/has cells 2% taller/).waitFor();
  problems.push(...(await audit(page, 'Calibrate, the board')));
  expect(problems).toEqual([]);

  const split = (await json('GET', 'sessions')).find((session) => session.id !== id);
  const [old, other] = await Promise.all([id, split.id].map((each) => json('GET', `sessions/${each}`)));
  expect([old.usableViews, other.settings.name, other.views.map(({ name }) => name)]).toEqual([
    12,
    'Zoom <b>, split',
    late,
  ]);
});
