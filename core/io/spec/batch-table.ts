import { columnsOf, readingIn, spreadsOf, type BatchUnit, type Column } from '../../assess/conformity/batch.ts';
import { oddIn } from '../../assess/conformity/describe-batch.ts';
import { writeTable } from '../files/table.ts';

const headingOf = ({ name, of }: Column): string => (of === undefined ? name : `${name} ${of}`);

/** A row for each unit. Each quantity has a column, and one for its standard error if it has any. */
export function formatBatchTable(units: readonly BatchUnit[]): string {
  const spreads = spreadsOf(units);
  const fields = columnsOf(units).flatMap((column) => {
    const hasError = units.some((unit) => typeof readingIn(unit, column)?.error === 'number');
    return (hasError ? (['value', 'error'] as const) : (['value'] as const)).map((part) => ({ column, part }));
  });
  const headings = fields.map(({ column, part }) => headingOf(column) + (part === 'error' ? ' error' : ''));
  const rows = units.map((unit, i) => [
    unit.name,
    unit.verdict,
    ...fields.map(({ column, part }) => readingIn(unit, column)?.[part] ?? ''),
    oddIn(spreads, i).map(headingOf).join(', '),
    (unit.simulated ? 'Simulated. ' : '') + unit.reason,
  ]);
  return writeTable(['unit', 'verdict', ...headings, 'odd', 'reason'], rows);
}
