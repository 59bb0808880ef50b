import { InvalidArgumentError, type Command } from 'commander';
import { boundsOf } from '../../core/assess/conformity/spec.ts';
import type { Vec2 } from '../../core/base/geometry/vector.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import type { AlignmentOptions, CenterChoice } from '../../core/estimate/alignment/align.ts';
import { DEFAULT_EPSILON, DEFAULT_MIRROR_TOLERANCE, overallVerdict } from '../../core/estimate/alignment/result.ts';
import type { TargetView } from '../../core/targets/view.ts';
import type { Ellipse } from '../../core/vision/rim/ellipse.ts';
import { loadCamera } from '../inputs/camera.ts';
import { summarizeAlignment } from '../outputs/alignment-summary.ts';
import { recognizedLines } from '../outputs/calibration-summary.ts';
import { applyCheck, conformityLines } from '../outputs/conformity-summary.ts';
import { OutputFile } from '../outputs/output-file.ts';
import { tableKind } from '../outputs/output-kinds.ts';
import { parseFile } from '../terminal/files.ts';
import { centerFrom, numberList, positiveNumber } from '../terminal/flag-values.ts';
import { withViewInput, type InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { report, UsageError } from '../terminal/output.ts';
import { agreed, checkJob, withSpec } from '../terminal/spec-flags.ts';

interface Flags extends InputFlags {
  center?: CenterChoice;
  rim?: Ellipse;
  epsilon?: number;
  tolerance?: number;
  lens?: string;
  mirror?: string;
  tiltTolerance?: number;
  offsetTolerance?: number;
  missTolerance?: number;
  mount?: string;
  features?: string;
}

const FEATURE_COLUMNS = ['view', 'points', 'I'];
const FEATURE_TABLE = tableKind('a table of features', FEATURE_COLUMNS);

function parseRim(text: string): Ellipse {
  const numbers = numberList(text);
  const [x, y, a, b = a, angle = 0] = numbers;
  if (![3, 5].includes(numbers.length) || !(a >= b && b > 0)) {
    throw new InvalidArgumentError('Give X,Y,RADIUS, or X,Y,LONG,SHORT,ANGLE with the angle in radians.');
  }
  return { center: [x, y], radii: [a, b], angle };
}

async function saveFeatures(file: OutputFile, views: readonly TargetView[], center: Vec2): Promise<void> {
  const [{ forEachFeature }, { writeTable }] = await Promise.all([
    import('../../core/estimate/alignment/view-test.ts'),
    import('../../core/io/files/table.ts'),
  ]);
  const rows: (string | number)[][] = [];
  for (const view of views)
    forEachFeature(view, center, (value, _, group) =>
      rows.push([view.name, Array.from(group, (i) => view.pointNames[i]).join(' '), value]),
    );
  await file.save(writeTable(FEATURE_COLUMNS, rows));
}

function tolerancesOf(
  flags: Flags,
  imageSize: ImageSize,
): Pick<AlignmentOptions, 'epsilon' | 'tolerancePx' | 'mirrorTolerance'> {
  const { P, centerOffsetPx: center, tiltDeg, decenterMm, axisMissMm } = flags.spec?.limits ?? {};
  return {
    epsilon: agreed('--epsilon', flags.epsilon, P?.max),
    tolerancePx: agreed('--tolerance', flags.tolerance, center && boundsOf(center, imageSize).max),
    mirrorTolerance: {
      tiltDeg: agreed('--tilt-tolerance', flags.tiltTolerance, tiltDeg?.max) ?? DEFAULT_MIRROR_TOLERANCE.tiltDeg,
      offsetMm:
        agreed('--offset-tolerance', flags.offsetTolerance, decenterMm?.max) ?? DEFAULT_MIRROR_TOLERANCE.offsetMm,
      axisMissMm: agreed('--miss-tolerance', flags.missTolerance, axisMissMm?.max),
    },
  };
}

async function align(inputs: string[], flags: Flags): Promise<void> {
  const { spec } = flags;
  checkJob(flags, 'mirror', 'lens');
  if (flags.mount && !flags.mirror && !spec?.mirror) throw new UsageError('--mount needs --mirror FILE.');
  const features = await OutputFile.named(flags.features, 'features.csv', FEATURE_TABLE, inputs);
  const [{ ASK_FOR_SQUARE, loadViews, requireViews }, { measureAlignment }, { parseMirrorFile }, { parseMountFile }] =
    await Promise.all([
      import('../inputs/views.ts'),
      import('../../core/workflows/alignment.ts'),
      import('../../core/io/files/mirror-file.ts'),
      import('../../core/io/files/mount-file.ts'),
    ]);
  const lens = flags.lens ? await loadCamera(flags.lens, { imageSize: flags.imageSize }) : null;
  const mirror = agreed('--mirror', flags.mirror ? parseFile(flags.mirror, parseMirrorFile) : undefined, spec?.mirror);
  const mount = flags.mount ? parseFile(flags.mount, parseMountFile) : null;
  const loaded = await loadViews(inputs, flags, { withRims: !flags.rim });
  const imageSize = loaded.imageSize ?? lens?.imageSize;
  // A rim alone is enough for centring.
  const observations =
    imageSize && (flags.rim ?? loaded.rims?.outer) ? { ...loaded, imageSize } : requireViews(loaded, imageSize);
  const options = {
    center: flags.center,
    rim: flags.rim,
    lens,
    mirror,
    mount,
    askForSquare: ASK_FOR_SQUARE,
    ...tolerancesOf(flags, observations.imageSize),
  };
  const result = await solving(loaded.label, () => measureAlignment(observations, options));
  if (features)
    await saveFeatures(
      features,
      [...loaded.views, ...(loaded.otherViews ?? [])].filter((view) =>
        result.views.some(({ name, groups }) => name === view.name && groups > 0),
      ),
      result.center,
    );
  const conformity =
    spec && (await (await import('../inputs/conformity.ts')).judgeViews(flags, observations, { alignment: result }));
  report(flags, { ...result, overall: overallVerdict(result), conformity }, () => [
    ...summarizeAlignment(result, Boolean(loaded.rims)),
    ...recognizedLines(loaded),
    ...conformityLines(conformity),
  ]);
  applyCheck(flags, conformity?.verdict ?? overallVerdict(result));
}

export function addAlign(program: Command): void {
  const command = withViewInput(
    program
      .command('align')
      .description("test whether the optics share one axis: P against ε, centring, and a mirror's pose"),
  );
  withSpec(command, 'exit with 3 unless it passes the spec, or with none, every part of the check')
    .option(
      '--center <X,Y|image|rim|fit>',
      'the centre that the ε test is about (default: the rim, else the fit)',
      centerFrom('image', 'rim', 'fit'),
    )
    .option('--rim <X,Y,R>', 'the rim, where it is not found rightly; or X,Y,LONG,SHORT,ANGLE', parseRim)
    .option('--epsilon <E>', `the threshold for P (default: ${DEFAULT_EPSILON})`, positiveNumber)
    .option(
      '--tolerance <PX>',
      'how far off centre the optics may be (default: for a mirror, 0.5% of the image diagonal)',
      positiveNumber,
    )
    .option('--lens <FILE>', 'a camera file of the bare lens')
    .option('--mirror <mirror.json>', "the mirror's shape, or one length of it, to measure its pose")
    .option('--tilt-tolerance <DEG>', 'default: 0.2', positiveNumber)
    .option('--offset-tolerance <MM>', 'default: 0.1', positiveNumber)
    .option('--miss-tolerance <MM>', "for the axis's miss (default: what the other two allow)", positiveNumber)
    .option('--mount <mount.json>', 'a mount that has been taught, to be told which screw to turn')
    .option('--features <out.csv>', 'save the feature vector: I for each group of points')
    .action(align);
}
