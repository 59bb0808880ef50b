// A mirror's rim, or a fisheye's image circle, is a long edge that faces one centre. Edges vote for such centres, and the
// rings round each are traced.
import type { Vec2 } from '../../base/geometry/vector.ts';
import { scaledPx, type GrayImage } from '../../base/image/image.ts';
import { lowest } from '../../base/math/statistics.ts';
import { findEdges, likelyCenters, type EdgeMap } from './edges.ts';
import { circle, meanRadius, outsideOf, type Ellipse } from './ellipse.ts';
import { meanPicture, reducePicture, type ReducedPicture } from './reduced-picture.ts';
import { MIN_SUPPORT, ringNear, ringsAbout, type Ring } from './rings.ts';

export interface Rims {
  outer: Ellipse | null;
  /** The edge of a mirror's blind centre. */
  inner: Ellipse | null;
}

/** A board or a dark scene hides the rim in some photos, so it is sought in this many of a set. */
export const RIM_PHOTOS = 5;
/** The search ends when so many of those show no sharp rim, and nor does the mean of them all. */
const RIMLESS_PHOTOS = 2;

/** Fractions of a ring's visible length that have an edge: enough to follow it from frame to frame, and to look no further. */
const FIRM_SUPPORT = 0.6;
const WHOLE_SUPPORT = 0.97;
/** Of its support. A ring that shows only as a soft edge counts for less than a sharp one. */
const SOFT_WORTH = 0.7;
/** The longer side of a picture in which even a soft rim is an edge. */
const SOFT_SIDE_PX = 220;
/** Of the picture's shorter side. */
const MIN_RIM_RADIUS = 0.25;

function toReduced([u, v]: Vec2, { scale }: EdgeMap): Vec2 {
  return [scaledPx(u, 1 / scale), scaledPx(v, 1 / scale)];
}

function toFullSize({ center, radii, ...rest }: Ring, { scale }: EdgeMap): Ring {
  return {
    ...rest,
    center: [scaledPx(center[0], scale), scaledPx(center[1], scale)],
    radii: [radii[0] * scale, radii[1] * scale],
  };
}

/** The rim in the next frame of a live picture: near where it was, or else anywhere. */
export function followRim(image: GrayImage, last: Ellipse | null): Ellipse | null {
  const map = last && findEdges(reducePicture(image));
  const near = map && circle(toReduced(last.center, map), meanRadius(last) / map.scale);
  const ring = near && ringNear(map, near);
  const rings = ring && ring.support > FIRM_SUPPORT ? [toFullSize(ring, map)] : findRings(image);
  return chooseRims(rings, Math.min(image.width, image.height), []).outer;
}

/** A traced ring gives a better centre than the votes did. */
function bestCenterOf(rings: readonly Ring[]): Vec2 | undefined {
  return lowest(rings, (ring) => -ring.support * meanRadius(ring))?.center;
}

function ringsIn(map: EdgeMap): Ring[] {
  const first = likelyCenters(map, MIN_RIM_RADIUS * Math.min(map.width, map.height)).flatMap((center) =>
    ringsAbout(map, center),
  );
  const center = bestCenterOf(first);
  return [...first, ...(center ? ringsAbout(map, center) : [])].map((ring) => toFullSize(ring, map));
}

function softRingsIn(picture: ReducedPicture): Ring[] {
  return ringsIn(findEdges(reducePicture(picture, SOFT_SIDE_PX)))
    .map((ring) => ({ ...ring, support: SOFT_WORTH * ring.support }))
    .filter(({ support }) => support >= MIN_SUPPORT);
}

/**
 * Every ring that might be a rim in some photos of one camera. `chooseRims` decides among them. Their mean is searched first,
 * since it shows a rim that each photo hides in part. But a mirror's rim may be light in one photo and dark in the next, and
 * the arcs of close rings may be joined by mistake. So the photos have their say too, until the rim is seen whole.
 */
export function findSharedRings(pictures: readonly ReducedPicture[]): Ring[] {
  const mean = meanPicture(pictures);
  const isLarge = (ring: Ring): boolean =>
    meanRadius(ring) > MIN_RIM_RADIUS * mean.scale * Math.min(mean.width, mean.height);
  const rings = ringsIn(findEdges(mean));
  for (const [searched, picture] of (pictures.length > 1 ? pictures : []).entries()) {
    const large = rings.filter(isLarge);
    const center = bestCenterOf(large);
    if (center ? large.some(({ support }) => support > WHOLE_SUPPORT) : searched === RIMLESS_PHOTOS) break;
    const map = findEdges(picture);
    rings.push(
      ...(center ? ringsAbout(map, toReduced(center, map)).map((ring) => toFullSize(ring, map)) : ringsIn(map)),
    );
  }
  return rings.some(isLarge) ? rings : [...rings, ...softRingsIn(mean)];
}

/** As `findSharedRings`, in one photo. */
export function findRings(image: GrayImage): Ring[] {
  return findSharedRings([reducePicture(image)]);
}

/** `rings` may come from several photos. A board's corners lie inside the rim, and outside the blind centre. */
export function chooseRims(rings: readonly Ring[], shorterSidePx: number, corners: readonly Vec2[]): Rims {
  const bare = (ring: Ring | undefined): Ellipse | null =>
    ring ? { center: ring.center, radii: ring.radii, angle: ring.angle } : null;
  const outsideCount = (ring: Ring): number => {
    const outside = outsideOf(ring);
    return corners.filter((corner) => outside(...corner) > 0).length;
  };
  const large = rings.filter((ring) => meanRadius(ring) > MIN_RIM_RADIUS * shorterSidePx);
  const enclosing = large.filter((ring) => outsideCount(ring) === 0);
  const outer = bare(lowest(enclosing, ({ support, strength }) => -(support ** 3) * Math.sqrt(strength)));
  if (!outer) return { outer, inner: null };
  const holes = rings.filter(
    (ring) =>
      meanRadius(ring) < 0.5 * meanRadius(outer) &&
      Math.hypot(ring.center[0] - outer.center[0], ring.center[1] - outer.center[1]) < 0.1 * meanRadius(outer) &&
      ring.support > 0.55 &&
      outsideCount(ring) === corners.length,
  );
  return { outer, inner: bare(lowest(holes, (ring) => -meanRadius(ring))) };
}
