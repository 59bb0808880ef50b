import type { Ellipse } from '../../vision/rim/ellipse.ts';
import type { Dial } from './dial.ts';
import type { Verdict } from './result.ts';

export interface GaugeReading {
  dials: Dial[];
  /** The worst dial's value, in tolerances. */
  score: number | null;
  /** Of these dials alone. The ε test needs views all round. */
  verdict: Verdict;
  instruction: string;
  rim: Ellipse | null;
  /** How many frames are pooled, and whether that is enough to act on. */
  frames: number;
  steady: boolean;
}

export function noReading(instruction: string, rim: Ellipse | null = null): GaugeReading {
  return { dials: [], score: null, verdict: 'inconclusive', instruction, rim, frames: 0, steady: false };
}
