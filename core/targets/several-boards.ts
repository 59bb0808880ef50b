// A photo may show several checkerboards. Each is a view, except one that hangs in the background of a fixed camera.
import { distancePx, type Vec2 } from '../base/geometry/vector.ts';
import { thinned } from '../base/math/statistics.ts';
import type { BoardSize } from './common/lattice.ts';
import { sameSize, type CornerGrid } from './grid.ts';
import type { ResolvedTarget } from './resolve-target.ts';

/** In pixels. A board that is moved, or a camera, shifts by far more between photos. */
const STILL_PX = 2;
/** Of a board's points, that must lie where they did. The rest may be hidden. */
const STILL_FRACTION = 0.5;
const POINTS_COMPARED = 8;
/** Boards are compared with those of this many photos, so that the work grows only linearly. */
const PHOTOS_COMPARED = 12;

/** In place of a target's name. */
export const MIXED_SIZES = 'checkerboards of several sizes';

export function pointsOfGrid({ corners }: CornerGrid): Vec2[] {
  return corners.map(([, , u, v]) => [u, v]);
}

/** Whether two photos show a target at the same place. */
export function liesAlike(a: readonly Vec2[], b: readonly Vec2[]): boolean {
  const [fewer, more] = a.length < b.length ? [a, b] : [b, a];
  const tried = thinned(fewer, POINTS_COMPARED);
  const alike = tried.filter((point) => more.some((other) => distancePx(point, other) < STILL_PX));
  return alike.length > STILL_FRACTION * tried.length;
}

/**
 * Each photo's boards, less those on the wall: any that stands at one place in half of the photos, while another beside
 * it moves.
 */
export function withoutWallBoards(photos: readonly CornerGrid[][]): CornerGrid[][] {
  if (photos.every((grids) => grids.length < 2)) return [...photos];
  const showing = photos.filter((grids) => grids.length > 0);
  const compared = thinned(showing, PHOTOS_COMPARED).map((grids) => grids.map(pointsOfGrid));
  const isStill = (grid: CornerGrid): boolean => {
    const points = pointsOfGrid(grid);
    const alike = compared.filter((others) => others.some((other) => liesAlike(points, other)));
    return alike.length >= Math.max(2, compared.length / 2);
  };
  const moving = photos.map((grids) => grids.filter((grid) => !isStill(grid)));
  return moving.filter((grids) => grids.length > 0).length >= 2 ? moving : [...photos];
}

/**
 * Where most photos show several boards, as in a calibration room, they may be of any sizes. Returns a board that holds
 * each of them. Null for other photos.
 */
export function resolveRoom(photos: readonly CornerGrid[][]): ResolvedTarget | null {
  const showing = (count: number): number => photos.filter((grids) => grids.length >= count).length;
  if (2 * showing(2) <= showing(1)) return null;
  const sizes = photos.flat().map(({ size }) => size);
  const largest = (side: typeof Math.max): number => sizes.reduce((most, size) => Math.max(most, side(...size)), 0);
  const board: BoardSize = [largest(Math.max), largest(Math.min)];
  return { board, coded: null, target: board, mixedSizes: !sizes.every((size) => sameSize(size, board)), warnings: [] };
}

/** The first board of a photo has the photo's name, and the others "photo.png #2" and so on. */
export function boardViewName(photoName: string, index: number): string {
  return index === 0 ? photoName : `${photoName} #${index + 1}`;
}

/** Whether a view is of any board of this photo. */
export function isBoardOf(viewName: string, photoName: string): boolean {
  return viewName.startsWith(photoName) && /^( #\d+)?$/.test(viewName.slice(photoName.length));
}
