import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { renderPhotos } from './photos.ts';

/** Call at the top of a test file. The name has a space and a non-ASCII letter, as users' folders do. */
export function scratchFolder() {
  const root = mkdtempSync(join(tmpdir(), 'boresight tést '));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  const path = (...parts) => join(root, ...parts);
  const write = (name, contents) => {
    writeFileSync(path(name), contents);
    return path(name);
  };
  const photos = (folder, kind, count) => {
    mkdirSync(path(folder));
    renderPhotos(kind, count).forEach((png, i) => write(join(folder, `${i + 1}.png`), png));
    return path(folder);
  };
  return { path, write, photos };
}
