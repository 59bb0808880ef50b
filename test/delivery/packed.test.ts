// All of the installers that can be checked without Electron's runtime. An empty file stands in for it.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import Ajv from 'ajv';
import { globSync } from 'tinyglobby';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { statedSize } from '../../electron/images/header.ts';
import { ROOT } from '../support/app.ts';
import { exerciseLab } from '../support/installed.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const read = (path) => readFileSync(join(ROOT, path));
const config = parse(String(read('electron-builder.yml')));

test('the configuration fits electron-builder’s schema, which does refuse a wrong one', () => {
  const validate = new Ajv({ strict: false }).compile(JSON.parse(read('node_modules/app-builder-lib/scheme.json')));
  expect([validate(config), validate.errors]).toEqual([true, null]);
  expect(validate({ ...config, mac: { entitlement: 'misspelt' } })).toBe(false);
});

test('each system has its icon, and macOS may use the camera', () => {
  for (const system of ['linux', 'win', 'mac']) expect(statedSize(read(config[system].icon))).toEqual([1024, 1024]);
  for (const path of [config.mac.entitlements, config.mac.entitlementsInherit])
    expect(String(read(path))).toMatch(/device\.camera<\/key>\s*<true\/>/);
  expect(config.mac.extendInfo.NSCameraUsageDescription).toMatch(/camera/);
});

test('macOS gets an ad hoc signature, the deb brings ffmpeg, and session files open the app', () => {
  expect([config.mac.identity, config.deb.recommends]).toEqual(['-', ['ffmpeg']]);
  expect(config.fileAssociations).toMatchObject([{ ext: 'boresight', mimeType: expect.any(String) }]);
});

describe.runIf(process.platform === 'linux')('the packed application', () => {
  test('has its native modules unpacked, and its own files start the lab and calibrate', async () => {
    mkdirSync(scratch.path('runtime', 'resources'), { recursive: true });
    scratch.write('runtime/electron', '');
    const flags = [
      '--linux',
      'dir',
      `-c.electronDist=${scratch.path('runtime')}`,
      `-c.directories.output=${scratch.path('out')}`,
    ];
    execFileSync(process.execPath, ['scripts/run.js', 'scripts/dist.js', ...flags], {
      cwd: ROOT,
      env: { ...process.env, BORESIGHT_NATIVE: '0', NO_UPDATE_NOTIFIER: '1' },
    });
    const [archive] = globSync('out/*/resources/app.asar', { cwd: scratch.path() }).map((path) => scratch.path(path));
    extractAll(archive, scratch.path('app'));
    const addons = (folder) => globSync('**/*.node', { cwd: folder }).sort();
    expect(addons(`${archive}.unpacked`)).toEqual(addons(scratch.path('app')));
    expect(addons(scratch.path('app')).join()).toMatch(/napi-rs.*sqlite/);
    expect(existsSync(scratch.path('app', JSON.parse(readFileSync(scratch.path('app', 'package.json'))).main))).toBe(
      true,
    );
    // Electron's own Node is a new one, and needs no SQLite set up.
    await exerciseLab(scratch.path('data'), {}, [
      process.env.BORESIGHT_OTHER_NODE ?? process.execPath,
      scratch.path('app', 'dist', 'cli.js'),
    ]);
  });
});
