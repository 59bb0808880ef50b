// PnP: where the target stood in each view, for a lens that is already roughly known. A DLT on the rays gives the
// candidates, and the reprojection error chooses between them.
import type { Pose } from '../../base/geometry/pose.ts';
import { Random } from '../../base/math/random.ts';
import { lowest } from '../../base/math/statistics.ts';
import type { Lens } from '../../camera/models/camera.ts';
import { pointCount, selectPoints, type TargetView } from '../../targets/view.ts';
import { RIGID } from '../bench/board-shape.ts';
import type { Estimate } from './board-problem.ts';
import { costsOfViews, evaluateFit, refine, type Fit } from './fit.ts';
import { posesFromRays } from './pose-from-rays.ts';

interface PosedView {
  view: TargetView;
  pose: Pose;
}

const SAMPLE_SIZE = 6;
const SAMPLE_COUNT = 24;

function posesThrough(lens: Lens, view: TargetView): Pose[] {
  const rays = new Float64Array(3 * pointCount(view));
  const [pixel, ray] = [new Float64Array(2), new Float64Array(3)];
  const valid: number[] = [];
  for (let i = 0; i < pointCount(view); i++) {
    pixel[0] = view.pixels[2 * i];
    pixel[1] = view.pixels[2 * i + 1];
    if (lens.unprojectInto(pixel, ray)) rays.set(ray, 3 * (valid.push(i) - 1));
  }
  return posesFromRays(
    valid.length === pointCount(view) ? view : selectPoints(view, valid),
    rays.subarray(0, 3 * valid.length),
  );
}

function estimateWith({ model, parameters }: Lens, posedViews: PosedView[]): Estimate {
  return { model, parameters, boardShape: RIGID, cameraFromTarget: posedViews.map(({ pose }) => pose) };
}

function withCosts(lens: Lens, posedViews: PosedView[], lossScalePx: number): (PosedView & { cost: number })[] {
  const costs = costsOfViews(
    estimateWith(lens, posedViews),
    posedViews.map(({ view }) => view),
    { lossScalePx },
  );
  return posedViews.map((posed, i) => ({ ...posed, cost: costs[i] }));
}

/** Places each view that it can, by the better of its linear poses, unrefined. */
export function initialPoses(lens: Lens, views: readonly TargetView[]): Fit | null {
  const tried = withCosts(
    lens,
    views.flatMap((view) => posesThrough(lens, view).map((pose) => ({ view, pose }))),
    10,
  );
  const best = views.flatMap(
    (view) =>
      lowest(
        tried.filter((posed) => posed.view === view),
        ({ cost }) => cost,
      ) ?? [],
  );
  return best.length > 0
    ? evaluateFit(
        estimateWith(lens, best),
        best.map(({ view }) => view),
      )
    : null;
}

/** Refines both tilts of the board and, when `suspect` says that points may be wrong, the best of many small samples. */
export function solvePnP(lens: Lens, view: TargetView, lossScalePx: number, suspect: boolean): Fit | undefined {
  const bestFirst = (poses: Pose[]): PosedView[] =>
    withCosts(
      lens,
      poses.map((pose) => ({ view, pose })),
      lossScalePx,
    ).sort((a, b) => a.cost - b.cost);
  const starts = bestFirst(posesThrough(lens, view));
  if (suspect) {
    const random = new Random(pointCount(view));
    const samples = Array.from({ length: SAMPLE_COUNT }, () =>
      selectPoints(view, random.subset(SAMPLE_SIZE, pointCount(view))),
    );
    starts.push(...bestFirst(samples.flatMap((sample) => posesThrough(lens, sample))).slice(0, 2));
  }
  const fits = starts.map((start) =>
    refine(estimateWith(lens, [start]), [view], {
      fixed: 'all',
      lossScalePx,
      maxIterations: 15,
      tolerance: 1e-3,
      smallSteps: 1,
    }),
  );
  return lowest(fits, ({ cost }) => cost);
}
