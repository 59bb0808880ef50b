// The verdict of a command that has made its own result. It is asked for by --spec or --check.
import type { UnitResults } from '../../core/assess/conformity/conformity.ts';
import type { Job } from '../../core/assess/conformity/jobs.ts';
import type { Conformity } from '../../core/assess/conformity/result.ts';
import type { Spec } from '../../core/assess/conformity/spec.ts';
import type { InspectionOptions } from '../../core/workflows/inspection.ts';
import type { Observations } from '../../core/workflows/observations.ts';
import { solving } from '../terminal/interrupt.ts';
import type { SpecFlags } from '../terminal/spec-flags.ts';
import { ASK_FOR_SQUARE } from './views.ts';

async function specFor({ spec, check }: SpecFlags, job: Job): Promise<Spec | undefined> {
  return (
    spec ?? (check ? (await import('../../core/assess/conformity/standard-specs.ts')).STANDARD_SPECS[job] : undefined)
  );
}

export async function judgeResults(flags: SpecFlags, job: Job, results: UnitResults): Promise<Conformity | undefined> {
  const spec = await specFor(flags, job);
  return spec && (await import('../../core/assess/conformity/conformity.ts')).judgeUnit(spec, results);
}

/** It also makes any other result that the spec needs. */
export async function judgeViews(
  flags: SpecFlags,
  observations: Observations,
  made: InspectionOptions,
): Promise<Conformity | undefined> {
  const spec = await specFor(flags, 'lens');
  if (!spec) return undefined;
  const { inspectCamera } = await import('../../core/workflows/inspection.ts');
  return solving(null, () => inspectCamera(observations, spec, { ...made, askForSquare: ASK_FOR_SQUARE }).conformity);
}
