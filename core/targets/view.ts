import { InputError } from '../base/errors.ts';
import type { Vec2 } from '../base/geometry/vector.ts';
import { formatSize, type ImageSize } from '../base/image/image.ts';

/** The known points of a target, as one picture shows them. */
export interface TargetView {
  name: string;
  pointNames: string[];
  /** u, v for each point. */
  pixels: Float64Array;
  /** x, y, z for each point, in the target's frame. */
  targetPoints: Float64Array;
  /** Markers have named the points, so a name and a place mean the same corner in every view, whole or partial. */
  absolute?: boolean;
  /** How its points lie on the board, once the solver has settled that. */
  onBoard?: BoardPlacement;
}

/** A turn or a reflection in the board's plane, as a 2×2 matrix row by row. */
export type Turn = readonly [number, number, number, number];

export interface BoardPlacement {
  /** Takes the view's axes to the board's, about the board's middle. */
  turn: Turn;
  /** False for a part of a plain board, which could be anywhere on the whole. */
  placed: boolean;
}

export function pointCount(view: TargetView): number {
  return view.pointNames.length;
}

export function pixelsOf({ pointNames, pixels }: TargetView): Vec2[] {
  return pointNames.map((_, i) => [pixels[2 * i], pixels[2 * i + 1]]);
}

export function selectPoints(view: TargetView, indices: readonly number[]): TargetView {
  const pixels = new Float64Array(2 * indices.length);
  const targetPoints = new Float64Array(3 * indices.length);
  indices.forEach((from, to) => {
    for (let k = 0; k < 2; k++) pixels[2 * to + k] = view.pixels[2 * from + k];
    for (let k = 0; k < 3; k++) targetPoints[3 * to + k] = view.targetPoints[3 * from + k];
  });
  const pointNames = indices.map((i) => view.pointNames[i]);
  return { ...view, pointNames, pixels, targetPoints };
}

/** A solid target as a mirror shows it. */
export function withZNegated(view: TargetView): TargetView {
  return { ...view, targetPoints: view.targetPoints.map((value, i) => (i % 3 === 2 ? -value : value)) };
}

/** A points file does not hold the image size, so a wrong one shows only as points outside it. A few may be mistakes. */
export function checkPointsFit(views: readonly Pick<TargetView, 'pixels'>[], imageSize: ImageSize): void {
  let [outside, total] = [0, 0];
  for (const { pixels } of views) {
    total += pixels.length / 2;
    pixels.forEach((value, i) => (outside += Number(value < -2 || value > imageSize[i & 1] + 1)));
  }
  if (outside <= 0.01 * total) return;
  throw new InputError(
    `${Math.min(outside, total)} of the ${total} points lie outside a ${formatSize(imageSize)} image. Check the image size: the width comes first.`,
  );
}
