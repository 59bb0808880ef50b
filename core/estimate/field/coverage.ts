import type { Vec2 } from '../../base/geometry/vector.ts';
import { rootMeanSquare } from '../../base/math/statistics.ts';
import type { Lens } from '../../camera/models/camera.ts';
import { hullTest } from '../../camera/rectify/region.ts';
import { pixelsOf, type TargetView } from '../../targets/view.ts';
import { fieldCells, type UsableField } from './field.ts';
import { ProjectionSensitivity } from './projection-uncertainty.ts';

export type FieldCell = [u: number, v: number, uncertaintyPx: number | null, views: number];

/** How well a calibration knows its field. */
export interface FieldMap {
  field: UsableField;
  cells: FieldCell[];
  /** RMS over the cells that have a ray. */
  uncertaintyPx: number;
  /** The fraction of the cells that some view covers. */
  coverage: number;
}

/** The cells of a field, and how many views cover each. */
export class FieldCoverage {
  readonly field: UsableField;
  readonly pixels: Vec2[];
  readonly covered: boolean[];
  private readonly counts: number[];

  constructor(field: UsableField, views: readonly TargetView[], cellsAcross?: number) {
    const hulls = views.map((view) => hullTest(pixelsOf(view)));
    this.field = field;
    this.pixels = fieldCells(field, cellsAcross);
    this.counts = this.pixels.map(([u, v]) => hulls.filter((holds) => holds(u, v)).length);
    this.covered = this.counts.map((count) => count > 0);
  }

  sensitivityOf(lens: Lens): ProjectionSensitivity {
    return new ProjectionSensitivity(lens, this.pixels, this.covered);
  }

  /** Null when no cell has a ray. */
  map(sensitivity: ProjectionSensitivity, covariance: number[][]): FieldMap | null {
    const { field, pixels, counts, covered } = this;
    const errorsPx = sensitivity.errorsPx(covariance);
    const known = errorsPx.filter((errorPx) => errorPx !== null);
    if (known.length === 0) return null;
    return {
      field,
      cells: pixels.map(([u, v], i) => [u, v, errorsPx[i] && Number(errorsPx[i].toPrecision(3)), counts[i]]),
      uncertaintyPx: rootMeanSquare(known),
      coverage: covered.filter(Boolean).length / covered.length,
    };
  }
}
