// What is known of each model once it has been fitted: how well it predicts views left out, and how far it may be off
// over the whole usable field. Views left out test a model only where boards were.
import { lowest, meanInErrors, sum } from '../../base/math/statistics.ts';
import { Lens } from '../../camera/models/camera.ts';
import type { CameraModel } from '../../camera/models/model.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { BoardShape } from '../bench/board-shape.ts';
import { FitUncertainty, withHeldOutCorners } from '../bench/uncertainty.ts';
import { blindAllowance } from '../field/field.ts';
import type { Distance, ProjectionSensitivity } from '../field/projection-uncertainty.ts';
import { rigOfOne, type ProblemSettings } from './board-problem.ts';
import { convert, isTooWide, type ConversionSettings } from './convert.ts';
import { rmsOf, type Fit } from './fit.ts';
import { cautiousPrior, tameCoefficients } from './lens-prior.ts';
import { foldsInField } from './observed-rays.ts';
import type { Outlook } from './outlook.ts';

interface Trial {
  fit: Fit;
  lens: Lens;
  sensitivity: ProjectionSensitivity;
  heldOutRmsPx: number;
  /** For each view. Empty when they are too few to leave one out. */
  heldOutCosts: number[];
  /** Over the field, for the noise that the best model leaves. */
  uncertaintyPx: number;
}

export interface Candidate extends Trial {
  /** Why it is not offered. */
  fault: string | null;
  /** No other predicts views left out clearly better. */
  tied: boolean;
  /** How far it is believed beside the other tied models. The weights sum to 1. */
  weight: number;
  /** The RMS over the field of its uncertainty and of its distance from the tied models. */
  expectedPx: number;
}

export const FOLDS = 'It folds over inside the observed field.';
const BLIND = 'It gives part of the field no rays.';
/** A model that leaves this many times the source's error cannot be saved by moving the board. */
const HOPELESS = 2;
/** Held-out errors are tied when they differ by fewer standard errors than this, unless by more than this ratio. */
const TIE = { standardErrors: 2, ratio: 1.15, slackPx: 1e-4 };

/** `boardShape` is the fit's, with its corners held out. */
function tryFit(fit: Fit, boardShape: BoardShape, { coverage }: Outlook, settings: ProblemSettings): Trial {
  const lens = new Lens(fit.model, fit.parameters);
  const uncertainty = new FitUncertainty(rigOfOne({ ...fit, boardShape }, fit.views, settings), settings);
  const sensitivity = coverage.sensitivityOf(lens);
  const covariance = uncertainty.linearization.covariance(uncertainty.problem.intrinsics[0], (fit.noisePx ?? 1) ** 2);
  return {
    fit,
    lens,
    sensitivity,
    heldOutRmsPx: uncertainty.heldOutRms(),
    heldOutCosts: uncertainty.omissions.map(({ heldOutCost }) => heldOutCost),
    uncertaintyPx: coverage.map(sensitivity, covariance)?.uncertaintyPx ?? Infinity,
  };
}

/** By how many standard errors `trial` predicts views left out worse than `best`, as that scatters between views. */
function lagOf(trial: Trial, best: Trial): number {
  if (trial.heldOutRmsPx <= best.heldOutRmsPx + TIE.slackPx) return 0;
  if (trial.heldOutRmsPx > TIE.ratio * best.heldOutRmsPx) return Infinity;
  const excess = trial.heldOutCosts.map((cost, view) => cost - best.heldOutCosts[view]);
  // A loss that falls on one view scatters as much as it sums to, so its size counts too.
  return Math.max(meanInErrors(excess), Math.sqrt(sum(excess)) / (2 * (best.fit.noisePx ?? 1))) || 0;
}

/** Near the end of its domain a model throws a ray very far, so the distance is taken from the side where it is less. */
export function distanceBetween(
  a: Pick<Trial, 'lens' | 'sensitivity'>,
  b: Pick<Trial, 'lens' | 'sensitivity'>,
): Distance {
  const [there, back] = [a.sensitivity.distanceTo(b.lens), b.sensitivity.distanceTo(a.lens)];
  return there.allPx <= back.allPx ? there : back;
}

function judge(trials: readonly Trial[], { coverage }: Outlook): Candidate[] {
  const blindness = trials.map(({ sensitivity: { rays } }) => rays.filter((ray) => !ray).length / rays.length);
  const faults = trials.map(({ fit }, i) =>
    foldsInField(fit) ? FOLDS : blindness[i] > Math.min(...blindness) + blindAllowance(coverage.field) ? BLIND : null,
  );
  const sound = trials.filter((_, i) => faults[i] === null || !faults.includes(null));
  const best = lowest(sound, ({ heldOutRmsPx }) => heldOutRmsPx) ?? trials[0];
  const likelihoods = trials.map((trial) => {
    const lag = sound.includes(trial) ? lagOf(trial, best) : Infinity;
    return lag > TIE.standardErrors ? 0 : Math.exp(-(lag ** 2) / 2);
  });
  const weights = likelihoods.map((likelihood) => likelihood / sum(likelihoods));
  const distancesPx = trials.map((trial, i) =>
    trials.slice(0, i).map((other, k) => (weights[i] + weights[k] > 0 ? distanceBetween(trial, other).allPx : 0)),
  );
  return trials.map((trial, i) => {
    const squaredDistances = weights.map((weight, k) => weight * (distancesPx[i][k] ?? distancesPx[k][i] ?? 0) ** 2);
    const expectedPx = Math.sqrt(trial.uncertaintyPx ** 2 + sum(squaredDistances));
    return { ...trial, fault: faults[i], tied: weights[i] > 0, weight: weights[i], expectedPx };
  });
}

/** Leaves out a model for which the field is too wide, unless it is the only one. */
export function weighModels(
  models: readonly CameraModel<ModelName>[],
  source: Fit,
  outlook: Outlook,
  settings: ConversionSettings,
): Candidate[] {
  const possible = models.filter((model) => !isTooWide(model, source));
  // The board hardly moves from one model to the next, so it is held. Each held-out error lets it take one step.
  const onBoard = { ...settings, boardFixed: true };
  const fits = (possible.length > 0 ? possible : models.slice(0, 1)).map((model) => {
    const fit = convert(model, source, onBoard, (start) => cautiousPrior(start, outlook.rays, settings));
    return tameCoefficients(fit, outlook.rays, onBoard);
  });
  const { boardShape } = withHeldOutCorners(rigOfOne(source, source.views));
  const trials = fits.map((fit) =>
    tryFit(fit, boardShape, outlook, rmsOf(fit) > HOPELESS * rmsOf(source) ? onBoard : settings),
  );
  return judge(trials, outlook);
}

/** The candidates judged again, with one more at the end. */
export function withCandidate(candidates: readonly Candidate[], fit: Fit, outlook: Outlook): Candidate[] {
  return judge([...candidates, tryFit(fit, fit.boardShape, outlook, {})], outlook);
}
