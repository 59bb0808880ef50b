// Keeps the coefficients that the data do not determine near zero. Left free, they fit the noise where boards were, and
// run wild where none were.
import { offAxisAngleRad, type Vec3 } from '../../base/geometry/vector.ts';
import { createJacobians, parameterNames } from '../../camera/models/model.ts';
import { chooseSpreads } from '../../optimize/evidence.ts';
import { Linearization } from '../../optimize/linearization.ts';
import type { Beliefs } from '../../optimize/prior.ts';
import type { LensPrior, Optics } from '../bench/rig-problem.ts';
import { measurementOf } from '../bench/terms.ts';
import { boardProblem, type ProblemSettings } from './board-problem.ts';
import { refine, type Fit } from './fit.ts';

/** No lens has a term this many times its typical size. The errors are stated as if one might. */
const CAUTION = 20;
/** A coefficient leaves its typical size once it stands this many standard errors clear of zero. */
const CLEAR = 2;
/** In variances: what a fit may lose so that it does not fold inside the field. */
const AFFORDABLE = 25;
const NEARLY = { maxIterations: 8, tolerance: 1e-3, smallSteps: 1 };

/** The size at which each minor coefficient has its typical effect over these rays. */
function typicalSizes(
  { model, parameters }: Optics,
  rays: readonly Vec3[],
  { fixed }: ProblemSettings,
): [string, number][] {
  const [jacobians, pixel, size] = [createJacobians(model), new Float64Array(2), parameters.length];
  const [effects, d] = [new Float64Array(size), jacobians.dPixelByParameters];
  let radii = 0;
  for (const ray of rays) {
    if (!model.project(parameters, Float64Array.from(ray), pixel, jacobians)) continue;
    radii += Math.hypot(pixel[0] - parameters[2], pixel[1] - parameters[3]);
    for (let k = 0; k < size; k++) effects[k] += Math.hypot(d[k], d[size + k]);
  }
  return model.shape.flatMap(({ name, typicalEffect }, k): [string, number][] =>
    typicalEffect && effects[4 + k] > 0 && !fixed?.includes(name)
      ? [[name, (typicalEffect * radii) / effects[4 + k]]]
      : [],
  );
}

function beliefsOf(sigmas: readonly (readonly [string, number])[], factor = 1): Beliefs {
  return Object.fromEntries(sigmas.map(([name, sigma]) => [name, { mean: 0, sigma: factor * sigma }]));
}

/** It rules out only what no lens does. `rays` are spread over the usable field. */
export function cautiousPrior(optics: Optics, rays: readonly Vec3[], settings: ProblemSettings): LensPrior | undefined {
  const typical = typicalSizes(optics, rays, settings);
  return typical.length > 0 ? { beliefs: beliefsOf(typical, CAUTION) } : undefined;
}

/** Each minor coefficient is believed to be of typical size, or as large as the data clearly show it. */
export function tameCoefficients(fit: Fit, rays: readonly Vec3[], settings: ProblemSettings): Fit {
  const typical = typicalSizes(fit, rays, settings);
  if (typical.length === 0) return fit;
  const cautious = beliefsOf(typical, CAUTION);
  const { residualBlocks, intrinsics } = boardProblem({ ...fit, prior: { beliefs: cautious } }, fit.views, settings);
  const all = measurementOf(new Linearization(residualBlocks), intrinsics[0], CLEAR * (fit.noisePx ?? 1));
  const places = typical.map(([name]) => parameterNames(fit.model).indexOf(name));
  const spreads = chooseSpreads(
    {
      values: places.map((k) => all.values[k]),
      covariance: places.map((k) => places.map((j) => all.covariance[k][j])),
    },
    places.map((_, i) => [i]),
    typical.map(([, sigma]) => sigma),
  );
  const wider = beliefsOf(
    typical.map(([name, sigma], i) => [name, Math.hypot(CAUTION * sigma, spreads[i].sigma)] as const),
  );
  const fitUnder = (sigmas: readonly (readonly [string, number])[]): Fit =>
    refine({ ...fit, prior: { beliefs: beliefsOf(sigmas), cautious: wider } }, fit.views, { ...settings, ...NEARLY });
  const sigmas = typical.map(([name], i) => [name, spreads[i].sigma] as const);
  const tamed = fitUnder(sigmas);
  // A series that turns back inside the field is wrong there, whatever the corners say. It may do without its last term.
  const reachRad = Math.max(...rays.map(offAxisAngleRad));
  const reaches = ({ model, parameters }: Fit): boolean => model.maxAngleRad(parameters) > reachRad;
  if (reaches(tamed)) return tamed;
  const [lastName] = typical[typical.length - 1];
  const shorter = fitUnder(
    typical.map(([name, sigma], i) => (name === lastName ? [name, sigma / CAUTION] : sigmas[i])),
  );
  return reaches(shorter) && shorter.cost - tamed.cost < AFFORDABLE * (fit.noisePx ?? 1) ** 2 ? shorter : tamed;
}
