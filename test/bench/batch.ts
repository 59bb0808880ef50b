// A batch of 10 units and one of 100: the command's time and peak memory.
import { spawnSync } from 'node:child_process';
import { linkSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { STANDARD_SPECS } from '../../core/assess/conformity/standard-specs.ts';
import { formatSpecFile } from '../../core/io/spec/spec-file.ts';
import { LAUNCHER } from '../support/app.ts';
import { renderPhotos } from '../support/photos.ts';
import { expectTarget, printTable } from './measure.ts';

const REPORT_PEAK = "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";
const root = mkdtempSync(join(tmpdir(), 'boresight-'));
const photos = renderPhotos('fisheye', 12).map((png, i) => {
  writeFileSync(join(root, `${i}.png`), png);
  return `${i}.png`;
});
writeFileSync(join(root, 'spec.json'), formatSpecFile(STANDARD_SPECS.lens));

function runBatch(count) {
  const folder = join(root, `units ${count}`);
  for (let unit = 0; unit < count; unit++) {
    mkdirSync(join(folder, String(unit)), { recursive: true });
    for (const name of photos) linkSync(join(root, name), join(folder, String(unit), name));
  }
  const args = ['batch', folder, '--spec', join(root, 'spec.json'), '-o', join(root, `results ${count}`), '--check'];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, LAUNCHER, ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`Not every unit passed. ${stderr}`);
  return {
    count,
    seconds: (performance.now() - start) / 1000,
    peakMb: [...stderr.matchAll(/peak (\d+)/g)].at(-1)[1] / 1024,
  };
}

const runs = [10, 100].map(runBatch);
rmSync(root, { recursive: true });
printTable(
  'A batch of units, each of 12 photos',
  ['Units', 'Time', 'Peak memory'],
  runs.map(({ count, seconds, peakMb }) => [count, `${seconds.toFixed(0)} s`, `${peakMb.toFixed(0)} MB`]),
);
expectTarget(runs[1].peakMb < 1.1 * runs[0].peakMb, '100 units within a tenth of the memory of 10');
expectTarget(runs[1].seconds < 12 * runs[0].seconds, 'ten times the units in twelve times the time');
