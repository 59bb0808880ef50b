// Compiles kernels/. The result is committed, so that the source runs with no build; a test keeps it current.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const SOURCES = ['pixels.ts', 'descriptors.ts'];
const KERNEL_FILE = new URL('../core/image/kernels.json', import.meta.url);

export async function compileKernels() {
  const sources = Object.fromEntries(
    SOURCES.map((name) => [name, readFileSync(new URL(`../kernels/${name}`, import.meta.url), 'utf8')]),
  );
  const { binary, stderr } = await asc.compileString(sources, {
    optimizeLevel: 3,
    runtime: 'stub',
    enable: ['simd'],
    noAssert: true,
  });
  if (!binary) throw new Error(stderr.toString());
  return Buffer.from(binary).toString('base64');
}

if (import.meta.main) writeFileSync(KERNEL_FILE, `${JSON.stringify({ wasm: await compileKernels() }, null, 2)}\n`);
