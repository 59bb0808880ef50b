import { decompose, outer, sumMatrices } from '../../core/base/geometry/matrix.ts';
import { matrixFromRotationVector, rotate } from '../../core/base/geometry/rotation.ts';
import { scale } from '../../core/base/geometry/vector.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { fitSmall } from '../../core/optimize/small-fit.ts';

const NO_RAY_PX = 100;

/** The RMS pixel error of some far rays, after the rotation that suits the camera best. A mirror may reverse them too. */
export function trueErrorPx(camera, truth) {
  const lens = lensOf(camera);
  const seen = truth.map((sample) => ({ ...sample, cast: lens.unproject(sample.pixel) })).filter(({ cast }) => cast);
  const { left, right, values } = decompose(sumMatrices(seen.map(({ cast, ray }) => outer(cast, ray))));
  const roughly = sumMatrices(left.map((axis, i) => outer(scale(axis, Math.sign(values[i])), right[i])));
  const missesAfter = (turn) => {
    const rotation = matrixFromRotationVector([...turn]);
    return seen.flatMap(({ pixel, ray }) =>
      (lens.project(rotate(rotation, rotate(roughly, ray))) ?? [pixel[0] + NO_RAY_PX, pixel[1]]).map(
        (value, axis) => value - pixel[axis],
      ),
    );
  };
  const { cost } = fitSmall(missesAfter, [0, 0, 0], { maxIterations: 5 });
  return Math.sqrt((cost + NO_RAY_PX ** 2 * (truth.length - seen.length)) / truth.length);
}
