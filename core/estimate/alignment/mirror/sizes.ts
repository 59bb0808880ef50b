// A mirror's lengths are millimetres. In another unit it would pass any tolerance, and the pictures cannot tell.
import { InputError } from '../../../base/errors.ts';
import { twoDigits } from '../../../base/text.ts';
import { surfaceOf, type Mirror } from './shape.ts';

/** The smallest mirrors, in endoscopes and on telephones, are somewhat larger than these. */
const LEAST_MM = { distance: 5, radius: 1.5 };
const MOST_MM = 5000;
/** A usual mirror, typed in centimetres, comes out below these. */
const USUAL_MM = { distance: 15, radius: 5 };
const UNITS: [name: string, mm: number][] = [
  ['metres', 1000],
  ['inches', 25.4],
  ['micrometres', 1e-3],
];

interface Size {
  /** With a gap for the length. */
  phrase: (length: string) => string;
  mm: number;
  kind: 'distance' | 'radius';
}

function sizesOf(mirror: Mirror): Size[] {
  const surface = mirror.shape === 'conic' ? null : surfaceOf(mirror);
  const sizes: [Size['phrase'], number | undefined, Size['kind']][] = [
    [(length) => `stand ${length} from the lens`, surface?.distanceMm ?? mirror.distance, 'distance'],
    [(length) => `have a rim of radius ${length}`, mirror.rimRadius, 'radius'],
    [(length) => `have a radius of ${length} at its vertex`, surface?.vertexRadiusMm, 'radius'],
  ];
  return sizes.flatMap(([phrase, mm, kind]) => (mm === undefined ? [] : { phrase, mm: Math.abs(mm), kind }));
}

export function checkMillimetres(mirror: Mirror): void {
  const sizes = sizesOf(mirror);
  const outOfRange = (factor: number): Size | undefined =>
    sizes.find(({ mm, kind }) => factor * mm < LEAST_MM[kind] || factor * mm > MOST_MM);
  const wrong = outOfRange(1);
  if (!wrong) return;
  const [unit] = UNITS.find(([, factor]) => !outOfRange(factor) && factor * sizes[0].mm < MOST_MM / 10) ?? [];
  throw new InputError(
    `The mirror would ${wrong.phrase(`${twoDigits(wrong.mm)} mm`)}. Give its lengths in millimetres${unit ? `: these look like ${unit}` : ''}.`,
  );
}

export function sizeWarnings(mirror: Mirror): string[] {
  const small = sizesOf(mirror).find(({ mm, kind }) => mm < USUAL_MM[kind]);
  return small
    ? [
        `Few mirrors ${small.phrase(`${twoDigits(small.mm)} mm`)}. Check that its lengths are millimetres, not centimetres.`,
      ]
    : [];
}
