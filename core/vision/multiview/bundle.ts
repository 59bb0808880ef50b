import { minimize, type SolverSummary, type TerminationCriteria } from '../../optimize/levenberg-marquardt.ts';
import type { Track } from '../features/tracks.ts';
import { bundleProblem, type BundleSettings } from './bundle-problem.ts';
import { noiseOfScene, observationCount, type Scene } from './scene.ts';
import { triangulate } from './triangulate.ts';

export interface AdjustOptions extends TerminationCriteria {
  lossScalePx?: number;
}

/** Anything that moves cameras and points to fit the observations. */
export type Adjuster = (scene: Scene, options: AdjustOptions) => Scene;

export function adjustBundle(
  scene: Scene,
  bundleSettings: BundleSettings,
  options: AdjustOptions = {},
): Scene & Pick<SolverSummary, 'initialCost' | 'cost'> {
  const problem = bundleProblem(scene, bundleSettings, options.lossScalePx);
  const { initialCost, cost } = minimize(problem.residualBlocks, options);
  return { ...problem.scene(), initialCost, cost };
}

export function bundleAdjuster(bundleSettings: BundleSettings): Adjuster {
  return (scene, options) => adjustBundle(scene, bundleSettings, options);
}

/** Adjusts under a robust loss and judges the tracks again, in turn, while the error falls. */
export function adjustIteratively(start: Scene, tracks: readonly Track[], adjust: Adjuster, rounds: number): Scene {
  let scene = start;
  for (let round = 0; round < rounds; round++) {
    const [beforePx, countBefore] = [noiseOfScene(scene), observationCount(scene.points)];
    scene = triangulate(adjust(scene, { lossScalePx: 3 * beforePx, maxIterations: 10, tolerance: 3e-3 }), tracks);
    if (noiseOfScene(scene) > 0.93 * beforePx && observationCount(scene.points) < 1.02 * countBefore) break;
  }
  return scene;
}
