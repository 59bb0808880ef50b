import * as z from 'zod';

const length = z.number().positive();
const common = { rimRadius: length.optional(), distance: length.optional() };

const SHAPES = [
  z.strictObject({ shape: z.literal('hyperbolic'), a: length, b: length, ...common }),
  z
    .strictObject({ shape: z.literal('elliptic'), a: length, b: length, ...common })
    .refine(({ a, b }) => a > b, { path: ['a'], message: 'a lies along the axis, and must exceed b' }),
  z.strictObject({ shape: z.literal('parabolic'), focalLength: length, ...common, distance: length }),
  z.strictObject({ shape: z.literal('spherical'), radius: length, ...common, distance: length }),
  // A concave ellipsoid gives the same picture as a convex hyperboloid, so the views cannot say which it is.
  z
    .strictObject({ shape: z.literal('conic'), concave: z.boolean().optional(), ...common })
    .refine(({ distance, rimRadius }) => distance ?? rimRadius, {
      path: ['distance'],
      message: 'a mirror of unknown shape needs one length, distance or rimRadius',
    }),
] as const;

/** In millimetres. `distance` runs from the lens's centre to the vertex; a conic with two foci has a natural one. */
export const mirrorSchema = z.discriminatedUnion('shape', SHAPES, {
  error: ({ code }) =>
    code === 'invalid_union'
      ? 'write hyperbolic, elliptic, parabolic, spherical or conic, in small letters'
      : undefined,
});

export type Mirror = z.infer<typeof mirrorSchema>;
/** One whose shape was typed. */
export type DrawnMirror = Exclude<Mirror, { shape: 'conic' }>;
export type MirrorFamily = DrawnMirror['shape'];

/**
 * r² = 2·vertexRadius·z − squeeze·z², about the vertex, with z away from the lens. A negative radius is concave. The
 * optician's conic constant is squeeze − 1.
 */
export interface Surface {
  vertexRadiusMm: number;
  squeeze: number;
  distanceMm: number;
}

/** The lens belongs at the outer focus of a hyperbola, and at the far focus of an ellipse, which is concave. */
export function surfaceOf(mirror: DrawnMirror): Surface {
  if (mirror.shape === 'parabolic')
    return { vertexRadiusMm: 2 * mirror.focalLength, squeeze: 0, distanceMm: mirror.distance };
  if (mirror.shape === 'spherical') return { vertexRadiusMm: mirror.radius, squeeze: 1, distanceMm: mirror.distance };
  const { a, b } = mirror;
  const sign = mirror.shape === 'hyperbolic' ? 1 : -1;
  return {
    vertexRadiusMm: (sign * b * b) / a,
    squeeze: (-sign * b * b) / (a * a),
    distanceMm: mirror.distance ?? a + Math.sqrt(a * a + sign * b * b),
  };
}

/** Of a hyperbola or an ellipse: along the axis, and across it. */
export function semiAxesMm({ vertexRadiusMm, squeeze }: Surface): [a: number, b: number] {
  return [Math.abs(vertexRadiusMm / squeeze), Math.abs(vertexRadiusMm) / Math.sqrt(Math.abs(squeeze))];
}

/** The lens's distance at which all rays seem to meet. Only a convex hyperbola and a concave ellipse have one. */
export function singleViewpointMm(surface: Surface): number | null {
  const { vertexRadiusMm, squeeze } = surface;
  return vertexRadiusMm * squeeze < 0 && squeeze < 1 ? semiAxesMm(surface)[0] * (1 + Math.sqrt(1 - squeeze)) : null;
}
