// The bench mirror's mount: a plate on three screws. The plate lies behind the vertex, and the screws are not in line with the
// picture's axes, so each one tilts the mirror both ways and moves it sideways too.
import { add, RADIANS_PER_DEGREE, type Vec3 } from '../base/geometry/vector.ts';
import { sum } from '../base/math/statistics.ts';
import type { MirrorPose } from '../estimate/alignment/mirror/trace.ts';

export const BENCH_SCREWS = ['A', 'B', 'C'] as const;

const PITCH_MM = 0.5;
const CIRCLE_RADIUS_MM = 28;
const PLATE_BEHIND_VERTEX_MM = 24;
const FIRST_SCREW_DEG = 20;

/** Where a mirror goes from a pose when each screw is turned so often clockwise, which pushes the plate toward the lens. */
export function afterTurns({ tiltDeg, offsetMm }: MirrorPose, turns: Vec3): MirrorPose {
  const slopeAlong = (project: (angleRad: number) => number): number =>
    sum(turns.map((each, i) => -each * PITCH_MM * project((FIRST_SCREW_DEG + 120 * i) * RADIANS_PER_DEGREE))) /
    (1.5 * CIRCLE_RADIUS_MM);
  const [slopeX, slopeY] = [slopeAlong(Math.cos), slopeAlong(Math.sin)];
  const moved: Vec3 = [PLATE_BEHIND_VERTEX_MM * slopeX, PLATE_BEHIND_VERTEX_MM * slopeY, (-PITCH_MM * sum(turns)) / 3];
  return {
    tiltDeg: [tiltDeg[0] + slopeY / RADIANS_PER_DEGREE, tiltDeg[1] - slopeX / RADIANS_PER_DEGREE],
    offsetMm: add(offsetMm, moved),
  };
}
