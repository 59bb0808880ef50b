// A-contrario RANSAC (ORSA), seeded, with no threshold to set. A model is scored by its number of false alarms: for its
// k best of n errors and a sample of s, NFA = C(n, k)·C(k, s)·α^(k − s), where α is the chance that a random point
// comes as near.
import { Random } from '../base/math/random.ts';
import { median, MEDIAN_DISTANCE_IN_SIGMAS, MEDIAN_SIZE_IN_SIGMAS, thinned } from '../base/math/statistics.ts';

export interface Estimator<Item, Model> {
  sampleSize: number;
  /** Whether an error is a distance from a line, or from a point. */
  errorFrom: 'line' | 'point';
  fit(sample: Item[]): Model[];
  refit(inliers: Item[], near: Model): Model | undefined;
  errorPx(model: Model, item: Item): number;
}

export interface RansacResult<Item, Model> {
  model: Model;
  inliers: Item[];
  /** The standard deviation of the inliers' errors, along one direction. */
  noisePx: number;
  thresholdPx: number;
  /** The logarithm of the number of false alarms. The lower the better; always below zero. */
  logNfa: number;
}

const SCORED_ITEMS = 120;
const MIN_TRIALS = 12;
/** Smaller errors count as this, so that exact data is not ranked by its rounding. */
const FLOOR_PX = 0.01;

/** `diagonalPx` is that of the picture, over which a wrong match might fall. Null when nothing beats chance. */
export function aContrarioRansac<Item, Model>(
  items: readonly Item[],
  estimator: Estimator<Item, Model>,
  diagonalPx: number,
  maxTrials = 300,
): RansacResult<Item, Model> | null {
  const { sampleSize, errorFrom } = estimator;
  const scored = thinned(items, SCORED_ITEMS);
  const count = scored.length;
  if (count <= sampleSize) return null;
  const logFactorials = [0];
  for (let i = 1; i <= count; i++) logFactorials.push(logFactorials[i - 1] + Math.log(i));
  const errors = new Float64Array(count);

  const score = (model: Model): { model: Model; logNfa: number; thresholdPx: number; fraction: number } => {
    // Most models fit few items, and only errors within reach need to be sorted.
    let near = 0;
    for (const item of scored) {
      const errorPx = Math.max(FLOOR_PX, estimator.errorPx(model, item));
      if (errorPx < diagonalPx / 16) errors[near++] = errorPx;
    }
    errors.subarray(0, near).sort();
    const hypothesis = { model, logNfa: Infinity, thresholdPx: 0, fraction: 0 };
    for (let k = sampleSize + 1; k <= near; k++) {
      const reach = errors[k - 1] / diagonalPx;
      const ways =
        logFactorials[count] - logFactorials[count - k] - logFactorials[sampleSize] - logFactorials[k - sampleSize];
      const logNfa = ways + (k - sampleSize) * Math.log(errorFrom === 'line' ? 8 * reach : 16 * reach * reach);
      if (!(logNfa < hypothesis.logNfa)) continue;
      hypothesis.logNfa = logNfa;
      hypothesis.thresholdPx = errors[k - 1];
      hypothesis.fraction = k / count;
    }
    return hypothesis;
  };
  type Hypothesis = ReturnType<typeof score>;
  const within = (some: readonly Item[], { model, thresholdPx }: Hypothesis): Item[] =>
    some.filter((item) => estimator.errorPx(model, item) <= thresholdPx);
  const improve = (first: Hypothesis): Hypothesis => {
    let hypothesis = first;
    for (let round = 0; round < 3; round++) {
      const model = estimator.refit(within(scored, hypothesis), hypothesis.model);
      const next = model && score(model);
      if (!next || next.logNfa > hypothesis.logNfa - 0.5) break;
      hypothesis = next;
    }
    return hypothesis;
  };

  const random = new Random(count);
  let best: Hypothesis | undefined;
  for (let trial = 0, needed = maxTrials, bestRaw = 0; trial < needed; trial++) {
    for (const model of estimator.fit(random.subset(sampleSize, count).map((i) => scored[i]))) {
      const raw = score(model);
      if (!(raw.logNfa < bestRaw)) continue;
      bestRaw = raw.logNfa;
      const hypothesis = improve(raw);
      if (best && hypothesis.logNfa >= best.logNfa) continue;
      best = hypothesis;
      // A poor model with a loose threshold can claim nearly everything, so a tenth is always presumed wrong.
      needed = Math.min(maxTrials, MIN_TRIALS + 6 / Math.min(0.9, best.fraction) ** sampleSize);
    }
  }
  if (!best) return null;
  const inliers = within(items, best);
  const errorOf = (model: Model): number => median(inliers.map((item) => estimator.errorPx(model, item)));
  const refitted = estimator.refit(inliers, best.model);
  const model = refitted && errorOf(refitted) < 1.1 * errorOf(best.model) ? refitted : best.model;
  const noisePx = errorOf(model) / (errorFrom === 'line' ? MEDIAN_SIZE_IN_SIGMAS : MEDIAN_DISTANCE_IN_SIGMAS);
  return { model, inliers, noisePx, thresholdPx: best.thresholdPx, logNfa: best.logNfa };
}
