import { expect } from 'vitest';
import { serve } from './app.ts';
import { clientOf } from './lab.ts';
import { thermalPage, tiffOf } from './tiff.ts';

/** Has a running lab serve its page, calibrate a sample, certify it, and read a rare TIFF. */
export async function exerciseUrl(url) {
  const { json, run, send, settled } = clientOf(url);
  const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())[1];
  expect((await fetch(new URL(script, url))).status).toBe(200);
  const { id } = await json('POST', 'sessions/sample', { kind: 'pinhole' });
  await settled(id);
  expect((await run(id, 'calibration')).results.calibration[0].headline.trust).toBe('good');
  expect(await (await send('GET', `sessions/${id}/certificate?format=pdf`)).text()).toMatch(/^%PDF/);
  expect((await json('GET', 'targets/markers/4X4_50')).markers).toHaveLength(50);
  // Floats have a decoder of their own, which is loaded only for them.
  const floats = tiffOf([thermalPage({ width: 4, height: 2, channels: 1, samples: [0, 1, 2, 3, 4, 5, 6, 7] })]);
  const other = await json('POST', 'sessions', {});
  await send('POST', `sessions/${other.id}/files?name=floats.tif`, floats);
  const [view] = (await settled(other.id)).views;
  expect(await (await send('GET', `views/${view.id}/picture`)).text()).toMatch(/^.PNG/);
}

/** The same, for a lab that `command` starts. */
export async function exerciseLab(dataDir, env, command) {
  const lab = await serve(dataDir, env, command);
  await exerciseUrl(lab.url).finally(() => lab.stop());
}
