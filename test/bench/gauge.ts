import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../core/base/math/random.ts';
import { rootMeanSquare } from '../../core/base/math/statistics.ts';
import { counted } from '../../core/base/text.ts';
import { sizeOf } from '../../core/estimate/alignment/dial.ts';
import { FramePool } from '../../core/estimate/alignment/frame-pool.ts';
import { learnForGauge, readGauge } from '../../core/estimate/alignment/gauge.ts';
import { TRUE_MIRROR_POSE } from '../../core/estimate/alignment/mirror/trace.ts';
import { senderTo, serve } from '../support/app.ts';
import { LENS, MIRRORS, tracedViews } from '../support/traced.ts';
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

const TRIALS = 30;
const [KNOCKED, BOWED] = [{ tiltDeg: [0.5, -0.8], offsetMm: [0.3, 0.2, 0] }, { bowMm: 1 }];
const [NOISE_PX, POOLED] = [0.15, [1, 10, 40, 150]];
const optics = { lens: LENS, mirror: MIRRORS.hyperbolic.mirror };
const errorRows = [0, 10, 24].map((viewCount) => {
  const dials = Array.from({ length: TRIALS }, (_, seed) => {
    const [random, pool] = [new Random(seed + 1), new FramePool()];
    const earlier = tracedViews('hyperbolic', KNOCKED, viewCount, NOISE_PX, random, BOWED);
    const options = { ...optics, learned: learnForGauge(earlier, LENS.imageSize, optics) };
    const [view] = tracedViews('hyperbolic', TRUE_MIRROR_POSE, 1, 0, random, BOWED);
    const frame = () => ({ ...view, pixels: view.pixels.map((value) => value + NOISE_PX * random.gaussian()) });
    const pooled = Array.from({ length: POOLED.at(-1) }, () => pool.add(frame()));
    return POOLED.map((frames) => readGauge(pooled[frames - 1], LENS.imageSize, options).dials[0]);
  });
  const rmsOf = (k, read) => rootMeanSquare(dials.map((each) => read(each[k]))).toFixed(3);
  return [viewCount, ...POOLED.map((_, k) => `${rmsOf(k, sizeOf)} (${rmsOf(k, ({ error }) => error)})`)];
});
printTable(
  "The gauge's error in decentre, true and stated",
  ['Earlier views', ...POOLED.map((frames) => counted(frames, 'frame'))],
  errorRows,
);
