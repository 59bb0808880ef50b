// Where a session stands against its spec. Home, Result, batches and the certificate all take the verdict from here.
import { judgeUnit, type UnitResults } from '../../core/assess/conformity/conformity.ts';
import type { Job } from '../../core/assess/conformity/jobs.ts';
import type { Conformity } from '../../core/assess/conformity/result.ts';
import { needsOf, type Need, type Spec } from '../../core/assess/conformity/spec.ts';
import { standardSpecFor } from '../../core/assess/conformity/standard-specs.ts';
import type { Lab } from '../lab/lab.ts';
import { Currency } from './currency.ts';
import { jobOf } from './job-of.ts';
import { CALIBRATION } from './kinds/calibration.ts';
import { snapshotOf, type Snapshot } from './kinds/kind.ts';
import { KIND_NAMED, type ResultData } from './kinds/registry.ts';

export interface Standing {
  job: Job;
  /** The session's own, or else the job's standard one. */
  spec: Spec;
  /** Null while anything is awaited. */
  conformity: Conformity | null;
  /** The results that the verdict needs, and that are missing or stale. */
  awaited: Need[];
  /** One of them was made, and its views or settings have changed since. */
  stale: boolean;
}

/** A self-calibration is stored as a calibration too. Where views of a board exist, it is no stand-in for their own. */
function isSuperseded({ lab, id, inputs }: Snapshot, need: Need): boolean {
  const bySweep = lab.results.list(id, CALIBRATION).at(0)?.headline.selfCalibrated === true;
  return need === 'calibration' && bySweep && inputs.usable.length > 0;
}

/** The newest of its kind since the optics were last adjusted. */
function newest<Name extends Need>(session: Snapshot, need: Name): ResultData[Name] | 'stale' | null {
  const [{ lab, id, settings }, kind] = [session, KIND_NAMED[need]];
  const result = lab.results.list(id, kind).at(0);
  if (!result || result.createdAt <= (settings.adjustments.at(-1)?.at ?? '') || isSuperseded(session, need))
    return null;
  if (new Currency(session, kind).indexOf(result) < 0) return 'stale';
  return lab.results.get(result.id, kind).data as ResultData[Name];
}

function judge(session: Snapshot): Standing {
  const job = jobOf(session);
  const check = job === 'mirror' ? newest(session, 'alignment') : null;
  const spec = session.settings.spec ?? standardSpecFor(job, check === 'stale' ? null : check);
  const found = needsOf(spec).map((need) => [need, newest(session, need)] as const);
  const awaited = found.filter(([, result]) => result === null || result === 'stale').map(([need]) => need);
  const results: UnitResults = { ...Object.fromEntries(found), imageSize: session.inputs.imageSize };
  const conformity = awaited.length > 0 ? null : judgeUnit(spec, results);
  return { job, spec, conformity, awaited, stale: found.some(([, result]) => result === 'stale') };
}

/** `snapshot` spares taking another, for a caller that has one. */
export function standingOf(lab: Lab, id: number, snapshot?: Snapshot): Standing {
  return lab.standings.get(
    id,
    () => judge(snapshot ?? snapshotOf(lab, id)),
    ({ conformity }) => conformity !== null,
  );
}
