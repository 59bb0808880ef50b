// What one photo shows of being several cameras' pictures laid together. Only some thousands of its pixels are read.
import { WHITE, type GrayImage } from '../../base/image/image.ts';
import { kernelsWith } from '../../base/kernels/kernels.ts';
import { quantile } from '../../base/math/statistics.ts';

/** Of a straight cut through the frame. */
export interface SeamEvidence {
  /** The fraction of its length over which the brightness steps more than at any cut nearby. */
  step: number;
  /** The correlation of the detail on its two sides. */
  continuity: number;
  /** How much higher that correlation is within each side. */
  mismatch: number;
}

export interface AxisEvidence {
  middle: SeamEvidence;
  /** The weaker of the cuts at one quarter and three quarters. */
  quarters: SeamEvidence;
  /** The correlation of the two halves, at the best disparity. */
  likeness: number;
  /** How far a dark surround reaches in between two image circles, as a fraction of the frame. */
  waist: number;
}

export interface SplitEvidence {
  across: AxisEvidence;
  down: AxisEvidence;
}

/** A picture read along either axis. A line is a column when the frame is cut across, and a row when it is cut down. */
interface Lines {
  data: ArrayLike<number>;
  count: number;
  length: number;
  lineStride: number;
  pixelStride: number;
}

const SAMPLES_ALONG = 160;
/** Multiples of a JPEG's block, so that its edges show in the cuts nearby as they do in the seam. */
const NEARBY_PX = [-48, -32, -16, 16, 32, 48];
/** Scaling and compression smear a seam over the line on each side of it. */
const SMEAR_PX = 1;
/** Two grey levels of an 8-bit photo. */
const NOISE = WHITE / 128;
/** Of the frame. Some cameras draw a bar between their pictures. */
const MAX_BAR = 0.02;
const THUMBNAIL = 64;
const SAMPLES_PER_CELL = 3;
/** In cells of the thumbnail: up to a third of a camera's picture, and a little for cameras that are not level. */
const MAX_SHIFT = { along: 10, sideways: 3 };
/** Of the way from the darkest cells to the bright ones. Flare outside an image circle stays below it. */
const LIT = 0.08;
const NO_SEAM: SeamEvidence = { step: 0, continuity: 1, mismatch: 0 };

const rounded = (value: number): number => Math.round(100 * value) / 100 || 0;

function linesOf(data: ArrayLike<number>, width: number, height: number, axis: keyof SplitEvidence): Lines {
  return axis === 'across'
    ? { data, count: width, length: height, lineStride: 1, pixelStride: width }
    : { data, count: height, length: width, lineStride: width, pixelStride: 1 };
}

/** Means of short runs of one line. */
function profileOf({ data, length, lineStride, pixelStride }: Lines, line: number): number[] {
  const samples = Math.min(SAMPLES_ALONG, length);
  const run = Math.min(8, Math.floor(length / samples));
  const profile: number[] = [];
  for (let i = 0; i < samples; i++) {
    const first = line * lineStride + Math.floor((i * length) / samples) * pixelStride;
    let total = 0;
    for (let k = 0; k < run; k++) total += data[first + k * pixelStride];
    profile.push(total / run);
  }
  return profile;
}

/** Of the changes along two profiles. They are compressed, so that one edge that both share does not decide it. */
function agreementOf(a: readonly number[], b: readonly number[]): number {
  let [ab, aa, bb] = [0, 0, 0];
  for (let i = 2; i < a.length; i++) {
    const x = Math.tanh((a[i] - a[i - 2]) / (4 * NOISE)),
      y = Math.tanh((b[i] - b[i - 2]) / (4 * NOISE));
    ab += x * y;
    aa += x * x;
    bb += y * y;
  }
  return ab / Math.sqrt(aa * bb) || 0;
}

/** The first line from `start` that is no part of a plain bar. Where all within reach are plain, there is no bar. */
function beyondBar(lines: Lines, start: number, direction: number): number {
  for (let offset = 0; offset <= MAX_BAR * lines.count; offset++) {
    const profile = profileOf(lines, start + direction * offset);
    if (Math.max(...profile) - Math.min(...profile) > 8 * NOISE) return start + direction * offset;
  }
  return start;
}

function seamAt(lines: Lines, fraction: number): SeamEvidence {
  const cut = Math.round(fraction * lines.count);
  const [before, after] = [beyondBar(lines, cut - 1, -1) - SMEAR_PX, beyondBar(lines, cut, 1) + SMEAR_PX];
  const gap = after - before;
  const reach = gap + Math.max(...NEARBY_PX);
  if (before < reach || after + reach >= lines.count) return NO_SEAM;
  const stepsAt = (line: number): number[] => {
    const other = profileOf(lines, line + gap);
    return profileOf(lines, line).map((value, i) => Math.abs(value - other[i]));
  };
  const nearby = NEARBY_PX.map((offset) => stepsAt(before + offset));
  const steps = stepsAt(before);
  const stepped = steps.filter((step, i) => step > NOISE && nearby.every((others) => step > others[i]));
  const [farBefore, first, second, farAfter] = [before - gap, before, after, after + gap].map((line) =>
    profileOf(lines, line),
  );
  const within = Math.min(agreementOf(farBefore, first), agreementOf(second, farAfter));
  const continuity = agreementOf(first, second);
  return {
    step: rounded(stepped.length / steps.length),
    continuity: rounded(continuity),
    mismatch: rounded(within - continuity),
  };
}

function thumbnailOf({ width, height, data }: GrayImage): Float64Array {
  const [cells, side] = [new Float64Array(THUMBNAIL ** 2), THUMBNAIL * SAMPLES_PER_CELL];
  const columns = new Int32Array(side).map((_, x) => ((x + 0.5) * width) / side);
  for (let y = 0; y < side; y++) {
    const rowStart = Math.floor(((y + 0.5) * height) / side) * width;
    for (let cell = Math.floor(y / SAMPLES_PER_CELL) * THUMBNAIL, x = 0; x < side; cell++)
      for (let i = 0; i < SAMPLES_PER_CELL; i++) cells[cell] += data[rowStart + columns[x++]];
  }
  return cells;
}

/** By the changes along the lines, which leave out the lighting that any two halves of a picture share. */
function likenessOf({ data, lineStride, pixelStride }: Lines): number {
  const [half, length] = [THUMBNAIL / 2, THUMBNAIL - 2];
  const { kernels, buffer, addresses } = kernelsWith(8 * THUMBNAIL * length);
  const changes = new Float64Array(buffer, addresses[0]);
  for (let line = 0; line < THUMBNAIL; line++) {
    for (let i = 0, at = line * lineStride; i < length; i++, at += pixelStride)
      changes[line * length + i] = data[at + 2 * pixelStride] - data[at];
  }
  // A horizon or a shelf runs through both halves of one picture.
  for (let i = 0; i < length; i++) {
    let mean = 0;
    for (let line = 0; line < THUMBNAIL; line++) mean += changes[line * length + i] / THUMBNAIL;
    for (let line = 0; line < THUMBNAIL; line++) changes[line * length + i] -= mean;
  }
  const addressOf = (line: number, i: number): number => addresses[0] + 8 * (line * length + MAX_SHIFT.sideways + i);
  let best = 0;
  for (let along = -MAX_SHIFT.along; along <= MAX_SHIFT.along; along++) {
    const first = Math.max(0, -along);
    for (let sideways = -MAX_SHIFT.sideways; sideways <= MAX_SHIFT.sideways; sideways++) {
      const likeness = kernels.correlateBlocks(
        addressOf(first, 0),
        addressOf(half + first + along, sideways),
        length - 2 * MAX_SHIFT.sideways,
        half - Math.abs(along),
        length,
      );
      best = Math.max(best, likeness || 0);
    }
  }
  return rounded(best);
}

/** One image circle or ring is widest in the middle of the frame. Two are narrowest there, and at the frame's ends. */
function waistOf({ data, lineStride, pixelStride }: Lines, lit: number): number {
  const darkDepth = (line: number, fromEnd: boolean): number => {
    let depth = 0;
    const at = (): number => line * lineStride + (fromEnd ? THUMBNAIL - 1 - depth : depth) * pixelStride;
    while (depth < THUMBNAIL / 2 && data[at()] <= lit) depth++;
    return depth;
  };
  const notches = [false, true].flatMap((fromEnd) => {
    const least = (first: number, count: number): number =>
      Math.min(...Array.from({ length: count }, (_, i) => darkDepth(first + i, fromEnd)));
    const crown = Math.max(least(THUMBNAIL / 8, THUMBNAIL / 4), least((5 * THUMBNAIL) / 8, THUMBNAIL / 4));
    return [least(0, 2), least(THUMBNAIL / 2 - 2, 4), least(THUMBNAIL - 2, 2)].map((depth) => depth - crown);
  });
  return rounded(Math.min(...notches) / THUMBNAIL);
}

export function frameSplitEvidence(image: GrayImage): SplitEvidence {
  const cells = thumbnailOf(image);
  const [dark, bright] = [quantile(cells, 0.05), quantile(cells, 0.9)];
  const along = (axis: keyof SplitEvidence): AxisEvidence => {
    const [lines, small] = [
      linesOf(image.data, image.width, image.height, axis),
      linesOf(cells, THUMBNAIL, THUMBNAIL, axis),
    ];
    const [first, third] = [seamAt(lines, 1 / 4), seamAt(lines, 3 / 4)];
    return {
      middle: seamAt(lines, 1 / 2),
      quarters: first.mismatch < third.mismatch ? first : third,
      likeness: likenessOf(small),
      waist: waistOf(small, dark + LIT * (bright - dark)),
    };
  };
  return { across: along('across'), down: along('down') };
}
