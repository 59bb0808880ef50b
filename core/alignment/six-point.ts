// The criterion I2D of "Radial distortion invariants and lens evaluation under a single-optical-axis omnidirectional
// camera". Its invariant f for a split {123; 456} of six points equals |M1 M2 M3|·D, where D is the determinant whose
// rows are (u·M, v·M), with u and v measured from the centre. So D is computed once, and only the weights for each split.

/** The 20 ways to take three of six, ascending. Entries k and 19 − k are complements. */
const TRIPLES = Array.from({ length: 216 }, (_, i) => [Math.floor(i / 36), Math.floor(i / 6) % 6, i % 6]).filter(
  ([a, b, c]) => a < b && b < c,
);
const SPLITS = Int32Array.from(TRIPLES.flatMap((triple, k) => [...triple, ...TRIPLES[19 - k]]));

function tripleIndex(...points: number[]): number {
  return TRIPLES.findIndex((triple) => points.every((point) => triple.includes(point)));
}

/** For each split, a 3×3 table of the triangles, and of the image pairs, whose products make f's determinant. */
const SPACE_TABLE = Int32Array.from(
  TRIPLES.flatMap(([a, b, c], k) =>
    TRIPLES[19 - k].flatMap((i) => [tripleIndex(a, b, i), tripleIndex(a, c, i), tripleIndex(b, c, i)]),
  ),
);
const IMAGE_TABLE = Int32Array.from(
  TRIPLES.flatMap(([a, b, c], k) => TRIPLES[19 - k].flatMap((i) => [6 * c + i, 6 * b + i, 6 * a + i])),
);

/** Below this share of the largest, a determinant is rounding error. */
const VANISHING = 1e-7;

/** The second largest of the six terms of a 3×3 determinant. */
function secondLargestTerm(sizes: Float64Array, table: Int32Array, at: number): number {
  let largest = 0,
    second = 0;
  for (let first = 0; first < 3; first++) {
    const top = sizes[table[at + first]];
    for (let turn = 1; turn < 3; turn++) {
      const middle = (first + turn) % 3;
      const term = top * sizes[table[at + 3 + middle]] * sizes[table[at + 9 - first - middle]];
      second = Math.max(second, Math.min(largest, term));
      largest = Math.max(largest, term);
    }
  }
  return second;
}

export class SixPointCriterion {
  /** The group: each point's pixel less the centre, and its place on the plane. */
  readonly u = new Float64Array(6);
  readonly v = new Float64Array(6);
  readonly x = new Float64Array(6);
  readonly y = new Float64Array(6);
  /** After `evaluate`: I2D is the square of this. */
  root = NaN;
  /** After `evaluate`: how `root` changes with each point's u, then with each v. */
  readonly gradient = new Float64Array(12);
  private readonly triangles = new Float64Array(20);
  private readonly spaceSizes = new Float64Array(20);
  private readonly imageSizes = new Float64Array(36);

  /** False for a group that has four points on a line, or a weight that vanishes. */
  evaluate(): boolean {
    this.measure();
    const { spaceSizes, imageSizes } = this;
    let weights = 0;
    for (let k = 0; k < 20; k++) {
      const weight =
        secondLargestTerm(spaceSizes, SPACE_TABLE, 9 * k) * secondLargestTerm(imageSizes, IMAGE_TABLE, 9 * k);
      if (!(weight > 0)) return false;
      weights += (spaceSizes[k] / weight) ** 2;
    }
    this.expandDeterminant(Math.sqrt(weights / 20));
    return true;
  }

  private measure(): void {
    const { u, v, x, y, triangles, spaceSizes, imageSizes } = this;
    let largestSpace = 0,
      largestImage = 0;
    for (let k = 0; k < 20; k++) {
      const a = SPLITS[6 * k],
        b = SPLITS[6 * k + 1],
        c = SPLITS[6 * k + 2];
      triangles[k] = (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
      largestSpace = Math.max(largestSpace, (spaceSizes[k] = Math.abs(triangles[k])));
    }
    for (let a = 0; a < 6; a++) {
      for (let b = 0; b < a; b++) {
        const size = Math.abs(u[a] * v[b] - v[a] * u[b]);
        imageSizes[6 * a + b] = imageSizes[6 * b + a] = size;
        largestImage = Math.max(largestImage, size);
      }
    }
    for (let k = 0; k < 20; k++) if (spaceSizes[k] < VANISHING * largestSpace) spaceSizes[k] = 0;
    for (let k = 0; k < 36; k++) if (imageSizes[k] < 1e-12 * largestImage) imageSizes[k] = 0;
  }

  /** Laplace's expansion of D by its first three columns. */
  private expandDeterminant(scale: number): void {
    const { u, v, triangles, gradient } = this;
    gradient.fill(0);
    let total = 0;
    for (let k = 0, at = 0; k < 20; k++, at += 6) {
      const a = SPLITS[at],
        b = SPLITS[at + 1],
        c = SPLITS[at + 2],
        d = SPLITS[at + 3],
        e = SPLITS[at + 4],
        f = SPLITS[at + 5];
      const factor = ((a + b + c) & 1 ? scale : -scale) * triangles[k] * triangles[19 - k];
      const withU = factor * u[a] * u[b] * u[c],
        withV = factor * v[d] * v[e] * v[f];
      total += withV * u[a] * u[b] * u[c];
      gradient[a] += withV * u[b] * u[c];
      gradient[b] += withV * u[a] * u[c];
      gradient[c] += withV * u[a] * u[b];
      gradient[6 + d] += withU * v[e] * v[f];
      gradient[6 + e] += withU * v[d] * v[f];
      gradient[6 + f] += withU * v[d] * v[e];
    }
    this.root = total;
  }
}
