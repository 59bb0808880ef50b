import { imageCenter, type ImageSize } from '../../base/image/image.ts';
import { lowest } from '../../base/math/statistics.ts';
import { Lens } from '../../camera/models/camera.ts';
import { eucm } from '../../camera/models/eucm.ts';
import { usableField, type FieldHints } from '../../estimate/field/field.ts';
import type { Board } from '../../targets/grid.ts';
import { candidatePoses, SECTORS, suggestionOf, type Suggestion } from './candidates.ts';
import { footprintOf, footprintSizePx } from './footprint.ts';

/** A calibration from fewer views than this is too wild to plan with. */
export const OPENING_VIEWS = 3;
/** The middle, unless it is blind, and then places far apart. */
const OPENING_SECTORS = [SECTORS, 0, 5, 11, 8, 13, 3];

/** Large, differently tilted poses for the first views. They are drawn through a typical lens for the field's shape. */
export function openingSuggestions(
  imageSize: ImageSize,
  board: Board,
  { rims = null, fieldRadii = null }: FieldHints,
): Suggestion[] {
  const field = usableField(imageSize, imageCenter(imageSize), rims, fieldRadii);
  const [focalPx, alpha] =
    rims?.outer || fieldRadii
      ? [field.outerRadiusPx / (field.innerRadiusPx > 0 ? 3 : 1.75), field.innerRadiusPx > 0 ? 0.5 : 0.6]
      : [0.6 * Math.hypot(...imageSize), 0.2];
  const lens = new Lens(eucm, Float64Array.of(focalPx, focalPx, ...field.center, alpha, 1));
  // The outline is kept in from the edge, since the real lens will bend the board otherwise.
  const candidates = candidatePoses(
    lens,
    { ...field, innerRadiusPx: 1.2 * field.innerRadiusPx, outerRadiusPx: 0.92 * field.outerRadiusPx },
    board,
  );
  return OPENING_SECTORS.flatMap((sector, turn) => {
    const inSector = candidates.filter((candidate) => candidate.sector === sector);
    const tilted = inSector.filter(({ placement }) => Math.cos(placement.tiltAzimuthRad - (turn * Math.PI) / 2) > 0.5);
    const best = lowest(tilted.length > 0 ? tilted : inSector, ({ view }) => -footprintSizePx(footprintOf(view)));
    return best ? suggestionOf(best, lens, board) : [];
  });
}
