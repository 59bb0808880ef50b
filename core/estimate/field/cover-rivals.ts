// Widens a camera's covariance until it covers the other cameras that its views could mean.
import { Matrix } from 'ml-matrix';
import { rootMeanSquare, sum } from '../../base/math/statistics.ts';
import type { Distance, ProjectionSensitivity } from './projection-uncertainty.ts';
import type { FieldCoverage } from './coverage.ts';

/** How far another camera projects from this one over the field, and how likely it is. */
export interface Rival extends Distance {
  weight: number;
}

/** A rival that lies within the camera's own uncertainty adds nothing to it. */
function excessOver(uncertaintyPx: number, rivals: readonly Rival[], part: keyof Distance): number {
  return sum(rivals.map((rival) => rival.weight * Math.max(0, rival[part] ** 2 - uncertaintyPx ** 2)));
}

/**
 * What the rivals dispute where boards were widens every parameter by one `factor` of the variance. What they dispute
 * beyond is added along C·W·C, with W the weights of the cells that no view covers: in the ways that the camera was
 * already unsure of there. Otherwise a doubt about the picture's corners would become one about the focal length.
 */
export function coverRivals(
  covariance: number[][],
  rivals: readonly Rival[],
  { covered }: FieldCoverage,
  sensitivity: ProjectionSensitivity,
): { covariance: number[][]; factor: number } {
  if (rivals.length === 0) return { covariance, factor: 1 };
  const errorsPx = sensitivity.errorsPx(covariance);
  const rmsOver = (counts: (cell: number) => boolean): number =>
    rootMeanSquare(errorsPx.flatMap((errorPx, cell) => (errorPx !== null && counts(cell) ? errorPx : [])));
  const coveredPx = rmsOver((cell) => covered[cell]);
  const factor = 1 + (excessOver(coveredPx, rivals, 'anchoredPx') / coveredPx ** 2 || 0);
  const scaled = new Matrix(covariance).mul(factor);
  const beyond = excessOver(Math.sqrt(factor) * rmsOver(() => true), rivals, 'allPx');
  if (!(beyond > 0)) return { covariance: scaled.to2DArray(), factor };
  const unsure = scaled.mmul(new Matrix(sensitivity.weights((cell) => !covered[cell]))).mmul(scaled);
  const effect = unsure.dot(new Matrix(sensitivity.weights()));
  const symmetric = unsure.add(unsure.transpose()).mul(effect > 0 ? beyond / effect / 2 : 0);
  return { covariance: scaled.add(symmetric).to2DArray(), factor };
}
