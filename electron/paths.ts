import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This file lies one folder below the package's root both as source and when bundled into dist/.
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FROM_SOURCE = import.meta.url.endsWith('.ts');

export const RENDERER_DIR = join(ROOT, 'dist', 'renderer');
export const WORKER_FILE = FROM_SOURCE ? join(ROOT, 'electron', 'jobs', 'worker.ts') : join(ROOT, 'dist', 'worker.js');

/** The same folder for the desktop app and for `serve`, so that both show the same sessions. */
export function defaultDataDir(): string {
  const { BORESIGHT_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (BORESIGHT_DATA_DIR) return BORESIGHT_DATA_DIR;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Boresight');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Boresight');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'boresight');
}
