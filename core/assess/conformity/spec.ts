// What a lab settles once for a kind of unit, and what follows from it.
import type { ImageSize } from '../../base/image/image.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { AlignmentOptions } from '../../estimate/alignment/align.ts';
import type { Mirror } from '../../estimate/alignment/mirror/shape.ts';
import { DEFAULT_MIRROR_TOLERANCE } from '../../estimate/alignment/result.ts';
import type { Target } from '../../targets/registry.ts';
import type { Job } from './jobs.ts';
import { QUANTITY_NAMES, type QuantityName } from './quantities.ts';

export interface Limit {
  min?: number;
  max?: number;
  /** The bounds are percentages of the image's diagonal, and so suit any resolution. */
  percentOfDiagonal?: boolean;
}

export interface Spec {
  name: string;
  job: Job;
  /** Of every unit's pictures. It also serves a points file, which states none. */
  imageSize?: ImageSize;
  target?: Target;
  squareMm?: number;
  squareHeightMm?: number;
  pixelSizeUm?: number;
  model?: ModelName | 'auto';
  mirror?: Mirror;
  /** The format in which each unit's camera is saved, as `convert --to` names it. */
  export?: string;
  limits: Partial<Record<QuantityName, Limit>>;
}

export interface Bounds {
  min: number | null;
  max: number | null;
}

/** In the quantity's own unit. */
export function boundsOf({ min, max, percentOfDiagonal }: Limit, imageSize: ImageSize): Bounds {
  // Two digits, so that the limit which is printed is the one that was applied.
  const resolve = (bound: number): number =>
    percentOfDiagonal ? Number(((bound / 100) * Math.hypot(...imageSize)).toPrecision(2)) : bound;
  return { min: min === undefined ? null : resolve(min), max: max === undefined ? null : resolve(max) };
}

function limitedNames({ limits }: Spec): QuantityName[] {
  return QUANTITY_NAMES.filter((name) => limits[name]);
}

const OF_ALIGNMENT: readonly QuantityName[] = ['P', 'tiltDeg', 'decenterMm', 'axisMissMm'];

/** Which result gives a quantity. The centre is the alignment check's wherever there has to be one. */
export function sourceOf(name: QuantityName, spec: Spec): Need {
  if (spec.job === 'rig') return 'rig';
  if (spec.job === 'field') return 'selfcal';
  const checksCenter = name === 'centerOffsetPx' && (spec.job === 'mirror' || spec.limits.P);
  return OF_ALIGNMENT.includes(name) || checksCenter ? 'alignment' : 'calibration';
}

export type Need = 'alignment' | 'calibration' | 'rig' | 'selfcal';

/** The results without which there is no verdict, in the order that they are made. */
export function needsOf(spec: Spec): Need[] {
  const names = limitedNames(spec);
  const sources = (names.length > 0 ? names : (['rms'] as const)).map((name) => sourceOf(name, spec));
  return [...new Set(sources)].sort();
}

/** The options with which the alignment check judges as the spec does. Without the size, a relative limit is left out. */
export function alignmentOptionsOf(
  { limits, mirror }: Spec,
  imageSize?: ImageSize | null,
): Pick<AlignmentOptions, 'epsilon' | 'tolerancePx' | 'mirror' | 'mirrorTolerance'> {
  const { P, centerOffsetPx: center, tiltDeg, decenterMm, axisMissMm } = limits;
  const tolerancePx = center?.percentOfDiagonal ? imageSize && boundsOf(center, imageSize).max : center?.max;
  const mirrorTolerance = {
    tiltDeg: tiltDeg?.max ?? DEFAULT_MIRROR_TOLERANCE.tiltDeg,
    offsetMm: decenterMm?.max ?? DEFAULT_MIRROR_TOLERANCE.offsetMm,
    ...(axisMissMm && { axisMissMm: axisMissMm.max }),
  };
  return {
    ...(P && { epsilon: P.max }),
    ...(tolerancePx && { tolerancePx }),
    ...(mirror && { mirror }),
    ...((tiltDeg ?? decenterMm ?? axisMissMm) && { mirrorTolerance }),
  };
}
