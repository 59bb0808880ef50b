// What a calibration with a single viewpoint tells of the views, before any question of alignment is put to them.
import type { Vec2 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { MEDIAN_SIZE_IN_SIGMAS, medianSize } from '../../base/math/statistics.ts';
import type { TargetView } from '../../targets/view.ts';
import { isRigid, RIGID, type BoardShape } from '../bench/board-shape.ts';
import { StatedErrors } from '../bench/stated-errors.ts';
import { MIN_BENCH_FRAMES } from '../bench/terms.ts';
import { rigOfOne } from '../intrinsics/board-problem.ts';
import { bootstrap } from '../intrinsics/bootstrap.ts';
import { fitBench } from '../intrinsics/fit-bench.ts';
import { cameraFit, evaluateFit, redundancy, refine, ROUGHLY, type Fit } from '../intrinsics/fit.ts';
import { chooseInliers, keepOnly } from '../intrinsics/outliers.ts';
import { lensKindOf, type LensKind } from '../intrinsics/outlook.ts';

export interface CentralFit {
  kind: LensKind;
  /** The principal point, of a model that may be decentred. */
  center: Vec2;
  /** That of a model which is symmetric about it, where such a one explains the views as well. */
  symmetric: { center: Vec2; centerErrorPx: number } | null;
  /** What it leaves of one coordinate. */
  sigmaPx: number;
  boardShape: BoardShape;
  /** Each view that was fitted, with its place on the board. */
  placed: Map<TargetView, TargetView>;
  /** And with the pixels that a board true to its drawing would have given. Empty when the board is such a one. */
  flattened: Map<TargetView, TargetView>;
}

/** A symmetric model that costs no more than this many times the other is as good: a tenth more RMS. */
const AS_GOOD = 1.2;

const centerOf = ({ parameters }: Fit): Vec2 => [parameters[2], parameters[3]];

function withCenterError(fit: Fit): NonNullable<CentralFit['symmetric']> {
  const errors = new StatedErrors(rigOfOne(fit, fit.views));
  const [x, y] = ['cx', 'cy'].map((name) => errors.standardError([errors.problem.intrinsics[0], { [name]: 1 }]));
  return { center: centerOf(fit), centerErrorPx: Math.hypot(x, y) };
}

/** Null when the views are too few to determine a camera and a board. */
export function fitCentral(views: readonly TargetView[], imageSize: ImageSize): CentralFit | null {
  const start = views.length >= MIN_BENCH_FRAMES && bootstrap(views, imageSize, false, new Map());
  if (!start) return null;
  const general = refine(start.fit, keepOnly(start.fit.views, chooseInliers(start.fit, 'gross')), ROUGHLY);
  if (redundancy(general) <= 0) return null;
  const { bench } = fitBench(general, start.fit.views);
  const [best, whole, kind] = [cameraFit(bench), cameraFit(bench, 0, 'whole'), lensKindOf(general)];
  const { model, parameters } = general;
  const radial =
    kind === 'mirror' ? null : refine({ ...best, model, parameters, prior: undefined }, best.views, ROUGHLY);
  const flat = evaluateFit({ ...whole, boardShape: RIGID }, whole.views);
  const flattened = (view: TargetView, i: number): TargetView => ({
    ...view,
    pixels: view.pixels.map((value, k) => value + flat.residualsPx[i][k] - whole.residualsPx[i][k]),
  });
  return {
    kind,
    center: centerOf(best),
    symmetric: radial && radial.cost <= AS_GOOD * best.cost ? withCenterError(radial) : null,
    sigmaPx: medianSize(best.residualsPx.flatMap((residuals) => [...residuals])) / MEDIAN_SIZE_IN_SIGMAS,
    boardShape: best.boardShape,
    placed: new Map(start.sources.map((view, i) => [view, { ...view, onBoard: whole.views[i].onBoard }])),
    flattened: new Map(isRigid(best.boardShape) ? [] : start.sources.map((view, i) => [view, flattened(view, i)])),
  };
}
