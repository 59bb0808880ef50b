// The specs that need no setting. They know nothing of a lens's design, so they ask only that the measurement be sound.
// A session with no spec of its own is judged by these, so a release must never change them.
import type { Alignment } from '../../estimate/alignment/result.ts';
import type { Job } from './jobs.ts';
import { DIAL_QUANTITIES } from './quantities.ts';
import type { Limit, Spec } from './spec.ts';

const ofDiagonal = (max: number): Limit => ({ max, percentOfDiagonal: true });

/**
 * The uncertainty is that above which a calibration warns. The RMS, 1.1 px at 1920×1080, is a judgement: a sharp photo of
 * a flat board leaves a fraction of it.
 */
const SOUND = { uncertaintyPx: ofDiagonal(0.15), rms: ofDiagonal(0.05) };

export const STANDARD_SPECS: Record<Job, Spec> = {
  lens: { name: 'Standard lens', job: 'lens', limits: SOUND },
  // The alignment check's own defaults.
  mirror: {
    name: 'Standard mirror',
    job: 'mirror',
    limits: { centerOffsetPx: ofDiagonal(0.5), P: { max: 0.01 }, ...SOUND },
  },
  rig: { name: 'Standard rig', job: 'rig', limits: SOUND },
  // Natural features are placed less surely than corners. A board calibration warns at the same error of the focal length.
  field: {
    name: 'Standard sweep',
    job: 'field',
    limits: { focalErrorPercent: { max: 1 }, rms: ofDiagonal(0.15) },
  },
};

/** A mirror that has been checked keeps the tolerances of that check, which are the user's where any were typed. */
export function standardSpecFor(job: Job, check?: Alignment | null): Spec {
  if (job !== 'mirror' || !check) return STANDARD_SPECS[job];
  const { epsilon, tolerancePx, centringJudged, mirrorPose: pose } = check;
  // An older result has no dials, and judged the tilt and the decentre.
  const dials = pose?.dials ?? [
    ...(pose?.tiltDeg ? [{ label: 'Tilt', tolerance: pose.tolerance.tiltDeg }] : []),
    ...(pose?.offsetMm ? [{ label: 'Decentre', tolerance: pose.tolerance.offsetMm }] : []),
  ];
  const ofPose = Object.entries(DIAL_QUANTITIES).flatMap(([name, wanted]) =>
    dials.filter(({ label }) => label === wanted).map(({ tolerance }) => [name, { max: tolerance }] as const),
  );
  return {
    ...STANDARD_SPECS.mirror,
    limits: {
      ...Object.fromEntries(ofPose),
      ...(centringJudged !== false && { centerOffsetPx: { max: tolerancePx } }),
      P: { max: epsilon },
      ...SOUND,
    },
  };
}
