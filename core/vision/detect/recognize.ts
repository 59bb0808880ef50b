// Which target a few photos show, when the user has not said.
import type { Vec2 } from '../../base/geometry/vector.ts';
import type { GrayImage } from '../../base/image/image.ts';
import { lowest, sum } from '../../base/math/statistics.ts';
import { circleGridOf } from '../../targets/circles/circles.ts';
import type { LatticeGrid } from '../../targets/common/lattice.ts';
import type { CornerGrid } from '../../targets/grid.ts';
import type { Target } from '../../targets/registry.ts';
import { liesAlike, pointsOfGrid, withoutWallBoards } from '../../targets/several-boards.ts';
import { findCircles } from './circles/find-circles.ts';
import { recognizeCoded } from './coded/recognize-coded.ts';
import { surveyMarkers, type MarkerSurvey } from './coded/survey-markers.ts';
import { findGrids } from './corners/find-grid.ts';

/** What one photo shows of every kind of target. Plain data. */
export interface TargetSurvey {
  checkerboards: CornerGrid[];
  circles: LatticeGrid | null;
  markers: MarkerSurvey;
}

interface Candidate {
  /** Null for a checkerboard. */
  target: Target | null;
  /** For each photo, where it shows points of the target. */
  points: Vec2[][];
}

/** Larger levels of a photo are passed over: a target that shows only there is too small to calibrate with. */
const MAX_LEVEL_PIXELS = 4_000_000;
/** Fewer circles in a grid may be buttons or holes. */
const MIN_CIRCLES = 12;

/** `checkerboards` are those of the photo, where they have been sought already. */
export async function surveyTargets(image: GrayImage, checkerboards = findGrids(image)): Promise<TargetSurvey> {
  const finestLevel = Math.max(0, Math.ceil(Math.log2(image.data.length / MAX_LEVEL_PIXELS) / 2));
  const circles = findCircles(image, finestLevel);
  return {
    checkerboards,
    circles: circles && circles.corners.length >= MIN_CIRCLES ? circles : null,
    markers: await surveyMarkers(image),
  };
}

function boxOf(points: readonly Vec2[]): { low: number[]; high: number[] } {
  const along = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { low: along.map((values) => Math.min(...values)), high: along.map((values) => Math.max(...values)) };
}

function areaPx(points: readonly Vec2[]): number {
  const { low, high } = boxOf(points);
  return points.length > 0 ? (high[0] - low[0]) * (high[1] - low[1]) : 0;
}

function liesWithin(inner: readonly Vec2[], outer: readonly Vec2[]): boolean {
  const [own, { low, high }] = [boxOf(inner), boxOf(outer)];
  return [0, 1].every((axis) => {
    const middle = (own.low[axis] + own.high[axis]) / 2;
    return middle > low[axis] && middle < high[axis];
  });
}

function circleCandidates(surveys: readonly TargetSurvey[]): Candidate[] {
  const seen = surveys.map(
    ({ circles }) => circles && { target: circleGridOf(circles), points: pointsOfGrid(circles) },
  );
  return [...new Set(seen.map((each) => each?.target.kind))].flatMap((kind) => {
    const own = seen.map((each) => (each?.target.kind === kind ? each : null));
    const largest = lowest(own, (each) => -(each?.points.length ?? 0));
    return largest ? [{ target: largest.target, points: own.map((each) => each?.points ?? []) }] : [];
  });
}

/** A ChArUco board is a checkerboard too, and may have a plain one set into it. Neither counts against it. */
function checkerboardCandidate(surveys: readonly TargetSurvey[], named: readonly Candidate[]): Candidate {
  const apart = surveys.map(({ checkerboards }, photo) =>
    checkerboards.filter((grid) => !named.some(({ points }) => liesWithin(pointsOfGrid(grid), points[photo]))),
  );
  return { target: null, points: withoutWallBoards(apart).map((grids) => grids.flatMap(pointsOfGrid)) };
}

/** Whether it is seen at two places. */
function moves({ points }: Candidate): boolean {
  const [first, ...later] = points.filter(({ length }) => length > 0);
  return later.some((other) => !liesAlike(first, other));
}

/**
 * Null for a checkerboard, and for nothing. A target that moves between the photos comes before one on the wall. When the
 * camera moves they all do, and then it is the one that covers most of the pictures.
 */
export function likeliestTarget(surveys: readonly TargetSurvey[]): Target | null {
  const coded = recognizeCoded(surveys.map(({ markers }) => markers));
  const named = [
    ...coded.map(({ target, outlines }) => ({ target, points: outlines.map((outline) => outline ?? []) })),
    ...circleCandidates(surveys),
  ];
  const candidates = [checkerboardCandidate(surveys, named), ...named];
  const moving = candidates.filter(moves);
  return lowest(moving.length > 0 ? moving : candidates, ({ points }) => -sum(points.map(areaPx)))?.target ?? null;
}
