import { lowest, sum } from '../../base/math/statistics.ts';
import type { CameraModel } from '../../camera/models/model.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import { FitUncertainty } from '../bench/uncertainty.ts';
import { rigOfOne } from './board-problem.ts';
import { FOLDS, type Candidate } from './candidates.ts';
import { convert, isTooWide, type ConversionSettings } from './convert.ts';
import { rmsOf, type Fit } from './fit.ts';
import { foldsInField } from './observed-rays.ts';
import type { LensKind, Outlook } from './outlook.ts';
import type { ModelTrial } from './result.ts';

/** What a user's other tools expect comes first. A spline comes after all these. */
const PREFERENCE: Record<LensKind, ModelName[]> = {
  ordinary: ['pinhole', 'rational', 'kannala-brandt', 'eucm', 'mei', 'double-sphere', 'scaramuzza'],
  fisheye: ['kannala-brandt', 'eucm', 'mei', 'double-sphere', 'rational', 'scaramuzza', 'pinhole'],
  mirror: ['mei', 'kannala-brandt', 'eucm', 'double-sphere', 'scaramuzza', 'rational', 'pinhole'],
};

/**
 * How many times the tied models' usual expected error a model may have and still be taken. A stiff model's uncertainty leaves out
 * what it cannot express, so a model that is tied, or nearly, gets much room. Any other must lie within about its own error of the tied ones.
 */
const ROOM = { close: 3, otherwise: 1.5 };
/** Of the diagonal, on top of that room: a tenth of what is fit for use is no reason to leave the model that is expected. */
const IMMATERIAL = 0.00015;
/** Times the least held-out error: what is nearly tied, and the most that is taken. The slack covers exact data. */
const HELD_OUT = { close: 1.08, most: 1.5, slackPx: 0.002 };
const TOO_WIDE = 'The field is too wide for it.';
/** In a plain solve, held-out errors closer than this are a tie. The absolute part settles ties on exact data. */
const PLAIN_TIE = { fraction: 0.01, px: 1e-4 };

/** At most 1 for a model that is as good as any. */
function shortfallOf(candidate: Candidate, all: readonly Candidate[], diagonalPx: number): number {
  const tied = all.filter((each) => each.tied);
  if (candidate.fault && !tied.some(({ fault }) => fault)) return Infinity;
  const leastHeldOutPx = Math.min(...tied.map(({ heldOutRmsPx }) => heldOutRmsPx));
  const usualPx = Math.exp(sum(tied.map(({ weight, expectedPx }) => weight * Math.log(expectedPx))));
  const close = candidate.tied || candidate.heldOutRmsPx < HELD_OUT.close * leastHeldOutPx;
  const roomPx = usualPx * (close ? ROOM.close : ROOM.otherwise) + IMMATERIAL * diagonalPx;
  return Math.max(
    candidate.expectedPx / roomPx || 0,
    candidate.heldOutRmsPx / (HELD_OUT.most * leastHeldOutPx + HELD_OUT.slackPx) || 0,
  );
}

/**
 * One model for several cameras, each with its own candidates: the most expected one that is as good as any for all of
 * them, or else the one that falls least short. Undefined when they have no model in common.
 */
export function chooseModel(
  cameras: readonly (readonly Candidate[])[],
  { kind, coverage }: Outlook,
): ModelName | undefined {
  const diagonalPx = Math.hypot(...coverage.field.imageSize);
  const order: ModelName[] = [...PREFERENCE[kind], 'splined'];
  const names = cameras[0]
    .map(({ fit }) => fit.model.name)
    .filter((name) => cameras.every((own) => candidateNamed(own, name)))
    .sort((a, b) => order.indexOf(a) - order.indexOf(b));
  const shortfall = (name: ModelName): number =>
    Math.max(1, ...cameras.map((own) => shortfallOf(candidateNamed(own, name) ?? own[0], own, diagonalPx)));
  return lowest(names, shortfall);
}

export function candidateNamed(candidates: readonly Candidate[], name: ModelName | undefined): Candidate | undefined {
  return candidates.find(({ fit }) => fit.model.name === name);
}

const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function trialsOf(names: readonly ModelName[], candidates: readonly Candidate[]): ModelTrial[] {
  return names.map((model) => {
    const candidate = candidateNamed(candidates, model);
    if (!candidate) return { model, rms: null, heldOutRms: null, expectedPx: null, reason: TOO_WIDE };
    const { fit, heldOutRmsPx, expectedPx, fault } = candidate;
    return { model, rms: rmsOf(fit), heldOutRms: finite(heldOutRmsPx), expectedPx: finite(expectedPx), reason: fault };
  });
}

/** For a plain solve: fits each model, and takes the first that predicts held-out views as well as any. */
export function chooseByHeldOut(
  models: readonly CameraModel<ModelName>[],
  source: Fit,
  settings: ConversionSettings,
): { fit: Fit; trials: ModelTrial[] } {
  const attempts = models.map((model): { fit: Fit | null; trial: ModelTrial } => {
    if (models.length > 1 && isTooWide(model, source))
      return { fit: null, trial: { model: model.name, rms: null, heldOutRms: null, reason: TOO_WIDE } };
    const fit = convert(model, source, settings);
    const heldOutRms = finite(new FitUncertainty(rigOfOne(fit, fit.views, settings)).heldOutRms());
    return { fit, trial: { model: model.name, rms: rmsOf(fit), heldOutRms, reason: foldsInField(fit) ? FOLDS : null } };
  });
  const fitted = attempts.filter(({ fit }) => fit !== null);
  const unfolded = fitted.filter(({ trial }) => trial.reason === null);
  const offered = unfolded.length > 0 ? unfolded : fitted;
  const limitPx = Math.min(...offered.map(({ trial }) => trial.heldOutRms ?? Infinity)) * (1 + PLAIN_TIE.fraction);
  const chosen = offered.find(({ trial }) => (trial.heldOutRms ?? Infinity) <= limitPx + PLAIN_TIE.px);
  return { fit: chosen?.fit ?? convert(models[0], source, settings), trials: attempts.map(({ trial }) => trial) };
}
