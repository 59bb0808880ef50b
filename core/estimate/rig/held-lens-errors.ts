// What the errors of held intrinsics add to those of a rig's extrinsics. The fit takes them as exact, and they are not.
import { dotProduct, sum } from '../../base/math/statistics.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { Linearization, type Coordinate } from '../../optimize/linearization.ts';
import { rigProblem, type RigFit, type RigProblem } from '../bench/rig-problem.ts';
import { statedCovariance } from '../intrinsics/held-camera.ts';

/** Weights on the coordinates of one camera's pose. */
export type ExtrinsicTerm = [camera: number, weights: Record<string, number>];

/** fx, fy, cx and cy come first in every model. Any few views can tell of these. */
const LINEAR_PARAMETERS = 4;
/** In standard errors. */
const CLEAR_SHIFT = 3;

export class HeldLensErrors {
  private readonly problem: RigProblem;
  private readonly held: Linearization;
  /** With the held cameras' focal lengths and centres free. */
  private readonly freed: Linearization;
  /** Of each camera that states errors: those, and how the unknowns follow each of its parameters. */
  private readonly stated: { covariance: number[][]; sensitivities: Float64Array[] }[];
  private readonly variance: number;

  /** `variance` is what one residual is worth. */
  constructor(fit: RigFit, known: readonly (CalibratedCamera | null)[], variance: number) {
    const rigCameras = fit.rigCameras.map((each, camera) => (known[camera] ? { ...each, fixed: [] } : each));
    this.problem = rigProblem({ ...fit, rigCameras });
    const { intrinsics, residualBlocks } = this.problem;
    const coordinates = intrinsics.map((block, camera) =>
      known[camera] ? block.coordinates.map((name): Coordinate => [block, name]) : [],
    );
    this.held = new Linearization(residualBlocks, coordinates.flat());
    this.freed = new Linearization(
      residualBlocks,
      coordinates.flatMap((own) => own.slice(LINEAR_PARAMETERS)),
    );
    this.stated = known.flatMap((camera, i) => {
      const covariance = camera && statedCovariance(camera)?.to2DArray();
      if (!covariance) return [];
      const sensitivities = coordinates[i].map((coordinate, k) =>
        intrinsics[i].slots[k] < 0 ? new Float64Array(this.held.size) : this.held.sensitivityTo(coordinate),
      );
      return { covariance, sensitivities };
    });
    this.variance = variance;
  }

  /**
   * By the errors that the cameras state. Where freeing them would move the quantity by clearly more than chance does,
   * they are worse than stated, and that shift is the error.
   */
  errorOf(terms: readonly ExtrinsicTerm[]): number {
    const [held, freed] = [this.held, this.freed].map((linearization) => {
      const derivatives = terms
        .map(([camera, weights]) => linearization.vectorOf(this.problem.extrinsics[camera], weights))
        .reduce((total, vector) => total.map((value, i) => value + vector[i]));
      const variance = this.variance * dotProduct(derivatives, linearization.solve(derivatives));
      return { derivatives, variance, step: dotProduct(derivatives, linearization.step()) };
    });
    const asStated = sum(
      this.stated.map(({ covariance, sensitivities }) => {
        const byParameter = sensitivities.map((each) => dotProduct(held.derivatives, each));
        return dotProduct(
          byParameter,
          covariance.map((row) => dotProduct(row, byParameter)),
        );
      }),
    );
    const shiftSquared = (freed.step - held.step) ** 2;
    const clear = shiftSquared > CLEAR_SHIFT ** 2 * (freed.variance - held.variance);
    return Math.sqrt(Math.max(0, asStated, clear ? shiftSquared : 0));
  }
}
