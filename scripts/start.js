// Opens the desktop window. Where that cannot be, it says why and serves the same app to a browser.
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ELECTRON_PACKAGE, electronRuntime, hasDisplay } from './electron-runtime.js';

const DOWNLOAD_TIMEOUT_MS = 180_000;
/** A window that fails this soon never opened, as when Linux refuses Chromium's sandbox. */
const LAUNCH_MS = 10_000;
const flags = process.argv.slice(2);

function runWindow(runtime) {
  const started = Date.now();
  const child = spawn(runtime, ['.'], { stdio: 'inherit', env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } });
  const stop = () => child.kill();
  process.once('SIGINT', stop).once('SIGTERM', stop);
  return new Promise((resolve) => {
    child.on('error', () => resolve(false));
    child.on('exit', (code) => resolve(code === 0 || child.killed || Date.now() - started > LAUNCH_MS));
  });
}

/** Resolves with why there is no window, or with null once the window has been closed. */
async function tryWindow() {
  if (flags.length > 0) return 'Flags were given';
  if (!hasDisplay()) return 'There is no display';
  if (!electronRuntime()) {
    console.error("Fetching Electron's runtime…");
    spawnSync(process.execPath, [join(ELECTRON_PACKAGE, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_TIMEOUT_MS,
    });
  }
  const runtime = electronRuntime();
  if (!runtime) return "Electron's runtime is not installed and could not be fetched";
  return (await runWindow(runtime)) ? null : 'Electron could not open a window';
}

const obstacle = await tryWindow();
if (obstacle) {
  console.error(`${obstacle}, so Boresight runs in your browser instead of its own Electron window.`);
  process.argv.splice(2, Infinity, 'serve', ...flags.filter((flag) => flag !== '--browser'));
  await import('../dist/cli.js');
}
