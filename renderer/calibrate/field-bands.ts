import type { Guidance } from '../../core/assess/guidance/guidance.ts';
import { twoDigits } from '../../core/base/text.ts';
import type { FieldCell } from '../../core/estimate/field/coverage.ts';

export type FieldMapKind = 'uncertainty' | 'coverage';

export interface Band {
  text: string;
  color: string;
  opacity: number;
  holds(cell: FieldCell): boolean;
}

/** A cell belongs to the first band that holds it. The worse, the more opaque, so the map reads without its colours. */
export function fieldBands(map: FieldMapKind, { uncertaintyPx }: Guidance, accuracyPx: number): Band[] {
  if (map === 'coverage') {
    return [
      { text: 'Seen twice or more', color: 'var(--mark)', opacity: 0.08, holds: ([, , , views]) => views > 1 },
      { text: 'Once', color: 'var(--mark-second)', opacity: 0.25, holds: ([, , , views]) => views === 1 },
      { text: 'Never', color: 'var(--mark-bad)', opacity: 0.45, holds: () => true },
    ];
  }
  // Well inside the aim, the bands tighten, or the map would be one colour.
  const unitPx = Math.min(accuracyPx, Number(twoDigits(1.5 * uncertaintyPx)));
  const within = (factor: number, color: string, opacity: number): Band => ({
    text: `≤ ${twoDigits(factor * unitPx)} px`,
    color,
    opacity,
    holds: ([, , errorPx]) => errorPx !== null && errorPx <= factor * unitPx,
  });
  return [
    within(0.5, 'var(--mark)', 0.08),
    within(1, 'var(--mark-guide)', 0.22),
    within(3, 'var(--mark-second)', 0.34),
    { text: 'More', color: 'var(--mark-bad)', opacity: 0.45, holds: () => true },
  ];
}
