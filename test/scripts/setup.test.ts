// The scripts that get Boresight running on a user's computer.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { addonPath } from '../../electron/capture/opencv/addon-location.ts';
import lockfile from '../../package-lock.json' with { type: 'json' };
import manifest from '../../package.json' with { type: 'json' };
import { openCvPackagesOf } from '../../scripts/debian-packages.js';
import { runWindow } from '../../scripts/electron-window.js';
import { INSTALL, locateOpenCv, PREFIXES } from '../../scripts/opencv-addon.js';
import { ROOT } from '../support/app.ts';
import { needNativeCapture } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const posix = process.platform !== 'win32';

function write(path, contents, mode = 0o644) {
  mkdirSync(dirname(scratch.path(path)), { recursive: true });
  chmodSync(scratch.write(path, contents), mode);
  return scratch.path(path);
}

test('neither npm 10 nor npm 11 compiles anything on install', () => {
  for (const name of ['@u4/opencv4nodejs', 'better-sqlite3']) {
    const { integrity, gypfile } = lockfile.packages[`node_modules/${name}`];
    expect([integrity, gypfile, manifest.allowScripts[name]], 'Run "node scripts/lockfile.js".').toEqual([
      expect.any(String),
      false,
      false,
    ]);
  }
});

describe.runIf(posix)('Electron’s launch', () => {
  const runtimeThat = (name, script) => write(`${name}/electron`, `#!/bin/sh\n${script}\n`, 0o755);

  test('that Ubuntu’s ban on namespaces aborts gets the remedy', async () => {
    vi.spyOn(process.stderr, 'write').mockImplementationOnce(() => true);
    const complaint =
      'FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but is not configured correctly.';
    const { opened, remedy } = await runWindow(runtimeThat("Kim's", `echo '${complaint}' >&2; kill -TERM $$`));
    const helper = `'${scratch.path('Kim')}'\\''s/chrome-sandbox'`;
    expect([opened, remedy]).toEqual([
      false,
      expect.stringContaining(`sudo chown root ${helper} && sudo chmod 4755 ${helper}`),
    ]);
  });

  test('is told which Node can run native capture', async () => {
    const runtime = runtimeThat('told', 'echo "$BORESIGHT_NODE $BORESIGHT_NODE_VERSION" > "$0.txt"');
    expect((await runWindow(runtime)).opened).toBe(true);
    expect(readFileSync(`${runtime}.txt`, 'utf8')).toBe(`${process.execPath} ${process.versions.node}\n`);
  });
});

const native = needNativeCapture();

test.runIf(posix)('Homebrew’s opencv@4 is found beside its OpenCV 5, and is what is advised', () => {
  for (const [prefix, major] of [
    ['opt/homebrew', 5],
    ['opt/homebrew/opt/opencv@4', 4],
  ]) {
    for (const module of ['core', 'imgproc', 'imgcodecs', 'videoio', 'highgui'])
      write(`${prefix}/include/opencv4/opencv2/${module}.hpp`, '');
    write(`${prefix}/include/opencv4/opencv2/core/version.hpp`, `#define CV_VERSION_MAJOR    ${major}\n`);
    write(`${prefix}/lib/libopencv_videoio.dylib`, '');
  }
  expect(locateOpenCv(PREFIXES.map((prefix) => scratch.path(prefix))).libDir).toBe(
    scratch.path('opt/homebrew/opt/opencv@4/lib'),
  );
  expect(locateOpenCv([scratch.path('opt/homebrew')]).missing).toMatch(/OpenCV 4/);
  expect(INSTALL).toContain('brew install opencv@4');
});

test.runIf(native && !spawnSync('dpkg-query', ['--version']).error)(
  'the deb can name the OpenCV that the addon needs',
  () => {
    expect(openCvPackagesOf(addonPath())).toContainEqual(expect.stringMatching(/^libopencv-videoio\d+/));
  },
);

describe.runIf(posix)('where SQLite must be set up, and that fails,', () => {
  /** A copy of the package that has never run, on a Node that says it is too old for better-sqlite3 13. */
  function runWith(name, npmScript, ...args) {
    for (const part of ['bin', 'dist', 'package.json'])
      cpSync(join(ROOT, part), scratch.path(name, 'package', part), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), scratch.path(name, 'node_modules'));
    const older = write(
      `${name}/older.cjs`,
      `Object.defineProperty(process.versions, 'napi', { value: '9' });
       process.execPath = ${JSON.stringify(join(dirname(write(`${name}/bin/npm`, `#!/bin/sh\n${npmScript}\n`, 0o755)), 'node'))};`,
    );
    return spawnSync(
      process.execPath,
      ['--require', older, scratch.path(name, 'package', 'bin', 'boresight.js'), ...args],
      {
        encoding: 'utf8',
        env: { ...process.env, BORESIGHT_CACHE_DIR: scratch.path(name, 'cache') },
      },
    );
  }

  test.each([
    [
      'offline',
      'echo "npm error network request failed" >&2; exit 1',
      /could not be fetched.*network[^]*request failed/,
    ],
    [
      'with no compiler',
      '[ "$1" = ci ] && exec /bin/mkdir -p node_modules/better-sqlite3; echo "gyp ERR! find Python" >&2; exit 1',
      /Install Python, make and a C\+\+ compiler[^]*find Python/,
    ],
  ])('%s, serve gives the cause and the way round', (name, npmScript, cause) => {
    const { status, stderr } = runWith(name, npmScript, 'serve', '--data-dir', scratch.path(name, 'data'));
    expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
    expect(stderr).toMatch(/error: Sessions need SQLite[^]*Node 22.14 or later/);
  });

  test('a command that needs no session still runs', () => {
    const camera = join(ROOT, 'test', 'fixtures', 'camera-1.json');
    expect(runWith('report', 'exit 1', 'report', camera, '-o', scratch.path('c.html'))).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});
