import { offAxisAngleRad, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { median } from '../math/statistics.ts';
import { followChart } from '../models/chart.ts';
import { createJacobians, type CameraModel } from '../models/model.ts';
import { minimize, type Problem } from '../optimize/levenberg-marquardt.ts';
import { boundsOf, LOST_POINT_PX } from './board-problem.ts';

export interface RaySample {
  ray: Vec3;
  pixel: Vec2;
}

function rayProblem(model: CameraModel, samples: readonly RaySample[], free: Int32Array): Problem {
  const size = 4 + model.shape.length,
    rowCount = 2 * samples.length;
  const { lower, upper } = boundsOf(model, 0);
  const jacobians = createJacobians(model);
  const rays = samples.map(({ ray }) => new Float64Array(ray));
  const columns = new Float64Array((free.length + 1) * rowCount);
  const pixel = new Float64Array(2);
  return {
    sharedSize: size,
    blockCount: 0,
    blockSize: 0,
    lowerBounds: lower,
    upperBounds: upper,
    bendShared: (state, next) => followChart(model, state, next),
    evaluate(parameters, equations) {
      let cost = 0;
      for (let i = 0; i < samples.length; i++) {
        const seen = model.project(parameters, rays[i], pixel, equations && jacobians);
        for (let axis = 0; axis < 2; axis++) {
          const error = seen ? pixel[axis] - samples[i].pixel[axis] : LOST_POINT_PX;
          cost += error * error;
          if (!equations) continue;
          for (let k = 0; k < free.length; k++) {
            columns[k * rowCount + 2 * i + axis] = seen ? jacobians.dPixelByParameters[axis * size + free[k]] : 0;
          }
          columns[free.length * rowCount + 2 * i + axis] = error;
        }
      }
      equations?.addRows(0, free, columns, rowCount, rowCount);
      return cost;
    },
  };
}

/**
 * Makes a model imitate a known mapping about a known centre: one parameter vector for each of the model's starting
 * points. The parameters listed in `held` stay neutral, or at `center`.
 */
export function fitToRays(
  model: CameraModel,
  samples: readonly RaySample[],
  center: Vec2,
  held: readonly number[] = [],
): Float64Array[] {
  const pixelsPerRadian = median(
    samples.map(
      ({ ray, pixel }) => Math.hypot(pixel[0] - center[0], pixel[1] - center[1]) / (offAxisAngleRad(ray) + 1e-12),
    ),
  );
  const free = new Int32Array(4 + model.shape.length)
    .map((_, i) => i)
    .filter((i) => i !== 2 && i !== 3 && !held.includes(i));
  const problem = rayProblem(model, samples, free);
  return model.startingPoints(pixelsPerRadian).map(({ focalPx, shape }) => {
    const start = shape.map((value, i) => (held.includes(4 + i) ? model.shape[i].neutral : value));
    return minimize(problem, Float64Array.of(focalPx, focalPx, ...center, ...start), {
      maxIterations: 25,
      tolerance: 1e-3,
    }).state;
  });
}

/** Carries such a fit to its minimum, with the centre free too. */
export function refineToRays(
  model: CameraModel,
  samples: readonly RaySample[],
  start: Float64Array,
  held: readonly number[],
): Float64Array {
  const free = Int32Array.from(start.keys()).filter((i) => !held.includes(i));
  return minimize(rayProblem(model, samples, free), start, { maxIterations: 150, tolerance: 1e-9 }).state;
}
