import { rotate } from '../../../base/geometry/rotation.ts';
import { subtract, type Vec2 } from '../../../base/geometry/vector.ts';
import { sum } from '../../../base/math/statistics.ts';
import { LOST_POINT_PX, type IntrinsicsBlock } from '../../../camera/intrinsics-block.ts';
import { ParameterBlock } from '../../../optimize/parameter-block.ts';
import type { Jacobian, ResidualBlock } from '../../../optimize/residual-block.ts';
import type { RimBelief } from './beliefs.ts';
import type { MirrorOptics } from './optics.ts';
import { opticsOfBlocks } from './residuals.ts';

/** In pixels, degrees or millimetres. */
const DIFFERENCE_STEP = 1e-6;

/** NaN for a ray that misses the mirror. */
function radiusAt(optics: MirrorOptics, [u, v]: Vec2): number {
  const [x, y] = optics.trace(u, v)?.start ?? [NaN, NaN];
  return Math.hypot(x, y);
}

export function meanRadiusMm(optics: MirrorOptics, pixels: readonly Vec2[]): number {
  return sum(pixels.map((pixel) => radiusAt(optics, pixel))) / pixels.length;
}

/** A lens's parameter moves a pixel's ray as the opposite move of the pixel would. */
function addLensRow(lens: IntrinsicsBlock, optics: MirrorOptics, pixel: Vec2, gain: number, jacobian: Jacobian): void {
  const start = optics.trace(...pixel)?.start;
  const image = start && rotate(optics.lensFromMirror, subtract(start, optics.eye));
  if (!image || !lens.project(Float64Array.from(image), new Float64Array(2), true)) return;
  const { dPixelByParameters, touched } = lens.jacobians;
  for (let axis = 0; axis < 2; axis++) {
    const moved = pixel.with(axis, pixel[axis] + DIFFERENCE_STEP) as Vec2;
    const byPixel = (radiusAt(optics, moved) - radiusAt(optics, pixel)) / DIFFERENCE_STEP || 0;
    for (const k of touched) jacobian.columns[k] -= gain * byPixel * dPixelByParameters[axis * lens.values.length + k];
  }
}

/** One residual: the radius at which the rim's pixels are traced, less the one that was measured. */
export function rimResidual(
  lens: IntrinsicsBlock,
  mirror: ParameterBlock,
  { pixels, radiusMm: { mean, sigma } }: RimBelief,
  noisePx: number,
): ResidualBlock {
  return {
    blocks: [lens, mirror],
    observationCount: 1,
    dimension: 1,
    sigma: 1 / noisePx,
    evaluate(residuals, jacobian) {
      const optics = opticsOfBlocks(lens, mirror);
      const radiusMm = meanRadiusMm(optics, pixels);
      residuals[0] = Number.isNaN(radiusMm) ? LOST_POINT_PX : (radiusMm - mean) / sigma;
      if (!jacobian || Number.isNaN(radiusMm)) return;
      for (const pixel of pixels) addLensRow(lens, optics, pixel, 1 / (sigma * pixels.length), jacobian);
      mirror.values.forEach((value, k) => {
        const nudged = new ParameterBlock(mirror.coordinates, mirror.values.with(k, value + DIFFERENCE_STEP));
        const change = meanRadiusMm(opticsOfBlocks(lens, nudged), pixels) - radiusMm;
        jacobian.columns[jacobian.starts[1] + k] = change / (DIFFERENCE_STEP * sigma) || 0;
      });
    },
  };
}
