// To add a model: write one file that exports a CameraModel, list it in registry.ts, and give it example cameras in
// the test suite. Points, pixels and rays travel in typed arrays, since passing loose numbers would box them.

export interface ProjectionJacobians {
  /** 2×3, row-major. */
  readonly dPixelByPoint: Float64Array;
  /** 2×N for the model's N parameters, row-major. Entries that are always zero are never written. */
  readonly dPixelByParameters: Float64Array;
  /**
   * The parameters that the pixel depends on, beginning with fx, fy, cx and cy. A model with a `sparseWidth` lists the
   * rest for each point, and first zeroes the derivatives by those that were listed.
   */
  readonly touched: Int32Array;
}

export type Projection = (
  parameters: Float64Array,
  point: Float64Array,
  pixel: Float64Array,
  jacobians?: ProjectionJacobians,
) => boolean;

/** In place. */
export type ChangeOfVariables = (values: Float64Array) => void;

export interface ShapeParameter {
  name: string;
  /** The value at which the parameter has no effect, and at which `--fix` holds it. */
  neutral: number;
  lower?: number;
  upper?: number;
  /**
   * For a term that most lenses hardly need: about how far it moves a typical lens's pixels, as a fraction of their
   * distance from the centre. It is kept that small unless the data show otherwise.
   */
  typicalEffect?: number;
  /** It grows with the picture's width, as fx does. Every other shape parameter is the same at any resolution. */
  inPixelsAlongX?: boolean;
}

/** A stateless projection over a flat parameter vector: fx, fy, cx, cy, then the `shape` parameters. */
export interface CameraModel<Name extends string = string> {
  readonly name: Name;
  readonly label: string;
  readonly shape: readonly ShapeParameter[];
  /** The shape parameters that lay the model out, such as a spline's counts of knots. No fit moves them. */
  readonly constants?: readonly string[];
  /** For a model such as a spline, in which one pixel depends on few of many parameters: on how many. */
  readonly sparseWidth?: number;

  /** Parameter vectors from which to fit the model, for a camera of this scale on its axis. */
  startingPoints(pixelsPerRadian: number): { focalPx: number; shape: number[] }[];

  /**
   * For a model whose parameters trade against each other along a curve: a change of variables, in place, that makes
   * the curve nearly straight, and its inverse. A solver then crosses in a few steps what would take dozens.
   */
  readonly chart?: { into: ChangeOfVariables; back: ChangeOfVariables };
  /** The valid domain: rays within this angle of the axis map to pixels one to one. */
  maxAngleRad(parameters: Float64Array): number;

  /**
   * Projects a point of the camera's frame, of any length. False where the formula is undefined. It does not test
   * `maxAngleRad`, so that a solver can pass through folded states; `Lens` does.
   */
  readonly project: Projection;

  /** Makes the inverse of `project` over the valid domain. It writes a unit ray, or returns false. */
  unprojector(parameters: Float64Array): (pixel: Float64Array, ray: Float64Array) => boolean;
}

export const FOCAL_AND_CENTER = ['fx', 'fy', 'cx', 'cy'] as const;

export function parameterNames(model: CameraModel): string[] {
  return [...FOCAL_AND_CENTER, ...model.shape.map(({ name }) => name)];
}

export function createJacobians({
  shape,
  sparseWidth,
}: Pick<CameraModel, 'shape' | 'sparseWidth'>): ProjectionJacobians {
  const size = FOCAL_AND_CENTER.length + shape.length;
  return {
    dPixelByPoint: new Float64Array(6),
    dPixelByParameters: new Float64Array(2 * size),
    touched: new Int32Array(sparseWidth ?? size).map((_, i) => i),
  };
}

/** Shape parameters that are unbounded and vanish when neutral. */
export function coefficients(...names: string[]): ShapeParameter[] {
  return names.map((name) => ({ name, neutral: 0 }));
}

/** Each order of a radial series does about a third of what the one before it does. These are judgements. */
const TYPICAL_EFFECT = { fifthOrder: 0.02, seventhOrder: 0.005, ninthOrder: 0.002, tangential: 0.002 };

/** As `coefficients`, for terms that have a typical effect. */
export function minorCoefficients(effect: keyof typeof TYPICAL_EFFECT, ...names: string[]): ShapeParameter[] {
  return names.map((name) => ({ name, neutral: 0, typicalEffect: TYPICAL_EFFECT[effect] }));
}

/** Scales `ray` to unit length in place. False when it has no direction. */
export function normalizeRay(ray: Float64Array): boolean {
  const inverseLength = 1 / Math.sqrt(ray[0] * ray[0] + ray[1] * ray[1] + ray[2] * ray[2]);
  ray[0] *= inverseLength;
  ray[1] *= inverseLength;
  ray[2] *= inverseLength;
  return inverseLength > 0 && inverseLength < Infinity;
}
