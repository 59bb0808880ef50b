import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { senderTo, serve } from '../support/app.ts';
import { expectTarget, printTable } from './measure.ts';

const FRAMES = 100;
const dataDir = mkdtempSync(join(tmpdir(), 'boresight-'));
const lab = await serve(dataDir);
const call = async (...request) => (await senderTo(lab.url)(...request)).arrayBuffer();
await call('POST', 'sessions', {});
await call('PUT', 'live/1', { kind: 'bench', camera: 'adjustable' });
const rows = [];
for (const [label, settings] of [
  ['Mirror pose', {}],
  ['Rim', { mirror: null }],
]) {
  await call('PATCH', 'sessions/1/settings', settings);
  await call('POST', 'live/1/frame?purpose=adjust');
  const start = performance.now();
  for (let frame = 0; frame < FRAMES; frame++) await call('POST', 'live/1/frame?purpose=adjust');
  const rate = (1000 * FRAMES) / (performance.now() - start);
  expectTarget(rate >= 5, `${label}: five updates a second`);
  rows.push([label, rate.toFixed(0)]);
}
await lab.stop();
rmSync(dataDir, { recursive: true });
printTable('The live gauge', ['Reading', 'Updates a second'], rows);
