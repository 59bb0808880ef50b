// The lab's end of one capture process.
import { fork, type ChildProcess } from 'node:child_process';
import type { Photo } from '../../../core/base/image/photo.ts';
import { CAPTURE_FILE } from '../../paths.ts';
import { readPnmFrames } from '../frames/pnm-stream.ts';
import { SourceStopped, type CameraReadings } from '../frames/source.ts';
import { CRASHED } from '../frames/stoppages.ts';
import type { LiveAddress } from '../frames/video.ts';
import type { CaptureRuntime } from './addon-location.ts';
import { PIXEL_PIPE, type CaptureReply, type CaptureRequest } from './protocol.ts';

/** A process that is closed has this long to put its camera's exposure back. */
const GRACE_MS = 1000;

/** One question at a time. An answer of null means that the source has stopped; a crash throws. */
export class CaptureClient {
  /** Resolves once the process has gone, and so has let go of its camera. */
  readonly exited: Promise<void>;
  private readonly child: ChildProcess;
  private readonly addon: string;
  private readonly pixels: AsyncGenerator<Photo, void>;
  private readonly replies: CaptureReply[] = [];
  private failure: SourceStopped | null = null;
  private wake = (): void => {};

  /** `roomFor` gives the memory for each frame. */
  constructor({ addon, execPath, env }: CaptureRuntime, roomFor?: (byteLength: number) => Uint8Array) {
    this.addon = addon;
    this.child = fork(CAPTURE_FILE, {
      execPath,
      execArgv: [],
      // These keep glibc from handing each frame's memory back to the system, only to fault it in again.
      env: { ...process.env, ...env, MALLOC_MMAP_THRESHOLD_: String(2 ** 25), MALLOC_TRIM_THRESHOLD_: String(2 ** 28) },
      serialization: 'json',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc', 'pipe'],
    });
    this.pixels = readPnmFrames(this.child.stdio[PIXEL_PIPE] as AsyncIterable<Buffer>, roomFor);
    this.child.on('message', (reply: CaptureReply) => {
      this.replies.push(reply);
      this.wake();
    });
    this.exited = new Promise((resolve) => this.child.on('exit', () => resolve()).on('error', () => resolve()));
    void this.exited.then(() => this.fail(new SourceStopped(CRASHED)));
  }

  async open(
    address: LiveAddress | null,
    stepped: boolean,
  ): Promise<{ frameCount: number; framesPerSecond: number } | null> {
    const reply = await this.ask({ type: 'open', addonPath: this.addon, address, stepped });
    return reply.type === 'opened' ? reply : null;
  }

  async grab(index: number, color: boolean): Promise<{ frame: Photo; readings: CameraReadings | null } | null> {
    const reply = await this.ask({ type: 'grab', index, color });
    if (reply.type !== 'frame') return null;
    const frame = (await this.pixels.next().catch(() => null))?.value;
    if (!frame) throw this.failure ?? new SourceStopped(CRASHED);
    return { frame, readings: reply.readings };
  }

  send(request: CaptureRequest): void {
    // A failure to send is followed by the exit, which reports it.
    if (!this.failure) this.child.send(request, () => {});
  }

  close(): void {
    this.fail(new SourceStopped('The source was closed.', true));
    if (this.child.connected) this.child.disconnect();
    this.child.stdio[PIXEL_PIPE]?.destroy();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), GRACE_MS);
    void this.exited.then(() => clearTimeout(timer));
  }

  private async ask(request: CaptureRequest): Promise<CaptureReply> {
    this.send(request);
    for (;;) {
      if (this.failure) throw this.failure;
      const [reply] = this.replies;
      // `stopped` stays, as the answer to every later question.
      if (reply && reply.type !== 'stopped') this.replies.shift();
      if (reply) return reply;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  private fail(reason: SourceStopped): void {
    this.failure ??= reason;
    this.wake();
  }
}
