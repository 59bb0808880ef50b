import { expect } from 'vitest';
import { serve } from './app.ts';
import { clientOf } from './lab.ts';

/** Has a running lab serve its page, calibrate a sample and certify it. */
export async function exerciseUrl(url) {
  const { json, run, send, settled } = clientOf(url);
  const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())[1];
  expect((await fetch(new URL(script, url))).status).toBe(200);
  const { id } = await json('POST', 'sessions/sample', { kind: 'pinhole' });
  await settled(id);
  expect((await run(id, 'calibration')).results.calibration[0].headline.trust).toBe('good');
  expect(await (await send('GET', `sessions/${id}/certificate?format=pdf`)).text()).toMatch(/^%PDF/);
  expect((await json('GET', 'targets/markers/4X4_50')).markers).toHaveLength(50);
}

/** The same, for a lab that `command` starts. */
export async function exerciseLab(dataDir, env, command) {
  const lab = await serve(dataDir, env, command);
  await exerciseUrl(lab.url).finally(() => lab.stop());
}
