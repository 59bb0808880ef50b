import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { pngNames } from '../../../core/base/file-names.ts';
import { Random } from '../../../core/base/math/random.ts';
import { calibrate } from '../../../core/estimate/intrinsics/calibrate.ts';
import { formatCameraFile } from '../../../core/io/files/camera-file.ts';
import { formatPoints, parsePoints } from '../../../core/io/files/points-file.ts';
import { parseCameraFile } from '../../../core/io/interchange/read.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { simulateViews } from '../../../core/simulate/views.ts';
import { checkPointsFit } from '../../../core/targets/view.ts';

describe('points files', () => {
  const CLEAN = 'view,point,u,v,x,y,z\né,0,1.5,-0.25,0,0,0\né,1,3e2,4,30,0,0\nb,0,5,6,0,30,1.5\n';
  const parse = (text) => parsePoints(Buffer.from(text));

  test('views keep their order and their numbers', () => {
    expect(parse(CLEAN)).toEqual([
      {
        name: 'é',
        pointNames: ['0', '1'],
        pixels: Float64Array.of(1.5, -0.25, 300, 4),
        targetPoints: Float64Array.of(0, 0, 0, 30, 0, 0),
      },
      { name: 'b', pointNames: ['0'], pixels: Float64Array.of(5, 6), targetPoints: Float64Array.of(0, 30, 1.5) },
    ]);
  });

  test.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['the Windows code page', Buffer.from(CLEAN, 'latin1')],
    ['CRLF and blank lines', CLEAN.replaceAll('\n', '\r\n\r\n')],
    ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['spaces and quotes', CLEAN.replace('view,point', '"View", "POINT" ').replace('b,0,', '"b", 0 , ')],
    ['a title', `Rig 4, left camera\n\n${CLEAN}`],
    ['reordered and extra columns', CLEAN.replace(/^([^,\n]+),(.*)$/gm, '$2,note,$1')],
  ])('%s reads the same', (_, contents) => expect(parse(contents)).toEqual(parse(CLEAN)));

  test.each([
    ['', /empty/],
    ['view,point,u,v,x,y,z\n', /no points/],
    ['view,point,u,v\na,0,1,2\n', /lacks x, y, z/],
    ['1,2,3\n', /No header/],
    [CLEAN.replace('3e2', 'abc'), /Line 3: u is "abc"/],
    [CLEAN.replace('3e2', ''), /Line 3: u is empty/],
    [CLEAN.replace('3e2', '1e999'), /Line 3/],
    [CLEAN.replace('1.5,', '1,5,'), /Line 2 has more cells/],
    [CLEAN.replace('é,1', 'é,0'), /Line 3: point 0 of view é is already on line 2/],
  ])('%j is refused', (text, message) => expect(() => parse(text)).toThrow(message));

  test('any name comes back, and none is a formula', () => {
    const names = fc
      .string({ unit: fc.constantFrom(...`=+-@'",;#a 1é`), minLength: 1 })
      .filter((name) => name.trim() === name);
    const property = fc.property(names, (name) => {
      const views = [{ ...parse(CLEAN)[0], name }];
      expect(formatPoints(views)).not.toMatch(/^"?[=+\-@]/m);
      expect(parse(formatPoints(views))).toEqual(views);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test.each(['1,450.5', '1.450,5', '1\u00a0450,5', '1450,5'])('%s is one number', (cell) =>
    expect(parse(`view;point;u;v;x;y;z\na;0;${cell};2;0;0;0\nTotal;0;1;2;0;0;0`)).toMatchObject([
      { pixels: Float64Array.of(1450.5, 2) },
    ]),
  );

  test.each(['1,450;2.5', '2,5;1.450'])('%s is ambiguous', (cells) =>
    expect(() => parse(`view;point;u;v;x;y;z\na;0;${cells};0;0;0`)).toThrow(
      /Line 2: "1.450" may be decimals or thousands/,
    ),
  );

  test('a wrong image size is noticed', () =>
    expect(() => checkPointsFit(parse(CLEAN), [100, 400])).toThrow(/outside a 100×400 image/));
});

describe('camera files', () => {
  const { fisheye } = SIMULATED_CAMERAS;
  const result = calibrate(simulateViews(fisheye, SIMULATED_BOARD, 8, 0.1, new Random(1)), fisheye.imageSize, {
    model: 'kannala-brandt',
  });
  const file = JSON.parse(formatCameraFile(result));
  const parse = (value) => parseCameraFile(Buffer.from(JSON.stringify(value)));

  test('parameters come back exactly', () => {
    const { model, imageSize, parameters, observedAnglesDeg, region } = result;
    expect(file).toMatchObject({ format: 'boresight-camera', version: 1 });
    expect(parse(file)).toMatchObject({ model, imageSize, parameters, observedAnglesDeg, region });
  });

  test('a version 1 file opens', () => {
    const camera = parseCameraFile(readFileSync(new URL('../../fixtures/camera-1.json', import.meta.url)));
    expect(camera).toMatchObject({
      model: 'eucm',
      imageSize: [960, 800],
      parameters: { cx: expect.closeTo(482.4, 0) },
    });
  });

  test.each([
    [{ ...file, version: 2 }, /version 2.*Update Boresight/],
    [{ ...file, model: 'fov' }, /model:/],
    [{ ...file, parameters: { ...file.parameters, k4: undefined } }, /lacks k4/],
    [{ ...file, parameters: { ...file.parameters, p1: 0.1 } }, /It has p1/],
    [{ ...file, parameters: { ...file.parameters, fx: -1 } }, /positive/],
    [[1, 2], /not a valid camera file/],
  ])('fault %# is named', (value, message) => expect(() => parse(value)).toThrow(message));
});

test("pictures' names are distinct and stay in their folder", () => {
  expect(pngNames(['a.jpg', 'A.tif', '../x.jpg', 'c:\\d.bmp'])).toEqual(['a.png', 'A (2).png', '_._x.png', 'c__d.png']);
});
