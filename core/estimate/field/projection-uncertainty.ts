// How far off a pixel's projection may be, from the covariance of the parameters. A change of parameters that only
// turns all rays together is no error, since the poses absorb it, so the nearest rotation is taken out first.
// With J a pixel's Jacobian after that, its variance is trace(J·C·Jᵀ). mrcal's projection uncertainty has the same aim.
import { cross, dot, pointAt, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import { invertSymmetric } from '../../base/math/cholesky.ts';
import { LinearSystem } from '../../base/math/linear-system.ts';
import { dotProduct, rootMeanSquare } from '../../base/math/statistics.ts';
import type { Lens } from '../../camera/models/camera.ts';
import { createJacobians } from '../../camera/models/model.ts';

/** The derivatives of one coordinate of one pixel. */
interface Row {
  /** By the parameters that it depends on, and then by a rotation of the rays. */
  values: number[];
  /** Whose they are. The rotation's three come after all the parameters. */
  unknowns: number[];
  byRotation: Vec3;
}

export interface Distance {
  allPx: number;
  anchoredPx: number;
}

const MIN_ANCHORS = 4;

/** How some pixels move with a lens's parameters. */
export class ProjectionSensitivity {
  /** Null where the model has none. */
  readonly rays: (Vec3 | null)[];
  private readonly pixels: readonly Vec2[];
  private readonly size: number;
  /** Two for each pixel that has a ray. */
  private readonly rows: Row[][];
  private readonly anchors: boolean[];
  /** For each axis of rotation, how far a unit of each parameter turns the rays back. */
  private readonly counterTurn: Float64Array[];

  /** The rotation is fitted on the pixels that `anchored` marks, so that wild extrapolation elsewhere does not drag it. */
  constructor(lens: Lens, pixels: readonly Vec2[], anchored: readonly boolean[] = []) {
    const size = lens.parameters.length;
    const [jacobians, projected] = [createJacobians(lens.model), new Float64Array(2)];
    const { dPixelByPoint, dPixelByParameters, touched } = jacobians;
    this.pixels = pixels;
    this.size = size;
    this.rays = pixels.map((pixel) => lens.unproject(pixel));
    const point = new Float64Array(3);
    // Unless the model is sparse, all pixels depend on the same unknowns.
    let unknowns: number[] = [];
    this.rows = this.rays.map((ray) => {
      point.set(ray ?? []);
      if (!ray || !lens.model.project(lens.parameters, point, projected, jacobians)) return [];
      if (unknowns.length === 0 || lens.model.sparseWidth) unknowns = [...touched, size, size + 1, size + 2];
      return [0, 1].map((axis) => {
        const values = [];
        for (let k = 0; k < touched.length; k++) values.push(dPixelByParameters[axis * size + touched[k]]);
        const byRotation = cross(ray, pointAt(dPixelByPoint, axis));
        values.push(byRotation[0], byRotation[1], byRotation[2]);
        return { values, unknowns, byRotation };
      });
    });
    const enough = this.rows.filter((rows, i) => anchored[i] && rows.length > 0).length >= MIN_ANCHORS;
    this.anchors = pixels.map((_, i) => !enough || anchored[i]);
    const gram = this.gramOf(this.rows.filter((_, i) => this.anchors[i]).flat()).slice(size);
    const inverse = invertSymmetric(Float64Array.from(gram.flatMap((row) => [...row.subarray(size)])), 3);
    this.counterTurn = [0, 1, 2].map((axis) =>
      Float64Array.from({ length: size }, (_, k) =>
        gram.reduce((total, row, other) => total - (inverse?.[3 * axis + other] ?? 0) * row[k], 0),
      ),
    );
  }

  /** For each pixel, the RMS error that a covariance implies; null where the model has no ray. */
  errorsPx(covariance: number[][]): (number | null)[] {
    const coupling = this.counterTurn.map((turn) => covariance.map((row) => dotProduct(row, turn)));
    const extended = [
      ...covariance.map((row, k) => [...row, ...coupling.map((own) => own[k])]),
      ...coupling.map((own) => [...own, ...this.counterTurn.map((turn) => dotProduct(turn, own))]),
    ];
    return this.rows.map((rows) => {
      let variance = 0;
      for (const { values, unknowns } of rows)
        for (let i = 0; i < values.length; i++)
          for (let j = 0, row = extended[unknowns[i]]; j < values.length; j++)
            variance += values[i] * row[unknowns[j]] * values[j];
      return rows.length > 0 ? Math.sqrt(Math.abs(variance)) : null;
    });
  }

  /** The mean square of those errors, over the pixels that count, is the trace of this times the covariance. */
  weights(counts: (pixel: number) => boolean = () => true): number[][] {
    const { size, counterTurn } = this;
    const rows = this.rows.filter((_, pixel) => counts(pixel)).flat();
    const net = (row: Float64Array): Float64Array =>
      counterTurn.reduce(
        (total, turn, axis) => total.map((value, k) => value + row[size + axis] * turn[k]),
        row.slice(0, size),
      );
    const half = this.gramOf(rows).map(net);
    const count = Math.max(1, rows.length / 2);
    return half
      .slice(0, size)
      .map((_, k) => Array.from(net(Float64Array.from(half, (row) => row[k])), (value) => value / count));
  }

  /**
   * The RMS distance from the pixels at which another lens puts their rays, once the nearest rotation is taken out: over
   * them all, and over those that are anchored.
   */
  distanceTo(other: Lens): Distance {
    const system = new LinearSystem(3);
    const shifts = this.rays.map((ray, i) => {
      const pixel = ray && this.rows[i].length > 0 ? other.project(ray) : null;
      const shift = pixel && [pixel[0] - this.pixels[i][0], pixel[1] - this.pixels[i][1]];
      for (let axis = 0; shift && this.anchors[i] && axis < 2; axis++) {
        for (let k = 0; k < 3; k++) system.row[k] = this.rows[i][axis].byRotation[k];
        system.add(shift[axis]);
      }
      return shift;
    });
    const rotation = pointAt(system.solve() ?? [0, 0, 0], 0);
    const [all, anchored]: number[][] = [[], []];
    shifts.forEach((shift, i) => {
      if (!shift) return;
      const [byU, byV] = this.rows[i];
      const distancePx = Math.sqrt(
        (shift[0] - dot(byU.byRotation, rotation)) ** 2 + (shift[1] - dot(byV.byRotation, rotation)) ** 2,
      );
      all.push(distancePx);
      if (this.anchors[i]) anchored.push(distancePx);
    });
    return { allPx: rootMeanSquare(all) || 0, anchoredPx: rootMeanSquare(anchored) || 0 };
  }

  private gramOf(rows: readonly Row[]): Float64Array[] {
    const gram = Array.from({ length: this.size + 3 }, () => new Float64Array(this.size + 3));
    for (const { values, unknowns } of rows)
      for (let i = 0; i < values.length; i++)
        for (let j = 0, row = gram[unknowns[i]]; j < values.length; j++) row[unknowns[j]] += values[i] * values[j];
    return gram;
  }
}
