import { Option, type Command } from 'commander';
import { TRUST_LABELS, withAllViews, type Calibration } from '../../core/calibrate/result.ts';
import { messageOf, naming } from '../../core/errors.ts';
import { formatSize } from '../../core/image/image.ts';
import { checkFixable, MODEL_NAMES, type ModelName } from '../../core/models/registry.ts';
import { counted, withError } from '../../core/text.ts';
import { saveFile } from '../files.ts';
import { withViewInput, type InputFlags } from '../flags.ts';
import { bullets, report, UsageError } from '../output.ts';

interface Flags extends InputFlags {
  model: ModelName | 'auto';
  fix?: string[];
  plain?: boolean;
  output?: string;
}

function describe(result: Calibration): string[] {
  const parameters = Object.entries(result.parameters).map(([name, exact]) => {
    const { value, error } = withError(exact, result.standardErrors[name]);
    return `  ${name.padEnd(6)}${value.padStart(12)}${error && ` ± ${error}`}`;
  });
  return [
    `${TRUST_LABELS[result.trust]}: ${result.model} model, ${formatSize(result.imageSize)}`,
    `RMS ${result.rms.toFixed(3)} px from ${result.viewsUsed} of ${counted(result.views.length, 'view')}; ` +
      `${counted(result.pointsUsed, 'point')} used, ${result.pointsRejected} rejected`,
    ...parameters,
    ...bullets(
      'Left out',
      result.views.filter(({ used }) => !used).map(({ name, reason }) => `${name}. ${reason}`),
    ),
    ...bullets('Warning', result.warnings),
  ];
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { model, fix = [], plain, output } = flags;
  try {
    checkFixable(model, fix);
  } catch (thrown) {
    throw new UsageError(`--fix: ${messageOf(thrown)}`);
  }
  const { loadViews, requireViews } = await import('../views.ts');
  const [loaded, { calibrate }] = await Promise.all([
    loadViews(inputs, flags, output),
    import('../../core/calibrate/calibrate.ts'),
  ]);
  const imageSize = requireViews(loaded);
  const start = performance.now();
  const solved = naming(loaded.label, () => calibrate(loaded.views, imageSize, { model, fix, plain }));
  const solveMs = performance.now() - start;
  const result = withAllViews(solved, loaded.entries, loaded.warnings);
  if (output) saveFile(output, (await import('../../core/formats/camera-file.ts')).formatCameraFile(result));
  const views = result.views.map(({ name, used, rms, reason, cameraFromTarget }) => ({
    name,
    used,
    rms,
    reason,
    cameraFromTarget,
  }));
  report(flags, { ...result, board: loaded.board, views, solveMs }, () => [
    ...describe(result),
    ...(output ? [`Saved ${output}`] : []),
  ]);
}

export function addCalibrate(program: Command): void {
  const names = (text: string, earlier: string[] = []): string[] => [
    ...earlier,
    ...text
      .toLowerCase()
      .split(/[,\s]+/)
      .filter(Boolean),
  ];
  withViewInput(program.command('calibrate').description('calibrate a camera from views of a target, with no guess'))
    .addOption(new Option('--model <M>', 'camera model').choices(['auto', ...MODEL_NAMES]).default('auto'))
    .option('--fix <names>', 'hold parameters at their neutral value, such as k3,p1,p2', names)
    .option('--plain', 'least squares on every point with a rigid board, to compare with other tools')
    .option('-o, --output <camera.json>', 'save the camera file')
    .action(run);
}
