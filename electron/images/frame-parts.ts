// Cuts a frame into one file for each of its cameras, with no loss.
import { WHITE } from '../../core/base/image/image.ts';
import { rgbaOf, type Photo } from '../../core/base/image/photo.ts';
import { partNames, partOfFrame, type FrameSplit } from '../../core/vision/frame-split/split.ts';
import { encodePng } from './encode.ts';

export interface EncodedPart {
  extension: string;
  bytes: Uint8Array;
}

/** The PNG encoder takes eight bits, so deeper samples go into Netpbm's plain 16-bit formats. */
function encodeDeep({ width, height, channels, samples, fullScale }: Photo): EncodedPart {
  const colors = channels >= 3 ? 3 : 1;
  const header = `${colors === 3 ? 'P6' : 'P5'}\n${width} ${height}\n${WHITE}\n`;
  const bytes = new Uint8Array(header.length + 2 * colors * width * height);
  new TextEncoder().encodeInto(header, bytes);
  const body = new DataView(bytes.buffer, header.length);
  for (let i = 0; i < colors * width * height; i++) {
    const sample = samples[Math.floor(i / colors) * channels + (i % colors)];
    body.setUint16(2 * i, Math.min(WHITE, Math.round((sample * WHITE) / fullScale)));
  }
  return { extension: colors === 3 ? 'ppm' : 'pgm', bytes };
}

export function encodeParts(frame: Photo, split: FrameSplit): EncodedPart[] {
  return partNames(split).map((_, i) => {
    const part = partOfFrame(frame, split, i);
    return part.samples instanceof Uint8Array ? { extension: 'png', bytes: encodePng(rgbaOf(part)) } : encodeDeep(part);
  });
}

/** `pngName` is one that `pngNames` gave. */
export function partFileName(pngName: string, { extension }: EncodedPart): string {
  return pngName.replace(/png$/, extension);
}
