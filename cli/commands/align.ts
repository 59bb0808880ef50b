import { InvalidArgumentError, type Command } from 'commander';
import type { CenterChoice } from '../../core/alignment/align.ts';
import {
  CENTER_LABELS,
  DEFAULT_EPSILON,
  overallLabel,
  overallVerdict,
  POSE_ADVICE,
  REFERENCE_LABELS,
  untestedView,
  type Alignment,
} from '../../core/alignment/result.ts';
import { naming } from '../../core/errors.ts';
import type { Vec2 } from '../../core/geometry/vector.ts';
import type { MirrorReading } from '../../core/mirror/reading.ts';
import type { Ellipse } from '../../core/rim/ellipse.ts';
import type { TargetView } from '../../core/targets/view.ts';
import { formatPixel, twoDigits, withError } from '../../core/text.ts';
import { loadCamera } from '../camera.ts';
import { parseFile, refuseOverwrite, saveFile } from '../files.ts';
import { centerFrom, numberList, positiveNumber, withViewInput, type InputFlags } from '../flags.ts';
import { bullets, EXIT, report, UsageError } from '../output.ts';

interface Flags extends InputFlags {
  center?: CenterChoice;
  rim?: Ellipse;
  epsilon: number;
  tolerance?: number;
  lens?: string;
  mirror?: string;
  tiltTolerance?: number;
  offsetTolerance?: number;
  features?: string;
  check?: boolean;
}

function parseRim(text: string): Ellipse {
  const numbers = numberList(text);
  const [x, y, a, b = a, angle = 0] = numbers;
  if (![3, 5].includes(numbers.length) || !(a >= b && b > 0)) {
    throw new InvalidArgumentError('Give X,Y,RADIUS, or X,Y,LONG,SHORT,ANGLE with the angle in radians.');
  }
  return { center: [x, y], radii: [a, b], angle };
}

function describeMirror({
  verdict,
  tiltDeg,
  tiltErrorDeg,
  offsetMm,
  offsetErrorMm,
  rmsPx,
  fits,
}: MirrorReading): string[] {
  const list = (values: number[], errors: number[]): string =>
    values.map((value, i) => Object.values(withError(value, errors[i])).join(' ± ')).join(', ');
  const tilt =
    tiltDeg && tiltErrorDeg
      ? `tilt about x, y: ${list(tiltDeg, tiltErrorDeg)} degrees`
      : 'a sphere has no axis, so tilt means nothing';
  return [
    `Mirror pose: ${verdict}, RMS ${twoDigits(rmsPx)} px`,
    ...(fits ? [`  ${tilt}`, `  offset in x, y, z: ${list(offsetMm, offsetErrorMm)} mm`] : []),
  ];
}

function describe(result: Alignment, rimSought: boolean): string[] {
  const figure = (value: number | null): string => (value === null ? 'none' : twoDigits(value));
  const { symmetryCenter, rim, centered } = result;
  return [
    `ε test: ${result.verdict}. ${result.reason}`,
    `  P = ${figure(result.P)} against ε = ${result.epsilon} (raw P = ${figure(result.rawP)}), about ${formatPixel(result.center)}, ${CENTER_LABELS[result.centerSource]}`,
    ...(result.tangentialRmsPx === null
      ? []
      : [
          `  tangential error ${figure(result.tangentialRmsPx)} px or ${figure(result.tangentialRmsDeg)}° RMS; these views could see a fault of ${figure(result.visibleFaultDeg)}°`,
        ]),
    `Centring: ${centered === null ? 'not measured' : `${centered ? 'pass' : 'fail'}, with a tolerance of ${result.tolerancePx} px from ${REFERENCE_LABELS[result.referenceSource]}`}`,
    ...(symmetryCenter
      ? [`  centre of symmetry ${formatPixel(symmetryCenter)}, ${figure(result.offsetPx)} px off`]
      : []),
    ...(rim
      ? [`  rim's centre ${formatPixel(rim.center)}, ${figure(result.rimOffsetPx)} px off`]
      : rimSought
        ? ['  no rim was found']
        : []),
    ...(result.mirrorPose ? describeMirror(result.mirrorPose) : []),
    `Overall: ${overallLabel(overallVerdict(result), result.mirrorPose !== null).toLowerCase()}${rim && !result.mirrorPose ? `. ${POSE_ADVICE}` : ''}`,
    ...bullets(
      'Left out',
      result.views.flatMap(({ name, reason }) => (reason ? [`${name}. ${reason}`] : [])),
    ),
    ...bullets('Next', result.advice),
    ...bullets('Warning', result.warnings),
  ];
}

async function saveFeatures(path: string, views: readonly TargetView[], center: Vec2): Promise<void> {
  const [{ forEachFeature }, { writeTable }] = await Promise.all([
    import('../../core/alignment/view-test.ts'),
    import('../../core/formats/table.ts'),
  ]);
  const rows: (string | number)[][] = [];
  for (const view of views)
    forEachFeature(view, center, (value, _, group) =>
      rows.push([view.name, Array.from(group, (i) => view.pointNames[i]).join(' '), value]),
    );
  saveFile(path, writeTable(['view', 'points', 'I'], rows));
}

async function align(inputs: string[], flags: Flags): Promise<void> {
  if (flags.mirror && !flags.lens)
    throw new UsageError('--mirror needs --lens FILE: a calibration of the camera without its mirror.');
  refuseOverwrite([flags.features], [flags.lens ?? [], flags.mirror ?? []].flat());
  const [{ loadViews, requireViews }, { checkAlignment }, { DEFAULT_MIRROR_TOLERANCE }, { parseMirrorFile }] =
    await Promise.all([
      import('../views.ts'),
      import('../../core/alignment/align.ts'),
      import('../../core/mirror/reading.ts'),
      import('../../core/formats/mirror-file.ts'),
    ]);
  const lens = flags.lens ? await loadCamera(flags.lens) : null;
  const mirror = flags.mirror ? parseFile(flags.mirror, parseMirrorFile) : null;
  const loaded = await loadViews(inputs, flags, { output: flags.features, withRims: !flags.rim });
  if (mirror && loaded.board && !flags.square)
    throw new UsageError("--mirror needs --square MM, since the mirror's shape is in millimetres.");
  const rim = flags.rim ?? loaded.rims?.outer ?? null;
  const knownSize = loaded.imageSize ?? lens?.imageSize ?? null;
  // A rim alone is enough for centring.
  const imageSize = rim && knownSize ? knownSize : requireViews({ ...loaded, imageSize: knownSize });
  const {
    center,
    epsilon,
    tiltTolerance: tiltDeg = DEFAULT_MIRROR_TOLERANCE.tiltDeg,
    offsetTolerance: offsetMm = DEFAULT_MIRROR_TOLERANCE.offsetMm,
  } = flags;
  const options = {
    center,
    epsilon,
    rim,
    lens,
    mirror,
    tolerancePx: flags.tolerance,
    mirrorTolerance: { tiltDeg, offsetMm },
  };
  const checked = naming(loaded.label, () => checkAlignment(loaded.views, imageSize, options));
  const boardless = loaded.entries.filter(({ found }) => !found).map(({ name, reason }) => untestedView(name, reason));
  const result = {
    ...checked,
    views: [...checked.views, ...boardless],
    warnings: [...loaded.warnings, ...checked.warnings],
  };
  if (flags.features)
    await saveFeatures(
      flags.features,
      loaded.views.filter((_, i) => checked.views[i].groups > 0),
      result.center,
    );
  report(flags, { ...result, overall: overallVerdict(result) }, () => describe(result, loaded.rims !== null));
  if (flags.check && overallVerdict(result) !== 'pass') process.exitCode = EXIT.checkFailed;
}

export function addAlign(program: Command): void {
  withViewInput(
    program
      .command('align')
      .description("test whether the optics share one axis: P against ε, centring, and a mirror's pose"),
  )
    .option(
      '--center <X,Y|image|rim|fit>',
      'the centre that the ε test is about (default: the rim, else the fit)',
      centerFrom('image', 'rim', 'fit'),
    )
    .option('--rim <X,Y,R>', 'the rim, where it is not found rightly; or X,Y,LONG,SHORT,ANGLE', parseRim)
    .option('--epsilon <E>', 'the threshold for P', positiveNumber, DEFAULT_EPSILON)
    .option(
      '--tolerance <PX>',
      'how far off centre the optics may be (default: 0.5% of the image diagonal)',
      positiveNumber,
    )
    .option('--lens <FILE>', 'a camera file of the bare lens')
    .option('--mirror <mirror.json>', "the mirror's shape, to measure its tilt and decentre")
    .option('--tilt-tolerance <DEG>', 'default: 0.2', positiveNumber)
    .option('--offset-tolerance <MM>', 'default: 0.1', positiveNumber)
    .option('--features <out.csv>', 'save the feature vector: I for each group of points')
    .option('--check', 'exit with 3 unless every part passes')
    .action(align);
}
