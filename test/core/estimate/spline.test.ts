import { describe, expect, test } from 'vitest';
import { diffCameras } from '../../../core/assess/compare/diff.ts';
import { verifyCamera } from '../../../core/assess/compare/verify.ts';
import { rayAt } from '../../../core/base/geometry/vector.ts';
import { lensOf, namedValues } from '../../../core/camera/models/camera.ts';
import { splinedModel } from '../../../core/camera/models/splined.ts';
import { calibrate } from '../../../core/estimate/intrinsics/calibrate.ts';
import { formatCameraFile } from '../../../core/io/files/camera-file.ts';
import { convertCameras } from '../../../core/io/interchange/convert.ts';
import { readCameras } from '../../../core/io/interchange/read.ts';
import { calibrateIntrinsics } from '../../../core/workflows/intrinsics.ts';
import { benchOf, BOARD, FISHEYE, LENS, zoomed } from '../../support/bench.ts';
import { needMrcal } from '../../support/needs.ts';
import { runPython } from '../../support/python.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { trueErrorPx } from '../../support/true-error.ts';

const [python, scratch] = [needMrcal(), scratchFolder()];
const read = (text) => readCameras(Buffer.from(text)).cameras[0];
const write = (camera, format, options) => convertCameras({ cameras: [camera] }, format, options);

describe('a lens with 0.5 px of ripples, in 30 views', () => {
  const bench = benchOf(LENS, 1, { ripplePx: 0.5, count: 30 });
  const result = calibrateIntrinsics({ ...bench, board: BOARD.size, squareMm: BOARD.squareMm });

  test('earns the spline, whose errors hold', () => {
    expect(result).toMatchObject({ model: 'splined', trust: 'good', findings: [] });
    expect(trueErrorPx(result, bench.truth)).toBeLessThan(Math.min(0.4, 2 * result.uncertaintyPx));
    expect(result.guidance.suggestions.some(({ gain }) => gain > 0)).toBe(true);
  });

  test.each([
    [1, 'pass'],
    [1.01, 'fail'],
  ])('verifies from its file, with the focal length times %d, as %s', (factor, verdict) => {
    const { views, imageSize } = benchOf(LENS, 2, { ripplePx: 0.5, count: 8, edit: zoomed(LENS, factor) });
    expect(verifyCamera(read(formatCameraFile(result)), views, imageSize).verdict).toBe(verdict);
  });

  test('differs from the smooth lens by its ripples, and refits to it', () => {
    expect(diffCameras(result, LENS, 0.1).rmsPx).toBeCloseTo(0.44, 1);
    const [{ camera, maxErrorPx }] = write(result, 'opencv').cameras;
    expect([camera.model, maxErrorPx < 1.5]).toEqual(['pinhole', true]);
  });
});

test('a spline that is asked for on a smooth fisheye stays close to it', () => {
  const { views, imageSize, truth } = benchOf(FISHEYE, 1, { count: 10, pupilShiftMm: 3 });
  const result = calibrate(views, imageSize, { model: 'splined' });
  expect([result.model, trueErrorPx(result, truth) < 0.2]).toEqual(['splined', true]);
  expect(() => calibrate(views, imageSize, { model: 'splined', fix: ['cx'] })).toThrow(/None of its parameters can/);
});

test('a fisheye that none of mrcal’s formulas can hold goes to it as a spline', () => {
  const [{ camera, maxErrorPx }] = write({ ...FISHEYE, observedAnglesDeg: [0, 92] }, 'mrcal').cameras;
  expect([camera.model, maxErrorPx < 0.02]).toEqual(['splined', true]);
});

describe.each([2, 3])('a spline of order %d', (order) => {
  const model = splinedModel({ order, knotsX: 11, knotsY: 8, fovXDeg: 150 });
  const values = [410, 405, 642, 478, ...model.shape.map(({ neutral }, k) => neutral || 0.02 * Math.sin(k * k))];
  const camera = { model: 'splined', imageSize: [1280, 960], parameters: namedValues(model, values) };
  const [text] = write(camera, 'mrcal').texts;

  test('comes back from mrcal’s format as it was', () => expect(read(text)).toMatchObject(camera));

  test.skipIf(!python)('is read by mrcal, which projects as we do, beyond the knots too', () => {
    const rays = Array.from({ length: 200 }, (_, i) => rayAt(i / 140, 2.4 * i)).filter((ray) =>
      lensOf(camera).project(ray),
    );
    const code = `import mrcal\nresult = mrcal.project(np.array(given['rays']), *mrcal.cameramodel(given['path']).intrinsics())`;
    const theirs = runPython(python, code, { rays, path: scratch.write(`${order}.cameramodel`, text) });
    expect(rays.length).toBeGreaterThan(150);
    expect(rays.map((ray) => lensOf(camera).project(ray))).toEqual(
      theirs.map((pixel) => pixel.map((value) => expect.closeTo(value, 8))),
    );
  });

  test.each([
    ['Nx=11', 'Nx=12', /takes 196 numbers, and has 180/],
    ['Nx=11', 'Nx=999999', /at most 5000/],
    [`order=${order}`, 'order=4', /order must be 2 or 3/],
    ['deg=150', 'deg=400', /from 1 to 359/],
    ['_Ny=8', '', /must be written as/],
  ])('with %s changed to "%s" is refused', (from, to, cause) =>
    expect(() => read(text.replace(from, to))).toThrow(cause),
  );
});
