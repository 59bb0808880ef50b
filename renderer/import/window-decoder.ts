// The window's own decoder, for a computer with neither OpenCV nor ffmpeg. A <video> element would turn the picture by its
// rotation tag and cannot step by frames, so the file is read with Mediabunny and decoded with WebCodecs.
import { BlobSource, Input, MATROSKA, MP4, MPEG_TS, QTFF, VideoSampleSink, WEBM, type VideoSample } from 'mediabunny';
import type { RgbaImage } from '../../core/base/image/image.ts';
import type { VideoHeader } from '../../electron/capture/window-video.ts';
import { FrameCanvas } from '../lib/frame-canvas.ts';

/** The file is sound as far as the window can tell, but is not of a kind that it decodes. */
export class Undecodable extends Error {}

const DAMAGED = 'The file is damaged, or is not a video.';

export class WindowDecoder {
  readonly header: VideoHeader;
  private readonly input: Input;
  private readonly sink: VideoSampleSink;
  private readonly canvas = new FrameCanvas();
  private samples: AsyncGenerator<VideoSample, void> | null = null;
  private nextIndex = 0;

  private constructor(input: Input, sink: VideoSampleSink, header: VideoHeader) {
    this.input = input;
    this.sink = sink;
    this.header = header;
  }

  static async open(file: File): Promise<WindowDecoder> {
    if (!/\.(mp4|m4v|mov|webm|mkv|ts)$/i.test(file.name)) throw new Undecodable();
    const input = new Input({ source: new BlobSource(file), formats: [MP4, QTFF, WEBM, MATROSKA, MPEG_TS] });
    try {
      const track = await input.getPrimaryVideoTrack().catch(() => Promise.reject(new Error(DAMAGED)));
      if (!track) throw new Error('The file holds no video, or is cut short.');
      if (!(await track.canDecode())) throw new Undecodable();
      const { packetCount, averagePacketRate } = await track.computePacketStats();
      const framesPerSecond = averagePacketRate > 0 && Number.isFinite(averagePacketRate) ? averagePacketRate : 1;
      const decoder = new WindowDecoder(input, new VideoSampleSink(track), {
        frameCount: packetCount,
        framesPerSecond,
      });
      if (!(await decoder.frameAt(0))) throw new Error(DAMAGED);
      return decoder;
    } catch (thrown) {
      input.dispose();
      throw thrown;
    }
  }

  /** Null past the end. Going back starts from the first frame again. */
  async frameAt(index: number): Promise<RgbaImage | null> {
    if (!this.samples || index < this.nextIndex) {
      await this.samples?.return();
      [this.samples, this.nextIndex] = [this.sink.samples(0), 0];
    }
    for (;;) {
      // As in the other decoders, a video ends where its damage begins. A file that has gone away is another matter.
      const next = await this.samples.next().catch((thrown: Error) => {
        if (thrown.name !== 'EncodingError') throw thrown;
      });
      const sample = next?.value;
      if (!sample) return null;
      try {
        if (this.nextIndex++ === index) return this.pixelsOf(sample);
      } finally {
        sample.close();
      }
    }
  }

  close(): void {
    void this.samples?.return().catch(() => {});
    this.input.dispose();
  }

  /** At the size that was recorded, whatever shape the file gives its pixels. */
  private pixelsOf(sample: VideoSample): RgbaImage {
    const frame = sample.toVideoFrame();
    try {
      return this.canvas.read(frame, sample.visibleRect.width, sample.visibleRect.height);
    } finally {
      frame.close();
    }
  }
}
