import { homedir } from 'node:os';
import { join } from 'node:path';

export const ADDON_PACKAGE = '@u4/opencv4nodejs@7.1.2';

function cacheDir(): string {
  const { BORESIGHT_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (BORESIGHT_CACHE_DIR) return BORESIGHT_CACHE_DIR;
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'Boresight');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'boresight');
}

/** Outside the checkout, so that one build serves every clone. It loads only in the Node that it was built for. */
export function addonPath(): string {
  return join(cacheDir(), `opencv4nodejs-7.1.2-node24-${process.platform}-${process.arch}.node`);
}
