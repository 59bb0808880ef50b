// electron-builder's hook. It builds native capture for Electron where OpenCV is installed, unless BORESIGHT_NATIVE is 0.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { PACKED_ADDON } from '../electron/capture/addon-location.ts';
import manifest from '../package.json' with { type: 'json' };
import { buildAddon, findOpenCv } from './opencv-addon.js';

export default function beforePack() {
  const folder = join(import.meta.dirname, '..', 'build', 'native');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const opencv = process.env.BORESIGHT_NATIVE === '0' ? { missing: 'BORESIGHT_NATIVE is 0.' } : findOpenCv();
  if (opencv.missing) console.error(`${opencv.missing} This build will read no videos and no network cameras.`);
  else buildAddon(join(folder, PACKED_ADDON), opencv, { electron: manifest.devDependencies.electron });
}
