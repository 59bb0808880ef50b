// Which values of deep or floating-point data are black and white. The file does not say: a thermal camera fills a few
// hundred of 65,536 counts, far from zero, and floats may be in any unit.
import { WHITE } from '../../core/base/image/image.ts';
import type { Photo } from '../../core/base/image/photo.ts';

export interface Raster extends Omit<Photo, 'samples' | 'fullScale'> {
  samples: ArrayLike<number>;
}

/** A value counts when a whole block of this side reaches it. Hot pixels, dead lines and telemetry rows are thinner. */
const BLOCK_PX = 3;
/**
 * Data that fills this much of its nominal scale keeps its brightness, so that the photos of a set stay alike. Below
 * it, a picture of eight bits would be left with fewer than 64 greys.
 */
const WELL_FILLED = 1 / 4;
/** Of the range, at each end. It holds the noise and the fine detail, and keeps light squares from looking clipped. */
const HEADROOM = 0.1;
/** Of the range. A value with nothing else this near marks where there is no data, as −9999 and a border of zeros do. */
const NO_DATA_GAP = 0.9;

/** Cameras store 10, 12 or 14 bits in a 16-bit file without saying so. A few hot pixels do not count. */
function inferFullScale(samples: Uint16Array, channels: number): number {
  const counts = new Uint32Array(17);
  const channel = channels >= 3 ? 1 : 0;
  for (let i = channel; i < samples.length; i += channels) counts[32 - Math.clz32(samples[i])]++;
  const allowance = samples.length / channels / 10_000;
  let bits = 16;
  for (let above = 0; bits > 8; bits -= 2) {
    above += counts[bits] + counts[bits - 1];
    if (above > allowance) break;
  }
  return 2 ** bits - 1;
}

/** The darkest and lightest values that fill a block. One with a NaN, an infinity or `noData` is passed over. */
function rangeOf({ width, height, channels, samples }: Raster, blockPx: number, noData = NaN): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let y = 0; y + blockPx <= height; y += blockPx) {
    for (let x = 0; x + blockPx <= width; x += blockPx) {
      for (let channel = 0; channel < (channels >= 3 ? 3 : 1); channel++) {
        let least = Infinity;
        let most = -Infinity;
        for (let row = y; row < y + blockPx; row++) {
          for (let i = 0, at = (row * width + x) * channels + channel; i < blockPx; i++, at += channels) {
            least = Math.min(least, samples[at]);
            most = Math.max(most, samples[at]);
          }
        }
        if (!Number.isFinite(most - least) || least === noData || most === noData) continue;
        low = Math.min(low, most);
        high = Math.max(high, least);
      }
    }
  }
  return [low, high];
}

/** The edges of a real object, however dark or bright, give values between its own and the rest. */
function standsApart({ samples }: Raster, end: number, otherEnd: number): boolean {
  for (let i = 0; i < samples.length; i++) {
    const along = (samples[i] - end) / (otherEnd - end);
    if (along > 0 && along < NO_DATA_GAP) return false;
  }
  return true;
}

function rangeOfData(raster: Raster): [number, number] {
  const whole = rangeOf(raster, BLOCK_PX);
  if (!(whole[1] > whole[0])) return rangeOf(raster, 1);
  const noData = whole.find((end, i) => standsApart(raster, end, whole[1 - i]));
  const rest = noData === undefined ? whole : rangeOf(raster, BLOCK_PX, noData);
  return rest[1] > rest[0] ? rest : whole;
}

/** What is no number becomes black. */
function scaled({ width, height, channels, samples: source }: Raster, black: number, white: number): Photo {
  const gain = WHITE / (white - black);
  const samples = new Uint16Array(width * height * channels);
  for (let i = 0; i < samples.length; i++) samples[i] = Math.min(WHITE, Math.max(0, (source[i] - black) * gain + 0.5));
  return { width, height, channels, samples, fullScale: WHITE };
}

/** Samples of more than eight bits, of any type, as a photo. */
export function withLevels(raster: Raster): Photo {
  const { samples, channels } = raster;
  const isCounts = samples instanceof Uint16Array;
  const nominal = isCounts ? inferFullScale(samples, channels) : 1;
  const asStated = (): Photo => (isCounts ? { ...raster, samples, fullScale: nominal } : scaled(raster, 0, nominal));

  const [low, high] = rangeOfData(raster);
  if (!(high > low)) return asStated();
  const isWithin = low >= 0 && high <= nominal;
  if (isWithin && high - low >= WELL_FILLED * nominal) return asStated();
  const headroom = HEADROOM * (high - low);
  // What saturated the sensor stays white.
  const white = isWithin ? Math.min(nominal, high + headroom) : high + headroom;
  return scaled(raster, low >= 0 ? Math.max(0, low - headroom) : low - headroom, white);
}
