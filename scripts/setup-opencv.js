// Builds native capture for this Node, and caches it.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { addonPath } from '../electron/capture/opencv/addon-location.ts';
import { buildAddon, findSystemOpenCv, INSTALL } from './opencv-addon.js';

function loads(path) {
  return (
    existsSync(path) &&
    spawnSync(process.execPath, ['-e', 'require(process.argv[1]).VideoCapture.name', path]).status === 0
  );
}

function check(built) {
  if (!loads(built))
    throw new Error("The addon was built, but does not load. Check that OpenCV's libraries are on the library path.");
}

const target = addonPath();
try {
  if (!loads(target)) {
    const opencv = findSystemOpenCv();
    if (opencv.missing) throw new Error(`${opencv.missing} ${INSTALL}`);
    buildAddon(target, opencv, { check });
  }
  console.error(`Native capture is ready: ${target}`);
} catch (error) {
  process.exitCode = 1;
  console.error(error.message);
}
