// Compiles kernels/. The results are committed, so that the source runs with no build; a test keeps them current.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import asc from 'assemblyscript/asc';
import { globSync } from 'tinyglobby';
import { toAssemblyScript } from './portable.js';

const ROOT = new URL('../', import.meta.url);

const read = (path) => readFileSync(new URL(path, ROOT), 'utf8');

async function compile(entries, sources, flags = []) {
  let binary;
  const options = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--outFile', 'out.wasm', ...flags];
  const { error, stderr } = await asc.main([...entries, ...options], {
    readFile: (path) => sources[path.replaceAll('\\', '/')] ?? null,
    writeFile: (_, contents) => void (binary = contents),
    listFiles: () => [],
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return `[${binary.join()}]`;
}

export async function compileKernels() {
  const paths = ['kernels/pixels.ts', 'kernels/descriptors.ts'];
  return { wasm: await compile(paths, Object.fromEntries(paths.map((path) => [path, read(path)]))) };
}

/** The files of core/models that export a model and its `project`. */
async function findModels() {
  const found = [];
  for (const path of globSync('core/models/*.ts', { cwd: ROOT }).sort()) {
    const exports = await import(new URL(`core/models/${basename(path)}`, ROOT));
    const model = exports.project && Object.values(exports).find(({ project }) => project === exports.project);
    if (model) found.push({ name: model.name, file: basename(path), charted: model.chart !== undefined });
  }
  return found;
}

/** The source of `opticsAt`, which makes the optics of a model from its place in the list. */
function modelTable(models) {
  const imports = models.map(({ file, charted }, i) => {
    const names = ['project', ...(charted ? ['intoChart', 'backFromChart'] : [])];
    return `import { ${names.map((name) => `${name} as ${name}${i}`)} } from '../core/models/${file}';`;
  });
  const cases = models.map(({ charted }, i) => {
    const chart = charted ? `optics.intoChart = intoChart${i}; optics.backFromChart = backFromChart${i};` : '';
    return `if (model === ${i}) { const optics = new Optics('', project${i}, lower, upper); ${chart} return optics; }`;
  });
  return `import { Optics } from '../core/models/optics.ts'; ${imports.join('\n')}
    export function opticsAt(model: i32, lower: Float64Array, upper: Float64Array): Optics {
      ${cases.join('\n')} return unreachable();
    }`;
}

export async function compileSolver() {
  const models = await findModels();
  const entry = 'kernels/solver.ts';
  const sources = toAssemblyScript(entry, (path) => (path === 'kernels/models.ts' ? modelTable(models) : read(path)));
  const wasm = await compile([entry], sources, ['--uncheckedBehavior', 'always', '--use', 'abort=']);
  return { models: models.map(({ name }) => name), wasm };
}

if (process.argv[1] === import.meta.filename) {
  for (const [name, built] of Object.entries({ kernels: await compileKernels(), solver: await compileSolver() }))
    writeFileSync(new URL(`core/compiled/${name}.json`, ROOT), `${JSON.stringify(built, null, 2)}\n`);
}
