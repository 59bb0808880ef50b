// Slow water or near ground can keep within the noise of a lens that bends to suit it, so no one point looks wrong.
// Without that part of the scene the lens straightens, and all the rest fits better.
import type { Vec3 } from '../../base/geometry/vector.ts';
import { lowest, median } from '../../base/math/statistics.ts';
import type { BundleSettings } from './bundle-problem.ts';
import { adjustBundle } from './bundle.ts';
import { withoutEachBand, withoutEachRegion } from './omissions.ts';
import { MIN_NOISE_PX, observationCount, type Scene } from './scene.ts';

/**
 * What the rest must gain: as a fraction of its cost, in variances, and over what it gains without a typical part.
 * A lens that its model fits only roughly gains a little without any part.
 */
const LEAST_GAIN = { fraction: 0.03, variances: 28, timesTypical: 5 };

export interface RestlessPart {
  tracks: Set<number>;
  /** Near 1 for a part that only just fails the test, and so may be sound. Near 0 for one that plainly does. */
  doubt: number;
}

/** The one band or region of a sweep that bends the fit of the others. Null when none does. */
export function findRestlessPart(scene: Scene, settings: BundleSettings, panAxis: Vec3): RestlessPart | null {
  const trials = [...withoutEachBand(scene, panAxis), ...withoutEachRegion(scene)].map((others) => {
    const rest = adjustBundle(others, settings, { maxIterations: 2 });
    return { rest, gain: rest.initialCost - rest.cost };
  });
  const best = lowest(trials, ({ gain }) => -gain);
  if (!best) return null;
  const { rest, gain } = best;
  const least = Math.max(
    LEAST_GAIN.fraction * rest.cost,
    LEAST_GAIN.variances * Math.max(MIN_NOISE_PX ** 2, rest.cost / observationCount(rest.points)),
    LEAST_GAIN.timesTypical * median(trials.map((trial) => trial.gain)),
  );
  if (!(gain > least)) return null;
  const kept = new Set(rest.points.map(({ track }) => track));
  return {
    tracks: new Set(scene.points.map(({ track }) => track).filter((track) => !kept.has(track))),
    doubt: least / gain,
  };
}
