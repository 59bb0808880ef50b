// What real cameras are: square pixels, no skew, and a centre near the middle of the picture or of its image circle.
import { imageCenter } from '../../base/image/image.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { Beliefs } from '../../optimize/prior.ts';
import { keyQuantities, varianceAlong } from '../../vision/multiview/lens-covariance.ts';
import type { Scene } from '../../vision/multiview/scene.ts';
import type { Evidence } from './evidence.ts';

export interface Assumptions {
  noSkew: boolean;
  squarePixels: boolean;
  /** Of the image circle, or without one of the picture. `near` is as near to that as real lenses' centres lie. */
  center: 'free' | 'near' | 'middle';
  /** Where square pixels are held because they were measured so: that measurement's error. */
  aspectError?: number;
}

export type Pixels = Pick<Assumptions, 'noSkew' | 'squarePixels'>;

export const NOTHING: Assumptions = { noSkew: false, squarePixels: false, center: 'free' };
export const SQUARE: Assumptions = { noSkew: true, squarePixels: true, center: 'free' };
export const CENTERED: Assumptions = { noSkew: true, squarePixels: false, center: 'middle' };
export const ALL: Assumptions = { noSkew: true, squarePixels: true, center: 'middle' };

/** How far real cameras stray from square pixels. */
export const USUAL_ASPECT_ERROR = 0.002;
/** And their centres, as fractions of the diagonal, from the picture's middle and from their image circle's. */
const USUAL_DECENTRING = { picture: 0.015, rim: 0.004 };
/** A pan about one axis trades these against the focal length. Fisheyes lie between equisolid and stereographic. */
export const USUAL_DISTORTION: Partial<Record<ModelName, Beliefs>> = {
  pinhole: { k1: { mean: -0.05, sigma: 0.12 }, k2: { mean: 0.03, sigma: 0.2 } },
  'kannala-brandt': { k1: { mean: -0.015, sigma: 0.035 }, k2: { mean: 0, sigma: 0.01 } },
};
/** A departure must exceed so many standard errors, which already count the parts' disagreement, and this fraction. */
const CLEAR = { sigmas: 4, size: 0.001 };

export function beliefInCenter({ imageSize, picture }: Evidence): Beliefs {
  const [cx, cy] = picture?.rim?.center ?? imageCenter(imageSize);
  const sigma = USUAL_DECENTRING[picture?.rim ? 'rim' : 'picture'] * Math.hypot(...imageSize);
  return { cx: { mean: cx, sigma }, cy: { mean: cy, sigma } };
}

/** Of a fit that assumed nothing: the assumptions about the pixels that it does not clearly refute. */
export function unrefuted(scene: Scene, covariance: number[][], sigmas = CLEAR.sigmas): Pixels {
  const [{ aspect, skew }, [fx, fy]] = [keyQuantities(scene), scene.parameters];
  const clear = (fraction: number, variance: number): boolean =>
    Math.abs(fraction) > Math.max(CLEAR.size, sigmas * Math.sqrt(variance));
  return {
    noSkew: !clear((scene.parameters[skew.indexOf(1)] ?? 0) / fx, varianceAlong(covariance, skew) / fx ** 2),
    squarePixels: !clear(Math.log(fy / fx), varianceAlong(covariance, aspect)),
  };
}
