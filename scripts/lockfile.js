// Keeps two install scripts off under npm 10, which ignores `allowScripts`. It runs node-gyp for any package that holds a
// binding.gyp, unless the lockfile says `gypfile: false`; and npm drops that field whenever it rewrites the lockfile.
import { readFileSync, writeFileSync } from 'node:fs';

const PACKAGES = ['@u4/opencv4nodejs', 'better-sqlite3'];

const path = new URL('../package-lock.json', import.meta.url);
const lockfile = JSON.parse(readFileSync(path, 'utf8'));
const unmarked = PACKAGES.map((name) => lockfile.packages[`node_modules/${name}`]).filter(
  ({ gypfile }) => gypfile !== false,
);
for (const entry of unmarked) entry.gypfile = false;
if (unmarked.length > 0) writeFileSync(path, `${JSON.stringify(lockfile, null, 2)}\n`);
