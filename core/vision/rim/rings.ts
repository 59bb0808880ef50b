// Traces rings of edges that face one centre as ellipses, and keeps those that run round enough of what the picture shows.
import type { Vec2 } from '../../base/geometry/vector.ts';
import { Random } from '../../base/math/random.ts';
import { clamp, lowest, median } from '../../base/math/statistics.ts';
import { weightOf, type Edge, type EdgeMap } from './edges.ts';
import { circle, fitEllipse, meanRadius, outsideOf, radiusToward, type Ellipse } from './ellipse.ts';

/** A closed curve in a picture, with the fraction of its visible length on which there is an edge. */
export interface Ring extends Ellipse {
  support: number;
  strength: number;
}

const SECTORS = 120;
const SECTOR_MIDDLES = Array.from({ length: SECTORS }, (_, sector) => {
  const azimuth = (2 * Math.PI * (sector + 0.5)) / SECTORS;
  return { azimuth, cosine: Math.cos(azimuth), sine: Math.sin(azimuth) };
});
/** A support arm, a dark stretch or glare may hide the rest. */
export const MIN_SUPPORT = 0.45;
const MIN_ROUGH_SUPPORT = 0.4;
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
/** Of the picture's shorter side. */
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

/** The ring that lies near a circle. */
export function ringNear(map: EdgeMap, near: Ellipse): Ring | null {
  return trace(map, facingEdges(map.edges, near.center, ROUGH_FACING), near);
}

export function ringsAbout(map: EdgeMap, center: Vec2): Ring[] {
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
