import { InvalidArgumentError, type Command } from 'commander';
import { CENTER_LABELS, DEFAULT_EPSILON, overallVerdict, type Alignment } from '../../core/alignment/result.ts';
import { naming } from '../../core/errors.ts';
import type { Vec2 } from '../../core/geometry/vector.ts';
import { formatPixel, twoDigits } from '../../core/text.ts';
import { numberPair, positiveNumber, withViewInput, type InputFlags } from '../flags.ts';
import { bullets, EXIT, report } from '../output.ts';

interface Flags extends InputFlags {
  center?: 'image' | 'fit' | Vec2;
  epsilon: number;
  tolerance?: number;
  check?: boolean;
}

function parseCenter(text: string): Flags['center'] {
  if (text === 'image' || text === 'fit') return text;
  const pixel = numberPair(text);
  if (!pixel) throw new InvalidArgumentError('Give image, fit, or a pixel such as 640,480.');
  return pixel;
}

function describe(result: Alignment): string[] {
  const figure = (value: number | null): string => (value === null ? 'none' : twoDigits(value));
  const centring =
    result.centered === null
      ? 'not measured'
      : `${result.centered ? 'pass' : 'fail'}. ${result.offsetPx?.toFixed(1)} px from the image centre, tolerance ${result.tolerancePx} px`;
  return [
    `ε test: ${result.verdict}. ${result.reason}`,
    `  P = ${figure(result.P)} against ε = ${result.epsilon} (raw P = ${figure(result.rawP)})`,
    `  about ${formatPixel(result.center)}, ${CENTER_LABELS[result.centerSource]}; tangential RMS ${figure(result.tangentialRmsPx)} px`,
    `Centring: ${centring}`,
    ...bullets(
      'Left out',
      result.views.flatMap(({ name, reason }) => (reason ? [`${name}. ${reason}`] : [])),
    ),
    ...bullets('Next', result.advice),
    ...bullets('Warning', result.warnings),
  ];
}

async function align(inputs: string[], flags: Flags): Promise<void> {
  const { loadViews, requireViews } = await import('../views.ts');
  const [loaded, { checkAlignment }] = await Promise.all([
    loadViews(inputs, flags, {}),
    import('../../core/alignment/align.ts'),
  ]);
  const imageSize = requireViews(loaded);
  const options = { center: flags.center, epsilon: flags.epsilon, tolerancePx: flags.tolerance };
  const checked = naming(loaded.label, () => checkAlignment(loaded.views, imageSize, options));
  const boardless = loaded.entries
    .filter(({ found }) => !found)
    .map(({ name, reason }) => ({ name, P: null, rawP: null, groups: 0, noisePx: null, reason }));
  const result = {
    ...checked,
    views: [...checked.views, ...boardless],
    warnings: [...loaded.warnings, ...checked.warnings],
  };
  report(flags, result, () => describe(result));
  if (flags.check && overallVerdict(result) !== 'pass') process.exitCode = EXIT.checkFailed;
}

export function addAlign(program: Command): void {
  withViewInput(
    program.command('align').description('test whether the optics share one axis: P against ε, and centring'),
  )
    .option('--center <X,Y|image|fit>', 'the centre that the ε test is about (default: fit)', parseCenter)
    .option('--epsilon <E>', 'the threshold for P', positiveNumber, DEFAULT_EPSILON)
    .option(
      '--tolerance <PX>',
      'how far off centre the optics may be (default: 1% of the image diagonal)',
      positiveNumber,
    )
    .option('--check', 'exit with 3 unless the ε test passes and the optics are not off centre')
    .action(align);
}
