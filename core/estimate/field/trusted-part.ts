// Says which part of the picture can be trusted, when not all of it can.
import { distancePx } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { sum } from '../../base/math/statistics.ts';
import { directionName, twoDigits } from '../../base/text.ts';
import { blindAllowance } from './field.ts';
import type { FieldCell, FieldMap } from './coverage.ts';

/** Of the diagonal: the most uncertainty that is fit for use. */
const FIT_FOR_USE = 0.0015;
/** The doubtful cells lie to one side when their mean lies out by this fraction of their distance. */
const ONE_SIDED = 0.4;
/** A disc is worth naming when it holds this fraction of the cells that can be trusted. */
const WORTHY_DISC = 0.3;

export function uncertaintyLimitPx(imageSize: ImageSize): number {
  return FIT_FOR_USE * Math.hypot(...imageSize);
}

/** Null when the field as a whole is fit for use. */
export function describeTrustedPart({ field, cells, uncertaintyPx }: FieldMap): string | null {
  const limitPx = uncertaintyLimitPx(field.imageSize);
  const blind = cells.filter(([, , errorPx]) => errorPx === null).length / cells.length;
  if (uncertaintyPx <= limitPx && blind <= blindAllowance(field)) return null;
  const percent = (fraction: number): string => `${Math.round(100 * fraction)}%`;
  const fault =
    uncertaintyPx <= limitPx
      ? `The model gives no rays for ${percent(blind)} of the field.`
      : `The uncertainty over the field is ${twoDigits(uncertaintyPx)} px, above the ${twoDigits(limitPx)} px that is fit for use.`;
  const doubtful = cells.filter(([, , errorPx]) => errorPx === null || errorPx > limitPx);
  const trusted = cells.length - doubtful.length;
  if (trusted === 0)
    return `${fault} Add views with the board close and tilted. No part of the picture can be trusted yet.`;

  const radiusOf = ([u, v]: FieldCell): number => distancePx([u, v], field.center);
  const discPx = Math.min(...doubtful.map(radiusOf));
  const inDisc = cells.filter((cell) => radiusOf(cell) < discPx).length;
  const part = `So far ${percent(trusted / cells.length)} of the field`;
  const disc =
    inDisc > WORTHY_DISC * trusted ? `, including everything within ${Math.floor(discPx)} px of the centre` : '';
  const [du, dv] = [0, 1].map((axis) => sum(doubtful.map((cell) => (cell[axis] ?? 0) - field.center[axis])));
  const oneSided = Math.hypot(du, dv) > ONE_SIDED * sum(doubtful.map(radiusOf));
  const where = oneSided ? `at the ${directionName(du, dv)}` : 'at the edges';
  return `${fault} Add tilted views ${where} of the picture. ${part} can be trusted${disc}.`;
}
