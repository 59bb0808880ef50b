// A flat target as it was drawn, and where each view's points lie on it.
import type { Vec2, Vec3 } from '../../base/geometry/vector.ts';
import { pointCount, type BoardPlacement, type TargetView, type Turn } from '../../targets/view.ts';
import { COARSE_MODES, type BoardMode } from './board-modes.ts';

export interface Box {
  low: Vec3;
  high: Vec3;
}

export const UNTURNED: Turn = [1, 0, 0, 1];
const UNPLACED: BoardPlacement = { turn: UNTURNED, placed: false };
/** Points closer than this fraction of the board are one corner: files round their lengths. */
const SAME_PLACE = 1e-3;

export function boxOf(views: readonly TargetView[]): Box {
  const low: Vec3 = [Infinity, Infinity, Infinity];
  const high: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (const { targetPoints } of views) {
    targetPoints.forEach((value, i) => {
      low[i % 3] = Math.min(low[i % 3], value);
      high[i % 3] = Math.max(high[i % 3], value);
    });
  }
  return { low, high };
}

/** Copies a displacement along the board's axes as one along a view's. */
export function writeUnturned(
  turn: Turn,
  from: ArrayLike<number>,
  fromAt: number,
  into: Float64Array,
  at: number,
): void {
  into[at] = turn[0] * from[fromAt] + turn[2] * from[fromAt + 1];
  into[at + 1] = turn[1] * from[fromAt] + turn[3] * from[fromAt + 1];
  into[at + 2] = from[fromAt + 2];
}

export class FlatBoard {
  readonly middle: Vec2;
  readonly half: Vec2;
  /** From the middle. */
  readonly corners: Vec2[] = [];
  readonly tolerance: number;
  /** The index of each corner, by its column and then its row, each counted in tolerances. */
  private readonly columns = new Map<number, Map<number, number>>();
  private readonly indices = new WeakMap<TargetView, Int32Array>();
  private readonly atCorners = new Map<BoardMode, Float64Array>();
  private readonly displacements = new WeakMap<readonly BoardMode[], WeakMap<TargetView, Float64Array>>();

  private constructor(views: readonly TargetView[], { low, high }: Box) {
    this.middle = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    this.half = [(high[0] - low[0]) / 2, (high[1] - low[1]) / 2];
    this.tolerance = SAME_PLACE * Math.hypot(...this.half);
    for (const view of views) {
      for (let i = 0; i < pointCount(view); i++) {
        const place = this.placeOf(view, i, UNTURNED);
        if (this.cornerAt(place) >= 0) continue;
        const [column, row] = place.map((value) => Math.round(value / this.tolerance));
        const rows = this.columns.get(column) ?? new Map<number, number>();
        this.columns.set(column, rows.set(row, this.corners.push(place) - 1));
      }
    }
  }

  /** Null unless all the points have the same z. */
  static of(views: readonly TargetView[]): FlatBoard | null {
    const box = boxOf(views);
    return box.high[2] === box.low[2] ? new FlatBoard(views, box) : null;
  }

  /** Of a point, along the board's axes and from its middle. */
  placeOf({ targetPoints }: TargetView, point: number, [a, b, c, d]: Turn): Vec2 {
    const [x, y] = [targetPoints[3 * point] - this.middle[0], targetPoints[3 * point + 1] - this.middle[1]];
    return [a * x + b * y, c * x + d * y];
  }

  /** −1 where the board has none. */
  cornerAt([x, y]: Vec2): number {
    const near = <T>(map: Map<number, T> | undefined, value: number): T | undefined => {
      const key = Math.round(value / this.tolerance);
      return map?.get(key) ?? map?.get(key - 1) ?? map?.get(key + 1);
    };
    return near(near(this.columns, x), y) ?? -1;
  }

  /** Which corner each of a view's points is, or −1 where that is not known. */
  cornersOf(view: TargetView): Int32Array {
    const { turn, placed } = view.onBoard ?? UNPLACED;
    const indices =
      this.indices.get(view) ??
      Int32Array.from(view.pointNames, (_, i) => (placed ? this.cornerAt(this.placeOf(view, i, turn)) : -1));
    this.indices.set(view, indices);
    return indices;
  }

  displacementAt([x, y]: Vec2, mode: BoardMode): Vec3 {
    return mode.displacement(x / this.half[0], y / this.half[1], this.half);
  }

  /** For each of a view's points, and each mode: how far one unit moves it along the view's x and y, and toward the camera. */
  displacementsOf(view: TargetView, modes: readonly BoardMode[]): Float64Array {
    const known = this.displacements.get(modes) ?? new WeakMap<TargetView, Float64Array>();
    this.displacements.set(modes, known);
    const remembered = known.get(view);
    if (remembered) return remembered;
    const { turn, placed } = view.onBoard ?? UNPLACED;
    const [corners, displacements] = [this.cornersOf(view), new Float64Array(3 * modes.length * pointCount(view))];
    modes.forEach((mode, k) => {
      if (!placed && !COARSE_MODES.includes(mode)) return;
      const atCorners =
        this.atCorners.get(mode) ??
        Float64Array.from(this.corners.flatMap((place) => this.displacementAt(place, mode)));
      this.atCorners.set(mode, atCorners);
      corners.forEach((corner, i) => {
        const from = corner < 0 ? this.displacementAt(this.placeOf(view, i, turn), mode) : atCorners;
        writeUnturned(turn, from, 3 * Math.max(0, corner), displacements, 3 * (i * modes.length + k));
      });
    });
    known.set(view, displacements);
    return displacements;
  }
}
