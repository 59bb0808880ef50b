// Each corner's own offset, shrunk toward the drawing. With all else held, each is a 3×3 system, so the work grows only
// linearly with the corners. The fine modes are solved with the poses and the lens, and leave these little to share.
import { lowest, sum } from '../../base/math/statistics.ts';
import type { BoardShape, CornerOffsets } from './board-shape.ts';
import { SYSTEM_SIZE, cornerSystemsOf } from './corner-systems.ts';
import { rigProblem, type RigEstimate } from './rig-problem.ts';

type Stiffness = CornerOffsets['stiffness'];

/** As multiples of what one view tells of a corner in the plane: from holding it still to leaving it free. */
const STIFFNESSES = [1e6, 64, 32, 16, 8, 4, 2, 1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64];

export class CornerEvidence {
  private readonly estimate: RigEstimate;
  private readonly frames: Float64Array[];
  private readonly total: Float64Array;
  private readonly cornerCount: number;

  constructor(estimate: RigEstimate) {
    this.estimate = estimate;
    this.frames = rigProblem(estimate, { posesOnly: true }).reprojections.map(cornerSystemsOf);
    this.total = new Float64Array(this.frames[0].length);
    this.cornerCount = this.total.length / SYSTEM_SIZE;
    for (const systems of this.frames) for (let i = 0; i < systems.length; i++) this.total[i] += systems[i];
  }

  /** The stiffness under which the other frames' offsets suit each frame best, and how much of each one's cost they save. */
  chooseStiffness(): { stiffness: Stiffness; savings: number[] } {
    const seen = sum(
      this.frames.map((systems) => systems.filter((value, i) => i % SYSTEM_SIZE === 0 && value > 0).length),
    );
    const inPlane = sum(this.total.filter((_, i) => i % SYSTEM_SIZE === 0 || i % SYSTEM_SIZE === 3)) / (2 * seen);
    const choices = STIFFNESSES.map((multiple) => multiple * inPlane || 1);
    let stiffness: Stiffness = [choices[0], choices[0]];
    for (const axis of [0, 1, 0]) {
      const tried = choices.map((value): Stiffness => (axis === 0 ? [value, stiffness[1]] : [stiffness[0], value]));
      stiffness = lowest(tried, (each) => -sum(this.heldOutSavings(each))) ?? stiffness;
    }
    return { stiffness, savings: this.heldOutSavings(stiffness) };
  }

  /** By all the frames. */
  offsets(stiffness: Stiffness): CornerOffsets {
    return { values: this.solve(new Float64Array(this.total.length), stiffness), stiffness };
  }

  /** The board as each frame's views are to be judged: with the offsets that the other frames give. */
  heldOutShape(stiffness: Stiffness): BoardShape {
    const entries = this.estimate.frames.flatMap(({ observations }, i) => {
      const values = this.solve(this.frames[i], stiffness);
      return observations.map(({ view }) => [view, values] as const);
    });
    return { ...this.estimate.boardShape, heldOut: new Map(entries) };
  }

  private heldOutSavings(stiffness: Stiffness): number[] {
    const offsets = new Float64Array(3 * this.cornerCount);
    return this.frames.map((p) => {
      let saving = 0;
      this.solve(p, stiffness, offsets);
      for (let at = 0, i = 0; at < p.length; at += SYSTEM_SIZE, i += 3) {
        const x = offsets[i],
          y = offsets[i + 1],
          h = offsets[i + 2];
        saving += 2 * (p[at + 6] * x + p[at + 7] * y + p[at + 8] * h);
        saving -= x * (p[at] * x + 2 * (p[at + 1] * y + p[at + 2] * h)) + y * (p[at + 3] * y + 2 * p[at + 4] * h);
        saving -= p[at + 5] * h * h;
      }
      return saving;
    });
  }

  /** Solves (A + stiffness)·o = b for each corner, by cofactors, without the systems `omitted`. */
  private solve(
    omitted: Float64Array,
    [plane, height]: Stiffness,
    offsets = new Float64Array(3 * this.cornerCount),
  ): Float64Array {
    const { total } = this;
    for (let at = 0, i = 0; at < total.length; at += SYSTEM_SIZE, i += 3) {
      const xx = total[at] - omitted[at] + plane,
        xy = total[at + 1] - omitted[at + 1],
        xh = total[at + 2] - omitted[at + 2],
        yy = total[at + 3] - omitted[at + 3] + plane,
        yh = total[at + 4] - omitted[at + 4],
        hh = total[at + 5] - omitted[at + 5] + height;
      const x = total[at + 6] - omitted[at + 6],
        y = total[at + 7] - omitted[at + 7],
        h = total[at + 8] - omitted[at + 8];
      const a = yy * hh - yh * yh,
        b = xh * yh - xy * hh,
        c = xy * yh - xh * yy,
        e = xy * xh - xx * yh;
      const determinant = xx * a + xy * b + xh * c;
      offsets[i] = (a * x + b * y + c * h) / determinant;
      offsets[i + 1] = (b * x + (xx * hh - xh * xh) * y + e * h) / determinant;
      offsets[i + 2] = (c * x + e * y + (xx * yy - xy * xy) * h) / determinant;
    }
    return offsets;
  }
}
