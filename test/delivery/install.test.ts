// Installs the package in an empty folder, with the system's own Node. BORESIGHT_INSTALL=git installs the last commit instead.
import { execFileSync, execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { formatPoints } from '../../core/formats/points-file.ts';
import { Random } from '../../core/math/random.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { simulateViews } from '../../core/simulate/views.ts';
import { ROOT } from '../support/app.ts';
import { exerciseLab } from '../support/installed.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
// npm has put this checkout's Node 24 on the path, and its own settings in the environment.
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
const unset = Object.keys(process.env).filter((name) =>
  /^npm_(package|lifecycle|config_(local_prefix|allow))/i.test(name),
);
const env = { ...process.env, ...Object.fromEntries(unset.map((name) => [name, undefined])), PATH };
const options = { cwd: scratch.path(), env, encoding: 'utf8' };
const bin = scratch.path('node_modules', '.bin', 'boresight');

beforeAll(() => {
  scratch.write('package.json', '{"type": "module"}');
  const pack = () =>
    execSync(`npm pack --silent --pack-destination "${scratch.path()}"`, { ...options, cwd: ROOT })
      .trim()
      .split('\n')
      .at(-1);
  const source = process.env.BORESIGHT_INSTALL === 'git' ? `git+${pathToFileURL(ROOT)}` : `./${pack()}`;
  execSync(`npm install --prefer-offline --no-audit --no-fund --loglevel error "${source}"`, options);
  console.log(`Installed ${source} with Node ${execSync('node --version', options).trim()}`);
}, 600_000);

test('boresight calibrate works', () => {
  const photos = scratch.photos('photos', 'pinhole', 6);
  const { parameters } = JSON.parse(execFileSync(bin, ['calibrate', photos, '--model', 'pinhole', '--json'], options));
  expect(parameters.fx / SIMULATED_CAMERAS.pinhole.parameters.fx).toBeCloseTo(1, 2);
});

test('boresight serve works', () => exerciseLab(scratch.path('data'), env, [bin]));

test('the library’s example in the docs has its types, and runs', () => {
  const example = /```ts\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs', 'library.md'), 'utf8'))[1];
  scratch.write(
    'points.csv',
    formatPoints(simulateViews(SIMULATED_CAMERAS.fisheye, SIMULATED_BOARD, 12, 0.1, new Random(1))),
  );
  scratch.write(
    'example.ts',
    `${example}\n// @ts-expect-error There is no such model.\nexport const wrong = () => calibrate([], [1, 1], { model: 'none' });`,
  );
  const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules', '@types')];
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(
    process.execPath,
    [tsc, '--strict', '--skipLibCheck', '--module', 'nodenext', ...types, 'example.ts'],
    options,
  );
  expect(execFileSync(process.execPath, ['example.js'], options)).toMatch(/^good 0\.1/);
  expect(readFileSync(scratch.path('camchain.yaml'), 'utf8')).toContain('cam0:');
});
