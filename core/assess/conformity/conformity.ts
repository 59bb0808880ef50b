// Holds a unit's results against a spec.
import type { ImageSize } from '../../base/image/image.ts';
import type { Alignment, Verdict } from '../../estimate/alignment/result.ts';
import type { Rig } from '../../estimate/rig/result.ts';
import type { SelfCalibration } from '../../estimate/selfcal/result.ts';
import { doubtsOfCheck, doubtsOfFit, wrongModels, wrongSize, type JudgedFit } from './conditions.ts';
import { reasonOfRow } from './describe.ts';
import { measureCheck } from './measure-alignment.ts';
import { measureCamera, measureRig, type JudgedCamera } from './measure-camera.ts';
import { unknown, type Measurement } from './measurement.ts';
import { QUANTITIES, quantitiesOf, type QuantityName } from './quantities.ts';
import type { Conformity, ConformityRow, Reading } from './result.ts';
import { boundsOf, needsOf, sourceOf, type Bounds, type Limit, type Need, type Spec } from './spec.ts';

/** What has been measured of one unit. `needsOf` tells which of these a spec asks for. */
export interface UnitResults {
  alignment?: Alignment | null;
  calibration?: JudgedCamera | null;
  rig?: Rig | null;
  selfcal?: SelfCalibration | null;
  /** Of the pictures. An alignment check does not record it. */
  imageSize?: ImageSize | null;
}

/** What one result brings to the verdict. */
interface Evidence {
  measurements: Measurement[];
  doubts: string[];
  /** Why it measures nothing. */
  obstacle?: string;
}

const MISSING: Record<Need, string> = {
  alignment: 'The alignment has not been checked. Check it from views of a board.',
  calibration: 'The camera has not been calibrated. Calibrate it from views of a board.',
  rig: 'The rig has not been calibrated. Calibrate its cameras together.',
  selfcal: 'The camera has not been self-calibrated. Sweep it over a scene with detail.',
};

const nothing = (obstacle: string): Evidence => ({ measurements: [], doubts: [obstacle], obstacle });

function ofFit(spec: Spec, fit: JudgedFit, cameras: JudgedCamera[], measure: () => Measurement[]): Evidence {
  const doubts = doubtsOfFit(fit, cameras, spec);
  if (fit.trust === 'undetermined') return { ...nothing(doubts[0]), doubts };
  return { measurements: measure(), doubts: [...wrongModels(spec, cameras), ...doubts] };
}

function evidenceOf(need: Need, spec: Spec, { alignment, calibration, rig, selfcal }: UnitResults): Evidence {
  if (need === 'alignment')
    return alignment
      ? { measurements: measureCheck(alignment), doubts: doubtsOfCheck(alignment) }
      : nothing(MISSING[need]);
  if (need === 'rig') return rig ? ofFit(spec, rig, rig.cameras, () => measureRig(rig)) : nothing(MISSING[need]);
  const selfCalibrated = selfcal?.calibration && { ...selfcal.calibration, focal: selfcal.focal ?? undefined };
  const camera = need === 'selfcal' && selfcal ? selfCalibrated : (calibration ?? selfCalibrated);
  return camera
    ? ofFit(spec, camera, [camera], () => measureCamera(camera))
    : nothing(selfcal?.advice[0] ?? MISSING[need]);
}

function verdictOfInterval([low, high]: readonly number[], { min, max }: Bounds): Verdict {
  const [least, most] = [min ?? -Infinity, max ?? Infinity];
  if (high < least || low > most) return 'fail';
  return low >= least && high <= most ? 'pass' : 'inconclusive';
}

function readingOf({ name, of, value, error, interval }: Measurement): Reading {
  return { name, ...(of !== undefined && { of }), value, error, interval };
}

function rowOf(measurement: Measurement, limit: Limit, spec: Spec, imageSize: ImageSize | undefined): ConformityRow {
  const { name, value, interval, tested } = measurement;
  const lacksSize = limit.percentOfDiagonal && !imageSize;
  const bounds = lacksSize ? { min: null, max: null } : boundsOf(limit, imageSize ?? [0, 0]);
  const row = (verdict: Verdict, note?: string): ConformityRow => ({
    ...readingOf(measurement),
    ...bounds,
    verdict,
    ...(note && { note }),
  });
  const ofSize = lacksSize
    ? 'Its limit needs the size of the pictures.'
    : QUANTITIES[name].unit === ' px' && wrongSize(spec, imageSize);
  if (value !== null && ofSize) return row('inconclusive', ofSize);
  if (tested?.max === bounds.max) return row(tested.verdict, tested.reason);
  if (value === null || measurement.obstacle) return row('inconclusive', measurement.obstacle);
  return row(verdictOfInterval(interval ?? [value, value], bounds));
}

function adviceOn(row: ConformityRow, { alignment }: UnitResults, spec: Spec): string {
  const { remedy } = QUANTITIES[row.name];
  if (row.note) return row.note;
  if (remedy) return `That is a fault of the measurement, and need not be one of the unit. ${remedy}`;
  if (row.verdict === 'inconclusive') return 'Add views, which may narrow the interval enough to decide.';
  const move = sourceOf(row.name, spec) === 'alignment' && alignment?.advice.at(0);
  return move || 'Check that the spec is the right one for this unit. If so, adjust the unit or set it aside.';
}

/** A failure comes before a doubt, and a doubt before a value that is merely near its limit. */
function conclude(
  rows: ConformityRow[],
  doubts: string[],
  advise: (row: ConformityRow) => string,
): Pick<Conformity, 'verdict' | 'reason' | 'advice'> {
  const [failed, open] = (['fail', 'inconclusive'] as const).map((verdict) =>
    rows.filter((row) => row.verdict === verdict),
  );
  if (failed.length > 0) {
    const more = failed.length > 1 ? ` In all, ${failed.length} values fail.` : '';
    return { verdict: 'fail', reason: reasonOfRow(failed[0]) + more, advice: advise(failed[0]) };
  }
  if (doubts.length > 0) return { verdict: 'inconclusive', reason: 'The measurement is in doubt.', advice: doubts[0] };
  if (open.length > 0) return { verdict: 'inconclusive', reason: reasonOfRow(open[0]), advice: advise(open[0]) };
  return { verdict: 'pass', reason: 'Every value is within its limits.', advice: null };
}

export function judgeUnit(spec: Spec, results: UnitResults): Conformity {
  const known: Partial<Record<Need, Evidence>> = {};
  const evidence = (need: Need): Evidence => (known[need] ??= evidenceOf(need, spec, results));
  const measured = (name: QuantityName): Measurement[] => {
    const { measurements, obstacle } = evidence(sourceOf(name, spec));
    const own = measurements.filter((each) => each.name === name);
    // A limit with no row would pass unseen.
    return own.length > 0 ? own : [{ name, ...unknown(obstacle ?? 'This result does not measure it.') }];
  };
  const measurements = quantitiesOf(spec.job).flatMap(measured);
  const usualSize = results.imageSize ?? measurements.find(({ imageSize }) => imageSize)?.imageSize;
  const rows = measurements.flatMap((each) => {
    const limit = spec.limits[each.name];
    return limit ? rowOf(each, limit, spec, each.imageSize ?? usualSize) : [];
  });
  const ofSizes = measurements.flatMap(({ imageSize = usualSize }) => wrongSize(spec, imageSize) ?? []);
  const doubts = [...new Set([...ofSizes, ...needsOf(spec).flatMap((need) => evidence(need).doubts)])];
  const { verdict, reason, advice } = conclude(rows, doubts, (row) => adviceOn(row, results, spec));
  const readings = measurements.filter(({ name, value }) => !spec.limits[name] && value !== null).map(readingOf);
  return { verdict, spec: spec.name, job: spec.job, rows, readings, doubts, reason, advice };
}
