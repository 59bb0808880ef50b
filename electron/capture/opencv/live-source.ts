import type { Photo } from '../../../core/base/image/photo.ts';
import { FrameRing } from '../frames/frame-ring.ts';
import type { CameraReadings, CameraRequest, FrameSource } from '../frames/source.ts';
import { ranDry, unlessStalled } from '../frames/stoppages.ts';
import type { LiveAddress } from '../frames/video.ts';
import type { CaptureRuntime } from './addon-location.ts';
import { CaptureClient } from './client.ts';

const MAX_AGE_MS = 80;

/** A camera serves one process at a time, so a source waits for those that were closed before it. */
let lettingGo: Promise<unknown> = Promise.resolve();

/** A camera, a stream, or a video that plays in real time. */
export class OpenCvSource implements FrameSource {
  readings: CameraReadings | null = null;
  private readonly client: CaptureClient;
  private readonly address: LiveAddress;
  private opening: Promise<unknown> | null = null;
  private taken: Photo | null = null;
  private opened = false;
  private early: Promise<{ frame: Photo; arrivedMs: number } | null> | null = null;

  constructor(runtime: CaptureRuntime, address: LiveAddress) {
    const ring = new FrameRing();
    this.client = new CaptureClient(runtime, (byteLength) => ring.roomFor(byteLength, [this.taken]));
    this.address = address;
  }

  /** One call at a time. */
  async next(): Promise<Photo> {
    const frame = (this.taken = await unlessStalled(this.newest(), this.opened));
    // The next frame crosses from the capture process while this one is searched.
    this.early = this.grab().then(
      (ahead) => ({ frame: ahead, arrivedMs: performance.now() }),
      () => null,
    );
    return frame;
  }

  configure(request: CameraRequest): void {
    this.client.send({ type: 'configure', request });
  }

  close(): void {
    this.client.close();
    lettingGo = lettingGo.then(() => this.client.exited);
  }

  private async newest(): Promise<Photo> {
    const early = await this.early;
    return early && performance.now() - early.arrivedMs < MAX_AGE_MS ? early.frame : this.grab();
  }

  private async grab(): Promise<Photo> {
    await (this.opening ??= lettingGo.then(() => this.client.open(this.address, false)));
    const grabbed = await this.client.grab(0, true);
    if (!grabbed) throw ranDry(this.address, this.opened, 'OpenCV');
    [this.opened, this.readings] = [true, grabbed.readings];
    return grabbed.frame;
  }
}
