// Reads the marker in a square whose corners are known. No outline is traced, so curved edges, touching squares and
// swapped colours make no difference.
import type { GrayImage } from '../../../base/image/image.ts';
import { sum } from '../../../base/math/statistics.ts';
import { STEPS } from '../corners/grow.ts';
import type { CellMap } from './cell-map.ts';
import { brightnessAt, levelFor } from '../corners/sample.ts';

/** How the markers of one board are printed. Lengths are in squares. */
export interface MarkerStyle {
  bitsAcross: number;
  borderBits: number;
  side: number;
  /** The bare paper round it. */
  margin: number;
  /** Light ink on a dark ground. */
  inverted: boolean;
}

type Sampler = (s: number, t: number) => number;

const MIN_CONTRAST = 1000;
const MAX_BORDER_FAULTS = 0.15;
/** Takes back some of the blur, which would otherwise drown a lone bit in its neighbours. */
const SHARPENING = 0.2;
const SIDE_STEP = 0.03;
const TRIAL_SIDES = Array.from({ length: 25 }, (_, i) => 0.97 - i * SIDE_STEP);
/** In bits. */
const CENTERING_STEPS = [0.5, 0.5, 0.25];
const RING_STOPS = [-0.6, 0, 0.6];
const PLAIN_STOPS = [-0.24, -0.08, 0.08, 0.24];
/** Of the contrast. Bits that are too blurred to read still vary by more. */
const MAX_PLAIN_RANGE = 0.2;

export function bitWidth({ side, bitsAcross, borderBits }: MarkerStyle): number {
  return side / (bitsAcross + 2 * borderBits);
}

/** Samples about the square's middle, signed so that paper is higher than ink. */
function samplerOf(pyramid: readonly GrayImage[], map: CellMap, detail: number, inverted: boolean): Sampler {
  const level = levelFor(pyramid, detail * map.pitchPx, 4);
  return (s, t) => {
    const [x, y] = map.pixelAt(0.5 + s, 0.5 + t);
    return (inverted ? -1 : 1) * brightnessAt(pyramid[level], level, x, y);
  };
}

/** The mean along a concentric square, away from its corners. */
function ringMean(sample: Sampler, side: number): number {
  const half = side / 2;
  let total = 0;
  for (const stop of RING_STOPS) {
    const along = stop * half;
    total += sample(along, half) + sample(along, -half) + sample(half, along) + sample(-half, along);
  }
  return total / (4 * RING_STOPS.length);
}

/** The side of the marker in a ChArUco square: where, going inward, the paper first gives way to ink. */
export function measureMarkerSide(pyramid: readonly GrayImage[], map: CellMap, inverted: boolean): number | null {
  const sample = samplerOf(pyramid, map, 0.06, inverted);
  const ink = ringMean(sample, 1.25);
  let [paper, before] = [-Infinity, NaN];
  for (const side of TRIAL_SIDES) {
    const value = ringMean(sample, side);
    paper = Math.max(paper, value);
    // Blur keeps a thin border from reaching the full darkness of the squares next door.
    const edge = ink + 0.6 * (paper - ink);
    if (paper - ink > MIN_CONTRAST && value < edge) return side + (SIDE_STEP * (edge - value)) / (before - value);
    before = value;
  }
  return null;
}

/** A quick look: whether the square's middle is even, against its contrast with the squares beside it. */
export function isPlain(pyramid: readonly GrayImage[], map: CellMap): boolean {
  const sample = samplerOf(pyramid, map, 0.15, false);
  const inside = PLAIN_STOPS.flatMap((s) => PLAIN_STOPS.map((t) => sample(s, t)));
  const beside = sum(STEPS.map(([s, t]) => sample(0.6 * s, 0.6 * t))) / 4;
  return Math.max(...inside) - Math.min(...inside) < MAX_PLAIN_RANGE * Math.abs(beside - inside[0]);
}

/** Shifts the sampler onto the marker's outline. Under a strong bend, the square's corners place it only to a bit or so. */
function centered(sample: Sampler, style: MarkerStyle): Sampler {
  const bit = bitWidth(style);
  const shifted =
    (ds: number, dt: number): Sampler =>
    (s, t) =>
      sample(s + ds, t + dt);
  const fitOf = (trial: Sampler): number =>
    sum([0.5, 1.2].map((bits) => ringMean(trial, style.side + bits * bit) - ringMean(trial, style.side - bits * bit)));
  let [ds, dt, best] = [0, 0, fitOf(sample)];
  for (const step of CENTERING_STEPS) {
    for (const [s, t] of STEPS.map(([stepS, stepT]) => [ds + stepS * step * bit, dt + stepT * step * bit])) {
      const fit = fitOf(shifted(s, t));
      if (fit > best) [ds, dt, best] = [s, t, fit];
    }
  }
  return shifted(ds, dt);
}

/** The bits, by t and then by s, with 1 for paper. Null when the square holds no inked border within bare paper. */
export function readMarker(pyramid: readonly GrayImage[], map: CellMap, style: MarkerStyle): Uint8Array | null {
  const { bitsAcross, borderBits, side, margin } = style;
  const bit = bitWidth(style);
  const sample = centered(samplerOf(pyramid, map, bit, style.inverted), style);
  const ink = ringMean(sample, side - borderBits * bit);
  const paper = ringMean(sample, side + Math.min(margin, 2 * bit));
  if (!(paper - ink > MIN_CONTRAST)) return null;

  const threshold = (paper + ink) / 2;
  const count = bitsAcross + 2;
  const offsetOf = (i: number): number =>
    i === 0 || i === count - 1 ? ((i ? 1 : -1) * (side - borderBits * bit)) / 2 : (i - (count - 1) / 2) * bit;
  const values = new Float64Array(count * count).map((_, i) =>
    sample(offsetOf(i % count), offsetOf(Math.floor(i / count))),
  );
  const border = values.filter((_, i) => (i % count) % (count - 1) === 0 || i < count || i >= count * (count - 1));
  const faults = border.filter((value) => value > threshold).length;
  if (Number.isNaN(sum(values)) || faults > MAX_BORDER_FAULTS * border.length) return null;
  return new Uint8Array(bitsAcross ** 2).map((_, i) => {
    const at = (Math.floor(i / bitsAcross) + 1) * count + (i % bitsAcross) + 1;
    const around = values[at - 1] + values[at + 1] + values[at - count] + values[at + count];
    return Number(values[at] + SHARPENING * (4 * values[at] - around) > threshold);
  });
}
