// A mirror's reading in words, for the app, the command line and the certificate.
import { capitalized, plusMinus, twoDigits } from '../../base/text.ts';
import { sizeErrorOf, sizeOf } from './dial.ts';
import type { BudgetRow, StoredMirrorReading } from './mirror-reading.ts';
import type { ErrorSource } from './mirror/budget.ts';

export type Row = [label: string, value: string];

const SOURCE_LABELS: Record<ErrorSource, string> = {
  corners: 'Corner noise',
  board: 'Board’s shape',
  shape: 'Mirror’s shape',
  lens: 'Lens',
};

export interface Fault {
  name: 'tilt' | 'decentre' | 'axis miss';
  /** With its error and its unit. */
  text: string;
  /** Null for one that is only reported. */
  tolerance: string | null;
}

/** The size of each fault that could be measured. */
export function faultsOf(pose: StoredMirrorReading): Fault[] {
  const { tiltDeg, offsetMm, axisMissMm = null, tolerance, dials = [] } = pose;
  const sized = (label: string, size: number): string => {
    const dial = dials.find((each) => each.label === label);
    return dial ? plusMinus(sizeOf(dial), sizeErrorOf(dial)) : twoDigits(size);
  };
  const missJudged = dials.some(({ label }) => label === 'Axis miss');
  const faults: (Fault | null)[] = [
    tiltDeg && { name: 'tilt', text: `${sized('Tilt', Math.hypot(...tiltDeg))}°`, tolerance: `${tolerance.tiltDeg}°` },
    offsetMm && {
      name: 'decentre',
      text: `${sized('Decentre', Math.hypot(offsetMm[0], offsetMm[1]))} mm`,
      tolerance: `${tolerance.offsetMm} mm`,
    },
    axisMissMm === null
      ? null
      : {
          name: 'axis miss',
          text: `${plusMinus(axisMissMm, pose.axisMissErrorMm)} mm`,
          tolerance: missJudged ? `${tolerance.axisMissMm} mm` : null,
        },
  ];
  return pose.fits ? faults.filter((fault) => fault !== null) : [];
}

/** In the picture's directions. */
export function componentRows({ tiltDeg, tiltErrorDeg, offsetMm, offsetErrorMm }: StoredMirrorReading): Row[] {
  const tilts = ['Tilt to the top', 'Tilt to the right'].flatMap((label, i): Row[] =>
    tiltDeg && tiltErrorDeg ? [[label, `${plusMinus(tiltDeg[i], tiltErrorDeg[i])}°`]] : [],
  );
  const offsets = ['Right', 'Down', 'Further away'].flatMap((label, i): Row[] =>
    offsetMm && offsetErrorMm ? [[label, `${plusMinus(offsetMm[i], offsetErrorMm[i])} mm`]] : [],
  );
  return [...tilts, ...offsets];
}

export function shapeRows({ shape, axial }: StoredMirrorReading): Row[] {
  if (!shape || !axial) return [];
  const { singleViewpointMm, beyondMm, beyondErrorMm } = axial;
  const typed: Row[] = shape.typedAgrees === null ? [] : [['As typed', shape.typedAgrees ? 'Yes' : 'No']];
  const rows: Row[] = [
    ['Shape', capitalized(shape.family ?? 'not determined')],
    ...typed,
    ['Vertex radius', `${plusMinus(shape.radiusMm, shape.radiusErrorMm)} mm`],
    ['Conic constant', plusMinus(shape.conicConstant, shape.conicConstantError)],
    ['Lens to vertex', `${plusMinus(axial.distanceMm, axial.distanceErrorMm)} mm`],
  ];
  if (shape.family === null) return rows;
  if (singleViewpointMm === null || beyondMm === null) return [...rows, ['Single viewpoint', 'At no distance']];
  return [
    ...rows,
    ['Single viewpoint', `At ${singleViewpointMm.toFixed(1)} mm`],
    [beyondMm < 0 ? 'Too near by' : 'Too far by', `${plusMinus(Math.abs(beyondMm), beyondErrorMm)} mm`],
  ];
}

export function costRows({ cost }: StoredMirrorReading): Row[] {
  if (!cost) return [];
  return [
    ['Lopsided distortion', `${cost.distortionPx.toFixed(2)} px`],
    ['Spread of the viewpoint', `${cost.viewpointSpreadMm.toFixed(2)} mm`],
    [`Parallax at ${cost.parallaxRangeMm / 1000} m`, `${cost.parallaxPx.toFixed(2)} px`],
  ];
}

const BUDGET_COLUMNS: [field: Exclude<keyof BudgetRow, 'source'>, title: string, unit: string][] = [
  ['tiltDeg', 'Tilt', '°'],
  ['decenterMm', 'Decentre', ' mm'],
  ['axisMissMm', 'Axis miss', ' mm'],
];

/** Null for a reading that has no budget. */
export function budgetTable({ budget = [] }: StoredMirrorReading): { head: string[]; rows: string[][] } | null {
  const columns = BUDGET_COLUMNS.filter(([field]) => budget.some((row) => row[field] !== null));
  if (columns.length === 0) return null;
  return {
    head: ['Error from', ...columns.map(([, title]) => title)],
    rows: budget.map((row) => [
      SOURCE_LABELS[row.source],
      ...columns.map(([field, , unit]) => (row[field] ?? 0).toFixed(3) + unit),
    ]),
  };
}
