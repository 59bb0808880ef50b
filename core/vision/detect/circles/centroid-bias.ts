// The centroid of a circle's image is not the image of its centre: perspective and distortion enlarge one side.
// Where f maps the board to the picture and J is its Jacobian, a circle of radius r has its centroid at
//
//   f + r²/4 · (½ ∇²f + J · ∇ ln|det J|)
//
// to second order, since the mean of s² over the disc is r²/4. The neighbouring circles give f, so the correction needs
// no camera, and holds for any lens or mirror.
import type { Vec2 } from '../../../base/geometry/vector.ts';
import { factorCholesky, solveCholesky } from '../../../base/math/cholesky.ts';
import type { Lattice, LatticeCorner } from '../corners/lattice.ts';

/**
 * For each degree of the polynomial that is fitted to f. They set to zero the terms that a narrow grid cannot show, the
 * highest first. A cubic would leave two to four times as much of the bias on a board close to a wide lens.
 */
const RIDGES = [0, 0, 1e-9, 1e-7, 1e-5, 1e-3];
/** Of s and t, in each term. */
const POWERS = RIDGES.flatMap((_, degree) => Array.from({ length: degree + 1 }, (_, t) => [degree - t, t]));
const TERMS = POWERS.length;
/** In pitches. */
const REACH = 4;

/** The coefficients of x and then those of y, in the order of `POWERS`. Near circles weigh most. */
function fitPolynomial(lattice: Lattice, { column, row }: LatticeCorner): Float64Array | null {
  const [normal, right] = [new Float64Array(TERMS * TERMS), new Float64Array(2 * TERMS)];
  for (let t = -REACH; t <= REACH; t++) {
    for (let s = -REACH; s <= REACH; s++) {
      const circle = lattice.at(column + s, row + t);
      if (!circle) continue;
      const weight = 1 / (1 + s * s + t * t) ** 3;
      const terms = POWERS.map(([ofS, ofT]) => s ** ofS * t ** ofT);
      for (let i = 0; i < TERMS; i++) {
        const weighted = weight * terms[i];
        right[i] += weighted * circle.x;
        right[TERMS + i] += weighted * circle.y;
        for (let j = 0; j <= i; j++) normal[i * TERMS + j] += weighted * terms[j];
      }
    }
  }
  POWERS.forEach(([ofS, ofT], i) => (normal[i * TERMS + i] += RIDGES[ofS + ofT]));
  if (!factorCholesky(normal, TERMS)) return null;
  solveCholesky(normal, TERMS, right, 0);
  solveCholesky(normal, TERMS, right, TERMS);
  return right;
}

/** From the image of a circle's centre to its centroid, in pixels. `radius` is in pitches. */
export function centroidBiasPx(lattice: Lattice, circle: LatticeCorner, radius: number): Vec2 {
  const fitted = fitPolynomial(lattice, circle);
  if (!fitted) return [0, 0];
  const [x, y] = [0, TERMS].map((at) => ({
    s: fitted[at + 1],
    t: fitted[at + 2],
    ss: 2 * fitted[at + 3],
    st: fitted[at + 4],
    tt: 2 * fitted[at + 5],
  }));
  const determinant = x.s * y.t - x.t * y.s;
  const growthAlongS = (x.ss * y.t + x.s * y.st - x.st * y.s - x.t * y.ss) / determinant;
  const growthAlongT = (x.st * y.t + x.s * y.tt - x.tt * y.s - x.t * y.st) / determinant;
  const biasOf = (f: typeof x): number =>
    (radius ** 2 / 4) * ((f.ss + f.tt) / 2 + f.s * growthAlongS + f.t * growthAlongT);
  return [biasOf(x), biasOf(y)];
}
