import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { plainNode } from '../paths.ts';

export const ADDON_PACKAGE = '@u4/opencv4nodejs@7.1.2';

/** In an installed app's resources, under `native`. It is built for Electron. */
export const PACKED_ADDON = 'opencv4nodejs.node';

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

/** The addon, and a program that can load it. Null where there is no such pair. */
export function captureRuntime(): { addon: string; execPath: string; env: Record<string, string> } | null {
  const { resourcesPath } = process as { resourcesPath?: string };
  const packed = resourcesPath && join(resourcesPath, 'native', PACKED_ADDON);
  if (packed && existsSync(packed))
    return { addon: packed, execPath: process.execPath, env: { ELECTRON_RUN_AS_NODE: '1' } };
  return existsSync(addonPath()) && existsSync(plainNode())
    ? { addon: addonPath(), execPath: plainNode(), env: {} }
    : null;
}
