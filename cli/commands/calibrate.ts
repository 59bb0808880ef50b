import type { Command } from 'commander';
import type { Guidance, GuidedCalibration } from '../../core/assess/guidance/guidance.ts';
import { DEFAULT_ACCURACY_PX, planNext } from '../../core/assess/guidance/plan.ts';
import { messageOf } from '../../core/base/errors.ts';
import { formatSize } from '../../core/base/image/image.ts';
import { counted, twoDigits } from '../../core/base/text.ts';
import { checkFixable, type ModelName } from '../../core/camera/models/registry.ts';
import type { FieldRadii } from '../../core/estimate/field/field.ts';
import { TRUST_LABELS } from '../../core/estimate/intrinsics/result.ts';
import { findingLines, opticsLines, recognizedLines } from '../outputs/calibration-summary.ts';
import { applyCheck, conformityLines } from '../outputs/conformity-summary.ts';
import { OutputFile } from '../outputs/output-file.ts';
import { CAMERA_FILE } from '../outputs/output-kinds.ts';
import { fieldRadii, positiveNumber } from '../terminal/flag-values.ts';
import { modelOption, withViewInput, type InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { briefView, bullets, parameterLines, report, UsageError } from '../terminal/output.ts';
import { selectionOf, withSolverFlags, type SolverFlags } from '../terminal/solver-flags.ts';
import { checkJob, modelFor, withSpec } from '../terminal/spec-flags.ts';

interface Flags extends InputFlags, SolverFlags {
  model: ModelName | 'auto';
  fix?: string[];
  accuracy?: number;
  field?: FieldRadii;
  output?: string;
}

function heldOutTable({ models, model: chosen }: GuidedCalibration): string[] {
  if (models.length < 2) return [];
  const rows = models.map(({ model, heldOutRms, expectedPx, reason }) => {
    const error = heldOutRms === null ? '' : `${heldOutRms.toFixed(3)} px`;
    const expected = expectedPx ? `${twoDigits(expectedPx)} px` : '';
    const remark = model === chosen ? 'chosen' : (reason ?? '');
    return `  ${model.padEnd(15)}${error.padStart(10)}${expected.padStart(10)}  ${remark}`.trimEnd();
  });
  return [
    `Error on views left out${models.some(({ expectedPx }) => expectedPx) ? ', and to expect over the field' : ''}:`,
    ...rows,
  ];
}

function describe(result: GuidedCalibration, patterns: string, guidance?: Guidance): string[] {
  return [
    `${TRUST_LABELS[result.trust]}: ${result.model} model, ${formatSize(result.imageSize)}`,
    `RMS ${result.rms.toFixed(3)} px from ${result.viewsUsed} of ${counted(result.views.length, 'view')}; ` +
      `${counted(result.pointsUsed, 'point')} used, ${result.pointsRejected} rejected`,
    ...(guidance
      ? [
          `Uncertainty ${twoDigits(guidance.uncertaintyPx)} px over the field, of which the views cover ${Math.round(100 * guidance.coverage)}%`,
        ]
      : []),
    ...opticsLines(result, result.lengthUnit),
    'Parameters:',
    ...parameterLines(result),
    ...heldOutTable(result),
    patterns,
    ...(result.boardShape ? [result.boardShape.message] : []),
    ...bullets(
      'Left out',
      result.views.filter(({ used }) => !used).map(({ name, reason }) => `${name}. ${reason}`),
    ),
    ...bullets('Warning', result.warnings),
    ...findingLines(result.findings ?? [], result.viewsUsed),
  ];
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const [{ fix = [], plain }, model] = [flags, modelFor(flags.model, flags)];
  checkJob(flags, 'lens', 'mirror', 'field');
  try {
    checkFixable(model, fix);
  } catch (thrown) {
    throw new UsageError(`--fix: ${messageOf(thrown)}`);
  }
  const output = await OutputFile.named(flags.output, 'camera.json', CAMERA_FILE, inputs);
  const [{ loadViews, requireViews }, { judgeViews }] = await Promise.all([
    import('../inputs/views.ts'),
    import('../inputs/conformity.ts'),
  ]);
  const [loaded, { calibrateIntrinsics }] = await Promise.all([
    loadViews(inputs, flags, { withRims: true }),
    import('../../core/workflows/intrinsics.ts'),
  ]);
  const observations = requireViews(loaded);
  let solveMs = 0;
  const guided = await solving(loaded.label, () => {
    const start = performance.now();
    const onSolved = (): void => void (solveMs = performance.now() - start);
    const options = { model, fix, plain, fieldRadii: flags.field, pixelSizeUm: flags.pixelSize, onSolved };
    return calibrateIntrinsics(observations, {
      ...options,
      ...selectionOf(flags, [...observations.views, ...(observations.otherViews ?? [])]),
    });
  });
  const conformity = await judgeViews(flags, observations, { calibration: guided });
  const { guidance, ...result } = guided;
  const { done, next } = planNext(guided, flags.accuracy ?? null);
  const outlook = {
    coverage: guidance?.coverage ?? null,
    field: guidance?.field ?? null,
    done,
    nextView: next,
  };
  if (output) await output.save((await import('../../core/io/files/camera-file.ts')).formatCameraFile(result));
  const views = result.views.map(briefView);
  const { describeResiduals, residualFieldOf } = await import('../../core/assess/compare/residual-field.ts');
  const residualField = residualFieldOf(result);
  const { board, coded, target = null, recognized = false } = loaded;
  report(
    flags,
    { ...result, ...outlook, residualField, board, coded, target, recognized, views, solveMs, conformity },
    () => [
      ...describe(result, describeResiduals(residualField), guidance),
      ...recognizedLines(loaded),
      ...bullets('Next', next ? [next.sentence] : []),
      ...(output ? [`Saved ${output.path}`] : []),
      ...conformityLines(conformity),
    ],
  );
  applyCheck(flags, conformity?.verdict);
}

export function addCalibrate(program: Command): void {
  const names = (text: string, earlier: string[] = []): string[] => [
    ...earlier,
    ...text
      .toLowerCase()
      .split(/[,\s]+/)
      .filter(Boolean),
  ];
  const command = withViewInput(
    program.command('calibrate').description('calibrate a camera from views of a target, with no guess'),
  )
    .addOption(modelOption())
    .option('--fix <names>', 'hold parameters at their neutral value, such as k3,p1,p2', names);
  withSpec(withSolverFlags(command))
    .option(
      '--accuracy <PX>',
      `the uncertainty at which no more views are asked for (default: ${DEFAULT_ACCURACY_PX}, widened with the errors)`,
      positiveNumber,
    )
    .option('--field <INNER,OUTER>', 'the radii of the usable field in pixels (default: from the rims)', fieldRadii)
    .option('-o, --output <camera.json>', 'save the camera file')
    .action(run);
}
