import type { Command } from 'commander';
import { InputError, naming } from '../../core/base/errors.ts';
import type { Vec2 } from '../../core/base/geometry/vector.ts';
import { imageCenter, type ImageSize } from '../../core/base/image/image.ts';
import { formatPixel, twoDigits, withError } from '../../core/base/text.ts';
import type { MeasuredPoint, PointObservation } from '../../core/estimate/measure/measure.ts';
import { OutputFile } from '../outputs/output-file.ts';
import { MEASURED_POINTS } from '../outputs/output-kinds.ts';
import { readTableFile } from '../terminal/files.ts';
import { centerFrom, imageSize, positiveNumber } from '../terminal/flag-values.ts';
import { withJson } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { report, UsageError, type OutputFlags } from '../terminal/output.ts';

interface Flags extends OutputFlags {
  center?: 'image' | 'fit' | Vec2;
  imageSize?: ImageSize;
  noise?: number;
  output?: string;
}

/** A view's radial fit has up to seven unknowns, so it takes one more point to say anything of the centre. */
const MIN_CENTRING_POINTS = 8;

async function findCenter(
  path: string,
  observations: PointObservation[],
  { center = 'image', imageSize: size }: Flags,
): Promise<Vec2> {
  if (typeof center !== 'string') return center;
  if (!size)
    throw new UsageError(
      `${path}: Give the centre of distortion with --center X,Y, or take the image centre with --image-size WxH.`,
    );
  if (center === 'image') return imageCenter(size);
  const [{ measureCentring }, { knownViews }] = await Promise.all([
    import('../../core/estimate/alignment/centring.ts'),
    import('../../core/estimate/measure/measure.ts'),
  ]);
  const views = naming(path, () => knownViews(observations)).filter(
    ({ pointNames }) => pointNames.length >= MIN_CENTRING_POINTS,
  );
  const fitted = measureCentring(views, size, {}).symmetryCenter;
  if (!fitted)
    throw new InputError(`${path}: There are too few known points to fit the centre. Give it with --center X,Y.`);
  return fitted;
}

function describe({ point, x, y, z, error, reason }: MeasuredPoint): string {
  if (error === null) return `${point}: not measured. ${reason}`;
  return `${point}: ${[x, y, z].map((value) => withError(value ?? NaN, error).value).join(', ')} ± ${twoDigits(error)}`;
}

async function measure(path: string, flags: Flags): Promise<void> {
  const [{ formatMeasurement, parsePointObservations }, { measurePoints }] = await Promise.all([
    import('../../core/io/files/points-file.ts'),
    import('../../core/estimate/measure/measure.ts'),
  ]);
  const output = await OutputFile.named(flags.output, 'measured.csv', MEASURED_POINTS, [path]);
  const table = await readTableFile(path);
  const observations = naming(path, () => parsePointObservations(table));
  const center = await findCenter(path, observations, flags);
  const measurement = await solving(path, () => measurePoints(observations, center, flags.noise));
  const unknown = measurement.points.filter(({ known }) => !known);
  if (unknown.length === 0)
    throw new InputError(`${path}: Every point has a place. Leave x, y and z empty for those to be measured.`);
  await output?.save(formatMeasurement(measurement));
  report(flags, { ...measurement, center }, () => [
    `Points ${measurement.space === 'plane' ? 'on the plane of the known ones' : 'in space'}, with the centre at ${formatPixel(center)}:`,
    ...unknown.map(describe),
    ...(output ? [`Saved ${output.path}`] : []),
  ]);
}

export function addMeasure(program: Command): void {
  withJson(program.command('measure').description('recover points from a few known ones, with no calibration'))
    .argument('<points.csv>', 'a points file in which the unknown points have empty x,y,z')
    .option('--center <X,Y|image|fit>', 'the centre of distortion (default: image)', centerFrom('image', 'fit'))
    .option('--image-size <WxH>', 'the size of the pictures', imageSize)
    .option('--noise <PX>', 'the error of a pixel, for the errors reported (default: 0.5)', positiveNumber)
    .option('-o, --output <out.csv>', 'save the points')
    .action(measure);
}
