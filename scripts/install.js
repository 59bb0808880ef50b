// Installs the npm packages when they are missing or out of date. It runs before they exist, so it imports none.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

function isInstalled() {
  if (!existsSync(new URL('node_modules/.package-lock.json', root))) return false;
  const installed = readJson('node_modules/.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

// Vite and Electron's installer need `require` to load ES modules.
if (!process.features.require_module) {
  console.error(`Building Boresight needs Node 20.19, 22.12 or later. This is ${process.version}.`);
  process.exit(1);
}

if (!isInstalled()) {
  console.error('Installing packages…');
  // Through a shell, since npm is a batch file on Windows. No package needs its install script, and npm 10 would run
  // node-gyp for any that holds a binding.gyp. Its warnings are of the packaging tools, which name a newer Node.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel error', {
    cwd: fileURLToPath(root),
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) {
    console.error('The packages could not be installed. The first run needs a network connection.');
    process.exit(1);
  }
}
