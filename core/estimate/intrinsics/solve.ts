// From the first robust fit to the last: the bench, the model and the outliers.
import { InputError } from '../../base/errors.ts';
import { imageCenter, type ImageSize } from '../../base/image/image.ts';
import { parameterNames, type CameraModel } from '../../camera/models/model.ts';
import { AUTO_MODELS, modelNamed, type ModelName } from '../../camera/models/registry.ts';
import type { TargetView } from '../../targets/view.ts';
import type { LengthUnit } from '../bench/board-report.ts';
import { withNewCorners } from '../bench/terms.ts';
import type { FieldHints } from '../field/field.ts';
import { estimateOfOne, rigOfOne } from './board-problem.ts';
import type { Bootstrap } from './bootstrap.ts';
import { weighModels, withCandidate, type Candidate } from './candidates.ts';
import { candidateNamed, chooseByHeldOut, chooseModel, trialsOf } from './choose-model.ts';
import type { ConversionSettings } from './convert.ts';
import { fitBench } from './fit-bench.ts';
import { cameraFit, evaluateFit, redundancy, refine, rmsOf, ROUGHLY, type Fit } from './fit.ts';
import { foldsInField } from './observed-rays.ts';
import { chooseInliers, keepOnly } from './outliers.ts';
import { Outlook } from './outlook.ts';
import type { ModelTrial } from './result.ts';
import { fitSpline, mayNeedSpline, MIN_SPLINE_VIEWS } from './spline-fit.ts';

export interface CalibrationOptions extends FieldHints {
  model?: ModelName | 'auto';
  /** Parameters to hold at their neutral value; that of cx and cy is the middle of the image. */
  fix?: readonly string[];
  /** Least squares on every point with a rigid board, as other tools do. */
  plain?: boolean;
  /** With it, the focal length is given in millimetres too. */
  pixelSizeUm?: number | null;
  /** Of the target's points. By default millimetres. */
  lengthUnit?: LengthUnit;
  onProgress?: (fraction: number) => void;
}

export interface Solution {
  fit: Fit;
  settings: ConversionSettings;
  trials: ModelTrial[];
  /** The fits behind the trials. A plain solve keeps none. */
  candidates: Candidate[];
  outlook: Outlook;
  /** The fit's views with all their points. */
  wholes: TargetView[];
  /** For each, the indices of the points that were kept, and of those that the models were weighed on. */
  inliers: number[][];
  grossInliers: number[][];
  /** What a model that suits any lens leaves on the same views. */
  generalRmsPx: number;
  /** That model's fit before the board got more than its coarse modes. */
  coarse: Fit;
}

/** A solution, and how the views that were given came to it. */
export interface SolveRecord extends Solution {
  /** As given, used or not. */
  views: readonly TargetView[];
  imageSize: ImageSize;
  start: Bootstrap;
  reasons: Map<TargetView, string>;
}

const TO_COMPARE = { maxIterations: 25, tolerance: 3e-4, smallSteps: 1 };
const UNTRIED_SPLINE: ModelTrial = {
  model: 'splined',
  rms: null,
  heldOutRms: null,
  expectedPx: null,
  reason: `It may suit this lens better. It is tried from ${MIN_SPLINE_VIEWS} views, or when you choose it.`,
};
const OUTLIER_ROUNDS = 4;

function settingsFor(
  { model = 'auto', fix = [], plain = false }: CalibrationOptions,
  size: ImageSize,
): ConversionSettings {
  const [cx, cy] = imageCenter(size);
  return {
    fixed: fix,
    neutralCenter: { cx, cy },
    allowFold: plain && model !== 'auto' && model !== 'splined',
    ...(model === 'auto' ? { maxIterations: 50, tolerance: 1e-5 } : { maxIterations: 300, tolerance: 1e-7 }),
  };
}

/** Someone who fixes k3 means a model that has one. A spline starts from the best formula. */
function modelsFor({ model = 'auto', fix = [] }: CalibrationOptions): CameraModel<ModelName>[] {
  const models = model === 'auto' || model === 'splined' ? [...AUTO_MODELS] : [modelNamed(model)];
  const having = models.filter((each) => fix.every((name) => parameterNames(each).includes(name)));
  return having.length > 0 ? having : models;
}

function generalFit(start: Fit, inliers: number[][]): Fit {
  const general = refine(start, keepOnly(start.views, inliers), ROUGHLY);
  if (redundancy(general) > 0) return general;
  throw new InputError(
    'There are too few points to determine a camera. Add more views, or use a target with more points.',
  );
}

export function solvePlain(start: Fit, imageSize: ImageSize, options: CalibrationOptions): Solution {
  const inliers = start.views.map(({ pointNames }) => [...pointNames.keys()]);
  const [general, settings] = [generalFit(start, inliers), settingsFor(options, imageSize)];
  const outlook = new Outlook(general, imageSize, options);
  const formula = chooseByHeldOut(modelsFor(options), general, settings);
  return {
    ...(options.model === 'splined' ? { fit: fitSpline(formula.fit, outlook), trials: [] } : formula),
    settings,
    candidates: [],
    outlook,
    wholes: start.views,
    inliers,
    grossInliers: inliers,
    generalRmsPx: rmsOf(general),
    coarse: general,
  };
}

/** Each round judges every point afresh, so one that was dropped under a rougher model can come back. */
function rejectOutliers({
  fit: first,
  settings,
  wholes,
  inliers: firstInliers,
}: Solution): Pick<Solution, 'fit' | 'inliers'> {
  let [fit, inliers] = [first, firstInliers];
  for (let round = 0; round < OUTLIER_ROUNDS; round++) {
    const next = chooseInliers(evaluateFit(fit, wholes), 'mild');
    if (next.every((kept, i) => kept.join() === inliers[i].join())) break;
    const views = keepOnly(wholes, next);
    const refitted = refine(estimateOfOne(withNewCorners(rigOfOne(fit, views))), views, {
      ...settings,
      maxIterations: 1,
    });
    if (foldsInField(refitted) && !foldsInField(fit)) break;
    [fit, inliers] = [refitted, next];
  }
  const settled = refine(fit, fit.views, { ...settings, tolerance: 10 * settings.tolerance, smallSteps: 1 });
  return { fit: foldsInField(settled) && !foldsInField(fit) ? fit : settled, inliers };
}

/** The solution under another of the models that were weighed. */
export function withModel<Solved extends Solution>(solution: Solved, candidate: Candidate): Solved {
  const chosen = { ...solution, fit: candidate.fit, inliers: solution.grossInliers };
  return { ...chosen, ...rejectOutliers(chosen) };
}

export function solveBench(start: Fit, imageSize: ImageSize, options: CalibrationOptions): Solution {
  const { model = 'auto', fix = [], onProgress } = options;
  const inliers = chooseInliers(start, 'gross');
  const { bench, coarse } = fitBench(generalFit(start, inliers), start.views);
  const [general, wholes] = [cameraFit(bench), cameraFit(bench, 0, 'whole').views];
  const [outlook, settings] = [new Outlook(general, imageSize, options), settingsFor(options, imageSize)];
  onProgress?.(0.4);
  const models = modelsFor(options);
  const formulas = weighModels(models, general, outlook, models.length > 1 ? { ...settings, ...TO_COMPARE } : settings);
  const formula = candidateNamed(formulas, chooseModel([formulas], outlook)) ?? formulas[0];
  onProgress?.(0.8);
  const rippled = model === 'auto' && fix.length === 0 && mayNeedSpline(formula.fit, imageSize);
  const trySpline = model === 'splined' || (rippled && wholes.length >= MIN_SPLINE_VIEWS);
  const candidates = trySpline ? withCandidate(formulas, fitSpline(formula.fit, outlook), outlook) : formulas;
  const name = model === 'auto' ? chooseModel([candidates], outlook) : model;
  const chosen = candidateNamed(candidates, name) ?? formula;
  const weighed = [...models.map((each) => each.name), ...(trySpline ? (['splined'] as const) : [])];
  return withModel(
    {
      fit: chosen.fit,
      trials: [...trialsOf(weighed, candidates), ...(rippled && !trySpline ? [UNTRIED_SPLINE] : [])],
      candidates,
      outlook,
      settings,
      wholes,
      inliers,
      grossInliers: inliers,
      generalRmsPx: rmsOf(general),
      coarse,
    },
    chosen,
  );
}
