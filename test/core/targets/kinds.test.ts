// What every kind in the registry must do, so that a new one is tested by being listed.
import { describe, expect, test } from 'vitest';
import { distancePx, norm, pointAt, subtract } from '../../../core/base/geometry/vector.ts';
import { clamp } from '../../../core/base/math/statistics.ts';
import { parseTargetFile } from '../../../core/io/files/target-file.ts';
import { reconcileDetections, viewsOfDetections } from '../../../core/targets/detections.ts';
import { loadMarkers } from '../../../core/targets/load-markers.ts';
import { kindOf, TARGET_KINDS } from '../../../core/targets/registry.ts';
import { targetSchema } from '../../../core/targets/schema.ts';
import { cornerCounts, formatTarget, markersOf, parseTarget, patternSize } from '../../../core/targets/target.ts';
import { pixelsOf, pointCount } from '../../../core/targets/view.ts';
import { detectorFor } from '../../../core/vision/detect/find-target.ts';

/** Not a whole number, so that the edges fall anywhere within their pixels, as they do in a photo. */
const PX_PER_SQUARE = 57.3;
const MARGIN_PX = 40;

/** The kind's own artwork, seen square on. Each pixel holds the fraction of it that is bare paper. */
async function pictureOf(target) {
  const markers = markersOf(target);
  const print = markers ? { dictionary: await loadMarkers(markers), layout: 'current', squareMm: null } : undefined;
  const [width, height] = patternSize(target).map((squares) => Math.ceil(squares * PX_PER_SQUARE) + 2 * MARGIN_PX);
  const paper = new Float64Array(width * height).fill(1);
  for (const rectangle of kindOf(target).ink(target, print)) {
    const [left, top, across, down] = rectangle.map((squares, i) => squares * PX_PER_SQUARE + (i < 2 ? MARGIN_PX : 0));
    const covered = (at, from, length) => Math.min(at + 1, from + length) - Math.max(at, from);
    for (let y = Math.floor(top); y < top + down; y++)
      for (let x = Math.floor(left); x < left + across; x++)
        paper[y * width + x] -= covered(x, left, across) * covered(y, top, down);
  }
  for (const disc of kindOf(target).discs?.(target) ?? []) {
    const [x, y, radius] = disc.map((squares, i) => squares * PX_PER_SQUARE + (i < 2 ? MARGIN_PX : 0));
    for (let row = Math.floor(y - radius - 1); row < y + radius + 1; row++)
      for (let column = Math.floor(x - radius - 1); column < x + radius + 1; column++)
        paper[row * width + column] -= clamp(radius + 0.5 - Math.hypot(column + 0.5 - x, row + 0.5 - y), 0, 1);
  }
  return { width, height, data: Uint16Array.from(paper, (value) => 5000 + 50_000 * value) };
}

describe.each(TARGET_KINDS)('$name', (kind) => {
  const target = parseTarget(kind.words.example);

  test('is stored, written and read back as it was', () => {
    expect(kindOf(target)).toBe(kind);
    for (const each of [target, kind.usual ?? target]) {
      expect(targetSchema.parse(JSON.parse(JSON.stringify(each)))).toEqual(each);
      expect(parseTarget(formatTarget(each))).toEqual(each);
    }
    expect(targetSchema.safeParse(kind.withCounts(target, [kind.countRange[1] + 1, 5])).success).toBe(false);
  });

  test('has its name under its print', () => {
    expect(kind.caption(target, '30 mm', 'current').toLowerCase()).toContain(kind.name);
  });

  test('is found in its own artwork, with every point where the kind says that it is', async () => {
    const picture = await pictureOf(target);
    const { grid } = (await detectorFor(target))(picture);
    const survey = reconcileDetections(
      [{ name: 'print', imageSize: [picture.width, picture.height], grid, error: null }],
      target,
    );
    const [view] = viewsOfDetections(survey, PX_PER_SQUARE);
    const [columns, rows] = cornerCounts(target);
    expect(pointCount(view)).toBe(columns * rows);
    const pixels = pixelsOf(view);
    pixels.forEach((pixel, i) => {
      const onTarget = norm(subtract(pointAt(view.targetPoints, i), pointAt(view.targetPoints, 0)));
      expect(distancePx(pixel, pixels[0])).toBeCloseTo(onTarget, 0);
    });
  });
});

test.each([
  ['False', 'circles:6x7'],
  ['True', 'acircles:6x7'],
])("Kalibr's circlegrid with asymmetricGrid %s is %s", (asymmetric, text) => {
  const file = `target_type: 'circlegrid'\ntargetCols: 6\ntargetRows: 7\nspacingMeters: 0.02\nasymmetricGrid: ${asymmetric}\n`;
  expect(parseTargetFile(Buffer.from(file))).toEqual({ board: parseTarget(text), squareMm: 20 });
});
