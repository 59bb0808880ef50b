import type { ImageSize } from '../../../core/base/image/image.ts';
import type { Photo } from '../../../core/base/image/photo.ts';

export const CONTROL_NAMES = ['exposure', 'gain', 'focus'] as const;
export type ControlName = (typeof CONTROL_NAMES)[number];

/** What the user asks of a camera. Drivers may ignore any of it without a word. */
export interface CameraRequest extends Partial<Record<ControlName, number>> {
  size?: ImageSize;
  autofocus?: boolean;
}

/** What the camera says that it is doing. A control that it does not have is absent. */
export interface CameraReadings extends Partial<Record<ControlName, number>> {
  autofocus?: boolean;
}

/** The source gives no more frames. Unless it simply `ended`, opening it again may help. */
export class SourceStopped extends Error {
  readonly ended: boolean;

  constructor(message: string, ended = false) {
    super(message);
    this.ended = ended;
  }
}

export interface FrameSource {
  /** Null for a file or a stream, which has no controls. */
  readonly readings: CameraReadings | null;
  /** The newest frame not yet taken, with eight bits a sample. Any before it are dropped. Its pixels last until the next call. */
  next(): Promise<Photo>;
  configure(request: CameraRequest): void;
  close(): void;
}
