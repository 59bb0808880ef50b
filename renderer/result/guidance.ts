// The one thing to do next on Result, and the step on which it is done.
import { MADE_BY_FIRST_RELEASE } from '../../core/assess/conformity/conditions.ts';
import { scopeOf } from '../../core/assess/conformity/describe.ts';
import type { Job } from '../../core/assess/conformity/jobs.ts';
import { QUANTITIES } from '../../core/assess/conformity/quantities.ts';
import type { Conformity } from '../../core/assess/conformity/result.ts';
import { sourceOf, type Need } from '../../core/assess/conformity/spec.ts';
import { adviceOf } from '../lib/format.ts';
import { ASK_FOR_SQUARE, needsSquare } from '../rig/square.svelte.ts';
import type { OpenSession } from '../session/open-session.svelte.ts';
import { obstacle, type Guidance } from '../session/solving.svelte.ts';
import { VIEWS_STEP, type StepName } from '../session/step-names.ts';

export const VERBS: Record<Need, string> = {
  alignment: 'Check the alignment',
  calibration: 'Calibrate',
  rig: 'Calibrate',
  selfcal: 'Self-calibrate',
};

const UNITS: Record<Job, string> = { lens: 'lens', mirror: 'mirror', rig: 'rig', field: 'camera' };

export interface ResultGuidance extends Guidance {
  /** Where the verdict can be improved. */
  remedy?: { step: StepName; label: string };
  /** Solving again is all that it takes. */
  isOutdated?: boolean;
}

function ofVerdict({ job, spec }: OpenSession, conformity: Conformity): ResultGuidance {
  const { verdict, rows, doubts, advice } = conformity;
  if (verdict === 'pass')
    return { sentence: `This ${UNITS[job]} passes. Save its certificate.`, detail: scopeOf(conformity).at(0) };
  const detail = advice ?? undefined;
  const failed = rows.filter((row) => row.verdict === 'fail');
  const ofUnit = failed.find(({ name }) => !QUANTITIES[name].remedy);
  if (ofUnit && job === 'mirror' && sourceOf(ofUnit.name, spec) === 'alignment')
    return { sentence: 'This mirror fails. Adjust it.', detail, remedy: { step: 'adjust', label: 'Adjust' } };
  if (ofUnit) return { sentence: `This ${UNITS[job]} fails its spec.`, detail };
  const remedy = { step: VIEWS_STEP[job], label: 'Add views' };
  const improvement = failed.map(({ name }) => QUANTITIES[name].remedy).at(0);
  if (improvement)
    return { sentence: improvement, detail: 'The calibration fails. The unit itself may be sound.', remedy };
  if (doubts.includes(MADE_BY_FIRST_RELEASE))
    return { sentence: 'Run this unit’s steps again.', detail, isOutdated: true };
  const lacksInput = job !== 'field' && doubts.length === 0 && rows.some(({ value }) => value === null);
  const { sentence, detail: why } = adviceOf(advice ?? '');
  return {
    sentence,
    detail: why === sentence ? undefined : why,
    remedy: lacksInput ? { step: 'setup', label: 'Go to Set up' } : remedy,
  };
}

export function resultGuidance(session: OpenSession): ResultGuidance {
  const { conformity, awaited } = session.state;
  if (conformity) return ofVerdict(session, conformity);
  if (needsSquare(session)) return ASK_FOR_SQUARE;
  const [need] = awaited;
  return obstacle(session, need, VERBS[need]) ?? { sentence: `${VERBS[need]} again.` };
}
