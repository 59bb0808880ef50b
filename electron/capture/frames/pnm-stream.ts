// Frames on a pipe, as binary PGM and PPM pictures back to back. Each states its own size, and ffmpeg writes them too.
import type { Photo } from '../../../core/base/image/photo.ts';

const HEADER = /^P([56])\s(\d+)\s(\d+)\s255\s/;
const MAX_HEADER_BYTES = 32;

export function pnmHeader(width: number, height: number, channels: number): string {
  return `P${channels === 1 ? 5 : 6}\n${width} ${height}\n255\n`;
}

/** A frame that is cut short by the end of the stream is dropped. `roomFor` gives the memory for each. */
export async function* readPnmFrames(
  stream: AsyncIterable<Buffer>,
  roomFor = (byteLength: number): Uint8Array => new Uint8Array(byteLength),
): AsyncGenerator<Photo, void> {
  let frame: (Photo & { samples: Uint8Array }) | null = null;
  let filled = 0;
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of stream) {
    rest = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    while (rest.length > 0) {
      if (!frame) {
        const header = HEADER.exec(rest.toString('latin1', 0, MAX_HEADER_BYTES));
        if (!header && rest.length >= MAX_HEADER_BYTES)
          throw new Error('The decoder sent something other than a frame.');
        if (!header) break;
        const [width, height, channels] = [Number(header[2]), Number(header[3]), header[1] === '5' ? 1 : 3];
        frame = { width, height, channels, samples: roomFor(width * height * channels), fullScale: 255 };
        [rest, filled] = [rest.subarray(header[0].length), 0];
      }
      const copied = Math.min(rest.length, frame.samples.length - filled);
      frame.samples.set(rest.subarray(0, copied), filled);
      [rest, filled] = [rest.subarray(copied), filled + copied];
      if (filled < frame.samples.length) break;
      yield frame;
      frame = null;
    }
  }
}
