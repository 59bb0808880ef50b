// With neither the lens nor the mirror's shape known, a longer lens and a smaller mirror give nearly the same picture. The
// fit then lies in a long, curved valley, and its slope at one place says little of the rest. So the valley is walked.
import type { ImageSize } from '../../../base/image/image.ts';
import { dotProduct, lowest, sum } from '../../../base/math/statistics.ts';
import { Lens } from '../../../camera/models/camera.ts';
import { beliefInAnyLens } from './beliefs.ts';
import type { Rival } from './budget.ts';
import { refineMirror, type RefinedMirror } from './problem.ts';

/** From one focal length to the next. */
const STEP = 1.3;
/** As fractions of the picture's diagonal. Mirrors are used with lenses from about 100° across to 10°. */
const FOCAL = { least: 0.4, usual: 1.2, most: 6, logSigma: 0.7 };
const HELD = 1e-3;
/** In variances of one residual: a place that costs this much more than the best has no weight. */
const RULED_OUT = 16;
const NEARLY = { maxIterations: 25, tolerance: 1e-5 };

const focalOf = ({ lens }: RefinedMirror): number => lens.parameters[0];

/** The mirror keeps the length that was measured, and its size in the picture. */
function withFocalTimes(fit: RefinedMirror, factor: number, imageSize: ImageSize): RefinedMirror {
  const { lens, mirror, beliefs } = fit;
  const resized = beliefs.rim
    ? { distanceMm: mirror.distanceMm * factor }
    : { vertexRadiusMm: mirror.vertexRadiusMm / factor };
  const parameters = lens.parameters.map((value, i) => (i < 2 ? value * factor : value));
  const start = {
    ...fit,
    lens: new Lens(lens.model, parameters),
    mirror: { ...mirror, ...resized, tiltDeg: [mirror.tiltDeg[0] / factor, mirror.tiltDeg[1] / factor] },
    beliefs: { ...beliefs, joint: beliefInAnyLens(parameters[0], imageSize, HELD) },
  } satisfies RefinedMirror;
  return refineMirror(start, NEARLY);
}

/** The fit at a typical focal length of those that the views allow, and the others, each with its probability. */
export function profileFocal(start: RefinedMirror, imageSize: ImageSize): { fit: RefinedMirror; rivals: Rival[] } {
  const diagonalPx = Math.hypot(...imageSize);
  const surprise = (fit: RefinedMirror): number =>
    fit.cost / fit.noisePx ** 2 + (Math.log(focalOf(fit) / diagonalPx / FOCAL.usual) / FOCAL.logSigma) ** 2;
  const places = [withFocalTimes(start, 1, imageSize)];
  for (const factor of [1 / STEP, STEP]) {
    for (let last = places[0]; ;) {
      const next = (factor * focalOf(last)) / diagonalPx;
      if (factor < 1 ? next < FOCAL.least : next > FOCAL.most) break;
      last = withFocalTimes(last, factor, imageSize);
      places.push(last);
      if (!(surprise(last) < Math.min(...places.map(surprise)) + RULED_OUT)) break;
    }
  }
  const least = Math.min(...places.map(surprise));
  const odds = places.map((place) => Math.exp((least - surprise(place)) / 2) || 0);
  const weights = odds.map((each) => each / sum(odds));
  const meanLog = dotProduct(
    weights,
    places.map((place) => Math.log(focalOf(place))),
  );
  const fit = lowest(places, (place) => Math.abs(Math.log(focalOf(place)) - meanLog)) ?? start;
  // Each place stands for the focal lengths up to half a step either way.
  const joint = beliefInAnyLens(focalOf(fit), imageSize, Math.log(STEP) / Math.sqrt(12));
  return {
    fit: { ...fit, beliefs: { ...fit.beliefs, joint } },
    rivals: places.map(({ mirror }, i) => ({ mirror, weight: weights[i] })),
  };
}
