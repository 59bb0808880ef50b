import type { CameraRequest } from '../../electron/capture/frames/source.ts';
import { api, jsonOf } from '../lib/client.ts';
import { tellOnce } from '../lib/toasts.svelte.ts';
import type { Source } from './feed.svelte.ts';
import { listWindowCameras } from './window-camera.ts';

export interface CameraList {
  /** What to install for network cameras and videos. Null when they work. */
  advice: string | null;
  /** The first is the default. */
  cameras: { name: string; source: Source }[];
}

/** OpenCV's cameras where it is built and can name them, and the window's own. */
export async function listCameras(): Promise<CameraList> {
  const [{ nativeBroken, cameras, advice }, own] = await Promise.all([
    jsonOf(api.live.cameras.$get()),
    listWindowCameras(),
  ]);
  if (nativeBroken)
    tellOnce('OpenCV’s capture does not load on this computer, so the window’s own camera access is used.');
  return {
    advice: advice?.live ?? null,
    cameras: [
      ...cameras.map(({ index, name }) => ({
        name: `${name} (OpenCV)`,
        source: { kind: 'native', address: String(index), name } as const,
      })),
      ...(own.length > 0 ? own : [{ deviceId: '', name: 'Default camera' }]).map(({ deviceId, name }) => ({
        name,
        source: { kind: 'window', deviceId } as const,
      })),
    ],
  };
}

/** With the size, exposure and focus that were asked of it. */
export interface SourceInUse {
  source: Source;
  request?: CameraRequest;
}

/** By session: the source to start when it opens. */
export const pendingSources = new Map<number, SourceInUse>();

/** By session: the source that it last had. It is not stored, since an address may hold a password. */
export const lastSources = new Map<number, SourceInUse>();
