// A batch in words, the same in the app and in the terminal.
import { counted, twoDigits } from '../../base/text.ts';
import type { BatchUnit, Column, Spread } from './batch.ts';
import { describeRow } from './describe.ts';
import { QUANTITIES } from './quantities.ts';
import { VERDICT_LABELS } from './result.ts';

export const UNIT_LABELS: Record<BatchUnit['verdict'], string> = {
  ...VERDICT_LABELS,
  error: 'Error',
  unfinished: 'Unfinished',
};

export function labelOf(column: Column): string {
  return describeRow({ ...column, value: null, error: null, interval: null }).label;
}

/** Such as "12 units: 10 pass, 1 fail, 1 error". */
export function tallyOf(units: readonly Pick<BatchUnit, 'verdict'>[]): string {
  const counts = Object.keys(UNIT_LABELS).flatMap((verdict) => {
    const { length } = units.filter((unit) => unit.verdict === verdict);
    return length > 0 ? `${length} ${verdict}` : [];
  });
  return units.length > 0 ? `${counted(units.length, 'unit')}: ${counts.join(', ')}` : 'No units yet';
}

export function spreadRows(spread: Spread): [label: string, value: string][] {
  const { name, mean, standardDeviation, min, max, typicalError } = spread;
  const { unit, shownScale = 1 } = QUANTITIES[name];
  const shown = (value: number): string => describeRow({ name, value, error: standardDeviation, interval: null }).value;
  const small = (value: number | null): string => (value === null ? '–' : twoDigits(value * shownScale) + unit);
  return [
    ['Mean', shown(mean)],
    ['Standard deviation', small(standardDeviation)],
    ['Least', shown(min)],
    ['Greatest', shown(max)],
    ['Typical error', small(typicalError)],
  ];
}

/** The quantities in which a unit stands out. */
export function oddIn(spreads: readonly Spread[], unitIndex: number): Spread[] {
  return spreads.filter(({ odd }) => odd.includes(unitIndex));
}
