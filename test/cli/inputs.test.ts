// What commands take as photos and as tables.
import { mkdirSync, readFileSync } from 'node:fs';
import { Transformer } from '@napi-rs/image';
import { expect, test } from 'vitest';
import { Random } from '../../core/base/math/random.ts';
import { formatPoints } from '../../core/io/files/points-file.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { simulateViews } from '../../core/simulate/views.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { needFfmpeg } from '../support/needs.ts';
import { renderPhotos } from '../support/photos.ts';
import { scratchFolder } from '../support/scratch.ts';
import { thermalPage, tiffOf } from '../support/tiff.ts';
import { ffmpeg } from '../support/video.ts';
import { workbookOf } from '../support/workbook.ts';
import { zip } from '../support/zip.ts';

const hasFfmpeg = needFfmpeg();
const scratch = scratchFolder();
const { pinhole } = SIMULATED_CAMERAS;
const pngs = renderPhotos('pinhole', 3);
const stack = tiffOf(pngs.slice(1).map((png) => thermalPage(decodePhoto(png))));
const FILES = {
  'a.webp': new Transformer(pngs[0]).webpSync(90),
  frame0001: pngs[1],
  'stack.tif': stack,
  'IMG_1.HEIC': Buffer.from('\0\0\0\x18ftypheic'),
  'IMG_2.NEF': stack,
  'IMG_3.NEF': stack,
  'notes.txt': Buffer.from('Left camera'),
  '._a.webp': Buffer.from('nonsense'),
};
mkdirSync(scratch.path('mixed'));
for (const [name, bytes] of Object.entries(FILES)) scratch.write(`mixed/${name}`, bytes);
const inFolder = Object.entries(FILES).map(([name, bytes]) => [`left/${name}`, bytes]);
const zipped = scratch.write('mixed.zip', await zip({ ...Object.fromEntries(inFolder), '__MACOSX/b.png': pngs[0] }));

test.each([
  ['folder', scratch.path('mixed')],
  ['zip', zipped],
])('of a %s, all that decodes is read, and the rest is named', (_, input) =>
  expect(boresightJson('detect', input)).toMatchObject({
    views: ['a.webp', 'frame0001', 'stack page 1.tif', 'stack page 2.tif'].map((name) => ({ name, found: true })),
    warnings: [
      expect.stringMatching(/^IMG_1.HEIC is passed over. It is a HEIC photo/),
      expect.stringMatching(/^IMG_2.NEF and IMG_3.NEF are passed over. Each is a camera’s raw file/),
    ],
  }),
);

test('a stack of temperatures is rectified page by page, in full contrast', () => {
  const camera = scratch.write('camera.json', JSON.stringify(pinhole));
  const flags = ['--camera', camera, '-o', scratch.path('flat')];
  const { views } = boresightJson('rectify', scratch.path('mixed', 'stack.tif'), ...flags);
  expect(views.map(({ output }) => output)).toEqual([1, 2].map((n) => scratch.path('flat', `stack page ${n}.png`)));
  expect(new Set(decodePhoto(readFileSync(views[0].output)).samples).size).toBeGreaterThan(150);
});

test.each([
  [/raw.zip: The zip holds no .* a.dng is passed over/, 'raw.zip', () => zip({ 'a.dng': stack })],
  [/two.zip: It holds photos in several folders/, 'two.zip', () => zip({ 'l/1.png': pngs[0], 'r/1.png': pngs[1] })],
  [/cut.zip: The zip is damaged or cut short/, 'cut.zip', () => readFileSync(zipped).subarray(0, 9000)],
  [/a.CR3: It is a camera’s raw file/, 'a.CR3', () => 'anything'],
])('is refused: %s', async (cause, name, contents) =>
  expect(boresight('detect', scratch.write(name, await contents()))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(cause),
  }),
);

test.skipIf(!hasFfmpeg).each(['a.ts', 'pi.h264'])('%s is a video', (name) => {
  const video = ffmpeg(
    '-i',
    scratch.write('still.png', pngs[0]),
    '-c:v',
    'libx264',
    '-pix_fmt',
    'yuv420p',
    scratch.path(name),
  );
  expect(boresightJson('detect', video).views).toMatchObject([{ found: true }]);
});

test('a workbook and a .dat file give the camera that the same table does', async () => {
  const csv = formatPoints(
    simulateViews(pinhole, SIMULATED_BOARD, 5, 0.1, new Random(1)).map((view, i) => ({ ...view, name: `v${i}` })),
  );
  const files = { 'a.csv': csv, 'a.dat': csv.replaceAll(',', ' '), 'a.xlsx': await workbookOf(csv) };
  const [clean, ...others] = Object.entries(files).map(([name, contents]) => {
    const flags = ['--image-size', '960x720', '--model', 'pinhole', '-o', scratch.path(`${name}.json`)];
    return boresightJson('calibrate', scratch.write(name, contents), ...flags).parameters;
  });
  expect([clean.fx, ...others]).toEqual([expect.closeTo(pinhole.parameters.fx, -1), clean, clean]);
});
