// Opens the desktop window. Where that cannot be, it says why and serves the same app to a browser.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ELECTRON_PACKAGE, electronRuntime, hasDisplay } from './electron-runtime.js';
import { runWindow } from './electron-window.js';

const DOWNLOAD_TIMEOUT_MS = 180_000;
const flags = process.argv.slice(2);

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
  const { opened, remedy } = await runWindow(runtime);
  if (remedy) console.error(remedy);
  return opened ? null : 'Electron could not open a window';
}

const obstacle = await tryWindow();
if (obstacle) {
  console.error(`${obstacle}, so Boresight runs in your browser instead of its own Electron window.`);
  process.argv.splice(2, Infinity, 'serve', ...flags.filter((flag) => flag !== '--browser'));
  await import('../dist/cli.js');
}
