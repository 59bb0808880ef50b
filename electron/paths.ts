import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This file lies one folder below the package's root both as source and when bundled into dist/.
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FROM_SOURCE = import.meta.url.endsWith('.ts');

export const RENDERER_DIR = join(ROOT, 'dist', 'renderer');
export const WORKER_FILE = FROM_SOURCE ? join(ROOT, 'electron', 'jobs', 'worker.ts') : join(ROOT, 'dist', 'worker.js');

export const CAPTURE_FILE = FROM_SOURCE
  ? join(ROOT, 'electron', 'capture', 'process.ts')
  : join(ROOT, 'dist', 'capture.js');

/** The capture addon of `setup:opencv` is built for Node, and does not load in Electron's own runtime. */
export function plainNode(): string {
  return 'electron' in process.versions
    ? join(ROOT, 'node_modules', 'node', 'bin', process.platform === 'win32' ? 'node.exe' : 'node')
    : process.execPath;
}

/** The same folder for the desktop app and for `serve`, so that both show the same sessions. */
export function defaultDataDir(): string {
  const { BORESIGHT_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (BORESIGHT_DATA_DIR) return BORESIGHT_DATA_DIR;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Boresight');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Boresight');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'boresight');
}
