import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { _electron } from 'playwright-core';
import { expect, test } from 'vitest';
import { electronRuntime, hasDisplay } from '../../scripts/electron-runtime.js';
import { ROOT, simulate } from '../support/app.ts';
import { announceSkip } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
/** A packed app, in place of this checkout. */
const packed = process.env.BORESIGHT_APP;
const executablePath = packed ?? (hasDisplay() && electronRuntime());
if (!executablePath) announceSkip("Electron's runtime and a display", 'Run "npm start" once on a desktop to fetch it.');

test.skipIf(!executablePath)('Electron opens the app, calibrates a sample and closes its database', async () => {
  const env = { ...process.env, BORESIGHT_DATA_DIR: scratch.path('desktop') };
  const app = await _electron.launch({
    executablePath,
    args: [...(packed ? [] : [ROOT]), `--user-data-dir=${scratch.path('profile')}`],
    env,
  });
  const page = await app.firstWindow();
  await simulate(page, 'Pinhole photos');
  await page.getByRole('link', { name: /^Calibrate/ }).click();
  await page.getByText('The camera is calibrated').waitFor();
  expect(await page.evaluate(() => typeof require)).toBe('undefined');
  await app.close();
  expect(existsSync(scratch.path('desktop', 'boresight.sqlite-wal'))).toBe(false);
});

test('without a window, the start script says why and serves the app', async () => {
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', BORESIGHT_DATA_DIR: scratch.path('browser') };
  // Only Linux can be without a display.
  const child = spawn(process.execPath, ['scripts/start.js', ...(process.platform === 'linux' ? [] : ['--browser'])], {
    cwd: ROOT,
    env,
  });
  const [[said], [printed]] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')]);
  expect(String(said)).toMatch(/runs in your browser/);
  expect((await fetch(/http:\S+/.exec(printed)[0])).status).toBe(200);
  child.kill();
  await once(child, 'exit');
});
