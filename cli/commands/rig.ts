import { existsSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ImageSize } from '../../core/base/image/image.ts';
import { counted } from '../../core/base/text.ts';
import { fixableOf, MODEL_NAMES, type ModelName } from '../../core/camera/models/registry.ts';
import { PAIRINGS, type Pairing } from '../../core/estimate/rig/frame-names.ts';
import { MAX_CAMERAS, MIN_CAMERAS } from '../../core/estimate/rig/result.ts';
import { formatRigFile } from '../../core/io/files/rig-file.ts';
import type { FrameSplit } from '../../core/vision/frame-split/split.ts';
import { recognizedLines } from '../outputs/calibration-summary.ts';
import { applyCheck, conformityLines } from '../outputs/conformity-summary.ts';
import { OutputFile } from '../outputs/output-file.ts';
import { RIG_FILE } from '../outputs/output-kinds.ts';
import { briefFrames, summarizeRig } from '../outputs/rig-summary.ts';
import { imageSize } from '../terminal/flag-values.ts';
import { withViewInput, type InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { report, showProgress, UsageError } from '../terminal/output.ts';
import { selectionOf, withSolverFlags, type SolverFlags } from '../terminal/solver-flags.ts';
import { checkJob, modelFor, withSpec } from '../terminal/spec-flags.ts';

interface Flags extends Omit<InputFlags, 'imageSize'>, SolverFlags {
  imageSize?: ImageSize[];
  model?: (ModelName | 'auto')[];
  fix?: string[];
  split?: FrameSplit;
  separateBoards?: boolean;
  intrinsics?: string[];
  pair: Pairing;
  stereo?: string;
  output?: string;
}

/** One value stands for every camera. */
function forEach<T>(count: number, flag: string, values: readonly T[]): T[] {
  if (values.length !== 1 && values.length !== count)
    throw new UsageError(`${flag}: Give one value, or one for each of the ${count} cameras.`);
  return Array.from({ length: count }, (_, i) => values[i % values.length]);
}

/** Each camera holds those of the parameters that its model has. */
function fixesFor(models: readonly (ModelName | 'auto')[], fix: readonly string[]): string[][] {
  const fixes = models.map((model) => fix.filter((name) => fixableOf(model).includes(name)));
  const unknown = fix.find((name) => !fixes.flat().includes(name));
  if (unknown === undefined) return fixes;
  const choices = [...new Set(models.flatMap(fixableOf))].join(', ');
  throw new UsageError(`--fix: "${unknown}" cannot be fixed in any camera's model. Choose from ${choices}.`);
}

function countCameras(inputs: readonly string[], split: FrameSplit = [1, 1]): number {
  const count = inputs.length * split[0] * split[1];
  if (count >= MIN_CAMERAS && count <= MAX_CAMERAS) return count;
  if (count > inputs.length)
    throw new UsageError(
      `--split makes ${count} cameras of ${counted(inputs.length, 'input')}, and a rig has at most ${MAX_CAMERAS}. Give the frames as one folder or video.`,
    );
  throw new UsageError(
    `Give one folder, video or points file for each camera, from ${MIN_CAMERAS} to ${MAX_CAMERAS} of them; ${count} came.` +
      (count === 1 ? ' If each frame holds several cameras, give --split, such as --split 2x1.' : ''),
  );
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { fix = [], intrinsics = [], plain, separateBoards, pair: pairing } = flags;
  checkJob(flags, 'rig');
  const count = countCameras(inputs, flags.split);
  const models = forEach(count, '--model', flags.model ?? ['auto' as const]).map((model) => modelFor(model, flags));
  const sizes = forEach<ImageSize | undefined>(count, '--image-size', flags.imageSize ?? [undefined]);
  const fixes = fixesFor(models, fix);
  const output = await OutputFile.named(flags.output, 'rig.json', RIG_FILE, [...inputs, ...intrinsics]);
  const [{ loadKnownCameras, loadRig, RIG_WORDING, withRigSources }, { ASK_FOR_SQUARE }, { calibrateExtrinsics }] =
    await Promise.all([
      import('../inputs/rig-views.ts'),
      import('../inputs/views.ts'),
      import('../../core/workflows/extrinsics.ts'),
    ]);
  const known = await loadKnownCameras(intrinsics, sizes);
  const cameraFlags = sizes.map((size) => ({ ...flags, imageSize: size }));
  await withRigSources(inputs, { ...cameraFlags[0], split: flags.split }, async (sources) => {
    const cameras = (await loadRig(sources, cameraFlags, known)).map((camera, i) => ({
      ...camera,
      model: models[i],
      fix: fixes[i],
      pixelSizeUm: flags.pixelSize ?? camera.pixelSizeUm,
    }));
    const views = cameras.flatMap((camera) => camera.views);
    const options = {
      askForSquare: ASK_FOR_SQUARE,
      wording: RIG_WORDING,
      plain,
      separateBoards,
      pairing,
      ...selectionOf(flags, views),
    };
    const onProgress = (fraction: number): void => showProgress(flags, 'Solving', 1 + Math.round(98 * fraction), 100);
    const start = performance.now();
    showProgress(flags, 'Solving', 0, 100);
    const rig = await solving(null, () => calibrateExtrinsics(cameras, { ...options, onProgress }));
    const solveMs = performance.now() - start;
    showProgress(flags, '', 1, 1);
    await output?.save(formatRigFile(rig));
    const paths = sources.map(({ path }) => path);
    const stereo = flags.stereo
      ? await (await import('../outputs/stereo.ts')).saveStereoPairs(rig, paths, flags.stereo)
      : [];
    const unsynchronised = rig.frames.filter(({ synchronised }) => !synchronised).map(({ name }) => name);
    const [{ target = null, coded = null, recognized = false }] = cameras;
    const conformity = await (await import('../inputs/conformity.ts')).judgeResults(flags, 'rig', { rig });
    const more = { frames: briefFrames(rig), target, coded, recognized, unsynchronised, stereo, solveMs, conformity };
    report(flags, { ...rig, ...more }, () => [
      ...summarizeRig(rig),
      ...new Set(cameras.flatMap(recognizedLines)),
      ...(output ? [`Saved ${output.path}`] : []),
      ...(flags.stereo ? [`Saved ${counted(stereo.length, 'rectified pair')} in ${flags.stereo}`] : []),
      ...conformityLines(conformity),
    ]);
    applyCheck(flags, conformity?.verdict);
  });
}

function listOf<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [
    ...earlier,
    ...text
      .toLowerCase()
      .split(',')
      .map((part) => parse(part.trim())),
  ];
}

function modelName(text: string): ModelName | 'auto' {
  const choices = ['auto' as const, ...MODEL_NAMES];
  const name = choices.find((choice) => choice === text);
  if (!name) throw new InvalidArgumentError(`The models are ${choices.join(', ')}.`);
  return name;
}

function frameSplit(text: string): FrameSplit {
  const [across, down] = /^(\d)[x×](\d)$/i.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (across * down < MIN_CAMERAS)
    throw new InvalidArgumentError(
      'Give the cameras across and down: 2x1 is side by side, and 1x2 one above the other.',
    );
  return [across, down];
}

/** A comma may also be part of one file's name. */
function fileList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...(existsSync(text) ? [text] : text.split(','))];
}

export function addRig(program: Command): void {
  const command = withViewInput(
    program.command('rig').description('calibrate two to eight cameras together, and find where each one is'),
  );
  // The shared input, but for one camera each.
  command.registeredArguments[0].description = 'for each camera: a folder of photos, a video, or a points file';
  const sizes = command.options.find(({ long }) => long === '--image-size')?.argParser(listOf(imageSize));
  if (sizes) sizes.description += ', or one for each camera with commas between';
  command
    .option('--split <AxD>', 'each frame holds this many cameras across and down, such as 2x1', frameSplit)
    .option('--separate-boards', 'the cameras share no view: each sees a fixed board of its own while the rig moves')
    .option(
      '--intrinsics <FILE,…>',
      'hold these known cameras, in order; "auto" for one that is to be calibrated',
      fileList,
    )
    .addOption(
      new Option('--pair <BY>', 'pair pictures by their names, by the nearest time in those, or by order')
        .choices(PAIRINGS)
        .default('auto'),
    )
    .option(
      '--model <M>',
      'camera model, or one for each camera with commas between (default: auto)',
      listOf(modelName),
    )
    .option('--fix <names>', 'hold parameters at their neutral value, in each camera that has them', listOf(String));
  withSpec(withSolverFlags(command))
    .option('--stereo <DIR>', 'save each shared frame as a rectified pair')
    .option('-o, --output <rig.json>', 'save the rig file')
    .action(run);
}
