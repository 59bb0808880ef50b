// Runs Electron's window, and finds out why when there is none.
import { spawn } from 'node:child_process';
import { dirname, join } from 'node:path';

/** A window that fails this soon never opened. */
const LAUNCH_MS = 10_000;
const MAX_LOG_LENGTH = 20_000;

/** Ubuntu from 23.10 forbids the namespaces of Chromium's usual sandbox, and its other one needs a helper that root owns. */
function remedyFor(log, runtime) {
  if (/Running as root/.test(log)) return 'Electron does not run as root. Start Boresight as an ordinary user.';
  if (!/SUID sandbox helper|No usable sandbox/.test(log)) return null;
  const helper = `'${join(dirname(runtime), 'chrome-sandbox').replaceAll("'", `'\\''`)}'`;
  return `This system forbids Electron's usual sandbox. For a window, run this once and start again:
  sudo chown root ${helper} && sudo chmod 4755 ${helper}`;
}

/** Resolves once Electron has ended, with whether its window `opened`, and if not a `remedy` where one is known. */
export function runWindow(runtime) {
  const started = Date.now();
  const env = {
    ...process.env,
    ELECTRON_RUN_AS_NODE: undefined,
    // Native capture is built for this Node, and does not load in Electron's.
    BORESIGHT_NODE: process.execPath,
    BORESIGHT_NODE_VERSION: process.versions.node,
  };
  const child = spawn(runtime, ['.'], { stdio: ['inherit', 'inherit', 'pipe'], env });
  let log = '';
  child.stderr.on('data', (text) => {
    process.stderr.write(text);
    log = (log + text).slice(-MAX_LOG_LENGTH);
  });
  const stop = () => child.kill();
  process.once('SIGINT', stop).once('SIGTERM', stop);
  return new Promise((resolve) => {
    child.on('error', () => resolve({ opened: false }));
    child.on('close', (code) => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      const opened = code === 0 || child.killed || Date.now() - started > LAUNCH_MS;
      resolve({ opened, remedy: opened ? null : remedyFor(log, runtime) });
    });
  });
}
