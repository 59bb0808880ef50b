import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { boresight, boresightJson, ROOT } from '../support/app.ts';
import { needPythonOpenCv } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';

const python = needPythonOpenCv();
const scratch = scratchFolder();
const tutorial = readFileSync(join(ROOT, 'docs', 'tutorial.md'), 'utf8');

test.skipIf(!python)('the tutorial’s photos give its verdicts, and its Python prints what it says', () => {
  execFileSync(process.execPath, ['scripts/run.js', 'scripts/tutorial-photos.js', scratch.path()], { cwd: ROOT });
  const camera = scratch.path('camera.json');
  const verdicts = [['good', '-o', camera], ['bad']].map(
    ([set, ...more]) => boresight('calibrate', scratch.path(set), '--square', '30', '--check', ...more).status,
  );
  expect(verdicts).toEqual([0, 3]);
  boresightJson('convert', camera, '--to', 'opencv', '-o', scratch.path('camera.yml'));
  const [, code, printed] = /```python\n([^]*?)```[^`]*`([^`]*)`/.exec(tutorial);
  expect(execFileSync(python, ['-c', code], { cwd: scratch.path(), encoding: 'utf8' }).trim()).toBe(printed);
});
