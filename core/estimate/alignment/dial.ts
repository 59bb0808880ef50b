// A fault that has a size and a direction in the picture, against its tolerance.
import type { Vec2 } from '../../base/geometry/vector.ts';
import { lowest } from '../../base/math/statistics.ts';
import type { Verdict } from './result.ts';

export const DIAL_LABELS = ['Tilt', 'Decentre', 'Axis miss', 'Centre'] as const;
export type DialLabel = (typeof DIAL_LABELS)[number];

export interface Dial {
  label: DialLabel;
  unit: string;
  /** Toward the right and the bottom of the picture. */
  value: Vec2;
  /** The length of the two standard errors. */
  error: number;
  covariance: number[][];
  /** The part of the error that is new with each reading. The rest cancels in a change. */
  repeatability: number;
  tolerance: number;
}

/** An ellipse of this many standard errors holds the truth 95 times in 100. */
export const REGION_SIGMAS = 2.45;
const DIRECTIONS = 72;

export const sizeOf = ({ value }: Pick<Dial, 'value'>): number => Math.hypot(...value);
export const scoreOf = (dial: Dial): number => sizeOf(dial) / dial.tolerance;

/** A vector in the picture's plane, as it was measured. */
export type MeasuredVector = Pick<Dial, 'value' | 'covariance'>;

function sigmaAlong({ covariance: [[xx, xy], [, yy]] }: MeasuredVector, [x, y]: Vec2): number {
  return Math.sqrt(Math.max(0, xx * x * x + 2 * xy * x * y + yy * y * y));
}

/** The least and the greatest size within that ellipse. */
export function intervalOf(dial: MeasuredVector): [low: number, high: number] {
  let [low, high] = [0, 0];
  for (let i = 0; i < DIRECTIONS; i++) {
    const angleRad = Math.atan2(dial.value[1], dial.value[0]) + (2 * Math.PI * i) / DIRECTIONS;
    const direction: Vec2 = [Math.cos(angleRad), Math.sin(angleRad)];
    const along = direction[0] * dial.value[0] + direction[1] * dial.value[1];
    const margin = REGION_SIGMAS * sigmaAlong(dial, direction);
    [low, high] = [Math.max(low, along - margin), Math.max(high, along + margin)];
  }
  return [low, high];
}

/** The standard error of the size. An error across the value adds to its size only while the value is small. */
export function sizeErrorOf(dial: MeasuredVector): number {
  const size = sizeOf(dial);
  const [x, y] = size > 0 ? dial.value.map((value) => value / size) : [1, 0];
  const across = sigmaAlong(dial, [-y, x]);
  return Math.hypot(sigmaAlong(dial, [x, y]), across * Math.min(1, (2 * across) / size || 0));
}

export function verdictOfDial(dial: Dial): Verdict {
  const [low, high] = intervalOf(dial);
  return low > dial.tolerance ? 'fail' : high <= dial.tolerance ? 'pass' : 'inconclusive';
}

const SIDES = [
  ['left', 'right'],
  ['up', 'down'],
];
const TILT_SIDES = [
  ['left', 'right'],
  ['top', 'bottom'],
];

/**
 * One move: along the picture's x or y, for the dial that is furthest out of these. A tilt is named by where the end of the
 * mirror's axis that is away from the lens goes.
 */
export function correctionOf(dials: readonly Dial[]): string {
  const { label, value, tolerance } = lowest(dials, (dial) => -scoreOf(dial)) ?? dials[0];
  const axis = Number(Math.abs(value[1]) > Math.abs(value[0]));
  const [amount, side] = [Math.abs(value[axis]).toFixed(tolerance < 0.05 ? 3 : 2), Number(value[axis] < 0)];
  return label === 'Tilt'
    ? `Tilt the mirror ${amount}° toward the ${TILT_SIDES[axis][side]} of the picture.`
    : `Move the mirror ${amount} mm ${SIDES[axis][side]} in the picture.`;
}
