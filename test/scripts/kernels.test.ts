import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile, instantiate } from '../../core/base/kernels/webassembly.ts';
import { COMPILED_KERNELS, refreshKernels } from '../../scripts/kernels.js';
import { ROOT } from '../support/app.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();

test('the kernels are compiled when their source changes, and only then', async () => {
  cpSync(join(ROOT, COMPILED_KERNELS), scratch.path(COMPILED_KERNELS));
  cpSync(join(ROOT, 'kernels'), scratch.path('kernels'), { recursive: true });
  expect(await refreshKernels(scratch.path())).toBe(false);

  scratch.write('kernels/answer.ts', 'export function answer(): i32 { return 42; }');
  expect([await refreshKernels(scratch.path()), await refreshKernels(scratch.path())]).toEqual([true, false]);
  expect(instantiate(compile(JSON.parse(readFileSync(scratch.path(COMPILED_KERNELS))).wasm)).answer()).toBe(42);

  scratch.write('kernels/answer.ts', 'export function answer(): i32 { return missing; }');
  await expect(refreshKernels(scratch.path())).rejects.toThrow(/Cannot find name 'missing'/);
});
