// How esbuild bundles all that runs in Node, for a build and for `npm run dev`.
import manifest from '../package.json' with { type: 'json' };

/** These load far quicker as one file than as their hundreds. ml-levenberg-marquardt must share the bundled ml-matrix. */
const BUNDLED = [
  'zod',
  'ml-matrix',
  'ml-levenberg-marquardt',
  '@zip.js/zip.js',
  'commander',
  'exif-reader',
  'papaparse',
];

export const BUNDLE = {
  entryPoints: {
    cli: 'cli/main.ts',
    core: 'core/index.ts',
    worker: 'electron/workers/worker.ts',
    capture: 'electron/capture/opencv/process.ts',
    shell: 'electron/shell/main.ts',
  },
  bundle: true,
  // Commands load their own parts on demand, which keeps --help quick.
  splitting: true,
  external: ['electron', ...Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name))],
  // The CommonJS packages among those require Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  mainFields: ['module', 'main'],
  platform: 'node',
  target: 'node20',
  format: 'esm',
  logLevel: 'warning',
};
