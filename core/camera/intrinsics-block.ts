import { ParameterBlock, type BlockOptions } from '../optimize/parameter-block.ts';
import type { Jacobian } from '../optimize/residual-block.ts';
import { createJacobians, parameterNames, type CameraModel, type ProjectionJacobians } from './models/model.ts';

/** The error charged for a point that the model cannot project, so that no step gains by losing points. */
export const LOST_POINT_PX = 1e4;

const MIN_FOCAL_PX = 1e-3;
/** The fraction of a step over which its direction in a chart is measured. */
const CHART_DIFFERENCE = 1e-5;

export interface IntrinsicsBlockOptions extends Pick<BlockOptions, 'fixed'> {
  /** A step in fx moves fy too. Fix fy, and the two stay equal. */
  tiedFocal?: boolean;
}

/** A camera model's parameters, within their bounds. */
export class IntrinsicsBlock extends ParameterBlock {
  readonly model: CameraModel;
  /** Those of the last point that was projected with them. */
  readonly jacobians: ProjectionJacobians;
  private readonly tiedFocal: boolean;
  private zoom = 1;

  constructor(
    model: CameraModel,
    parameters: Float64Array,
    { fixed = [], tiedFocal = false }: IntrinsicsBlockOptions = {},
  ) {
    super(parameterNames(model), parameters, {
      fixed: fixed === 'all' ? fixed : [...fixed, ...(model.constants ?? [])],
      lower: [MIN_FOCAL_PX, MIN_FOCAL_PX, -Infinity, -Infinity, ...model.shape.map(({ lower = -Infinity }) => lower)],
      upper: [Infinity, Infinity, Infinity, Infinity, ...model.shape.map(({ upper = Infinity }) => upper)],
    });
    this.model = model;
    this.jacobians = createJacobians(model);
    this.tiedFocal = tiedFocal;
  }

  /** For a residual block whose first block this is. */
  get sparseWidths(): [number] | undefined {
    return this.model.sparseWidth === undefined ? undefined : [this.model.sparseWidth];
  }

  /** `zoom` scales the picture about the principal point. False where the model's formula is undefined. */
  project(point: Float64Array, pixel: Float64Array, linearize: boolean, zoom = 1): boolean {
    const { values, jacobians } = this;
    if (!this.model.project(values, point, pixel, linearize ? jacobians : undefined)) return false;
    this.zoom = zoom;
    if (zoom === 1) return true;
    for (let axis = 0; axis < 2; axis++) pixel[axis] = values[2 + axis] + zoom * (pixel[axis] - values[2 + axis]);
    if (linearize) for (let i = 0; i < 6; i++) jacobians.dPixelByPoint[i] *= zoom;
    return true;
  }

  /** After `project`: writes an observation's two rows, for a residual block whose first block this is. */
  writeRows({ columns, stride, touched: listed }: Jacobian, observation: number): void {
    const { dPixelByParameters, touched } = this.jacobians;
    const size = this.values.length;
    if (this.free.length === 0) return;
    for (let k = 0, at = 2 * observation; k < touched.length; k++, at += stride) {
      const i = touched[k];
      const gain = i === 2 || i === 3 ? 1 : this.zoom;
      columns[at] = gain * dPixelByParameters[i];
      columns[at + 1] = gain * dPixelByParameters[size + i];
    }
    if (this.model.sparseWidth) listed[0].set(touched, observation * touched.length);
    if (!this.tiedFocal) return;
    for (let row = 2 * observation; row < 2 * observation + 2; row++) columns[row] += columns[stride + row];
  }

  override update(step: Float64Array): void {
    const { values } = this;
    const before = values.slice();
    super.update(step);
    if (this.tiedFocal) values[1] = values[0] + (values[1] - before[0]);
    if (this.model.chart) this.followChart(before, this.model.chart);
  }

  /** Takes the step from `before` as a straight line in the model's chart instead. What did not move stays. */
  private followChart(before: Float64Array, { into, back }: NonNullable<CameraModel['chart']>): void {
    const { values, lower } = this;
    const origin = before.slice();
    const end = before.map((value, i) => value + CHART_DIFFERENCE * (values[i] - value));
    into(origin);
    into(end);
    origin.forEach((value, i) => (end[i] = value + (end[i] - value) / CHART_DIFFERENCE));
    back(end);
    before.forEach((value, i) => {
      if (values[i] === value) return;
      // A focal length must stay positive. Any other bounded parameter is one of the chart's own coordinates.
      if (i < 2) values[i] = Math.max(end[i], 0.1 * value);
      else if (lower?.[i] === -Infinity) values[i] = end[i];
    });
  }
}
