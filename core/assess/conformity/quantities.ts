// The quantities that a spec can limit.
import type { DialLabel } from '../../estimate/alignment/dial.ts';
import { JOBS, type Job } from './jobs.ts';

export interface Quantity {
  label: string;
  /** As it follows a number. */
  unit: ' px' | ' mm' | '°' | '%' | '';
  /** What a value is multiplied by to be shown in that unit. Files and JSON hold it unscaled. */
  shownScale?: number;
  help: string;
  jobs: readonly Job[];
  /** The sides on which a limit makes sense. */
  sides: readonly ('min' | 'max')[];
  /** A limit may be a percentage of the image's diagonal. */
  scalesWithImage?: true;
  /** Set for a figure of the measurement, which says nothing against the unit: what would improve it. */
  remedy?: string;
}

const BOARD_JOBS: readonly Job[] = ['lens', 'mirror', 'rig'];
const [BOTH, MIN, MAX] = [['min', 'max'], ['min'], ['max']] as const;

/** In the order that they are shown: the unit's own quantities, then those of the measurement. */
const TABLE = {
  tiltDeg: {
    label: 'Mirror’s tilt',
    unit: '°',
    help: 'The angle between the mirror’s axis and the lens’s.',
    jobs: ['mirror'],
    sides: MAX,
  },
  decenterMm: {
    label: 'Mirror’s decentre',
    unit: ' mm',
    help: 'How far the mirror’s vertex lies from the lens’s axis.',
    jobs: ['mirror'],
    sides: MAX,
  },
  axisMissMm: {
    label: 'Mirror’s axis miss',
    unit: ' mm',
    help: 'How far the mirror’s axis passes from the lens’s centre.',
    jobs: ['mirror'],
    sides: MAX,
  },
  baselineMm: {
    label: 'Baseline',
    unit: ' mm',
    help: 'The distance between the centres of two cameras.',
    jobs: ['rig'],
    sides: BOTH,
  },
  rotationDeg: {
    label: 'Rotation',
    unit: '°',
    help: 'The whole turn from one camera to the other: roll, pitch and yaw together.',
    jobs: ['rig'],
    sides: BOTH,
  },
  focalPx: {
    label: 'Focal length',
    unit: ' px',
    help: 'Pixels for each radian, at the centre of the picture.',
    jobs: JOBS,
    sides: BOTH,
  },
  focalMm: {
    label: 'Focal length on the sensor',
    unit: ' mm',
    help: 'The focal length times the size of a pixel.',
    jobs: JOBS,
    sides: BOTH,
  },
  centerOffsetPx: {
    label: 'Centre offset',
    unit: ' px',
    help: 'How far the optical centre lies from the middle of the picture, or from the bare lens’s centre.',
    jobs: JOBS,
    sides: MAX,
    scalesWithImage: true,
  },
  P: {
    label: 'Asymmetry P',
    unit: '',
    help: 'How far the picture is from radial symmetry. Perfect optics give 0. Its limit is called ε.',
    jobs: ['lens', 'mirror'],
    sides: MAX,
  },
  focalErrorPercent: {
    label: 'Error of the focal length',
    unit: '%',
    help: 'Its standard error, as a percentage of it.',
    jobs: JOBS,
    sides: MAX,
    remedy: 'Add views that differ more from one another.',
  },
  epipolarPx: {
    label: 'Epipolar error',
    unit: ' px',
    help: 'How far a corner in one camera lies from the line on which the other camera puts it.',
    jobs: ['rig'],
    sides: MAX,
    scalesWithImage: true,
    remedy: 'Check that the mount is rigid and that the cameras fire together.',
  },
  uncertaintyPx: {
    label: 'Uncertainty',
    unit: ' px',
    help: 'How far the calibration may misplace a point, on average over the picture.',
    jobs: BOARD_JOBS,
    sides: MAX,
    scalesWithImage: true,
    remedy: 'Add close, tilted views at the edges and corners of the picture.',
  },
  rms: {
    label: 'RMS error',
    unit: ' px',
    help: 'How far the points that were seen lie from where the calibration puts them.',
    jobs: JOBS,
    sides: MAX,
    scalesWithImage: true,
    remedy: 'Check the focus and the light, and remove blurred views.',
  },
  coverage: {
    label: 'Field covered',
    unit: '%',
    shownScale: 100,
    help: 'The part of the picture in which the board was seen.',
    jobs: BOARD_JOBS,
    sides: MIN,
    remedy: 'Add views where the board has not been.',
  },
  viewsUsed: {
    label: 'Views used',
    unit: '',
    help: 'The pictures that the calibration rests on.',
    jobs: JOBS,
    sides: MIN,
    remedy: 'Add views.',
  },
} satisfies Record<string, Quantity>;

export type QuantityName = keyof typeof TABLE;
export const QUANTITIES: Record<QuantityName, Quantity> = TABLE;
export const QUANTITY_NAMES = Object.keys(TABLE) as QuantityName[];

export function quantitiesOf(job: Job): QuantityName[] {
  return QUANTITY_NAMES.filter((name) => QUANTITIES[name].jobs.includes(job));
}

export const DIAL_QUANTITIES = {
  tiltDeg: 'Tilt',
  decenterMm: 'Decentre',
  axisMissMm: 'Axis miss',
} as const satisfies Record<string, DialLabel>;
