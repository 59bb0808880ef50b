// A self-calibration's figures in words, for the app and the command line.
import { formatMm, plusMinus } from '../../base/text.ts';
import type { SelfCalibration } from './result.ts';

/** Ours, and beside it what EXIF says. */
export function focalRows({ focal, exif }: SelfCalibration): [label: string, value: string | null][] {
  const stated = [
    exif?.rangeMm ? `${exif.rangeMm.map(formatMm).join(' to ')} mm` : exif?.focalMm && `${formatMm(exif.focalMm)} mm`,
    exif?.focalPx && !exif.rangeMm && `${Math.round(exif.focalPx)} px`,
  ].filter(Boolean);
  return [
    ['Focal length', focal && `${plusMinus(focal.px, focal.standardErrorPx)} px`],
    ['In millimetres', focal?.mm ? `${plusMinus(focal.mm, focal.standardErrorMm)} mm` : null],
    ['By EXIF', stated.join(', ') || null],
  ];
}

/** The five parameters of the method's own solution. It knows no distortion, and assumes nothing. */
export function linearRows({ linear }: SelfCalibration): [label: string, value: string][] {
  return Object.entries(linear ?? {}).map(([name, value]) => [name, value.toFixed(1)]);
}
