import { checkAlignment, type AlignmentOptions } from '../estimate/alignment/align.ts';
import { untestedView, type Alignment } from '../estimate/alignment/result.ts';
import { checkPointsFit } from '../targets/view.ts';
import { checkOneCamera } from './joined-frames.ts';
import { entriesOf, withEveryBoard, type Observations } from './observations.ts';
import { withOrientedCells } from './orient-cells.ts';
import { checkMirrorScale, type ScaleOptions } from './scale.ts';

/**
 * Tests the optics' alignment, about the rim that was found unless one is given. Photos with no view are listed last.
 */
export function measureAlignment(given: Observations, options: AlignmentOptions & ScaleOptions = {}): Alignment {
  // A mirror's pose needs true lengths, and boards of several sizes may have squares of several.
  const observations = options.mirror && given.mixedSizes ? given : withEveryBoard(given);
  const { imageSize, board, squareMm, rims, warnings = [] } = observations;
  checkOneCamera(observations);
  checkPointsFit(observations.views, imageSize);
  if (board) checkMirrorScale(squareMm, options);
  const { views } = observations.views.length > 0 ? withOrientedCells(observations) : observations;
  const found = { rim: options.rim ?? rims?.outer ?? null, blindCenter: Boolean(rims?.inner) };
  const checked = checkAlignment(views, imageSize, { ...found, ...options, rim: found.rim });
  const untested = entriesOf(observations).flatMap(({ name, reason }) => (reason ? untestedView(name, reason) : []));
  return { ...checked, views: [...checked.views, ...untested], warnings: [...warnings, ...checked.warnings] };
}
