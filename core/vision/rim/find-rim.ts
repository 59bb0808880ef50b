// A mirror's rim, or a fisheye's image circle, is a long edge that faces one centre. Edges vote for such centres; each
// ring of edges round one is then traced as an ellipse, and kept if it runs round enough of what the picture shows.
import type { Vec2 } from '../../base/geometry/vector.ts';
import type { GrayImage } from '../../base/image/image.ts';
import { Random } from '../../base/math/random.ts';
import { clamp, lowest, median } from '../../base/math/statistics.ts';
import { findEdges, likelyCenters, weightOf, type Edge, type EdgeMap } from './edges.ts';
import { circle, fitEllipse, meanRadius, outsideOf, radiusToward, type Ellipse } from './ellipse.ts';
import { meanPicture, reducePicture, type ReducedPicture } from './reduced-picture.ts';

/** A closed curve in a picture, with the fraction of its visible length on which there is an edge. */
export interface Ring extends Ellipse {
  support: number;
  strength: number;
}

export interface Rims {
  outer: Ellipse | null;
  /** The edge of a mirror's blind centre. */
  inner: Ellipse | null;
}

/** A board or a dark scene hides the rim in some photos, so it is sought in this many of a set. */
export const RIM_PHOTOS = 5;
/** The search ends when so many of those show no sharp rim, and nor does the mean of them all. */
const RIMLESS_PHOTOS = 2;

const SECTORS = 120;
const SECTOR_MIDDLES = Array.from({ length: SECTORS }, (_, sector) => {
  const azimuth = (2 * Math.PI * (sector + 0.5)) / SECTORS;
  return { azimuth, cosine: Math.cos(azimuth), sine: Math.sin(azimuth) };
});
/** A support arm, a dark stretch or glare may hide the rest. */
const MIN_SUPPORT = 0.45;
const MIN_ROUGH_SUPPORT = 0.4;
const FIRM_SUPPORT = 0.6;
const WHOLE_SUPPORT = 0.97;
/** Of its support. A ring that shows only as a soft edge counts for less than a sharp one. */
const SOFT_WORTH = 0.7;
const MIN_VISIBLE_FRACTION = 0.25;
const MIN_ROUNDNESS = 0.88;
/** Cosines of the largest angle between an edge's normal and its radius: while searching, and on the ring found. */
const ROUGH_FACING = 0.97;
const EXACT_FACING = 0.985;
const BAND_PX = 3;
/** About each centre. */
const MAX_TRACED = 6;
const STEP_PX = 2;
const SEARCH_PX = 10;
const ON_CIRCLE_PX = 0.8;
const TRIALS = 120;
/** The longer side of a picture in which even a soft rim is an edge. */
const SOFT_SIDE_PX = 220;
/** As fractions of the picture's shorter side. */
const MIN_RIM_RADIUS = 0.25;
const MIN_RING_RADIUS = 0.035;

function facingEdges(edges: readonly Edge[], [cx, cy]: Vec2, minCosine: number): Edge[] {
  return edges.filter(
    ({ x, y, normalX, normalY }) =>
      ((x - cx) * normalX + (y - cy) * normalY) ** 2 > minCosine ** 2 * ((x - cx) ** 2 + (y - cy) ** 2),
  );
}

function sectorOf({ x, y }: Edge, center: Vec2, sectors = SECTORS): number {
  return Math.floor((Math.atan2(y - center[1], x - center[0]) / (2 * Math.PI) + 1) * sectors) % sectors;
}

function visibleSectors({ width, height }: EdgeMap, ellipse: Ellipse): number {
  const isCircle = ellipse.radii[0] === ellipse.radii[1];
  let count = 0;
  for (const { azimuth, cosine, sine } of SECTOR_MIDDLES) {
    const radius = isCircle ? ellipse.radii[0] : radiusToward(ellipse, azimuth);
    const x = ellipse.center[0] + radius * cosine,
      y = ellipse.center[1] + radius * sine;
    if (x > 3 && y > 3 && x < width - 4 && y < height - 4) count++;
  }
  return count;
}

/** Clutter puts some edge near any curve in most sectors, but only a true ring has one at every step along it. */
function measureRing(map: EdgeMap, edges: readonly Edge[], ellipse: Ellipse, bandPx: number): Ring | null {
  const outside = outsideOf(ellipse);
  const steps = Math.round((2 * Math.PI * meanRadius(ellipse)) / STEP_PX);
  const onCurve = facingEdges(
    edges.filter(({ x, y }) => Math.abs(outside(x, y)) < bandPx),
    ellipse.center,
    EXACT_FACING,
  );
  const visible = visibleSectors(map, ellipse) / SECTORS;
  const support = Math.min(
    1,
    new Set(onCurve.map((edge) => sectorOf(edge, ellipse.center, steps))).size / (visible * steps),
  );
  if (visible < MIN_VISIBLE_FRACTION || support < MIN_SUPPORT || ellipse.radii[1] < MIN_ROUNDNESS * ellipse.radii[0])
    return null;
  return { ...ellipse, support, strength: median(onCurve.map(({ strength }) => strength)) };
}

function circleThrough(a: Edge, b: Edge, c: Edge): Ellipse {
  const [bx, by, cx, cy] = [b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y];
  const [bSquared, cSquared, twiceArea] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
  const [x, y] = [(cy * bSquared - by * cSquared) / twiceArea, (bx * cSquared - cx * bSquared) / twiceArea];
  return circle([a.x + x, a.y + y], Math.hypot(x, y));
}

function weightOnCircle(edges: readonly Edge[], cx: number, cy: number, radius: number): number {
  const innerSquared = (radius - ON_CIRCLE_PX) ** 2,
    outerSquared = (radius + ON_CIRCLE_PX) ** 2;
  let weight = 0;
  for (let i = 0; i < edges.length; i++) {
    const dx = edges[i].x - cx,
      dy = edges[i].y - cy;
    const squared = dx * dx + dy * dy;
    if (squared > innerSquared && squared < outerSquared) weight += weightOf(edges[i]);
  }
  return weight;
}

/** Rims often come as several close rings. Random triples pick out one, where a fit to all would straddle them. */
function likeliestCircle(edges: readonly Edge[], near: Ellipse): Ellipse {
  const random = new Random(edges.length);
  const circles = Array.from({ length: TRIALS }, () =>
    circleThrough(
      edges[random.index(edges.length)],
      edges[random.index(edges.length)],
      edges[random.index(edges.length)],
    ),
  );
  const misfit = ({ center: [cx, cy], radii: [radius] }: Ellipse): number =>
    Math.abs(radius - near.radii[0]) < SEARCH_PX ? -weightOnCircle(edges, cx, cy, radius) : 0;
  return lowest([near, ...circles], misfit) ?? near;
}

/** Starts from a circle, and lets it become an ellipse as it gathers edges. */
function trace(map: EdgeMap, edges: readonly Edge[], start: Ellipse): Ring | null {
  const finalPx = clamp(0.004 * meanRadius(start), 0.7, 1.2);
  const outsideStart = outsideOf(start);
  const nearby = edges.filter(({ x, y }) => Math.abs(outsideStart(x, y)) < SEARCH_PX);
  if (nearby.length < 3) return null;
  let ellipse: Ellipse | null = likeliestCircle(nearby, start);
  for (const bandPx of [1.5, 2, 2, 2, 1.5, finalPx]) {
    const outside = outsideOf(ellipse);
    const points = nearby.filter(({ x, y }) => Math.abs(outside(x, y)) < bandPx).map(({ x, y }): Vec2 => [x, y]);
    const weights = points.map((point) => 1 / (1 + ((3 * outside(...point)) / bandPx) ** 2));
    ellipse = points.length >= 12 ? fitEllipse(points, weights, ellipse) : null;
    if (!ellipse) return null;
  }
  return measureRing(map, nearby, ellipse, finalPx);
}

/** For each band of radii about a centre, in how many sectors it has an edge. An edge counts in the bands beside its own too. */
function sectorsWithEdges(edges: readonly Edge[], center: Vec2, bands: number): Int32Array {
  const [counts, isTaken] = [new Int32Array(bands), new Uint8Array(bands * SECTORS)];
  for (const edge of edges) {
    const own = Math.round(Math.sqrt((edge.x - center[0]) ** 2 + (edge.y - center[1]) ** 2) / BAND_PX);
    const sector = sectorOf(edge, center);
    for (let band = Math.max(0, own - 1); band <= own + 1; band++) {
      counts[band] += 1 - isTaken[band * SECTORS + sector];
      isTaken[band * SECTORS + sector] = 1;
    }
  }
  return counts;
}

function ringsAbout(map: EdgeMap, center: Vec2): Ring[] {
  const edges = facingEdges(map.edges, center, ROUGH_FACING);
  const counts = sectorsWithEdges(edges, center, Math.ceil(Math.hypot(map.width, map.height) / BAND_PX) + 2);
  const [minRadius, leastVisible] = [MIN_RING_RADIUS * Math.min(map.width, map.height), MIN_VISIBLE_FRACTION * SECTORS];
  const fractions = Array.from(counts, (count, band) =>
    BAND_PX * band < minRadius || count <= MIN_ROUGH_SUPPORT * leastVisible
      ? 0
      : count / Math.max(leastVisible, visibleSectors(map, circle(center, BAND_PX * band))),
  );
  const isPeak = (band: number): boolean =>
    fractions[band] > MIN_ROUGH_SUPPORT &&
    fractions[band] >= fractions[band - 1] &&
    fractions[band] > fractions[band + 1];
  return [...fractions.keys()]
    .filter(isPeak)
    .sort((a, b) => fractions[b] - fractions[a])
    .slice(0, MAX_TRACED)
    .flatMap((band) => trace(map, edges, circle(center, BAND_PX * band)) ?? []);
}

function toReduced([u, v]: Vec2, { scale }: EdgeMap): Vec2 {
  return [(u + 0.5) / scale - 0.5, (v + 0.5) / scale - 0.5];
}

function toFullSize({ center, radii, ...rest }: Ring, { scale }: EdgeMap): Ring {
  return {
    ...rest,
    center: [(center[0] + 0.5) * scale - 0.5, (center[1] + 0.5) * scale - 0.5],
    radii: [radii[0] * scale, radii[1] * scale],
  };
}

/** The rim in the next frame of a live picture: near where it was, or else anywhere. */
export function followRim(image: GrayImage, last: Ellipse | null): Ellipse | null {
  const map = last && findEdges(reducePicture(image));
  const near = map && circle(toReduced(last.center, map), meanRadius(last) / map.scale);
  const ring = near && trace(map, facingEdges(map.edges, near.center, ROUGH_FACING), near);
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
