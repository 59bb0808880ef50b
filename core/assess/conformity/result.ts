import type { Verdict } from '../../estimate/alignment/result.ts';
import type { Job } from './jobs.ts';
import type { Estimate } from './measurement.ts';
import type { QuantityName } from './quantities.ts';
import type { Bounds } from './spec.ts';

/** A quantity that the spec does not limit. */
export interface Reading extends Pick<Estimate, 'value' | 'error' | 'interval'> {
  name: QuantityName;
  /** A camera or a pair of a rig, or a mirror's rim. */
  of?: string;
}

export interface ConformityRow extends Reading, Bounds {
  verdict: Verdict;
  /** Why it could not be judged, and what to do about that. */
  note?: string;
}

export interface Conformity {
  verdict: Verdict;
  /** The spec's name. */
  spec: string;
  job: Job;
  /** One for each limit; in a rig, for each camera or pair. */
  rows: ConformityRow[];
  readings: Reading[];
  /** What keeps the unit from passing whatever its values are. Each says what to do. */
  doubts: string[];
  /** One sentence each: why this is the verdict, and what to do unless it is a pass. */
  reason: string;
  advice: string | null;
}

export const VERDICT_LABELS: Record<Verdict, string> = { pass: 'Pass', fail: 'Fail', inconclusive: 'Inconclusive' };

export const DECISION_RULE =
  'A value passes when its 95% interval lies inside its limits, fails when the interval lies outside them, and is ' +
  'otherwise inconclusive. A figure with no interval is compared as it stands. The unit fails if any value fails. ' +
  'It passes if every value passes and nothing casts doubt on the measurement.';
