// Whether the views' zooms really differ. A free zoom soaks up parallax, forward travel and anything that moves.
import { median, sum } from '../../base/math/statistics.ts';
import { parameterNames } from '../../camera/models/model.ts';
import type { BundleSettings } from './bundle-problem.ts';
import { adjustBundle, type AdjustOptions } from './bundle.ts';
import { jackknifeCovariance, omissionsOf, withoutEachRegion } from './omissions.ts';
import { lensesOf, registeredViews, type Scene } from './scene.ts';

/** In standard errors. With only eight regions to go by, and the worst of many views, chance reaches about four. */
const CLEAR_SIGMAS = 5;
/** As a fraction: more than refocusing does. */
const MIN_CHANGE = 0.01;

/**
 * Of a scene that was adjusted with its zooms free. `between`: some view's zoom differs from the others'. `common`: their
 * mean differs from 1, which has a meaning only when the intrinsics were fixed.
 */
export function zoomChanges(scene: Scene, settings: BundleSettings): { between: boolean; common: boolean } {
  const views = registeredViews(scene).map(({ view }) => view);
  const aboutMean = (logs: number[]): number[] => {
    const mean = sum(logs) / logs.length;
    return [mean, ...logs.map((value) => value - mean)];
  };
  const values = aboutMean(views.map((view) => Math.log(scene.zooms[view])));
  const omissions = omissionsOf(withoutEachRegion(scene), scene, settings, ({ zooms }, linearization, step) => ({
    shift: aboutMean(views.map((view) => linearization.partOf(zooms[view], step)[0])),
    variance: 1,
  }));
  const covariance = jackknifeCovariance(omissions, values.length);
  const [common, ...own] = values.map(
    (value, k) => Math.abs(value) > MIN_CHANGE + CLEAR_SIGMAS * Math.sqrt(covariance[k][k]),
  );
  return { between: own.includes(true), common };
}

/** The focal length is adjusted, and then expressed as a zoom of the camera that was given. */
export function withOneZoom(scene: Scene, criteria: AdjustOptions): Scene {
  const zoom = median(registeredViews(scene).map(({ view }) => scene.zooms[view]));
  const lens = lensesOf({ ...scene, zooms: [zoom] })[0];
  const fixed = parameterNames(scene.model).filter((name) => name !== 'fx' && name !== 'fy');
  const start = { ...scene, parameters: lens.parameters, zooms: scene.zooms.map(() => 1) };
  const adjusted = adjustBundle(start, { fixed, tiedFocal: true }, criteria);
  return {
    ...adjusted,
    parameters: scene.parameters,
    zooms: scene.zooms.map(() => adjusted.parameters[0] / scene.parameters[0]),
  };
}
