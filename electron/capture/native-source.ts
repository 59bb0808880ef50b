import { fork, type ChildProcess } from 'node:child_process';

import { InputError } from '../../core/errors.ts';
import type { Photo } from '../images/decode.ts';
import { CAPTURE_FILE } from '../paths.ts';
import { captureRuntime } from './addon-location.ts';
import type { CaptureReply, CaptureRequest, Pace } from './protocol.ts';
import { SourceStopped, type CameraReadings, type CameraRequest, type FrameSource } from './source.ts';

const OPEN_TIMEOUT_MS = 20_000;
const MAX_AGE_MS = 80;
const STALL_TIMEOUT_MS = 5000;
/** Passing over much of a large video takes a while. */
const STEP_TIMEOUT_MS = 120_000;

export function hasNativeCapture(): boolean {
  return captureRuntime() !== null;
}

export function requireNativeCapture(): NonNullable<ReturnType<typeof captureRuntime>> {
  const runtime = captureRuntime();
  if (runtime) return runtime;
  throw new InputError(
    'Videos and network cameras need native capture. Run "npm run setup:opencv" once, in a copy of the source, to build it.',
  );
}

/** A camera, a stream or a video file, read by OpenCV in a process of its own. */
export class NativeSource implements FrameSource {
  readings: CameraReadings | null = null;
  /** As a file's header gives it, once a frame has been read. It may be wrong. */
  frameCount = 0;
  private readonly child: ChildProcess;
  private readonly pace: Pace;
  private early: Promise<{ frame: Photo; arrivedMs: number } | null> | null = null;
  private opened = false;
  private stopped: SourceStopped | null = null;
  private waiting: { resolve: (frame: Photo) => void; reject: (reason: Error) => void } | null = null;

  constructor(address: string | number, pace: Pace) {
    const { addon, execPath, env } = requireNativeCapture();
    this.pace = pace;
    this.child = fork(CAPTURE_FILE, {
      execPath,
      execArgv: [],
      // These keep glibc from handing each frame's memory back to the system, only to fault it in again.
      env: { ...process.env, ...env, MALLOC_MMAP_THRESHOLD_: String(2 ** 25), MALLOC_TRIM_THRESHOLD_: String(2 ** 28) },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (reply: CaptureReply) => this.receive(reply));
    for (const event of ['exit', 'error'])
      this.child.on(event, () => this.stop(new SourceStopped('The capture process crashed.')));
    this.send({ type: 'open', addonPath: addon, address, pace });
  }

  /** One call at a time. `index` is for a stepped source, and must rise. */
  async next(color: boolean, index = 0): Promise<Photo> {
    if (this.pace === 'stepped') return this.grab(color, index);
    // The next frame crosses from the capture process while this one is searched. If it has waited long, it is dropped.
    const early = await this.early;
    const frame = early && performance.now() - early.arrivedMs < MAX_AGE_MS ? early.frame : await this.grab(color, 0);
    this.early = this.grab(color, 0).then(
      (ahead) => ({ frame: ahead, arrivedMs: performance.now() }),
      () => null,
    );
    return frame;
  }

  private async grab(color: boolean, index: number): Promise<Photo> {
    if (this.stopped) throw this.stopped;
    const timeoutMs = this.pace === 'stepped' ? STEP_TIMEOUT_MS : this.opened ? STALL_TIMEOUT_MS : OPEN_TIMEOUT_MS;
    const timer = setTimeout(
      () => this.stop(new SourceStopped('The picture has stalled. Check the cable or the network.')),
      timeoutMs,
    );
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
        this.send({ type: 'grab', index, color });
      });
    } finally {
      clearTimeout(timer);
      this.waiting = null;
    }
  }

  configure(request: CameraRequest): void {
    this.send({ type: 'configure', request });
  }

  close(): void {
    this.stop(new SourceStopped('The source was closed.', true));
  }

  private send(request: CaptureRequest): void {
    // A failure to send is followed by the exit event, which reports it.
    if (!this.stopped) this.child.send(request, () => {});
  }

  private receive(reply: CaptureReply): void {
    if (reply.type === 'frame') {
      [this.opened, this.frameCount, this.readings] = [true, reply.frameCount, reply.readings];
      return this.waiting?.resolve(reply.frame);
    }
    if (reply.cause === 'addon')
      return this.stop(
        new SourceStopped('Native capture no longer loads. Run "npm run setup:opencv" to build it again.'),
      );
    if (this.pace !== 'free') {
      return this.stop(
        new SourceStopped(
          this.opened ? 'The video has ended.' : 'The file is damaged, or is not a video that OpenCV reads.',
          true,
        ),
      );
    }
    const message = this.opened
      ? 'The camera has been disconnected. Check its cable and power.'
      : 'The camera could not be opened. Check that it is connected, and not in use.';
    this.stop(new SourceStopped(message));
  }

  private stop(reason: SourceStopped): void {
    this.stopped ??= reason;
    this.child.kill('SIGKILL');
    this.waiting?.reject(this.stopped);
  }
}
