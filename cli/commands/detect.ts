import type { Command } from 'commander';
import { counted } from '../../core/base/text.ts';
import { codedRemarks } from '../../core/targets/coded-detections.ts';
import { isNamed, kindOf } from '../../core/targets/registry.ts';
import { countedPoints, pointNoun, targetName } from '../../core/targets/target.ts';
import { pointCount } from '../../core/targets/view.ts';
import { describeSplit, formatSplit } from '../../core/vision/frame-split/split.ts';
import { recognizedLines } from '../outputs/calibration-summary.ts';
import { OutputFile } from '../outputs/output-file.ts';
import { POINTS_FILE } from '../outputs/output-kinds.ts';
import { withViewInput, type InputFlags } from '../terminal/flags.ts';
import { bullets, report } from '../terminal/output.ts';

interface Flags extends InputFlags {
  output?: string;
}

async function detect(inputs: string[], flags: Flags): Promise<void> {
  const [{ loadViews }, { entriesOf, withEveryBoard }, { formatPoints }] = await Promise.all([
    import('../inputs/views.ts'),
    import('../../core/workflows/observations.ts'),
    import('../../core/io/files/points-file.ts'),
  ]);
  const output = await OutputFile.named(flags.output, 'points.csv', POINTS_FILE, inputs);
  const loaded = withEveryBoard(await loadViews(inputs, flags));
  const {
    views,
    board,
    coded,
    target = null,
    recognized = false,
    frameSplit = null,
    imageSize,
    detections,
    warnings,
  } = loaded;
  const timesMs = new Map(detections?.map(({ name, ms }) => [name, ms]));
  const pointCounts = new Map(views.map((view) => [view.name, pointCount(view)]));
  const entries = entriesOf(loaded).map(({ name, reason }) => ({
    name,
    found: pointCounts.has(name),
    points: pointCounts.get(name) ?? 0,
    ms: timesMs.get(name) ?? 0,
    reason,
  }));
  if (views.length > 0) await output?.save(formatPoints(views));
  else if (output) warnings.push(`${output.path} was not written, since no board was found.`);
  if (frameSplit)
    warnings.push(
      `Each photo holds ${describeSplit(frameSplit)}. Calibrate them with: rig --split ${formatSplit(frameSplit)}`,
    );
  const remarks = [
    ...(board && !loaded.mixedSizes && !kindOf(target).words.point ? [countedPoints(target, board)] : []),
    ...(coded ? codedRemarks(coded) : []),
  ];
  const found =
    (isNamed(target) ? targetName(target) : 'board') + (remarks.length > 0 ? ` (${remarks.join(', ')})` : '');
  report(flags, { board, coded, target, recognized, frameSplit, imageSize, views: entries, warnings }, () => [
    ...entries.map(({ name, points, reason }) => `${name}: ${reason ?? counted(points, pointNoun(target))}`),
    ...recognizedLines(loaded),
    `Found the ${found} in ${views.length} of ${counted(entries.length, 'view')}.`,
    ...bullets('Warning', warnings),
    ...(output && views.length > 0 ? [`Saved ${output.path}`] : []),
  ]);
}

export function addDetect(program: Command): void {
  withViewInput(
    program.command('detect').description('find a checkerboard, a ChArUco board, an AprilGrid or a circle grid'),
  )
    .option('-o, --output <points.csv>', 'save the corners as a points file')
    .action(detect);
}
