import { readdirSync } from 'node:fs';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { boresightJson, launchBrowser, openPage, openStep, serve, simulate } from '../support/app.ts';
import { audit } from '../support/audit.ts';
import { ONLY } from '../support/decoders.ts';
import { needBrowser, needFfmpeg } from '../support/needs.ts';
import { download } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ffmpeg, filmFrames, writeY4m } from '../support/video.ts';

const [chromium, hasFfmpeg] = [needBrowser(), needFfmpeg()];
const scratch = scratchFolder();
const lab = await serve(scratch.path('data'), ONLY.ffmpeg);
afterAll(() => lab.stop());

test.skipIf(!chromium || !hasFfmpeg)(
  'the app rectifies a video, can be stopped, and leaves nothing behind',
  async () => {
    const { pinhole } = SIMULATED_CAMERAS;
    const raw = writeY4m(scratch.path('raw.y4m'), pinhole.imageSize, 10, filmFrames(pinhole, 6, 1));
    const film = ffmpeg('-i', raw, '-crf', '12', scratch.path('film.mp4'));
    const browser = await launchBrowser(chromium);
    onTestFinished(() => browser.close());
    const { page, problems } = await openPage(browser, lab.url);
    const choose = async (path) => {
      const chooser = page.waitForEvent('filechooser');
      await page.getByRole('button', { name: 'Rectify a video' }).click();
      await (await chooser).setFiles(path);
    };
    const leftovers = () => readdirSync(scratch.path('data')).filter((name) => name.includes('upload'));
    await simulate(page, 'Pinhole photos');
    await openStep(page, 'Calibrate');
    await page.getByText('The camera is calibrated').waitFor();
    await openStep(page, 'Rectify');

    await choose(ffmpeg('-i', film, '-s', '320x240', scratch.path('small.mp4')));
    await page.getByText('small.mp4: It is 320×240, against 960×720').waitFor();
    await choose(ffmpeg('-stream_loop', '500', '-i', film, '-c', 'copy', scratch.path('long.mp4')));
    await page.getByRole('heading', { name: 'Rectifying the video…' }).waitFor();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect.poll(leftovers).toEqual([]);

    await choose(film);
    const flat = scratch.write('flat.mp4', await download(page, 'Save the rectified video'));
    problems.push(...(await audit(page, 'Rectify, a video')));
    const fit = boresightJson('calibrate', flat, '--model', 'pinhole', '--fix', 'k1,k2,k3,p1,p2');
    expect([fit.viewsUsed >= 5, fit.rms < 0.2, problems]).toEqual([true, true, []]);
    await lab.stop();
    expect(leftovers()).toEqual([]);
  },
);
