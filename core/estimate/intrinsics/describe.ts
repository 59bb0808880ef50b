// A calibration's figures in words, for the terminal, the app and the certificate alike.
import { plusMinus, twoDigits } from '../../base/text.ts';
import { FIRST_KNOT } from '../../camera/models/splined.ts';
import type { LengthUnit } from '../bench/board-report.ts';
import type { Calibration, OpticsReport } from './result.ts';

/** A row whose value is null does not apply. */
export function opticsRows(
  { focal, fieldOfViewDeg, pupilShiftMm, pupilShiftErrorMm, holdsBeyondMm }: Partial<OpticsReport>,
  unit: LengthUnit = 'mm',
): [label: string, value: string | null][] {
  const [across, down, diagonal] = [fieldOfViewDeg?.across, fieldOfViewDeg?.down, fieldOfViewDeg?.diagonal].map(
    (angle) => angle?.toFixed(1),
  );
  const distance = (length: number): string =>
    unit === 'mm' ? `${twoDigits(length / 1000)} m` : `${twoDigits(length)} ${unit}`;
  return [
    ['Focal length', focal ? `${plusMinus(focal.px, focal.standardErrorPx)} px` : null],
    ['In millimetres', focal?.mm ? `${plusMinus(focal.mm, focal.standardErrorMm)} mm` : null],
    ['Field of view', fieldOfViewDeg ? `${across}° × ${down}°` : null],
    ['Diagonal field', fieldOfViewDeg ? `${diagonal}°` : null],
    ['Pupil shift at 90°', pupilShiftMm ? `${plusMinus(pupilShiftMm, pupilShiftErrorMm)} ${unit}` : null],
    ['Holds beyond', holdsBeyondMm ? distance(holdsBeyondMm) : null],
  ];
}

/** All but a spline's knots, which are hundreds. */
export function listedParameters({ model, parameters }: Pick<Calibration, 'model' | 'parameters'>): [string, number][] {
  return Object.entries(parameters).slice(0, model === 'splined' ? FIRST_KNOT : undefined);
}
