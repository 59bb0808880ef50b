// Videos and streams, through each decoder that runs beside the lab. The window's is in e2e/import.test.ts.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { rgbaOf } from '../../core/base/image/photo.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { startLab } from '../../electron/api/server.ts';
import { openVideo } from '../../electron/capture/decoders.ts';
import { FrameRing } from '../../electron/capture/frames/frame-ring.ts';
import { pnmHeader, readPnmFrames } from '../../electron/capture/frames/pnm-stream.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { needDecoders, useOnly } from '../support/decoders.ts';
import { clientOf } from '../support/lab.ts';
import { needRtspServer } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ffmpeg, filmFrames, jpegOf, serveMjpeg, serveRtsp, withDisplayTags, writeY4m } from '../support/video.ts';

const [decoders, rtspPython] = [needDecoders(), needRtspServer()];
const scratch = scratchFolder();
const lab = await startLab({ dataDir: scratch.path('data') });
const { send, json, settled, frame, framesUntil, goLive } = clientOf(lab.url);
const { pinhole } = SIMULATED_CAMERAS;
const [, still] = filmFrames(pinhole, 1, 1);
afterAll(() => lab.close());

/** Frame n of the counter is an even grey of 6n. */
const STEP = 6;
let film, counter;

beforeAll(() => {
  if (!decoders.some(([, found]) => found)) return;
  const raw = writeY4m(scratch.path('raw.y4m'), pinhole.imageSize, 10, filmFrames(pinhole, 12, 3));
  film = ffmpeg('-i', raw, '-preset', 'veryfast', '-crf', '16', '-g', '8', scratch.path('sweep 100%d.mp4'));
  const greys = Array.from({ length: 40 }, (_, n) => ({ data: new Uint16Array(64 * 48).fill(257 * STEP * n) }));
  const even = writeY4m(scratch.path('counter.y4m'), [64, 48], 10, greys);
  // With B-frames, so that they are stored out of order, and with a pause, as a phone makes in poor light.
  const uneven = ['-vf', "setpts='(N+20*gte(N,10))/10/TB'", '-bf', '2', '-crf', '5'];
  // Matroska keeps the pause, which an MP4 would have filled with copies.
  const timed = ffmpeg('-i', even, ...uneven, scratch.path('timed.mkv'));
  counter = withDisplayTags(ffmpeg('-i', timed, '-c', 'copy', scratch.path('timed.mp4')), scratch.path('tagged.mp4'));
});

test('frames come off a pipe whole, wherever it is cut', async () => {
  const frames = [Buffer.from([10, 32, 10]), Buffer.from('P5\n1 1\n255\n!')];
  const bytes = Buffer.concat(
    [pnmHeader(1, 1, 3), frames[0], pnmHeader(6, 2, 1), frames[1], 'P5\n9 9\n255\ncut'].map((part) =>
      Buffer.from(part),
    ),
  );
  for (let cut = 0; cut <= bytes.length; cut++) {
    const read = [];
    for await (const { samples } of readPnmFrames([bytes.subarray(0, cut), bytes.subarray(cut)]))
      read.push(Buffer.from(samples));
    expect(read).toEqual(frames);
  }
});

test('a frame’s memory is used again, but never while the frame is in use', () => {
  const ring = new FrameRing();
  const frames = [];
  for (let shade = 0; shade < 10; shade++) {
    const inUse = frames.slice(-2);
    frames.push({ samples: ring.roomFor(4, inUse).fill(shade), shade });
    for (const frame of inUse) expect(frame.samples[0]).toBe(frame.shade);
  }
  expect(new Set(frames.map(({ samples }) => samples)).size).toBe(3);
  expect(ring.roomFor(6, [])).toHaveLength(6);
});

for (const [decoder, found] of decoders)
  describe.skipIf(!found)(`through ${decoder}`, () => {
    useOnly(decoder);

    test('which is the decoder in use', async () => expect((await json('GET', 'live/cameras')).decoder).toBe(decoder));

    describe('a video', () => {
      test.each([
        [{ every: 1 }, [...Array(40).keys()]],
        [{ every: 16 }, [0, 16, 32]],
        [{ at: [3, 9, 10, 39, 50] }, [3, 9, 10, 39]],
      ])('gives the very frames of %j, as the sensor saw them', async (choice, indices) => {
        const video = await openVideo(counter);
        const read = [];
        for await (const [index, { width, height, samples }] of video.frames(choice, { color: 'at' in choice }))
          read.push([index, Math.round(samples[0] / STEP), width, height]);
        expect([video.frameCount, read]).toEqual([40, indices.map((index) => [index, index, 64, 48])]);
      });

      test('gives its colours in order', async () => {
        const red = ffmpeg('-f', 'lavfi', '-i', 'color=red:32x32:d=0.1', scratch.path('red.mp4'));
        for await (const [, { samples }] of (await openVideo(red)).frames({ at: [0] }, { color: true }))
          expect([...samples.subarray(0, 3)].map((value) => value > 128)).toEqual([true, false, false]);
        expect.assertions(1);
      });

      test('is calibrated from one sharp frame of each pose', () => {
        const { views, parameters } = boresightJson('calibrate', film);
        const indices = views.map(({ name }) => Number(name.slice('frame-'.length)));
        expect(indices.map((index) => index >> 2)).toEqual([...Array(12).keys()]);
        expect(indices.filter((index) => index % 4 === 0)).toEqual([]);
        expect(parameters).toMatchObject({ fx: expect.closeTo(742, -0.3), cx: expect.closeTo(483.2, -0.3) });
      });

      test('leaves its picked frames in the app, and not itself', async () => {
        const { id } = await json('POST', 'sessions', {});
        await send('POST', `sessions/${id}/video?name=sweep.mp4`, readFileSync(film));
        expect(await settled(id)).toMatchObject({ usableViews: 12, missingFiles: [] });
        expect(readdirSync(scratch.path('data')).filter((name) => !name.startsWith('boresight.'))).toEqual([]);
      });

      test('whose import is cancelled is listed as missing, until it is added again', async () => {
        const { id } = await json('POST', 'sessions', {});
        const add = () => send('POST', `sessions/${id}/video?name=sweep.mp4`, readFileSync(film));
        await add();
        await send('DELETE', `sessions/${id}/jobs/import`);
        expect((await settled(id)).missingFiles).toMatchObject([{ name: 'sweep.mp4' }]);
        await add();
        expect(await settled(id)).toMatchObject({ usableViews: 12, missingFiles: [] });
      });

      test('plays in real time, to its end', async () => {
        const id = await goLive({ kind: 'native', address: film });
        await framesUntil(id, ({ corners }) => corners?.pixels.length === 108);
        expect(await framesUntil(id, ({ status }) => status !== 'running', 'watch')).toMatchObject({ status: 'ended' });
      });

      test('that is damaged is named', () => {
        expect(boresight('calibrate', scratch.write('bad.mp4', 'nonsense'))).toMatchObject({
          status: 1,
          stderr: expect.stringMatching(/bad.mp4: The file is damaged/),
        });
      });
    });

    test.skipIf(!rtspPython)('an RTSP camera gives its board', async () => {
      const camera = await serveRtsp(
        rtspPython,
        ffmpeg('-stream_loop', '9', '-i', film, '-c', 'copy', scratch.path('long.mp4')),
      );
      onTestFinished(camera.close);
      const id = await goLive({ kind: 'native', address: camera.url });
      const report = await framesUntil(id, ({ status, corners }) => status !== 'running' || corners.pixels.length > 0);
      expect(report).toMatchObject({ status: 'running', width: 960, corners: { pixels: { length: 108 } } });
      await send('DELETE', `live/${id}`);
    });

    describe('an MJPEG stream', () => {
      let camera;
      const shades = Array.from({ length: 200 }, (_, i) =>
        jpegOf({ width: 64, height: 64, data: new Uint16Array(4096).fill(256 * i) }),
      );
      const board = jpegOf(still);
      afterAll(() => camera?.close());

      test('frames that nobody asked for are dropped, not queued', async () => {
        const counter = await serveMjpeg((tick) => shades[tick % 200], 40);
        const id = await goLive({ kind: 'native', address: counter.url });
        await frame(id, 'watch');
        const before = counter.ticks;
        await expect.poll(() => counter.ticks).toBeGreaterThan(before + 50);
        const shown = (await frame(id, 'watch')).image.data[0];
        counter.close();
        // A queue would give the frame after `before`, fifty behind.
        expect((counter.ticks - shown) % 200).toBeLessThan(30);
      });

      test('a view is the frame that was shown, in colour, though later ones have arrived', async () => {
        const tinted = ['u=108:v=148', 'u=148:v=108', 'u=108:v=108'].map((tint, i) =>
          readFileSync(
            ffmpeg(
              '-i',
              scratch.write('board.jpg', board),
              '-vf',
              `lutyuv=${tint}`,
              scratch.path(`${decoder}${i}.jpg`),
            ),
          ),
        );
        const stream = await serveMjpeg((tick) => tinted[tick % 3], 40);
        onTestFinished(stream.close);
        const id = await goLive({ kind: 'native', address: stream.url });
        const { image } = await frame(id);
        const before = stream.ticks;
        await expect.poll(() => stream.ticks).toBeGreaterThan(before + 5);
        await send('POST', `live/${id}/capture`);
        const [view] = (await settled(id)).views;
        const saved = rgbaOf(
          decodePhoto(new Uint8Array(await (await send('GET', `views/${view.id}/original`)).arrayBuffer())),
        );
        expect(Math.abs(image.data[0] - image.data[1])).toBeGreaterThan(20);
        expect(Buffer.from(saved.data).equals(image.data)).toBe(true);
        await send('DELETE', `live/${id}`);
      });

      describe('that goes wrong', () => {
        let id;
        beforeAll(async () => {
          camera = await serveMjpeg(() => board, 40);
          id = await goLive({ kind: 'native', address: camera.url });
          await framesUntil(id, ({ captures }) => captures === 1);
        });
        const captureProcess = () =>
          Number(
            execFileSync(
              'pgrep',
              ['-n', '-P', String(process.pid), '-f', decoder === 'opencv' ? 'capture.js' : 'ffmpeg'],
              { encoding: 'utf8' },
            ),
          );

        test.skipIf(process.platform === 'win32').each([
          ['unplugged', () => camera.unplug(), /disconnected/],
          ['stalled', () => (camera.stalled = true), /stalled/],
          ['crashed', () => process.kill(captureProcess(), 'SIGKILL'), /crashed/],
        ])('%s: it says so, reconnects, and keeps its view', async (_, spoil, message) => {
          spoil();
          expect(await framesUntil(id, ({ status }) => status !== 'running')).toEqual({
            status: 'lost',
            message: expect.stringMatching(message),
          });
          camera.stalled = false;
          expect((await framesUntil(id, ({ status }) => status === 'running')).corners.pixels).toHaveLength(108);
          expect((await settled(id)).usableViews).toBe(1);
        });
      });
    });
  });

describe('with neither', () => {
  useOnly('window');

  test('a command says what to install', () => {
    expect(boresight('calibrate', scratch.write('any.mp4', 'x'))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/any.mp4: Reading this video needs ffmpeg. Install it/),
    });
  });
});
