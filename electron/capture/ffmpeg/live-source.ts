import type { Photo } from '../../../core/base/image/photo.ts';
import { FrameRing } from '../frames/frame-ring.ts';
import { readPnmFrames } from '../frames/pnm-stream.ts';
import { SourceStopped, type FrameSource } from '../frames/source.ts';
import { CRASHED, ranDry, unlessStalled } from '../frames/stoppages.ts';
import type { LiveAddress } from '../frames/video.ts';
import { fileInput, pnmOutput, runFfmpeg, stopFfmpeg, type Ffmpeg, type FfmpegRun } from './program.ts';

/** So that an ffmpeg whose lab was killed does not wait for ever on a silent camera. */
const SILENCE_MICROSECONDS = String(30e6);
/** By default it studies a stream for five seconds before it gives a frame. */
const ANALYSIS_MICROSECONDS = String(0.5e6);

function streamInput({ isRecent }: Ffmpeg, url: string): string[] {
  const transport = url.startsWith('rtsp')
    ? // Lost UDP packets would smear the picture. In an old ffmpeg, -timeout means to listen instead.
      ['-rtsp_flags', 'prefer_tcp', ...(isRecent ? ['-timeout', SILENCE_MICROSECONDS] : [])]
    : ['-rw_timeout', SILENCE_MICROSECONDS];
  return [
    ...['-protocol_whitelist', 'http,https,httpproxy,rtp,udp,tcp,tls,crypto', ...transport],
    // Each thread that decodes a frame of its own would delay the picture by one frame.
    ...['-analyzeduration', ANALYSIS_MICROSECONDS, '-thread_type', 'slice', '-noautorotate', '-i', url],
  ];
}

function inputOf(ffmpeg: Ffmpeg, address: LiveAddress): string[] {
  if (address.kind === 'camera') throw new Error('Only OpenCV opens a camera by its number.');
  return address.kind === 'file' ? ['-re', ...fileInput(address.path)] : streamInput(ffmpeg, address.url);
}

/** A stream, or a video that plays in real time. */
export class FfmpegSource implements FrameSource {
  readonly readings = null;
  private readonly run: FfmpegRun;
  private newest: Photo | null = null;
  private taken: Photo | null = null;
  private opened = false;
  private stopped: SourceStopped | null = null;
  private wake = (): void => {};

  constructor(ffmpeg: Ffmpeg, address: LiveAddress) {
    this.run = runFfmpeg(ffmpeg, [...inputOf(ffmpeg, address), ...pnmOutput(ffmpeg, true)]);
    void this.drain().then(
      (status) => this.stop(status === null ? new SourceStopped(CRASHED) : ranDry(address, this.opened, 'ffmpeg')),
      () => this.stop(new SourceStopped(CRASHED)),
    );
  }

  /** One call at a time. */
  next(): Promise<Photo> {
    return unlessStalled(this.take(), this.opened);
  }

  configure(): void {}

  close(): void {
    this.stop(new SourceStopped('The source was closed.', true));
  }

  /** Frames are read whether or not they are wanted, so that none queues in the pipe. Resolves with the exit status. */
  private async drain(): Promise<number | null> {
    const ring = new FrameRing();
    const roomFor = (byteLength: number): Uint8Array => ring.roomFor(byteLength, [this.newest, this.taken]);
    for await (const frame of readPnmFrames(this.run.child.stdout, roomFor)) {
      [this.newest, this.opened] = [frame, true];
      this.wake();
    }
    return (await this.run.ended).status;
  }

  private async take(): Promise<Photo> {
    while (!this.newest) {
      if (this.stopped) throw this.stopped;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    const frame = (this.taken = this.newest);
    this.newest = null;
    return frame;
  }

  private stop(reason: SourceStopped): void {
    this.stopped ??= reason;
    stopFfmpeg(this.run);
    this.wake();
  }
}
