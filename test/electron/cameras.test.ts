// Cameras, against fakes of their drivers. No physical camera has been tried.
import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startLab } from '../../electron/api/server.ts';
import { addonPath, findOpenCv } from '../../electron/capture/opencv/addon-location.ts';
import { NativeCamera } from '../../electron/capture/opencv/camera.ts';
import { openCvDecoder } from '../../electron/capture/opencv/decoder.ts';
import { largestSize } from '../../renderer/live/camera-size.ts';
import { standInFor } from '../../renderer/live/stand-in.ts';
import { ROOT } from '../support/app.ts';
import { clientOf } from '../support/lab.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const [AUTO_EXPOSURE, APERTURE_PRIORITY] = [21, 3];
afterEach(() => vi.unstubAllEnvs());

describe.runIf(process.platform === 'linux')('a USB camera, through the capture process', () => {
  function open({ index = 0, execPath = process.execPath } = {}) {
    const state = scratch.write(`${Math.random()}.json`, JSON.stringify({ 14: 0, 15: 156, [AUTO_EXPOSURE]: 3 }));
    const addon = join(ROOT, 'test', 'support', 'fake-v4l2.cjs');
    const source = openCvDecoder({ addon, execPath, env: { FAKE_CAMERA: state } }).openLive({ kind: 'camera', index });
    onTestFinished(() => source.close());
    const look = async () => {
      const { width, height } = await source.next();
      return { size: [width, height], ...source.readings };
    };
    return { source, look, exposureMode: () => JSON.parse(readFileSync(state, 'utf8') || '{}')[AUTO_EXPOSURE] };
  }

  test('opens at its largest size, which only MJPG has, and takes any other that it offers', async () => {
    const { source, look } = open();
    expect((await look()).size).toEqual([1600, 1200]);
    source.configure({ size: [1000, 750] });
    await expect.poll(look).toMatchObject({ size: [1000, 750] });
    source.configure({});
    await expect.poll(look).toMatchObject({ size: [1600, 1200] });
  });

  test('has controls that work, and lacks those that it lacks', async () => {
    const { source, look } = open();
    source.configure({ exposure: 40, gain: 7, focus: 3 });
    await expect.poll(look).toEqual({ size: [1600, 1200], exposure: 40, gain: 7 });
  });

  test.each([
    ['the exposure is cleared', (source) => source.configure({})],
    ['it is closed', (source) => source.close()],
  ])('gets its automatic exposure back when %s', async (_, letGo) => {
    const { source, look, exposureMode } = open();
    source.configure({ exposure: 40 });
    await expect.poll(look).toMatchObject({ exposure: 40 });
    expect(exposureMode()).not.toBe(APERTURE_PRIORITY);
    letGo(source);
    await expect.poll(exposureMode).toBe(APERTURE_PRIORITY);
  });

  test('that is not there says so', () => expect(open({ index: 1 }).look()).rejects.toThrow(/could not be opened/));

  test('works under a Node that cannot read what the lab’s V8 serialises', async () => {
    const execPath = scratch.write(
      'older-node',
      `#!/bin/sh\n[ "$NODE_CHANNEL_SERIALIZATION_MODE" = advanced ] && exit 1\nexec '${process.execPath}' "$@"\n`,
    );
    chmodSync(execPath, 0o755);
    expect((await open({ execPath }).look()).size).toEqual([1600, 1200]);
  });
});

test('on macOS, whose back end reads every control as 0 and scales to any size, neither is asked for', () => {
  const set = vi.fn();
  const VideoCapture = class {
    get = (property) => ({ 3: 1280, 4: 720 })[property] ?? 0;
    set = set;
  };
  const camera = new NativeCamera({ VideoCapture }, 0, 'darwin');
  camera.configure({ exposure: 5 });
  expect([camera.readings(), set.mock.calls.map(([, value]) => value)]).toEqual([{}, [1280, 720]]);
});

describe('the addon', () => {
  function plant(name, contents) {
    mkdirSync(scratch.path(name));
    vi.stubEnv('BORESIGHT_CACHE_DIR', scratch.path(name));
    return (nodeVersion) => scratch.write(join(name, basename(addonPath(nodeVersion))), contents);
  }

  test('is run, under Electron, by the Node that started Electron', () => {
    const addon = plant('for 22', '')('22.1.0');
    Object.defineProperty(process.versions, 'electron', { value: '45.0.0', configurable: true });
    onTestFinished(() => delete process.versions.electron);
    expect(findOpenCv()).toBeNull();
    vi.stubEnv('BORESIGHT_NODE', '/opt/node').stubEnv('BORESIGHT_NODE_VERSION', '22.9.0');
    expect(findOpenCv()).toMatchObject({ addon, execPath: '/opt/node' });
  });

  test('is not offered when it does not load, and no advice needs npm', async () => {
    plant('broken', 'built against an OpenCV that has gone')();
    vi.stubEnv('BORESIGHT_FFMPEG', 'no-such-program');
    const lab = await startLab({ dataDir: scratch.path('data') });
    onTestFinished(() => lab.close());
    const { json } = clientOf(lab.url);
    expect(await json('GET', 'live/cameras')).toMatchObject({ native: false, nativeBroken: true, decoder: null });
    await json('POST', 'sessions', {});
    const refusals = [
      await json('PUT', 'live/1', { kind: 'native', address: 'http://127.0.0.1:9/' }),
      await json('POST', 'sessions/1/video?name=a.avi', Buffer.from('x')),
    ];
    for (const { error } of refusals) expect(error).toMatch(/^(?!.*npm).*needs? ffmpeg\. Install it/);
  });
});

describe('the window’s camera', () => {
  /** SelectSettings, of the W3C's Media Capture and Streams: what is required filters, and the least distance wins. */
  function select(sizes, constraints) {
    const rules = [constraints.width, constraints.height].map((rule) => (rule > 0 ? { ideal: rule } : rule));
    const distance = (size) =>
      rules.reduce((sum, { ideal }, i) => sum + (ideal ? Math.abs(size[i] - ideal) / Math.max(size[i], ideal) : 0), 0);
    const allowed = sizes.filter((size) => rules.every(({ min = 0 }, i) => size[i] >= min));
    return allowed.sort((a, b) => distance(a) - distance(b))[0];
  }

  test.each([
    ['a Mac’s, with upright and square crops', '1920x1080', '1280x720 1080x1920 1552x1552 1760x1328 1920x1080'],
    ['a 4:3 sensor’s', '2592x1944', '640x480 2592x1458 2592x1944 1920x1080'],
  ])('opens at the whole picture among %s', (_, whole, offered) => {
    const sizes = offered.split(' ').map((size) => size.split('x').map(Number));
    const [width, height] = [0, 1].map((i) => ({ max: Math.max(...sizes.map((size) => size[i])) }));
    expect(select(sizes, largestSize({ width, height })).join('x')).toBe(whole);
  });

  test('stands in for its namesake, and for another only where that can spoil nothing', () => {
    const devices = ['Built-in (04f2:b6cb)', 'Fisheye (32e4:9230)', 'Twin (1:1)', 'Twin (1:1)'].map((name) => ({
      name,
    }));
    expect(standInFor('Fisheye', devices, false)).toBe(devices[1]);
    expect([standInFor('Twin', devices, false), standInFor('Gone', devices, false)]).toEqual([null, null]);
    expect(standInFor(undefined, devices, true)).toBe(devices[0]);
  });
});
