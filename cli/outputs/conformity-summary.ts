import { conformityTable, notesOf, scopeOf } from '../../core/assess/conformity/describe.ts';
import { VERDICT_LABELS, type Conformity } from '../../core/assess/conformity/result.ts';
import { bullets, columns, EXIT } from '../terminal/output.ts';
import type { SpecFlags } from '../terminal/spec-flags.ts';

export function conformityLines(conformity?: Conformity): string[] {
  if (!conformity) return [];
  const { spec, verdict, reason, advice } = conformity;
  const notes = notesOf(conformity);
  return [
    `Against the spec “${spec}”:`,
    ...columns(conformityTable(conformity)),
    ...bullets('Doubt', notes),
    ...scopeOf(conformity),
    `Verdict: ${VERDICT_LABELS[verdict]}. ${reason}${advice && !notes.includes(advice) ? ` ${advice}` : ''}`,
  ];
}

export function applyCheck({ check }: SpecFlags, verdict: string | undefined): void {
  if (check && verdict !== 'pass') process.exitCode = EXIT.checkFailed;
}
