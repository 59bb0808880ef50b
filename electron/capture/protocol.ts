// Messages between the lab and the capture process.
import type { Photo } from '../images/decode.ts';
import type { CameraReadings, CameraRequest } from './source.ts';

/** `free` runs at the source's own rate, `paced` plays a file in real time, and `stepped` reads only when asked. */
export type Pace = 'free' | 'paced' | 'stepped';

export type CaptureRequest =
  | { type: 'open'; addonPath: string; address: string | number; pace: Pace }
  /** With `stepped`, the frames before `index` are passed over. */
  | { type: 'grab'; index: number; color: boolean }
  | { type: 'configure'; request: CameraRequest };

export type CaptureReply =
  | { type: 'frame'; frame: Photo; frameCount: number; readings: CameraReadings | null }
  | { type: 'stopped'; cause: 'addon' | 'open' | 'end' };
