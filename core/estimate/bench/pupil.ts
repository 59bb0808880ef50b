// A camera with no single viewpoint. A ray at the angle θ crosses the axis s·h(θ) ahead of the camera's origin, where
// h = (θ / sin θ − 1) / (π/2 − 1), after Gennery (IJCV 2006). So s is the shift at 90°. Far points do not feel it, and
// the camera's model stays central.
import { ParameterBlock, type BlockOptions } from '../../optimize/parameter-block.ts';

const SCALE = 1 / (Math.PI / 2 - 1);
/** Nearer to the axis, h is its first term, which does not divide by zero. */
const SMALL_RAD = 1e-3;
/** h has no bound toward 180°, where a mirror can look. From here it goes on along its tangent. */
const TAME_RAD = 2.4;
const MAX_STEPS = 6;

/** h and its derivative. */
const profile = new Float64Array(2);

function evaluateProfile(angleRad: number, sine: number, cosine: number): void {
  if (angleRad > TAME_RAD) {
    evaluateProfile(TAME_RAD, Math.sin(TAME_RAD), Math.cos(TAME_RAD));
    profile[0] += profile[1] * (angleRad - TAME_RAD);
    return;
  }
  profile[0] = SCALE * (angleRad < SMALL_RAD ? (sine * sine) / 6 : angleRad / sine - 1);
  profile[1] = SCALE * (angleRad < SMALL_RAD ? sine / 3 : (sine - angleRad * cosine) / (sine * sine));
}

/** How far ahead of the origin the ray at this angle crosses the axis. */
export function viewpointAt(shift: number, angleRad: number): number {
  evaluateProfile(angleRad, Math.sin(angleRad), Math.cos(angleRad));
  return shift * profile[0];
}

/** It has no coordinate for a central camera. */
export class PupilBlock extends ParameterBlock {
  /** After `seeFromViewpoint`: the derivatives of the new z by the old x, y and z, and by the shift. */
  readonly dDepth: number[] = [0, 0, 1, 0];

  constructor(shift: number | undefined, options?: BlockOptions) {
    super(shift === undefined ? [] : ['pupilShift'], shift === undefined ? [] : [shift], options);
  }

  /** Gives a point of the camera's frame as its own viewpoint sees it. That solves z′ = z − s·h(θ(z′)), by Newton's method. */
  seeFromViewpoint(point: Float64Array, seen: Float64Array): void {
    const { dDepth } = this;
    const shift = this.values[0];
    const r = Math.sqrt(point[0] * point[0] + point[1] * point[1]);
    let z = point[2];
    for (let step = 0; step < MAX_STEPS; step++) {
      const squared = r * r + z * z,
        distance = Math.sqrt(squared);
      evaluateProfile(Math.atan2(r, z), r / distance, z / distance);
      const bend = (shift * profile[1]) / squared;
      const gain = 1 / (1 - bend * r);
      const byRadius = r > 0 ? (-gain * bend * z) / r : 0;
      dDepth[0] = byRadius * point[0];
      dDepth[1] = byRadius * point[1];
      dDepth[2] = gain;
      dDepth[3] = -gain * profile[0];
      const change = gain * (point[2] - shift * profile[0] - z);
      z += change;
      if (Math.abs(change) < 1e-6 * distance) break;
    }
    seen[0] = point[0];
    seen[1] = point[1];
    seen[2] = z;
  }
}
