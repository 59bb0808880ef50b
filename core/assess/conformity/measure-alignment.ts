// The quantities of an alignment check.
import { centerOffsets } from '../../estimate/alignment/centring.ts';
import type { StoredMirrorReading } from '../../estimate/alignment/mirror-reading.ts';
import type { Alignment } from '../../estimate/alignment/result.ts';
import { estimated, exact, independent, lengthOf, unknown, type Estimate, type Measurement } from './measurement.ts';
import { DIAL_QUANTITIES } from './quantities.ts';

type PoseName = keyof typeof DIAL_QUANTITIES;

const NEEDS_LENS = 'It needs a calibration of the bare lens. Give the bare lens, and check again.';
const NO_AXIS = 'A sphere has no axis. Take this limit out of the spec.';

/** For what the check did not steer by, and for a result that an older version stored. */
function withoutDial(name: PoseName, pose: StoredMirrorReading): Estimate {
  const { tiltDeg, tiltErrorDeg, offsetMm, offsetErrorMm, axisMissMm, axisMissErrorMm } = pose;
  if (name === 'axisMissMm') {
    if (typeof axisMissMm === 'number') return estimated(axisMissMm, axisMissErrorMm);
    return unknown(axisMissMm === null ? NO_AXIS : 'This result does not record it. Check again.');
  }
  const [value, errors] = name === 'tiltDeg' ? [tiltDeg, tiltErrorDeg] : [offsetMm, offsetErrorMm];
  if (!value || !errors) return unknown(offsetMm ? NO_AXIS : NEEDS_LENS);
  return lengthOf({ value: [value[0], value[1]], covariance: independent(errors) });
}

function ofPose(name: PoseName, pose: StoredMirrorReading | null): Estimate {
  if (!pose) return unknown('It needs the mirror’s shape, or one length of it. Describe the mirror, and check again.');
  if (!pose.fits) return unknown(pose.instruction);
  const dial = pose.dials?.find(({ label }) => label === DIAL_QUANTITIES[name]);
  return dial ? lengthOf(dial) : withoutDial(name, pose);
}

/** The centre of symmetry and the rim's must each be within the limit. */
function ofCentring(check: Alignment): Measurement[] {
  const name = 'centerOffsetPx';
  const offsets = centerOffsets(check).map(({ of, offsetPx, errorPx, low, high }): Measurement => ({
    name,
    ...(of === 'rim' && { of }),
    value: offsetPx,
    error: errorPx || null,
    interval: errorPx ? [low, high] : null,
  }));
  return offsets.length > 0
    ? offsets
    : [{ name, ...unknown('Too little distortion is in sight to place the centre. Add closer views.') }];
}

function asymmetry({ P, epsilon, verdict, reason, advice }: Alignment): Estimate {
  const why = [reason, ...advice.slice(-1)].join(' ');
  return {
    ...exact(P, why),
    // ε chooses the groups of points that P comes from, so P cannot be held against another.
    ...(P !== null && { obstacle: `It was tested against ε = ${epsilon}. Check again with this spec.` }),
    tested: { max: epsilon, verdict, reason: verdict === 'inconclusive' ? why : undefined },
  };
}

export function measureCheck(check: Alignment): Measurement[] {
  return [
    ...(Object.keys(DIAL_QUANTITIES) as PoseName[]).map((name) => ({ name, ...ofPose(name, check.mirrorPose) })),
    ...ofCentring(check),
    { name: 'P', ...asymmetry(check) },
  ];
}
