// Why a motion gave what it gave, and what to do next.
import type { Vec3 } from '../../base/geometry/vector.ts';
import { twoDigits } from '../../base/text.ts';
import { beliefInCenter } from './assumptions.ts';
import type { Axes } from './axes.ts';
import { CIRCLING_DEG } from './rough.ts';
import type { Solution } from './solve.ts';

/** A belief in the centre counts as assumed when the views leave this fraction of its doubt. */
const LEANT_FRACTION = 0.3;
const SWEEP = 'Turn the camera on the spot, left and right and then up and down';

export const ADVICE = {
  oneView: `One picture cannot give a calibration. ${SWEEP}, taking a picture every third of a frame.`,
  noOverlap:
    'No two views share enough points. Let each picture overlap the last by half, and aim at a scene with detail: ' +
    'a blank wall or the sky has nothing to match. Pictures in which nothing moved count for nothing.',
  noFit:
    'No camera explains how these points move. Keep people and traffic out of the picture, avoid a scene that is one ' +
    `flat wall or a repeating pattern, and lock the focus and the stabiliser. ${SWEEP}.`,
  notRotation:
    'The camera moved as well as turned, so this is no pure rotation. Turn it about the lens itself, not about your ' +
    'body, or aim at a more distant scene. Or let the motion be chosen automatically.',
  noBaseline: 'The camera only turned, and this method needs it to travel. Let the motion be chosen automatically.',
  noTurn: `The camera did not turn, and moving it in a straight line says nothing about the lens. ${SWEEP}.`,
  roll: 'The camera only turned about its own optical axis, which looks the same through every lens. Tilt that axis, two different ways.',
  orbit:
    'The camera circled its subject about one axis, and such an orbit does not determine the focal length. ' +
    `${SWEEP}. To reconstruct these views, give the focal length or the field of view instead.`,
  littleTurn: `The camera travelled, but its axis turned too little to tell the focal length. ${SWEEP}.`,
  noZoom: 'The zoom does not clearly change between the views, so one focal length is fitted to them all.',
  halfTurns:
    'The second axis has only half turns, which fit a whole family of cameras. Add turns of about 20° to 60° about it.',
  otherMethod:
    "This method's own solution did not suit the views. It was set aside, and the adjustment started from the focal length alone.",
  flow: 'Optical flow of a general motion gives two parameters at most. For them all, choose free motion.',
  loose:
    'The points fit worse than their noise allows, so the errors may be larger than stated. Lock the zoom, the focus and the stabiliser.',
  restless:
    'One part of the scene disagrees with the rest, as moving water or near ground does, and was left out. For a surer result, keep it out of the picture.',
  zoomed: 'The zoom changed between views. The parameters are those of the first view, and hold only at its setting.',
};

/** The turn that is most unlike those made so far. */
export function nextTurn(main: Vec3): 'tilt' | 'pan' {
  return Math.abs(main[0]) > Math.abs(main[1]) ? 'pan' : 'tilt';
}

export const TURN_SENTENCES = { tilt: 'Now tilt up and down.', pan: 'Now pan left and right.' };

export function oneAxisAdvice({ main }: Axes, moving: boolean): string {
  const cause = 'Every turn was about one axis, which cannot determine the whole camera.';
  return moving
    ? `${cause} Add views from higher and lower, with the camera tilted or rolled.`
    : `${cause} ${TURN_SENTENCES[nextTurn(main)]}`;
}

export function weakMotionAdvice({ precise }: Solution): string {
  const cause = precise
    ? 'The turns were too small, or the points too few, to determine the whole camera.'
    : 'This motion does not determine the focal length.';
  return `${cause} ${SWEEP}, by at least half the picture each way.`;
}

export function handHeldAdvice(parallaxDeg: number, { firstDeg }: Axes): string {
  return (
    `The camera shifted as it turned, by ${twoDigits(parallaxDeg)}° of parallax, which the result allows for. ` +
    `For a surer one, ${firstDeg > CIRCLING_DEG ? 'turn it about the lens itself' : 'go all the way round'}, or aim at a more distant scene.`
  );
}

export function translatingAdvice(parallaxDeg: number): string {
  return (
    `The camera shifted as it turned, leaving ${twoDigits(parallaxDeg)}° of parallax, so the errors are larger than stated. ` +
    'Turn it about the lens itself, or aim at a more distant scene.'
  );
}

export function assumedBy({ assumptions, whole, fixedTerms, motion, covariance, task }: Solution): string[] {
  const { picture } = task.evidence;
  const believedPx = beliefInCenter(task.evidence).cx.sigma;
  const leant = Math.max(covariance[2][2], covariance[3][3]) > (LEANT_FRACTION * believedPx) ** 2;
  return [
    !whole && assumptions.squarePixels && 'square pixels',
    !whole && assumptions.noSkew && 'zero skew',
    assumptions.center === 'middle' &&
      `the principal point is in the middle of the ${picture?.rim ? 'image circle' : 'picture'}`,
    assumptions.center === 'near' && leant && 'the principal point is near the middle of the picture',
    !whole && fixedTerms.length > 0 && `${fixedTerms.join(', ')} are zero`,
    motion === 'zoom' && 'only the focal length changes between views',
  ].filter((each) => each !== false);
}
