// One quantity of one unit, as far as it is known.
import type { ImageSize } from '../../base/image/image.ts';
import { intervalOf, sizeErrorOf, sizeOf, type MeasuredVector } from '../../estimate/alignment/dial.ts';
import type { Verdict } from '../../estimate/alignment/result.ts';
import type { QuantityName } from './quantities.ts';

export type Interval = [low: number, high: number];

export interface Estimate {
  /** Null when it was not measured. */
  value: number | null;
  /** One standard error. Null for a figure that has none, such as the RMS. */
  error: number | null;
  /** It holds the truth 95 times in 100. */
  interval: Interval | null;
  /** Why it cannot be held against a limit, and what to do about that. */
  obstacle?: string;
  /** The verdict that a test of its own gave, against that upper limit. It knows more than the interval does. */
  tested?: { max: number; verdict: Verdict; reason?: string };
}

export interface Measurement extends Estimate {
  name: QuantityName;
  /** A camera or a pair of a rig, or a mirror's rim. */
  of?: string;
  imageSize?: ImageSize;
}

/** Of the normal distribution: 95% lies within this many standard errors. */
const COVERAGE_FACTOR = 1.96;

export function unknown(obstacle: string): Estimate {
  return { value: null, error: null, interval: null, obstacle };
}

/** A figure of the data at hand, which estimates nothing. */
export function exact(value: number | null | undefined, obstacle: string): Estimate {
  return typeof value === 'number' && Number.isFinite(value)
    ? { value, error: null, interval: null }
    : unknown(obstacle);
}

/** Of something that cannot be negative. */
export function estimated(value: number, error: number | null | undefined): Estimate {
  if (!error || !Number.isFinite(error))
    return { ...unknown('Its error is not known. Calibrate from the views themselves.'), value };
  return { value, error, interval: [Math.max(0, value - COVERAGE_FACTOR * error), value + COVERAGE_FACTOR * error] };
}

/** The length of a vector is not normally distributed near zero, so its interval comes from the vector's 95% ellipse. */
export function lengthOf(vector: MeasuredVector): Estimate {
  return { value: sizeOf(vector), error: sizeErrorOf(vector), interval: intervalOf(vector) };
}

export function independent([errorX, errorY]: readonly number[]): number[][] {
  return [
    [errorX ** 2, 0],
    [0, errorY ** 2],
  ];
}
