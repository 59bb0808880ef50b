// The units of one spec, side by side: how each quantity spreads, and which units stand out.
import { median, sum, sumOfSquares } from '../../base/math/statistics.ts';
import type { Verdict } from '../../estimate/alignment/result.ts';
import { QUANTITIES, QUANTITY_NAMES, type QuantityName } from './quantities.ts';
import type { Conformity, ConformityRow, Reading } from './result.ts';

export interface BatchUnit {
  name: string;
  /** `error` is a unit that could not be measured, and `unfinished` one that has still to be. */
  verdict: Verdict | 'error' | 'unfinished';
  reason: string;
  conformity: Conformity | null;
  simulated?: boolean;
}

export interface Column {
  name: QuantityName;
  of?: string;
}

export interface Spread extends Column {
  /** Of the units in which it was measured. */
  count: number;
  mean: number;
  /** Null for a single unit. */
  standardDeviation: number | null;
  min: number;
  max: number;
  /** The median of the units' standard errors. A spread near this is the measurement's, and not the units'. */
  typicalError: number | null;
  /** The indices of the units that stand out. */
  odd: number[];
}

/** Among fewer units, there is no telling what is usual. */
export const MIN_UNITS_TO_COMPARE = 5;
/** In standard deviations. A normal value lies further out about once in 2,000. */
const ODD_DISTANCE = 3.5;
/** The standard deviation of normal values, over their median absolute deviation. */
const SIGMAS_PER_DEVIATION = 1.4826;
/** The RMS has no error. Sound calibrations of one camera differ in it by about this fraction, with the light and the poses. */
const RMS_SCATTER = 0.15;

export function readingIn({ conformity }: BatchUnit, { name, of }: Column): Reading | ConformityRow | undefined {
  const all = conformity ? [...conformity.rows, ...conformity.readings] : [];
  return all.find((row) => row.name === name && row.of === of && row.value !== null);
}

/** All that any unit measured. Those with a limit come first. */
export function columnsOf(units: readonly BatchUnit[]): Column[] {
  const columns = (['rows', 'readings'] as const).flatMap((part) =>
    units
      .flatMap(({ conformity }): Reading[] => conformity?.[part] ?? [])
      .filter(({ value }) => value !== null)
      .sort((a, b) => QUANTITY_NAMES.indexOf(a.name) - QUANTITY_NAMES.indexOf(b.name))
      .map(({ name, of }) => [JSON.stringify([name, of]), of === undefined ? { name } : { name, of }] as const),
  );
  return [...new Map(columns).values()];
}

/** The median and its deviation are not moved by the odd units themselves. No unit is odd by less than its own error. */
function oddAmong(measured: { index: number; value: number; error: number | null }[], name: QuantityName): number[] {
  if (measured.length < MIN_UNITS_TO_COMPARE) return [];
  const usual = median(measured.map(({ value }) => value));
  const sigma = SIGMAS_PER_DEVIATION * median(measured.map(({ value }) => Math.abs(value - usual)));
  return measured.flatMap(({ index, value, error }) => {
    const own = name === 'rms' ? RMS_SCATTER * usual : QUANTITIES[name].remedy ? null : error;
    return own !== null && Math.abs(value - usual) > ODD_DISTANCE * Math.max(sigma, own) ? index : [];
  });
}

/** Simulated units count only where there are no real ones. */
export function spreadsOf(units: readonly BatchUnit[]): Spread[] {
  const anyReal = units.some(({ simulated, conformity }) => conformity && !simulated);
  return columnsOf(units).flatMap((column) => {
    const measured = units.flatMap((unit, index) => {
      const { value = null, error = null } = readingIn(unit, column) ?? {};
      return value === null || (anyReal && unit.simulated) ? [] : { index, value, error };
    });
    const [values, errors] = [measured.map(({ value }) => value), measured.flatMap(({ error }) => error ?? [])];
    const { length: count } = values;
    if (count === 0) return [];
    const mean = sum(values) / count;
    return {
      ...column,
      count,
      mean,
      standardDeviation: count > 1 ? Math.sqrt(sumOfSquares(values.map((value) => value - mean)) / (count - 1)) : null,
      min: Math.min(...values),
      max: Math.max(...values),
      typicalError: errors.length > 0 ? median(errors) : null,
      odd: oddAmong(measured, column.name),
    };
  });
}
