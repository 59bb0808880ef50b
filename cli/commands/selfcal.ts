import { Option, type Command } from 'commander';
import { formatSize } from '../../core/base/image/image.ts';
import { counted } from '../../core/base/text.ts';
import type { ModelName } from '../../core/camera/models/registry.ts';
import { focalRows, linearRows } from '../../core/estimate/selfcal/describe.ts';
import { MOTION_LABELS, MOTIONS, type Motion } from '../../core/estimate/selfcal/motions.ts';
import { STATUS_LABELS, type SelfCalibration } from '../../core/estimate/selfcal/result.ts';
import type { LoadedTracks } from '../inputs/tracks.ts';
import { applyCheck, conformityLines } from '../outputs/conformity-summary.ts';
import { OutputFile } from '../outputs/output-file.ts';
import { CAMERA_FILE, PANORAMA, TRACKS_FILE } from '../outputs/output-kinds.ts';
import { modelOption, withSceneInput, type InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { bullets, parameterLines, report } from '../terminal/output.ts';
import { checkJob, modelFor, withSpec } from '../terminal/spec-flags.ts';

interface Flags extends InputFlags {
  motion: Motion | 'auto';
  model: ModelName | 'auto';
  output?: string;
  panorama?: string;
  saveTracks?: string;
  exif: boolean;
}

function describe(result: SelfCalibration): string[] {
  const { status, motion, axes, assumed, advice, calibration } = result;
  const focalLines = focalRows(result).flatMap(([label, value]) => (value ? `${label} ${value}` : []));
  if (!calibration || !axes) return [STATUS_LABELS[status], ...focalLines, ...bullets('Advice', advice)];
  const linear = linearRows(result).map((row) => row.join(' '));
  return [
    `${STATUS_LABELS[status]}: ${calibration.model} model, ${formatSize(calibration.imageSize)}`,
    `${MOTION_LABELS[motion as Motion]}, by up to ${Math.round(axes.firstDeg)}°, and ${Math.round(axes.secondDeg)}° about a second axis`,
    `RMS ${calibration.rms.toFixed(3)} px from ${calibration.viewsUsed} of ${counted(calibration.views.length, 'view')}`,
    ...focalLines,
    ...parameterLines(calibration),
    ...(linear.length > 0
      ? [`The method's own solution, with no distortion and nothing assumed: ${linear.join(', ')}`]
      : []),
    ...bullets('Assumed', assumed),
    ...bullets('Advice', advice),
  ];
}

/** Returns why there is no panorama, or null once it is saved. */
async function savePanorama(
  file: OutputFile,
  { calibration, axes, moving }: SelfCalibration,
  { pictures }: LoadedTracks,
): Promise<string | null> {
  if (!calibration || !axes || moving) return 'No panorama was saved: that takes a camera that turned on the spot.';
  const photos = pictures();
  if (photos.length === 0) return 'No panorama was saved: a tracks file has no pictures.';
  const { sceneTasks } = await import('../../electron/workers/scene-tasks.ts');
  await file.save(await sceneTasks.panorama({ calibration, axes, photos }));
  return null;
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const [{ motion, exif }, model] = [flags, modelFor(flags.model, flags)];
  checkJob(flags, 'field', 'lens');
  const output = await OutputFile.named(flags.output, 'camera.json', CAMERA_FILE, inputs);
  const panorama = await OutputFile.named(flags.panorama, 'panorama.jpg', PANORAMA, inputs);
  const saveTracks = await OutputFile.named(flags.saveTracks, 'tracks.csv', TRACKS_FILE, inputs);
  const [{ loadTracks }, { autocalibrate }] = await Promise.all([
    import('../inputs/tracks.ts'),
    import('../../core/workflows/autocalibration.ts'),
  ]);
  const loaded = await loadTracks(inputs, flags, { keepFrames: panorama !== undefined, aboutCamera: true });
  if (saveTracks) {
    const [{ formatTracks }, { viewsOfTracks }] = await Promise.all([
      import('../../core/io/files/points-file.ts'),
      import('../../core/vision/features/tracks.ts'),
    ]);
    await saveTracks.save(formatTracks(viewsOfTracks(loaded.tracks)));
  }
  const result = await solving(null, () => autocalibrate(loaded, { motion, model, exif }));
  const conformity = await (await import('../inputs/conformity.ts')).judgeResults(flags, 'field', { selfcal: result });
  const { calibration, zooms, ...findings } = result;
  if (output && calibration)
    await output.save((await import('../../core/io/files/camera-file.ts')).formatCameraFile(calibration));
  const warnings = [
    ...result.warnings,
    ...(output && !calibration ? [`${output.path} is not written: there is no camera to save.`] : []),
    ...[(panorama && (await savePanorama(panorama, result, loaded))) ?? []].flat(),
  ];
  const views = calibration?.views.map(({ name, used, rms, reason, cameraFromTarget }, i) => {
    const focal = used ? (zooms?.[i] ?? 1) * calibration.parameters.fx : null;
    return { name, used, rms, reason, cameraFromScene: cameraFromTarget, focal };
  });
  report(
    flags,
    { parameters: {}, rms: null, ...calibration, ...findings, views: views ?? [], warnings, conformity },
    () => [
      ...describe(result),
      ...bullets('Warning', warnings),
      ...(output && calibration ? [`Saved ${output.path}`] : []),
      ...conformityLines(conformity),
    ],
  );
  applyCheck(flags, conformity?.verdict);
}

export function addSelfcal(program: Command): void {
  const command = program
    .command('selfcal')
    .description('calibrate with no target, from how a scene moves in the picture');
  withSpec(withSceneInput(command))
    .addOption(new Option('--motion <KIND>', 'how the camera moved').choices(['auto', ...MOTIONS]).default('auto'))
    .addOption(modelOption())
    .option('--no-exif', 'never let EXIF’s focal length break a tie')
    .option('-o, --output <camera.json>', 'save the camera file')
    .option('--panorama <out.jpg>', 'save the stitched sweep')
    .option('--save-tracks <tracks.csv>', 'save the points that were matched or followed')
    .action(run);
}
