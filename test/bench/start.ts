// What should feel immediate.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../core/base/math/random.ts';
import { median } from '../../core/base/math/statistics.ts';
import { testView } from '../../core/estimate/alignment/view-test.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { simulateViews } from '../../core/simulate/views.ts';
import { boresight, serve } from '../support/app.ts';
import { expectTarget, printTable, timeMs } from './measure.ts';

const folder = mkdtempSync(join(tmpdir(), 'boresight-'));
const { mirror } = SIMULATED_CAMERAS;
const [view] = simulateViews(mirror, SIMULATED_BOARD, 1, 0.2, new Random(1));

async function labReadyMs() {
  const start = performance.now();
  const lab = await serve(join(folder, 'data'));
  await fetch(`${lab.url}api/sessions`);
  const ms = performance.now() - start;
  await lab.stop();
  return ms;
}

const rows = [
  [
    'The ε test on one view of 54 corners',
    timeMs(() => testView(view, 0.2, [mirror.parameters.cx, mirror.parameters.cy], 0.01), 20),
    20,
  ],
  ['`boresight --help`', timeMs(() => boresight('--help')), 200],
  ['The lab ready', median([await labReadyMs(), await labReadyMs(), await labReadyMs()]), 1000],
];
for (const [work, ms, limitMs] of rows) expectTarget(ms <= limitMs, `${work} in ${limitMs} ms`);
printTable(
  'Short waits',
  ['Work', 'Time, ms'],
  rows.map(([work, ms]) => [work, ms.toFixed(ms < 20 ? 1 : 0)]),
);
rmSync(folder, { recursive: true });
