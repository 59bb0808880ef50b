// Finds Electron's runtime without importing the package, which would start a download.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ELECTRON_PACKAGE = join(import.meta.dirname, '..', 'node_modules', 'electron');

export function electronRuntime() {
  const pointer = join(ELECTRON_PACKAGE, 'path.txt');
  const path = existsSync(pointer) ? join(ELECTRON_PACKAGE, 'dist', readFileSync(pointer, 'utf8')) : null;
  return path && existsSync(path) ? path : null;
}

export function hasDisplay() {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}
