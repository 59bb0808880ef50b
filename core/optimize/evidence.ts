// How far to shrink some unknowns toward zero, chosen by the data (empirical Bayes). Unshrunk, they are measured as y
// with the covariance C. If each group is drawn with its own variance, y has the covariance K = C + diag(variances), and
// the variances are those under which y is likeliest.
import { factorWithRidge, invertSymmetric, solveLower } from '../base/math/cholesky.ts';
import { dotProduct, sum } from '../base/math/statistics.ts';

export interface Measurement {
  values: number[];
  covariance: number[][];
}

export interface Spread {
  sigma: number;
  /** The logarithm of how much likelier the measurement is with the group than with it at zero. */
  evidence: number;
}

const ROUNDS = 8;

function totalCovariance({ covariance }: Measurement, groups: readonly number[][], variances: number[]): Float64Array {
  const total = new Float64Array(covariance.length ** 2);
  covariance.forEach((row, i) => total.set(row, i * row.length));
  groups.forEach((group, g) => group.forEach((i) => (total[i * covariance.length + i] += variances[g])));
  return total;
}

/** But for a constant. */
function logLikelihood({ values }: Measurement, total: Float64Array): number {
  const [factor, whitened] = [factorWithRidge(total, values.length), Float64Array.from(values)];
  if (!factor) return -Infinity;
  solveLower(factor, values.length, whitened, 0);
  return -dotProduct(whitened, whitened) / 2 - sum(values.map((_, i) => Math.log(factor[i * values.length + i])));
}

/** `groups` lists the indices of each group's values. No group's sigma goes below its entry in `leastSigmas`. */
export function chooseSpreads(
  measurement: Measurement,
  groups: readonly number[][],
  leastSigmas: readonly number[] = [],
): Spread[] {
  const { values, covariance } = measurement;
  const size = values.length;
  const floored = (variance: number, g: number): number => Math.max(variance, (leastSigmas[g] ?? 0) ** 2);
  let variances = groups.map((group, g) =>
    floored(sum(group.map((i) => values[i] ** 2 + covariance[i][i])) / group.length, g),
  );
  // The likelihood is stationary where |K⁻¹·y|² and the trace of K⁻¹ agree over each group.
  for (let round = 0; round < ROUNDS; round++) {
    const inverse = invertSymmetric(totalCovariance(measurement, groups, variances), size);
    if (!inverse) break;
    variances = groups.map((group, g) => {
      const pull = sum(group.map((i) => dotProduct(values, inverse.subarray(i * size)) ** 2));
      return floored((variances[g] * pull) / sum(group.map((i) => inverse[i * size + i])) || 0, g);
    });
  }
  const likelihoodOf = (tried: number[]): number =>
    logLikelihood(measurement, totalCovariance(measurement, groups, tried));
  const best = likelihoodOf(variances);
  return variances.map((variance, g) => ({
    sigma: Math.sqrt(variance),
    evidence: best - likelihoodOf(variances.with(g, 0)) || 0,
  }));
}
