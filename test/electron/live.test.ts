import { mkdirSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { rgbaFromGray } from '../../core/base/image/image.ts';
import { rgbaOf } from '../../core/base/image/photo.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { startLab } from '../../electron/api/server.ts';
import { listCameras, parseAddress } from '../../electron/capture/devices.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { readPacket } from '../../renderer/live/packet.ts';
import { clientOf } from '../support/lab.ts';
import { scratchFolder } from '../support/scratch.ts';
import { filmFrames } from '../support/video.ts';

const scratch = scratchFolder();
const lab = await startLab({ dataDir: scratch.path('data') });
const { send, json, settled, frame, framesUntil, goLive } = clientOf(lab.url);
const { pinhole } = SIMULATED_CAMERAS;
const [, still] = filmFrames(pinhole, 1, 1);
afterAll(() => lab.close());

test('a frame from the window is stored pixel for pixel, once', async () => {
  const id = await goLive({ kind: 'window', label: 'Desk camera' });
  const { data } = rgbaFromGray(still);
  const post = async () =>
    readPacket(await (await send('POST', `live/${id}/frame?purpose=capture&width=960`, data)).arrayBuffer()).report;
  await expect.poll(async () => (await post()).captures).toBe(1);
  const { views, settings } = await settled(id);
  expect((await post()).coaching.detail).toMatch(/would add little/);
  expect(settings.camera).toBe('Desk camera');
  const stored = rgbaOf(
    decodePhoto(new Uint8Array(await (await send('GET', `views/${views[0].id}/original`)).arrayBuffer())),
  );
  expect(Buffer.from(stored.data).equals(data)).toBe(true);

  const cropped = await send('POST', `live/${id}/frame?purpose=capture&width=960`, data.subarray(0, 4 * 960 * 600));
  expect(readPacket(await cropped.arrayBuffer()).report.coaching.sentence).toBe('Set the camera to 960×720.');
  expect((await json('PUT', `live/${id}`, { kind: 'bench', camera: 'mirror' })).error).toMatch(/holds real views/);
});

test("the bench's controls read back what it really did; blur stops capture, and clipping is told", async () => {
  const id = await goLive({ kind: 'bench', camera: 'pinhole' });
  await send('PUT', `live/${id}/bench`, { grip: { pixel: [480, 360], size: 0.6, turnDeg: 20, leanDeg: 0 } });
  await send('PUT', `live/${id}/camera`, { exposure: 14, focus: 99 });
  const blurred = await framesUntil(id, ({ coaching }) => /focus/.test(coaching.sentence));
  expect(blurred).toMatchObject({ readings: { exposure: 14, focus: 10 }, captures: 0, corners: { clipped: true } });
  await send('POST', `live/${id}/capture`);
  expect(await settled(id)).toMatchObject({ simulated: true, usableViews: 1 });
});

test('the picture is halved to suit the window, and its corners stay in the camera’s pixels', async () => {
  const id = await goLive({ kind: 'bench', camera: 'pinhole' });
  await send('PUT', `live/${id}/bench`, { grip: { pixel: [480, 360], size: 0.6, turnDeg: 20, leanDeg: 0 } });
  const shownAt = async (px) =>
    readPacket(await (await send('POST', `live/${id}/frame?purpose=capture&shownPx=${px}`)).arrayBuffer());
  const [whole, wide, narrow] = [await frame(id), await shownAt(481), await shownAt(200)];
  expect([whole, wide, narrow].map(({ image }) => [image.width, image.height])).toEqual([
    [960, 720],
    [960, 720],
    [240, 180],
  ]);
  expect(narrow.report).toMatchObject({ width: 960, height: 720, corners: { pixels: { length: 108 } } });
  expect(narrow.report.corners.pixels).toEqual(whole.report.corners.pixels.map((px) => expect.closeTo(px, -0.5)));
});

test('with no lens or mirror described, the gauge follows the rim, frame by frame', async () => {
  const id = await goLive({ kind: 'bench', camera: 'adjustable' });
  await send('PATCH', `sessions/${id}/settings`, {
    mirror: null,
    benchMirror: { tiltDeg: [0, 0], offsetMm: [1, 0, 0] },
  });
  // The rim stands 76.1 mm from a lens of 960 px.
  expect((await frame(id, 'adjust')).report.gauge).toMatchObject({
    verdict: 'fail',
    instruction: expect.stringMatching(/13 px toward the left/),
  });
  await send('PATCH', `sessions/${id}/settings`, { benchMirror: { tiltDeg: [0, 0], offsetMm: [0, 0.2, 0] } });
  expect((await frame(id, 'adjust')).report.gauge).toMatchObject({
    verdict: 'pass',
    dials: [{ value: [expect.closeTo(0, 0), expect.closeTo(2.5, 0)] }],
  });
});

test('cameras are listed by name, without their metadata nodes', () => {
  for (const [node, index, name] of [
    ['video10', 0, 'Fisheye'],
    ['video2', 0, 'Desk'],
    ['video3', 1, 'Desk'],
  ]) {
    mkdirSync(scratch.path('v4l', node), { recursive: true });
    scratch.write(`v4l/${node}/index`, `${index}\n`);
    scratch.write(`v4l/${node}/name`, `${name}\n`);
  }
  expect(listCameras(scratch.path('v4l'))).toEqual([
    { index: 2, name: 'Desk' },
    { index: 10, name: 'Fisheye' },
  ]);
});

test('an address is a URL, a number or a file, and its label hides the password', () => {
  expect(parseAddress(' rtsp://me:secret@127.0.0.1:554/a?key=1 ')).toEqual({
    address: { kind: 'stream', url: 'rtsp://me:secret@127.0.0.1:554/a?key=1' },
    label: 'rtsp://127.0.0.1:554/a',
  });
  for (const text of ['videotestsrc ! appsink', 'concat:a|b', '', scratch.path('missing.mp4')])
    expect(() => parseAddress(text)).toThrow(/Give an address|no such file/);
});
