// The other cameras that a solution's views could mean.
import { Lens } from '../../camera/models/camera.ts';
import { kannalaBrandt } from '../../camera/models/kannala-brandt.ts';
import { Linearization } from '../../optimize/linearization.ts';
import type { Optics } from '../bench/rig-problem.ts';
import type { Rival } from '../field/cover-rivals.ts';
import { boardProblem } from './board-problem.ts';
import { distanceBetween, type Candidate } from './candidates.ts';
import { candidateNamed } from './choose-model.ts';
import type { Outlook } from './outlook.ts';
import type { Solution } from './solve.ts';

function withSensitivity(
  { model, parameters }: Optics,
  { coverage }: Outlook,
): Pick<Candidate, 'lens' | 'sensitivity'> {
  const lens = new Lens(model, parameters);
  return { lens, sensitivity: coverage.sensitivityOf(lens) };
}

/**
 * A stiff model, or a spline that is held near one, is sure of itself beyond the corners only because it cannot bend
 * there. A series shows what the lens might do.
 */
function seriesAgainstStiff({ fit, candidates, outlook }: Solution): Rival[] {
  const series = candidateNamed(candidates, kannalaBrandt.name);
  const beliefs = series?.fit.prior?.cautious;
  if (fit.prior?.cautious || !series || !beliefs) return [];
  const { residualBlocks, intrinsics } = boardProblem({ ...series.fit, prior: { beliefs } }, series.fit.views, {
    boardFixed: true,
  });
  const covariance = new Linearization(residualBlocks).covariance(intrinsics[0], (fit.noisePx ?? 1) ** 2);
  return [
    { allPx: outlook.coverage.map(series.sensitivity, covariance)?.uncertaintyPx ?? 0, anchoredPx: 0, weight: 1 },
  ];
}

/** The tied models, and the `alternatives` that findings point to. */
export function rivalsOf(solution: Solution, alternatives: readonly Optics[] = []): Rival[] {
  const { fit, candidates, outlook } = solution;
  if (candidates.length + alternatives.length === 0) return [];
  const own = candidateNamed(candidates, fit.model.name) ?? withSensitivity(fit, outlook);
  const others = [
    ...candidates.filter(({ tied }) => tied),
    ...alternatives.map((each) => ({ ...withSensitivity(each, outlook), weight: 1 / alternatives.length })),
  ];
  return [
    ...others.map((other) => ({ ...distanceBetween(own, other), weight: other.weight })),
    ...seriesAgainstStiff(solution),
  ];
}
