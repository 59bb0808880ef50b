/** One axis of a uniform B-spline, quadratic or cubic, whose knots are numbered from 0. */
export class SplineAxis {
  /** After `place`: the first of the order + 1 knots that count there, their weights, and the weights' derivatives. */
  first = 0;
  readonly weights = new Float64Array(4);
  readonly slopes = new Float64Array(4);

  /** `position` counts knots. Beyond the ends, the last piece goes on. */
  place(position: number, knots: number, order: number): void {
    const { weights: w, slopes: d } = this;
    const piece = Math.min(knots - order, Math.max(1, Math.floor(order === 3 ? position : position + 0.5)));
    const t = position - piece;
    this.first = piece - 1;
    if (order === 2) {
      w[0] = (0.5 - t) ** 2 / 2;
      w[1] = 0.75 - t * t;
      w[2] = (0.5 + t) ** 2 / 2;
      d[0] = t - 0.5;
      d[1] = -2 * t;
      d[2] = t + 0.5;
      return;
    }
    const s = 1 - t;
    w[0] = (s * s * s) / 6;
    w[1] = 2 / 3 - t * t * (1 - t / 2);
    w[2] = 2 / 3 - s * s * (1 - s / 2);
    w[3] = (t * t * t) / 6;
    d[0] = (-s * s) / 2;
    d[1] = t * (1.5 * t - 2);
    d[2] = s * (2 - 1.5 * s);
    d[3] = (t * t) / 2;
  }
}
