// The part of a certificate that is signed: the values against their limits, as found and as left.
import { judgeUnit } from '../../assess/conformity/conformity.ts';
import { conformityTable, describeRow, notesOf, scopeOf } from '../../assess/conformity/describe.ts';
import { DECISION_RULE, VERDICT_LABELS, type Conformity, type ConformityRow } from '../../assess/conformity/result.ts';
import type { CertificateSection, Table } from './document.ts';
import { specOf, type Measured } from './facts.ts';

const WHAT_ERRORS_HOLD =
  'A ± is one standard error. It comes from the views themselves, so it leaves out what they cannot show: ' +
  'a wrongly measured square, and any later change of focus or temperature.';

function asFoundTable(facts: Measured, left: Conformity): Table {
  const { before: alignment, calibrationAsFound: calibration, imageSize } = facts;
  const found = judgeUnit(specOf(facts), { alignment, calibration, imageSize });
  const cell = (row?: ConformityRow): string => {
    if (!row || row.value === null) return 'Not measured';
    return `${describeRow(row).valueWithError}: ${VERDICT_LABELS[row.verdict].toLowerCase()}`;
  };
  const rows = left.rows.map((row) => {
    const { label, limit } = describeRow(row);
    return [label, cell(found.rows.find(({ name, of }) => name === row.name && of === row.of)), cell(row), limit];
  });
  return { wide: true, head: ['', 'As found', 'As left', 'Limit'], rows };
}

export function conformitySections(facts: Measured, conformity: Conformity): CertificateSection[] {
  const isAdjusted = facts.before !== undefined || Boolean(facts.adjustments?.length);
  const [head, ...rows] = conformityTable(conformity);
  const notes = [
    ...notesOf(conformity),
    ...scopeOf(conformity),
    ...(isAdjusted ? [] : ['No adjustment was recorded, so the values as found are the values as left.']),
    `Decision rule. ${DECISION_RULE}`,
    WHAT_ERRORS_HOLD,
  ];
  const section = (heading: string, more: Partial<CertificateSection>): CertificateSection[] => [
    { heading, tables: [], notes: [], figures: [], ...more },
  ];
  return [
    ...section(`Values against the spec “${conformity.spec}”`, { tables: [{ wide: true, head, rows }], notes }),
    ...(isAdjusted ? section('As found and as left', { tables: [asFoundTable(facts, conformity)] }) : []),
    ...(facts.notes?.trim() ? section('Notes', { notes: facts.notes.split('\n').filter((line) => line.trim()) }) : []),
    ...section('Approval', { blanks: ['Name', 'Signature', 'Date'] }),
  ];
}
