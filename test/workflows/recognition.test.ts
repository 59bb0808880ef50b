import { afterAll, describe, expect, test } from 'vitest';
import { rgbaFromGray } from '../../core/base/image/image.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { formatTarget, parseTarget } from '../../core/targets/target.ts';
import { pixelsOf } from '../../core/targets/view.ts';
import { measureAlignment } from '../../core/workflows/alignment.ts';
import { detectTarget } from '../../core/workflows/detect-target.ts';
import { calibrateIntrinsics } from '../../core/workflows/intrinsics.ts';
import { startLab } from '../../electron/api/server.ts';
import { readPacket } from '../../renderer/live/packet.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { calibrationRoom, photoOf, pngOf, sideBySide, sourcesOf } from '../support/composed.ts';
import { clientOf } from '../support/lab.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const lab = await startLab({ dataDir: scratch.path('data') });
const { send, json, settled, run } = clientOf(lab.url);
afterAll(() => lab.close());

const detect = (grays, options) => detectTarget(sourcesOf(grays), { withRims: false, ...options });
const moving = (text, i, changes) => [text, { tiltAzimuthRad: 2 * i, rollRad: 0.3 * i, ...changes }];
const photosOf = (entriesOf) => Promise.all([0, 1, 2].map((i) => photoOf(...entriesOf(i))));

async function sessionOf(grays, settings = {}) {
  const { id } = await json('POST', 'sessions', settings);
  for (const [i, gray] of grays.entries()) await send('POST', `sessions/${id}/files?name=${i}.png`, pngOf(gray));
  return settled(id);
}

test.each(['8x5', 'circles:8x5', 'acircles:4x9', 'charuco:7x5:5X5_50', 'aprilgrid:4x3'])(
  '%s is recognised, and gives the views that it gives when it is named',
  async (text) => {
    const grays = await photosOf((i) => [moving(text, i)]);
    const [unnamed, named] = [await detect(grays), await detect(grays, { target: parseTarget(text) })];
    expect([formatTarget(unnamed.target), unnamed.recognized, named.recognized]).toEqual([text, true, false]);
    expect(unnamed.views).toHaveLength(3);
    expect(unnamed.views).toEqual(named.views);
    expect(unnamed.coded).toEqual(named.coded);
  },
);

test.each([
  ['9x7', 'circles:5x4'],
  ['circles:9x7', '5x4'],
  ['9x7', '5x4'],
])('a large %s on the wall gives way to a small %s that moves', async (wall, held) => {
  const onWall = [wall, { offAxisRad: 0.28, azimuthRad: Math.PI, distanceMm: 700 }];
  const grays = await photosOf((i) => [onWall, moving(held, i, { offAxisRad: 0.3 })]);
  const { target, views, otherViews } = await detect([...grays, await photoOf(onWall)]);
  expect(formatTarget(target)).toBe(held);
  expect([views.length, otherViews.length]).toEqual([3, 0]);
  expect(views.flatMap(pixelsOf).every(([u]) => u > 500)).toBe(true);
});

test('a board that stands still in every photo is still used, when it is the only one', async () => {
  const gray = await photoOf(['circles:8x5']);
  expect((await detect([gray, gray, gray])).views).toHaveLength(3);
});

test('one picture of a room calibrates the camera, in the library, on the command line and in the app', async () => {
  const gray = await calibrationRoom();
  const { views, viewsUsed, parameters } = calibrateIntrinsics(await detect([gray]), { model: 'pinhole' });
  expect(views.map(({ name }) => name)).toEqual([
    '0.png',
    ...[2, 3, 4, 5, 6, 7, 8].map((number) => `0.png #${number}`),
  ]);
  expect(viewsUsed).toBe(8);
  expect(measureAlignment(await detect([gray])).views).toHaveLength(8);
  expect(parameters.fx / SIMULATED_CAMERAS.pinhole.parameters.fx).toBeCloseTo(1, 2);

  const path = scratch.write('room.png', pngOf(gray));
  expect(boresight('detect', path).stdout).toContain('Recognised: checkerboards of several sizes');
  const lessOne = boresightJson('calibrate', path, '--model', 'pinhole', '--leave-out', 'room.png #3');
  expect(lessOne.viewsUsed).toBe(7);

  const { id, views: photos } = await sessionOf([gray], { model: 'pinhole' });
  expect(photos[0].otherBoards).toHaveLength(7);
  expect((await run(id, 'calibration')).results.calibration[0].headline.viewsUsed).toBe(8);
  const textOf = async (route) => (await send('GET', `sessions/${id}/${route}`)).text();
  expect(await textOf('points.csv')).toContain('0.png #8');
  expect(await textOf('certificate?format=html')).toContain('Checkerboards of several sizes');
});

describe('in the app', () => {
  test('the target is recognised afresh as photos arrive, and a choice in Set up overrules it', async () => {
    const grays = await photosOf((i) => [moving('acircles:4x9', i)]);
    const { id, target, usableViews, settings } = await sessionOf([await photoOf(), ...grays]);
    expect([formatTarget(target), usableViews, settings.board]).toEqual(['acircles:4x9', 3, null]);
    await send('PATCH', `sessions/${id}/settings`, { board: [9, 6] });
    expect((await settled(id)).usableViews).toBe(0);
    await send('PATCH', `sessions/${id}/settings`, { board: null });
    expect(await settled(id)).toMatchObject({ target, usableViews: 3 });
  });

  test('a ChArUco board whose corners were counted is corrected, with a warning', async () => {
    const grays = await photosOf((i) => [moving('charuco:7x5:4X4_100', i)]);
    const { target, usableViews, warnings } = await sessionOf(grays, { board: parseTarget('charuco:6x4:4X4_100') });
    expect([formatTarget(target), usableViews]).toEqual(['charuco:7x5:4X4_100', 3]);
    expect(warnings).toEqual([expect.stringMatching(/^6×4 counts the board's inner corners/)]);
  });
});

test('no one camera is fitted to frames that hold two, unless the user insists', async () => {
  const [left, right] = [
    await photosOf((i) => [moving('8x5', i)]),
    await photosOf((i) => [moving('8x5', i, { offAxisRad: 0.1 })]),
  ];
  const frames = left.map((gray, i) => sideBySide(gray, right[i]));
  const observations = await detect(frames);
  expect(() => calibrateIntrinsics(observations)).toThrow(/Each photo holds 2 cameras side by side/);
  expect((await detect(frames, { oneCamera: true })).frameSplit).toBeNull();

  const paths = frames.map((frame, i) => scratch.write(`pair-${i}.png`, pngOf(frame)));
  expect(boresight('calibrate', ...paths)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('rig --split 2x1'),
  });

  const { id, frameSplit } = await sessionOf(frames);
  expect(frameSplit).toEqual([2, 1]);
  expect((await run(id, 'calibration')).jobs.calibration.message).toMatch(/2 cameras side by side/);
});

test('a circle grid that is held up live is recognised, coached and captured', async () => {
  const { id } = await json('POST', 'sessions', {});
  await send('PUT', `live/${id}`, { kind: 'window', label: 'A camera' });
  const { width, data } = rgbaFromGray(await photoOf(['acircles:4x11', { distanceMm: 500 }]));
  const frame = async () => {
    const reply = await send('POST', `live/${id}/frame?purpose=capture&width=${width}`, data);
    return readPacket(await reply.arrayBuffer()).report;
  };
  await expect.poll(async () => (await frame()).corners.pixels.length).toBe(2 * 44);
  await expect.poll(async () => (await frame()).captures).toBe(1);
  await send('DELETE', `live/${id}`);
  const { target, usableViews } = await settled(id);
  expect([formatTarget(target), usableViews]).toEqual(['acircles:4x11', 1]);
});

test('a rig’s certificate names the target that its cameras recognised', async () => {
  const { id } = await json('POST', 'sessions/rig', { name: 'Pair', cameras: ['left', 'right'] });
  const { cameraIds } = await settled(id);
  for (const [camera, cameraId] of cameraIds.entries()) {
    const grays = await photosOf((i) => [moving('circles:8x5', i, { distanceMm: 400 })]);
    for (const [i, gray] of grays.entries())
      await send('POST', `sessions/${cameraId}/files?name=${camera}-${i}.png`, pngOf(gray));
    await settled(cameraId);
  }
  await run(id, 'rig');
  expect(await (await send('GET', `sessions/${id}/certificate?format=html`)).text()).toContain('8×5 circle grid');
});
