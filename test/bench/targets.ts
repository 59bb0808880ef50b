import { join } from 'node:path';
import { rootMeanSquare } from '../../core/base/math/statistics.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { formatTarget } from '../../core/targets/target.ts';
import { boresightJson } from '../support/app.ts';
import { fisheyeErrorPx } from '../support/circles.ts';
import { needDatasets } from '../support/needs.ts';
import { expectTarget, printTable } from './measure.ts';

const renderer = new BoardRenderer(SIMULATED_CAMERAS.fisheye);
const errors = [];
for (const text of ['9x6', 'circles:9x6', 'acircles:4x11']) {
  const each = [];
  for (const seed of [1, 2, 3, 4, 5]) each.push(await fisheyeErrorPx(renderer, text, seed));
  errors.push([text, rootMeanSquare(each)]);
}
printTable(
  'Through a 200° fisheye',
  ['Target', 'True error, px'],
  errors.map(([text, px]) => [text, px.toFixed(3)]),
);
expectTarget(
  errors.every(([, px]) => px <= 1.5 * errors[0][1]),
  "circles within 1.5 times a checkerboard's true error",
);

const data = needDatasets();
if (data) {
  const rows = ['thermal', 'foil', 'many-boards', 'charuco-with-inset', 'charuco-on-monitor'].map((name) => {
    const { target, views, viewsUsed, rmsAll } = boresightJson('calibrate', join(data, 'hard', name));
    return [name, formatTarget(target), `${viewsUsed} of ${views.length}`, rmsAll.toFixed(3)];
  });
  printTable('Hard photos', ['Set', 'Recognised', 'Views used', 'RMS of all, px'], rows);
}
