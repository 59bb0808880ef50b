// A lens and a mirror. The unknowns are put in the mirror's frame, since there the two faults part: the axis's miss of the
// lens's centre spoils the single viewpoint, while the tilt only turns the lens about that centre.
import { matrixFromRotationVector, rotate, transpose, type Mat3 } from '../../../base/geometry/rotation.ts';
import { pointAt, RADIANS_PER_DEGREE, scale, subtract, type Vec2, type Vec3 } from '../../../base/geometry/vector.ts';
import type { Lens } from '../../../camera/models/camera.ts';
import { Reflection } from './reflection.ts';
import type { Surface } from './shape.ts';
import { reflector, TRUE_MIRROR_POSE, type MirrorPose, type Reflect } from './trace.ts';

/** A mirror's shape, and where it stands. */
export interface PlacedMirror extends Surface {
  /** The x and y of its rotation vector, in the lens's frame. */
  tiltDeg: Vec2;
  /** From the lens's centre to the nearest point of the axis. `distanceMm` runs on from there to the vertex. */
  missMm: Vec2;
}

const PLACEMENT = ['tiltX', 'tiltY', 'missX', 'missY', 'distance'] as const;
export const CONIC = ['radius', 'squeeze'] as const;
export const MIRROR_COORDINATES = [...PLACEMENT, ...CONIC];

export function valuesOfMirror({ tiltDeg, missMm, distanceMm, vertexRadiusMm, squeeze }: PlacedMirror): number[] {
  return [...tiltDeg, ...missMm, distanceMm, vertexRadiusMm, squeeze];
}

export function mirrorOfValues(values: Iterable<number>): PlacedMirror {
  const [tiltX, tiltY, missX, missY, distanceMm, vertexRadiusMm, squeeze] = values;
  return { tiltDeg: [tiltX, tiltY], missMm: [missX, missY], distanceMm, vertexRadiusMm, squeeze };
}

export function trueMirror(surface: Surface): PlacedMirror {
  return { ...surface, tiltDeg: [0, 0], missMm: [0, 0] };
}

function lensFromMirrorOf({ tiltDeg }: PlacedMirror): Mat3 {
  return matrixFromRotationVector(scale([...tiltDeg, 0], RADIANS_PER_DEGREE));
}

/** In the lens's frame. */
export function vertexOf(mirror: PlacedMirror): Vec3 {
  return rotate(lensFromMirrorOf(mirror), [...mirror.missMm, mirror.distanceMm]);
}

/** A reflected ray, in the mirror's frame. */
export interface TracedRay {
  start: Vec3;
  direction: Vec3;
}

export class MirrorOptics {
  readonly lens: Lens;
  readonly lensFromMirror: Mat3;
  readonly mirrorFromLens: Mat3;
  /** The lens's centre, in the mirror's frame. */
  readonly eye: Vec3;
  readonly reflection: Reflection;
  private readonly reflect: Reflect;
  private readonly pixel = new Float64Array(2);
  private readonly ray = new Float64Array(3);
  private readonly reflected = new Float64Array(6);

  constructor(lens: Lens, mirror: PlacedMirror) {
    this.lens = lens;
    this.lensFromMirror = lensFromMirrorOf(mirror);
    this.mirrorFromLens = transpose(this.lensFromMirror);
    this.eye = scale([...mirror.missMm, mirror.distanceMm], -1);
    this.reflection = new Reflection(mirror, this.eye);
    const untilted: MirrorPose = { ...TRUE_MIRROR_POSE, offsetMm: [...mirror.missMm, 0] };
    this.reflect = reflector(mirror, untilted);
  }

  /** Null when the pixel's ray misses the mirror. */
  trace(u: number, v: number): TracedRay | null {
    const { pixel, ray, reflected, eye } = this;
    pixel[0] = u;
    pixel[1] = v;
    if (!this.lens.unprojectInto(pixel, ray)) return null;
    ray.set(rotate(this.mirrorFromLens, pointAt(ray, 0)));
    if (Number.isNaN(this.reflect(ray, 0, reflected))) return null;
    return {
      direction: pointAt(reflected, 0),
      start: [eye[0] + reflected[3], eye[1] + reflected[4], eye[2] + reflected[5]],
    };
  }

  /** Where the lens sees a point of the mirror's frame reflected, in its own frame. The search starts at a pixel. */
  imageOf(point: ArrayLike<number>, nearU: number, nearV: number): Vec3 | null {
    const start = this.trace(nearU, nearV)?.start;
    if (!start || !this.reflection.solve(point, start[0], start[1])) return null;
    return rotate(this.lensFromMirror, subtract(this.reflection.onSurface, this.eye));
  }
}
