import type { Vec2 } from '../geometry/vector.ts';

export type Verdict = 'pass' | 'fail' | 'inconclusive';

export const DEFAULT_EPSILON = 0.01;

/** Counts of log₁₀ I. Values beyond either end fall in the end bins. */
export const HISTOGRAM = { lowestExponent: -10, binsPerDecade: 4, binCount: 44 } as const;

export interface AlignmentView {
  name: string;
  P: number | null;
  rawP: number | null;
  groups: number;
  noisePx: number | null;
  /** Why the view has no P. */
  reason: string | null;
}

export interface Alignment {
  /** The ε test alone, about `center`. */
  verdict: Verdict;
  reason: string;
  P: number | null;
  rawP: number | null;
  epsilon: number;
  center: Vec2;
  centerSource: 'image' | 'fit' | 'given';
  /** Null where the lens distorts too little to have one. */
  symmetryCenter: Vec2 | null;
  symmetryCenterErrorPx: number | null;
  imageCenter: Vec2;
  /** Of the symmetry centre from the image centre. */
  offsetPx: number | null;
  tolerancePx: number;
  centered: boolean | null;
  tangentialRmsPx: number | null;
  /** The tangential fault, at the outermost corner, that these views would have shown whatever its direction. */
  visibleFaultDeg: number | null;
  histogram: number[];
  views: AlignmentView[];
  advice: string[];
  warnings: string[];
}

/** Both the ε test and centring, since a tilted mirror mostly moves the centre and leaves P small. */
export function overallVerdict({ verdict, centered }: Pick<Alignment, 'verdict' | 'centered'>): Verdict {
  return centered === false ? 'fail' : verdict;
}

export const CENTER_LABELS: Record<Alignment['centerSource'], string> = {
  image: 'the image centre',
  fit: 'fitted from the grid',
  given: 'as typed',
};
