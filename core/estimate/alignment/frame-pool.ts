// Averages a board's corners over live frames for as long as nothing moves.
import { LinearSystem } from '../../base/math/linear-system.ts';
import { dotProduct, sum } from '../../base/math/statistics.ts';
import type { TargetView } from '../../targets/view.ts';

export interface PooledView {
  view: TargetView;
  /** How many frames it is the mean of. */
  frames: number;
}

/** A smaller shift is a bench's tremor. On a typical mirror it is 0.02° of tilt, or 0.01 mm. */
const MIN_SHIFT_PX = 0.15;
/** Fisher's F for a shift, against what changes from corner to corner. Noise alone passes it once in 5000 frames. */
const CLEAR_SHIFT = 5;
/** A change this large is a move, however it looks. */
const MAX_NOISE_PX = 2;
const MIN_SHARED_CORNERS = 6;
/** Older frames fade beyond this many, so that a slow drift is followed. */
const MEMORY_FRAMES = 200;

interface Corner {
  mean: [u: number, v: number];
  frames: number;
}

export class FramePool {
  private corners = new Map<string, Corner>();
  private frames = 0;

  /** A turn of a screw, or a move of the board, starts it afresh from this frame. */
  add(view: TargetView): PooledView {
    if (this.moved(view)) [this.corners, this.frames] = [new Map<string, Corner>(), 0];
    const pixels = view.pointNames.flatMap((name, i) => {
      const corner = this.corners.get(name) ?? { mean: [0, 0], frames: 0 };
      corner.frames = Math.min(MEMORY_FRAMES, corner.frames + 1);
      for (const axis of [0, 1]) corner.mean[axis] += (view.pixels[2 * i + axis] - corner.mean[axis]) / corner.frames;
      this.corners.set(name, corner);
      return corner.mean;
    });
    return { view: { ...view, pixels: Float64Array.from(pixels) }, frames: ++this.frames };
  }

  /** A move is smooth across the board, and noise is not. So an affine map is fitted to the change. */
  private moved({ pointNames, pixels }: TargetView): boolean {
    const shared = pointNames.flatMap((name, i) => {
      const mean = this.corners.get(name)?.mean;
      return mean ? { mean, change: [pixels[2 * i] - mean[0], pixels[2 * i + 1] - mean[1]] } : [];
    });
    if (shared.length < MIN_SHARED_CORNERS) return true;
    const smooth = sum(
      [0, 1].map((axis) => {
        const system = new LinearSystem(3);
        for (const { mean, change } of shared) {
          system.row.set([1, mean[0] - pixels[0], mean[1] - pixels[1]]);
          system.add(change[axis]);
        }
        return dotProduct(system.right, system.solve() ?? [0, 0, 0]);
      }),
    );
    const total = sum(shared.map(({ change }) => dotProduct(change, change)));
    const clear = smooth / 6 > (CLEAR_SHIFT * (total - smooth)) / (2 * shared.length - 6);
    return total > shared.length * MAX_NOISE_PX ** 2 || (clear && smooth > shared.length * MIN_SHIFT_PX ** 2);
  }
}
