import { join } from 'node:path';
import { afterAll, beforeAll, vi } from 'vitest';
import { needFfmpeg, needNativeCapture } from './needs.ts';

const WITHOUT_OPENCV = { BORESIGHT_CACHE_DIR: join(import.meta.dirname, 'no such folder') };
const WITHOUT_FFMPEG = { BORESIGHT_FFMPEG: 'no-such-program' };

/** The environment that leaves only this decoder. */
export const ONLY = {
  opencv: WITHOUT_FFMPEG,
  ffmpeg: WITHOUT_OPENCV,
  window: { ...WITHOUT_OPENCV, ...WITHOUT_FFMPEG },
};

/** The decoders that run beside the lab, each with whether this machine has it. Making test videos takes ffmpeg. */
export function needDecoders() {
  const ffmpeg = needFfmpeg();
  return [
    ['opencv', ffmpeg && needNativeCapture()],
    ['ffmpeg', ffmpeg],
  ];
}

/** Call in a file or a `describe`, whose tests then run in that environment, as do the programs that they start. */
export function useOnly(decoder) {
  beforeAll(() => Object.entries(ONLY[decoder]).forEach(([name, value]) => vi.stubEnv(name, value)));
  afterAll(() => vi.unstubAllEnvs());
}
