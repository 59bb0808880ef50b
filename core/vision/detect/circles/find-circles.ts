import { scaledPx, type GrayImage } from '../../../base/image/image.ts';
import { buildPyramid } from '../../../base/image/pyramid.ts';
import { lowest, median } from '../../../base/math/statistics.ts';
import { fromOrigin, type GridCorner, type LatticeGrid } from '../../../targets/common/lattice.ts';
import { Claims } from '../corners/claims.ts';
import { CornerFrame } from '../corners/corner-frame.ts';
import { MAX_CORNERS, STEPS } from '../corners/grow.ts';
import { Lattice, type LatticeCorner } from '../corners/lattice.ts';
import { findBlobs } from './blobs.ts';
import { centroidBiasPx } from './centroid-bias.ts';
import { CircleProbe, type Circle } from './circle-probe.ts';
import { seedAt, type Seed } from './seed.ts';

const MIN_CIRCLES = 9;
/** A grid of this many ends the search at its level. */
const CONVINCING_CIRCLES = 20;
/** While a grid grows its frames are rough, so these limits are loose. They keep out clutter beside the board. */
const MAX_RADIUS_RATIO = 1.35;
const MAX_CONTRAST_RATIO = 3;
const MAX_FLATTENING = 0.25;
const MAX_ROUGHNESS = 0.08;
const MIN_EVENNESS = 0.4;
/** In pitches, from where the circle was expected. Close to a fisheye, the first steps miss by over a half. */
const MAX_MISS = 0.6;
/** Of a grid's median circle: half way from what photos of circles give to what rows of windows and checkerboards do. */
const MAX_TYPICAL_ROUGHNESS = 0.04;
const MIN_TYPICAL_EVENNESS = 0.65;
/** Something hides a part of a circle whose outline is this many times as rough as the median, and visibly so. */
const MARRED_ROUGHNESS_RATIO = 3.5;
const MARRED_ROUGHNESS = 0.02;

const frame = new CornerFrame();

const ratioOf = (a: number, b: number): number => Math.max(a / b, b / a);

function isRound({ flattening, roughness, evenness }: Circle): boolean {
  return flattening < MAX_FLATTENING && roughness < MAX_ROUGHNESS && evenness > MIN_EVENNESS;
}

/** The circles of one grid, on the square lattice of their nearest neighbours. */
class CircleGrid {
  readonly lattice = new Lattice();
  private readonly circles = new Map<LatticeCorner, Circle>();
  private readonly probe: CircleProbe;

  constructor(probe: CircleProbe) {
    this.probe = probe;
  }

  /** False unless all four of the seed's blobs are round. */
  start({ centers, radius }: Seed): boolean {
    centers.forEach(([x, y], i) => this.lattice.add({ column: i & 1, row: i >> 1, x, y, contrast: 0 }));
    return this.lattice.corners().every((place) => {
      const circle = this.frameAt(place) && this.probe.measure(frame, radius, 'rough');
      if (circle && isRound(circle)) this.add(place.column, place.row, circle);
      return circle && isRound(circle);
    });
  }

  /** A place that fails is tried again from each new neighbour, and in another pass, when the prediction is better. */
  grow(): void {
    const { lattice } = this;
    for (let before = 0; lattice.size > before;) {
      before = lattice.size;
      const queue = lattice.corners();
      for (const from of queue) {
        for (const [stepColumn, stepRow] of STEPS) {
          const [column, row] = [from.column + stepColumn, from.row + stepRow];
          const circle = lattice.size < MAX_CORNERS && !lattice.at(column, row) && this.stepTo(column, row, from);
          if (circle) queue.push(this.add(column, row, circle));
        }
      }
    }
  }

  /** Measures every circle finely, and drops the marred ones. Null when what is left is no grid of circles. */
  finish(): LatticeGrid | null {
    const { lattice } = this;
    const measured = lattice.corners().map((place) => {
      const rough = this.circles.get(place);
      return { place, circle: rough && this.frameAt(place) && this.probe.measure(frame, rough.radius, 'fine') };
    });
    const typical = (key: keyof Circle): number =>
      median(measured.flatMap(({ circle }) => (circle ? circle[key] : [])));
    if (!(typical('roughness') < MAX_TYPICAL_ROUGHNESS && typical('evenness') > MIN_TYPICAL_EVENNESS)) return null;
    const maxRoughness = Math.max(MARRED_ROUGHNESS, MARRED_ROUGHNESS_RATIO * typical('roughness'));
    for (const { place, circle } of measured) {
      if (circle && circle.roughness < maxRoughness) [place.x, place.y] = [circle.x, circle.y];
      else lattice.remove(place);
    }
    // The corner circle of an asymmetric grid closes no cell, but its one neighbour does.
    const isVouchedFor = ({ column, row }: LatticeCorner): boolean =>
      STEPS.some(([s, t]) => {
        const next = lattice.at(column + s, row + t);
        return next && lattice.closesSquare(next);
      });
    for (const place of lattice.corners().filter((each) => !isVouchedFor(each))) lattice.remove(place);
    if (lattice.size < MIN_CIRCLES) return null;
    const radius = typical('radius');
    const centers = lattice.corners().map((place): GridCorner => {
      const [biasX, biasY] = centroidBiasPx(lattice, place, radius);
      return [place.column, place.row, place.x - biasX, place.y - biasY];
    });
    const grid = { ...fromOrigin(centers), firstSquareDark: false, edgeWidthPx: typical('edgeWidthPx') };
    return Math.min(...grid.size) >= 3 ? grid : null;
  }

  private add(column: number, row: number, circle: Circle): LatticeCorner {
    const place = { column, row, x: circle.x, y: circle.y, contrast: circle.contrast };
    this.lattice.add(place);
    this.circles.set(place, circle);
    return place;
  }

  private frameAt({ column, row, x, y }: LatticeCorner): boolean {
    const fitted = this.lattice.fitFrame(column, row, frame);
    [frame.x, frame.y] = [x, y];
    return fitted && frame.areaPx > 0;
  }

  private stepTo(column: number, row: number, from: LatticeCorner): Circle | null {
    const { lattice, probe } = this;
    const neighbor = this.circles.get(from);
    if (!neighbor || !lattice.fitFrame(column, row, frame) || frame.areaPx <= 0) return null;
    const expected = new CornerFrame().setScaled(frame, 1);
    probe.approach(frame, neighbor.radius);
    probe.approach(frame, neighbor.radius);
    // The frame is fitted again with the new place in it, since the first was too far off to judge a shape by.
    const trial = { column, row, x: frame.x, y: frame.y, contrast: 0 };
    lattice.add(trial);
    const fitted = this.frameAt(trial);
    lattice.remove(trial);
    const circle = fitted ? probe.measure(frame, neighbor.radius, 'rough') : null;
    if (!circle || !isRound(circle) || expected.squaresTo(circle.x, circle.y) > MAX_MISS) return null;
    const isAlike =
      ratioOf(circle.radius, neighbor.radius) < MAX_RADIUS_RATIO &&
      ratioOf(circle.contrast, neighbor.contrast) < MAX_CONTRAST_RATIO;
    return isAlike ? circle : null;
  }
}

/**
 * Finds the largest grid of dark or light circles in a photo, whole or in part, and gives the images of their centres.
 * Its columns and rows join nearest neighbours, so those of an asymmetric grid run along the print's diagonals.
 */
export function findCircles(image: GrayImage, finestLevel = 0): LatticeGrid | null {
  const pyramid = buildPyramid(image);
  const claims = new Claims();
  const grids: LatticeGrid[] = [];
  for (let level = pyramid.length - 1; level >= finestLevel; level--) {
    const blobs = findBlobs(pyramid[level]);
    const inFull = (position: number): number => scaledPx(position, 1 << level);
    blobs.forEach(({ x, y, polarity }, i) => {
      const seed = claims.holds(inFull(x), inFull(y)) ? null : seedAt(blobs, i);
      if (!seed) return;
      const circles = new CircleGrid(new CircleProbe(pyramid, polarity));
      if (!circles.start({ ...seed, centers: seed.centers.map(([u, v]) => [inFull(u), inFull(v)]) })) return;
      circles.grow();
      if (circles.lattice.size < MIN_CIRCLES) return;
      claims.claim(circles.lattice);
      const grid = circles.finish();
      if (grid) grids.push(grid);
    });
    if (grids.some(({ corners }) => corners.length >= CONVINCING_CIRCLES)) break;
  }
  return lowest(grids, ({ corners }) => -corners.length) ?? null;
}
