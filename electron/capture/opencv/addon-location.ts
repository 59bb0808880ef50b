import { existsSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import { cacheDir, nodeBuild } from '../../paths.ts';

/** In an installed app's resources, under `native`. It is built for Electron. */
export const PACKED_ADDON = 'opencv4nodejs.node';

/** The addon, and a program that can load it. */
export interface CaptureRuntime {
  addon: string;
  execPath: string;
  env: Record<string, string>;
}

/** Outside the checkout, so that one build serves every clone. */
export function addonPath(nodeVersion?: string): string {
  const version = manifest.devDependencies['@u4/opencv4nodejs'];
  return join(cacheDir(), `opencv4nodejs-${version}-${nodeBuild(nodeVersion)}.node`);
}

/** The addon of `setup:opencv` does not load in Electron, so `npm start` tells Electron which Node started it. */
function plainNode(): { execPath: string; version: string } | null {
  if (!process.versions.electron) return { execPath: process.execPath, version: process.versions.node };
  const { BORESIGHT_NODE: execPath, BORESIGHT_NODE_VERSION: version } = process.env;
  return execPath && version ? { execPath, version } : null;
}

/** Null where none has been built. One that is there may still fail to load. */
export function findOpenCv(): CaptureRuntime | null {
  const { resourcesPath } = process as { resourcesPath?: string };
  const packed = resourcesPath && join(resourcesPath, 'native', PACKED_ADDON);
  if (packed && existsSync(packed))
    return { addon: packed, execPath: process.execPath, env: { ELECTRON_RUN_AS_NODE: '1' } };
  const node = plainNode();
  return node && existsSync(addonPath(node.version))
    ? { addon: addonPath(node.version), execPath: node.execPath, env: {} }
    : null;
}
