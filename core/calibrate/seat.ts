// Finds where the target stood in each view, for a lens that is already roughly known.
import type { Pose } from '../geometry/pose.ts';
import { Random } from '../math/random.ts';
import { lowest } from '../math/statistics.ts';
import type { Lens } from '../models/camera.ts';
import { pointCount, selectPoints, type TargetView } from '../targets/view.ts';
import type { Estimate } from './board-problem.ts';
import { costsOfViews, judge, refine, type Fit } from './fit.ts';
import { posesFromRays } from './pose-from-rays.ts';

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

function judgePoses({ model, parameters }: Lens, view: TargetView, poses: Pose[], robustScalePx: number): Fit[] {
  return poses
    .map((pose) => judge({ model, parameters, bow: [0, 0], cameraFromTarget: [pose] }, [view], { robustScalePx }))
    .sort((a, b) => a.cost - b.cost);
}

/** Places each view that it can, by the better of its linear poses, unrefined. */
export function seatViews(lens: Lens, views: readonly TargetView[]): Fit | null {
  const camera = { model: lens.model, parameters: lens.parameters, bow: [0, 0] } satisfies Partial<Estimate>;
  const tried = views.flatMap((view, index) => posesThrough(lens, view).map((pose) => ({ index, pose })));
  if (tried.length === 0) return null;
  const costs = costsOfViews(
    { ...camera, cameraFromTarget: tried.map(({ pose }) => pose) },
    tried.map(({ index }) => views[index]),
    { robustScalePx: 10 },
  );
  const best = new Map<number, number>();
  tried.forEach(({ index }, i) => {
    const rival = best.get(index);
    if (rival === undefined || costs[i] < costs[rival]) best.set(index, i);
  });
  return judge(
    { ...camera, cameraFromTarget: [...best.values()].map((i) => tried[i].pose) },
    [...best.keys()].map((index) => views[index]),
  );
}

/** Refines both tilts of the board and, when `suspect` says that points may be wrong, the best of many small samples. */
export function seatCarefully(lens: Lens, view: TargetView, robustScalePx: number, suspect: boolean): Fit | undefined {
  const starts = judgePoses(lens, view, posesThrough(lens, view), robustScalePx);
  if (suspect) {
    const random = new Random(pointCount(view));
    const samples = Array.from({ length: SAMPLE_COUNT }, () =>
      selectPoints(view, random.subset(SAMPLE_SIZE, pointCount(view))),
    );
    starts.push(
      ...judgePoses(
        lens,
        view,
        samples.flatMap((sample) => posesThrough(lens, sample)),
        robustScalePx,
      ).slice(0, 2),
    );
  }
  const held = Array.from(lens.parameters, (_, i) => i);
  const fits = starts.map((start) =>
    refine(start, [view], { held, robustScalePx, maxIterations: 15, tolerance: 1e-3, hasty: true }),
  );
  return lowest(fits, ({ cost }) => cost);
}
