// What can be dropped on the window besides plain photos.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { decodePhoto } from '../../electron/images/decode.ts';
import { dropPaths, launchBrowser, openPage, serve } from '../support/app.ts';
import { ONLY } from '../support/decoders.ts';
import { clientOf } from '../support/lab.ts';
import { needBrowser, needFfmpeg } from '../support/needs.ts';
import { sessionIdOf } from '../support/page.ts';
import { renderPhotos } from '../support/photos.ts';
import { scratchFolder } from '../support/scratch.ts';
import { thermalPage, tiffOf } from '../support/tiff.ts';
import { ffmpeg } from '../support/video.ts';
import { workbookOf } from '../support/workbook.ts';
import { zip } from '../support/zip.ts';

const [chromium, hasFfmpeg] = [needBrowser(), needFfmpeg()];
const scratch = scratchFolder();
const [png, ...others] = renderPhotos('pinhole', 3);
const HEIC = Buffer.from('\0\0\0\x18ftypheic');

describe.skipIf(!chromium)('a drop', () => {
  let browser, lab;
  beforeAll(async () => {
    [browser, lab] = await Promise.all([launchBrowser(chromium), serve(scratch.path('data'), ONLY.window)]);
  });
  afterAll(() => Promise.all([browser?.close(), lab?.stop()]));

  /** Resolves with the session that it made, if any, once the page shows each of `texts`. */
  async function drop(path, ...texts) {
    const { page, problems } = await openPage(browser, lab.url);
    await dropPaths(page, [path]);
    for (const text of texts) await page.getByText(text).first().waitFor();
    const id = sessionIdOf(page);
    await page.close();
    expect(problems).toEqual([]);
    return id && clientOf(lab.url).settled(id);
  }

  test('of a zip gives its photos and the pages of its stack, and names what is passed over', async () => {
    const stack = tiffOf(others.map((each) => thermalPage(decodePhoto(each))));
    const path = scratch.write('bench.zip', await zip({ frame1: png, 'stack.tif': stack, 'a.heic': HEIC }));
    const texts = ['a.heic is passed over. It is a HEIC photo', 'found in 3 of 3 views'];
    expect(await drop(path, ...texts)).toMatchObject({
      settings: { name: 'bench' },
      views: ['frame1', 'stack page 1.tif', 'stack page 2.tif'].map((name) => ({ name })),
      missingFiles: [],
    });
  });

  test('of a workbook gives its views', async () => {
    const path = scratch.write('points.xlsx', await workbookOf('image,x,y,X,Y\nfirst.jpg,1,2,0,0\nsecond.jpg,3,4,0,0'));
    expect(await drop(path, 'second.jpg')).toMatchObject({ views: [{ name: 'first.jpg' }, {}], missingFiles: [] });
  });

  test('of a HEIC photo says what to do, and makes no session', async () =>
    expect(await drop(scratch.write('b.HEIC', HEIC), /^b.HEIC: It is a HEIC photo.*Convert it/)).toBeUndefined());

  test.skipIf(!hasFfmpeg)('of a transport stream is decoded in the window', async () => {
    const coding = ['-c:v', 'libx264', '-pix_fmt', 'yuv420p'];
    const video = ffmpeg('-i', scratch.write('still.png', png), ...coding, scratch.path('camera.ts'));
    expect((await drop(video, 'found in 1 of 1 view')).missingFiles).toEqual([]);
  });
});
