import type { Command } from 'commander';
import { CHECK_LABELS } from '../../core/assess/compare/verdicts.ts';
import { counted } from '../../core/base/text.ts';
import { recognizedLines } from '../outputs/calibration-summary.ts';
import { loadCamera } from '../inputs/camera.ts';
import { positiveNumber } from '../terminal/flag-values.ts';
import { withViewInput, type InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { briefView, bullets, EXIT, report } from '../terminal/output.ts';

interface Flags extends InputFlags {
  camera: string;
  maxRms?: number;
  check?: boolean;
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const camera = await loadCamera(flags.camera, { imageSize: flags.imageSize });
  const [{ loadViews, requireViews }, { verifyIntrinsics }] = await Promise.all([
    import('../inputs/views.ts'),
    import('../../core/workflows/verification.ts'),
  ]);
  const loaded = await loadViews(inputs, flags);
  const observations = requireViews(loaded, camera.imageSize);
  const result = await solving(loaded.label, () => verifyIntrinsics(observations, camera, { maxRmsPx: flags.maxRms }));
  const views = result.views.map(briefView);
  report(flags, { ...result, views }, () => [
    `${CHECK_LABELS[result.verdict]}. ${result.reason}`,
    `RMS ${result.rms.toFixed(3)} px from ${views.filter(({ used }) => used).length} of ${counted(views.length, 'view')}, with only their poses solved`,
    ...bullets(
      'Left out',
      views.flatMap(({ name, used, reason }) => (used ? [] : `${name}. ${reason}`)),
    ),
    ...bullets('Warning', result.warnings),
    ...recognizedLines(loaded),
  ]);
  if (flags.check && result.verdict !== 'pass') process.exitCode = EXIT.checkFailed;
}

export function addVerify(program: Command): void {
  withViewInput(program.command('verify').description('check a stored calibration against a few new views'))
    .requiredOption('--camera <FILE>', 'the camera file')
    .option('--max-rms <PX>', 'pass or fail on the RMS alone', positiveNumber)
    .option('--check', 'exit with 3 unless it passes')
    .action(run);
}
