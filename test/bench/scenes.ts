// Whole commands on the public sets with no target, with every thread.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boresightJson } from '../support/app.ts';
import { needDatasets } from '../support/needs.ts';
import { meanFountainErrorMm, SELFCAL_SETS, writeKnownCamera } from '../support/scene-sets.ts';
import { expectTarget, printTable } from './measure.ts';

function timed(...args) {
  const start = performance.now();
  return { ...boresightJson(...args), seconds: (performance.now() - start) / 1000 };
}

const data = needDatasets();
if (data) {
  const selfcalRows = SELFCAL_SETS.map(({ input, focalPx, flags = [] }) => {
    const { status, parameters, standardErrors, seconds } = timed('selfcal', join(data, input), '--no-exif', ...flags);
    expectTarget(!input.endsWith('cityhall') || seconds < 20, 'cityhall in under 20 s');
    return [
      input,
      `\`${status}\``,
      `${parameters.fx.toFixed(1)} ± ${standardErrors.fx.toFixed(1)}`,
      focalPx,
      `${seconds.toFixed(1)} s`,
    ];
  });
  printTable('Self-calibration', ['Set', 'Status', 'fx, px', 'Reference', 'Time'], selfcalRows);

  const folder = mkdtempSync(join(tmpdir(), 'boresight-'));
  const camera = writeKnownCamera(join(folder, 'camera.json'), 'fountain');
  const rows = [['points/fountain-tracks.csv'], ['points/fountain-tracks.csv', '--no-refine'], ['motion/fountain']].map(
    ([input, ...flags]) => {
      const { views, points, rms, seconds } = timed('reconstruct', join(data, input), '--camera', camera, ...flags);
      expectTarget(!input.endsWith('.csv') || seconds < 15, 'the fountain’s tracks in under 15 s');
      return [
        [input, ...flags].join(' '),
        points,
        `${rms.toFixed(3)} px`,
        `${meanFountainErrorMm(data, views).toFixed(1)} mm`,
        `${seconds.toFixed(1)} s`,
      ];
    },
  );
  printTable('Reconstruction', ['Input', 'Points', 'RMS', 'Mean error of the centres', 'Time'], rows);
  rmSync(folder, { recursive: true });
}
