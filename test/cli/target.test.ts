import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Transformer } from '@napi-rs/image';
import { describe, expect, test } from 'vitest';
import { parsePoints } from '../../core/io/files/points-file.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { needPoppler } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';

const poppler = needPoppler();
const scratch = scratchFolder();
const PX_PER_MM = 5;

/** The scale between the first corner and the last, in pixels for each millimetre. */
function scaleOf(path) {
  const [{ pixels, targetPoints }] = parsePoints(readFileSync(path));
  const span = (values, size) => Math.hypot(values.at(-size) - values[0], values.at(1 - size) - values[1]);
  return span(pixels, 2) / span(targetPoints, 3);
}

describe.skipIf(!poppler).each([
  { board: '9x6', points: 54 },
  { board: 'charuco:5x7:6X6_250', points: 24, layout: 'current' },
  { board: 'charuco:7x4:4X4_50', more: ['--legacy'], points: 18, layout: 'legacy' },
  { board: 'aprilgrid:4x5', more: ['--spacing', '0.25'], points: 80, layout: 'current' },
  { board: 'acircles:4x11', points: 44 },
])('a printed $board', ({ board, more = [], points, layout }) => {
  test('is detected as what it says it is, at true scale, from the PDF and from the SVG', () => {
    const [pdf, svg] = ['target.pdf', 'target.svg'].map((name) => scratch.path(name));
    const { flags, pageMm } = boresightJson('target', '--board', board, ...more, '-o', pdf);
    boresightJson('target', '--board', board, ...more, '-o', svg);
    expect(execFileSync('pdftotext', [pdf, '-'], { encoding: 'utf8' })).toContain(flags);
    execFileSync('pdftoppm', ['-r', String(25.4 * PX_PER_MM), '-png', '-singlefile', pdf, scratch.path('pdf')]);
    const sized = readFileSync(svg, 'utf8').replace(/="([\d.]+)mm"/g, (_, mm) => `="${mm * PX_PER_MM}"`);
    const drawn = scratch.write('svg.png', Transformer.fromSvg(sized).pngSync());
    for (const picture of [scratch.path('pdf.png'), drawn]) {
      const found = boresightJson('detect', picture, ...flags.split(' '), '-o', scratch.path('points.csv'));
      expect(found).toMatchObject({ views: [{ points }], warnings: [] });
      if (layout) expect(found.coded).toMatchObject({ layout, mirrored: false, inverted: false });
      expect(scaleOf(scratch.path('points.csv')) / (found.imageSize[0] / pageMm[0])).toBeCloseTo(1, 2);
    }
  });
});

test('a target that cannot fit its paper is refused with the size that would', () => {
  const { status, stderr } = boresight('target', '--square', '60', '--paper', 'A4', '-o', scratch.path('no.pdf'));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/at most 2\d(\.\d)? mm/)]);
});
