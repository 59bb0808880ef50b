import type { CameraFile } from '../core/formats/camera-file.ts';
import { parseFile } from './files.ts';
import { printable } from './output.ts';

/** Reads a camera file, and warns on standard error when its own calibration said not to trust it. */
export async function loadCamera(path: string): Promise<CameraFile> {
  const { parseCameraFile } = await import('../core/formats/camera-file.ts');
  const camera = parseFile(path, parseCameraFile);
  if (camera.trust === 'undetermined')
    console.error(printable(`Warning: ${path} comes from views that did not determine the camera.`));
  return camera;
}
