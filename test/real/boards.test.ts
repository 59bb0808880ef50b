import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boresightJson } from '../support/app.ts';
import { BOARD_SETS } from '../support/datasets.ts';
import { needDatasets } from '../support/needs.ts';

const data = needDatasets();

describe.skipIf(!data)('real photos', () => {
  test.each(BOARD_SETS)(
    "$name: OpenCV's boards at least, all used, and no worse an RMS",
    ({ name, board, found, rms }) => {
      const detected = boresightJson('detect', join(data, 'boards', name));
      const result = boresightJson('calibrate', join(data, 'boards', name), '--board', board);
      expect(detected.board.join('x')).toBe(board);
      expect(result.viewsUsed).toBeGreaterThanOrEqual(found);
      expect(result.viewsUsed).toBe(detected.views.filter((view) => view.found).length);
      expect(result.rms).toBeLessThanOrEqual(rms);
      expect(result.pointsRejected / (result.pointsUsed + result.pointsRejected)).toBeLessThanOrEqual(0.03);
      expect(result.trust).toBe('good');
    },
  );

  test.each(['rotation/cityhall', 'rotation/parrington', 'rotation/fisheye-lobby', 'motion/fountain', 'motion/temple'])(
    '%s has no board',
    (name) => {
      const { views } = boresightJson('detect', join(data, name));
      expect(views.length).toBeGreaterThanOrEqual(readdirSync(join(data, name)).length / 3);
      expect(views.filter(({ found }) => found)).toEqual([]);
    },
  );

  test("a mirror's centre is where OCamCalib puts it, and one that is off centre is caught", () => {
    const { parameters } = boresightJson('calibrate', join(data, 'boards', 'mirror-vmr'), '--model', 'scaramuzza');
    expect(Math.hypot(parameters.cx - 515.3, parameters.cy - 382.3)).toBeLessThan(2);
    expect(boresightJson('align', join(data, 'boards', 'mirror-omnidir'))).toMatchObject({
      verdict: 'pass',
      centered: false,
      offsetPx: expect.closeTo(44, -0.5),
    });
  });
});
