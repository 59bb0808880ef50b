// A row in words, the same on the screen, in the terminal and on the certificate.
import { groupedNotices } from '../../base/notices.ts';
import { plusMinus, withError } from '../../base/text.ts';
import { DIAL_QUANTITIES, QUANTITIES } from './quantities.ts';
import { VERDICT_LABELS, type Conformity, type ConformityRow, type Reading } from './result.ts';
import type { Bounds } from './spec.ts';

export interface RowText {
  label: string;
  /** Each has its unit, and is a dash when there is none. */
  value: string;
  error: string;
  valueWithError: string;
  interval: string;
  limit: string;
}

const NONE = '–';
const USUAL_DIGITS = 3;
const MAX_DIGITS = 10;

/** With enough digits that it does not look equal to a bound which it is beyond. */
function figure(value: number, bounds: readonly number[]): string {
  let digits = USUAL_DIGITS;
  const rounded = (): number => (Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
  while (digits < MAX_DIGITS && bounds.some((bound) => Math.sign(rounded() - bound) !== Math.sign(value - bound)))
    digits++;
  return rounded() !== 0 && Math.abs(value) < 1e-4 ? rounded().toExponential(1) : String(rounded());
}

export function describeRow(row: Reading & Partial<Bounds>): RowText {
  const { label, unit, shownScale = 1 } = QUANTITIES[row.name];
  const [value, error, min, max] = [row.value, row.error, row.min, row.max].map((each) =>
    typeof each === 'number' ? Number((each * shownScale).toPrecision(12)) : null,
  );
  const bounds = [min, max].filter((bound) => bound !== null);
  const number = (each: number): string => (error ? withError(each, error).value : figure(each, bounds));
  const side = bounds.length === 2 ? '' : min === null ? 'at most ' : 'at least ';
  return {
    label: row.of ? `${label}, ${row.of}` : label,
    value: value === null ? NONE : number(value) + unit,
    error: error ? `± ${withError(0, error).error}${unit}` : NONE,
    valueWithError: value === null ? NONE : (error ? plusMinus(value, error) : number(value)) + unit,
    interval: row.interval ? row.interval.map((end) => number(end * shownScale)).join(' to ') + unit : NONE,
    limit: bounds.length > 0 ? side + bounds.join(' to ') + unit : NONE,
  };
}

/** Why a row that does not pass has its verdict. */
export function reasonOfRow(row: ConformityRow): string {
  const { label, value, interval, limit } = describeRow(row);
  if (row.verdict === 'fail') return `${label} is ${value}, and must be ${limit}.`;
  if (row.note) return `${label} could not be judged.`;
  const spread = row.interval ? `, and may be ${interval}` : '';
  return `${label} is ${value}${spread}: too near its limit, ${limit}, to tell.`;
}

/** Its first row is the heading. */
export function conformityTable({ rows, readings }: Conformity): string[][] {
  const cells = (row: Reading, verdict: string): string[] => {
    const { label, valueWithError, interval, limit } = describeRow(row);
    return [label, valueWithError, interval, limit, verdict];
  };
  return [
    ['Quantity', 'Value', '95% interval', 'Limit', 'Verdict'],
    ...rows.map((row) => cells(row, VERDICT_LABELS[row.verdict])),
    ...readings.map((reading) => cells(reading, NONE)),
  ];
}

/** All that stands in the way of a verdict, each said once. */
export function notesOf({ doubts, rows }: Conformity): string[] {
  return groupedNotices([...doubts, ...rows.flatMap(({ note }) => note ?? [])]);
}

/** For a table, where the doubts are not listed beside it. */
export function fullReason({ verdict, reason, advice }: Conformity): string {
  return verdict === 'inconclusive' && advice ? `${reason} ${advice}` : reason;
}

/** What a reader might take a pass to cover, and it does not. */
export function scopeOf({ job, rows }: Conformity): string[] {
  const judgesPose = rows.some(({ name }) => name in DIAL_QUANTITIES);
  return job === 'mirror' && !judgesPose
    ? ['The mirror’s pose was not judged, and a shift can hide a tilt from the other tests.']
    : [];
}
