/** Short lists are sorted here, since a typed array of their own would cost more than the sort. */
const short = new Float64Array(256);

/** The value below which `fraction` of the values lie, interpolated. NaN for no values. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  if (values.length === 0) return NaN;
  const position = fraction * (values.length - 1);
  const sorted = values.length <= short.length ? short.subarray(0, values.length) : new Float64Array(values.length);
  sorted.set(values);
  sorted.sort();
  const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return low === high || high === Infinity ? low : low + (high - low) * (position % 1);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The median of the absolute values. */
export function medianSize(values: ArrayLike<number>): number {
  return median(new Float64Array(values).map(Math.abs));
}

/** For normal noise. */
export const MEDIAN_SIZE_IN_SIGMAS = 0.6745;
/** And for the length of a normal error in two dimensions. */
export const MEDIAN_DISTANCE_IN_SIGMAS = 1.1774;

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dotProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function sumOfSquares(values: readonly number[]): number {
  return dotProduct(values, values);
}

export function rootMeanSquare(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return Math.sqrt(total / values.length);
}

/** How many of its standard errors the mean lies above zero: Student's t. */
export function meanInErrors(values: readonly number[]): number {
  const mean = sum(values) / values.length;
  return (mean * Math.sqrt(values.length - 1)) / rootMeanSquare(values.map((value) => value - mean));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The item with the lowest score; the first on a tie. */
export function lowest<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  let best: T | undefined;
  let bestScore = Infinity;
  for (const item of items) {
    const value = score(item);
    if (best === undefined || value < bestScore) [best, bestScore] = [item, Number.isNaN(value) ? Infinity : value];
  }
  return best;
}

/** At most `count` items, evenly spaced through the list. */
export function thinned<T>(items: readonly T[], count: number): T[] {
  return spreadIndices(items.length, count).map((i) => items[i]);
}

/** The indices that `thinned` keeps. */
export function spreadIndices(length: number, count: number): number[] {
  const kept = Math.min(length, count);
  const indices = [];
  for (let i = 0; i < kept; i++) indices.push(Math.floor(((i + 0.5) * length) / kept));
  return indices;
}

/** 1, 2 or 5 times a power of ten, at most `value`. */
export function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((step) => step * power <= value) ?? 1);
}
