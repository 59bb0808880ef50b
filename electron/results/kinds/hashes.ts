// A result stores a hash of what it was made from, and is stale when the same work would now start from something else.
import { createHash } from 'node:crypto';
import { sum } from '../../../core/base/math/statistics.ts';
import type { TargetView } from '../../../core/targets/view.ts';
import type { SessionInputs } from '../../lab/inputs.ts';
import { sceneViews } from '../../lab/scene-views.ts';
import type { Settings } from '../../store/settings.ts';
import { sha256 } from '../../store/views.ts';

/** What stands for one view's points in the hash. */
export type ViewDigest = (view: TargetView) => unknown[];

const wholeData: ViewDigest = ({ pixels, targetPoints }) => [
  createHash('sha256').update(pixels).update(targetPoints).digest('base64'),
];

/** The digest in results that the first release stored. It misses any change that keeps the sums, so it is never trusted alone. */
export const coordinateSums: ViewDigest = ({ pixels, targetPoints }) => [sum(pixels), sum(targetPoints)];

/** For work on the views of a target. */
export function boardSha256({ views, imageSize }: SessionInputs, options: unknown, digest = wholeData): string {
  const used = views.flatMap(({ id, points, otherBoards }) =>
    points ? [[id, ...digest(points), ...otherBoards.flatMap((other) => digest(other.points))]] : [],
  );
  // With no board in sight, the rim is all that there is to align, and any photo may show it.
  const photos = used.length > 0 ? [] : views.filter(({ status }) => status === 'no-board').map(({ id }) => id);
  return sha256(JSON.stringify([used, photos, imageSize, options]));
}

/** For work on the views of a scene. */
export function sceneSha256(kind: string, inputs: SessionInputs, options: unknown): string {
  return sha256(JSON.stringify([kind, sceneViews(inputs).map(({ id }) => id), inputs.imageSize, options]));
}

/** A self-calibration is stored as a calibration too, so both kinds answer to this. */
export function selfcalSha256(inputs: SessionInputs, { motion, model, exif }: Settings): string {
  return sceneSha256('selfcal', inputs, [motion, model, ...(exif ? [] : ['no EXIF'])]);
}
