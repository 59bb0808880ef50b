import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { distancePx } from '../../core/base/geometry/vector.ts';
import { formatTarget } from '../../core/targets/target.ts';
import { pixelsOf } from '../../core/targets/view.ts';
import { detectTarget } from '../../core/workflows/detect-target.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { needDatasets } from '../support/needs.ts';

const data = needDatasets();

/** The matrix of a FileStorage file: its size as `--board` counts it, and its points. */
function openCvCenters(path) {
  const text = readFileSync(path, 'utf8');
  const values = JSON.parse(text.slice(text.indexOf('[')).replace(/\.(?=\s*[,\]])/g, ''));
  const size = ['cols', 'rows'].map((key) => new RegExp(`${key}: (\\d+)`).exec(text)[1]).join('x');
  return { size, centers: values.flatMap((u, i) => (i % 2 ? [] : [[u, values[i + 1]]])) };
}

describe.skipIf(!data)('with no target given', () => {
  test.each([
    ['symmetric', 'circles'],
    ['asymmetric', 'acircles'],
  ])('each %s circle grid is found, within a third of a pixel of OpenCV’s centres', async (set, kind) => {
    const folder = join(data, 'circles', set);
    const names = readdirSync(folder).filter((name) => name.endsWith('.png'));
    expect(names.length).toBeGreaterThan(2);
    for (const name of names) {
      const { size, centers } = openCvCenters(join(folder, name.replace(/(\d+)\.png/, '_corners$1.dat')));
      const read = () => decodePhoto(readFileSync(join(folder, name)));
      const { target, views } = await detectTarget([{ name, read }], { withRims: false });
      expect(formatTarget(target)).toBe(`${kind}:${size}`);
      const pixels = pixelsOf(views[0]);
      expect(pixels).toHaveLength(centers.length);
      // An asymmetric grid has only one numbering, and it is OpenCV's.
      const missOf = (center, i) =>
        Math.min(...(kind === 'acircles' ? [pixels[i]] : pixels).map((pixel) => distancePx(pixel, center)));
      expect(Math.max(...centers.map(missOf))).toBeLessThan(1 / 3);
    }
  });

  test.each([
    ['hard/aprilgrid-and-wall-board', 'aprilgrid:6x6', 6],
    ['hard/charuco-on-monitor', 'charuco:8x8:4X4_50', 16],
    ['rigs/euroc-aprilgrid/cam0', 'aprilgrid:6x6', 25],
  ])('%s shows %s', (set, board, count) => {
    const { target, views } = boresightJson('detect', join(data, set));
    expect(formatTarget(target)).toBe(board);
    expect(views.filter(({ found }) => found)).toHaveLength(count);
  });

  test.each(['rotation', 'motion'])('no set of %s shows a target', (folder) => {
    const sets = readdirSync(join(data, folder));
    const targets = sets.map((set) => boresightJson('detect', join(data, folder, set)).target);
    expect(targets).toEqual(sets.map(() => null));
    expect(sets.length).toBeGreaterThan(1);
  });

  test('one picture of a room of boards calibrates its camera', () => {
    const { viewsUsed, rms, trust } = boresightJson('calibrate', join(data, 'hard/many-boards'));
    expect([viewsUsed, rms < 0.15, trust === 'undetermined']).toEqual([12, true, false]);
  });

  test('side-by-side frames are refused as one camera', () => {
    expect(boresight('calibrate', join(data, 'rigs/side-by-side')).stderr).toContain('rig --split 2x1');
  });
});
