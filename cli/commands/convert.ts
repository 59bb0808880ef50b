import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../core/base/errors.ts';
import { formatSize, type ImageSize } from '../../core/base/image/image.ts';
import { twoDigits } from '../../core/base/text.ts';
import { ALL_MODEL_NAMES, type ModelName } from '../../core/camera/models/registry.ts';
import type { Crop } from '../../core/camera/reframe.ts';
import type { CameraSet } from '../../core/io/interchange/format.ts';
import { loadCameras, splitChoice } from '../inputs/camera.ts';
import { OutputFile, pathFor } from '../outputs/output-file.ts';
import { CAMERA_FILE, OTHER_TOOLS_FILE, RIG_FILE } from '../outputs/output-kinds.ts';
import { imageSize, numberFrom, numberList, positiveNumber } from '../terminal/flag-values.ts';
import { withJson } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { bullets, printable, report, UsageError, type OutputFlags } from '../terminal/output.ts';

interface Flags extends OutputFlags {
  to: string;
  output?: string;
  model?: ModelName;
  imageSize?: ImageSize;
  as?: ModelName;
  maxAngle?: number;
  maxError?: number;
  unit?: number;
  crop?: Crop;
  resize?: ImageSize;
}

function crop(text: string): Crop {
  const numbers = numberList(text);
  const [x, y, width, height] = numbers;
  if (numbers.length !== 4 || !numbers.every(Number.isInteger) || Math.min(x, y, width - 1, height - 1) < 0)
    throw new InvalidArgumentError(
      'Give the left, the top, the width and the height in whole pixels, such as 0,120,1280,720.',
    );
  return [x, y, width, height];
}

function checkStatedSize(input: string, { cameras }: CameraSet, given?: ImageSize): void {
  const other = given && cameras.find((camera) => camera.imageSize.join() !== given.join());
  if (other)
    throw new InputError(
      `${input}: It is a camera of ${formatSize(other.imageSize)}, and --image-size says ${formatSize(given)}. ` +
        `For the camera at that resolution, give --resize ${given.join('x')} instead.`,
    );
}

/** The refusal's own words serve the app too, so they name no flag. */
function withFlagAdvice<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof InputError && thrown.message.endsWith('narrower angle.'))) throw thrown;
    throw new InputError(`${thrown.message} See --max-angle and --max-error.`);
  }
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const [{ FORMAT_NAMES, formatNamed }, { convertCameras, namesForTexts }, { joinCameras }] = await Promise.all([
    import('../../core/io/interchange/registry.ts'),
    import('../../core/io/interchange/convert.ts'),
    import('../../core/io/interchange/read.ts'),
  ]);
  const asked = flags.to.toLowerCase();
  const to = FORMAT_NAMES.find(
    (name) => name === (asked === 'opencv' && /\.xml$/i.test(flags.output ?? '') ? 'opencv-xml' : asked),
  );
  if (!to) throw new UsageError(`--to: Give one of ${FORMAT_NAMES.toSorted().join(', ')}.`);
  const sets = await Promise.all(inputs.map((input) => loadCameras(input, flags)));
  sets.forEach((each, i) => checkStatedSize(inputs[i], each, flags.imageSize));
  const set = joinCameras(sets);
  const options = {
    model: flags.as,
    maxAngleDeg: flags.maxAngle,
    tolerancePx: flags.maxError,
    unitMm: flags.unit,
    crop: flags.crop,
    resize: flags.resize,
  };
  const {
    texts,
    cameras: converted,
    warnings,
  } = await solving(inputs.join(' and '), () => withFlagAdvice(() => convertCameras(set, to, options)));
  const isRig = set.cameras.length > 1;
  const usualName = `${isRig && texts.length === 1 ? 'rig' : 'camera'}-${to}.${formatNamed(to).extension}`;
  const output = flags.output && pathFor(flags.output, usualName);
  if (!output && texts.length > 1)
    throw new UsageError(`${formatNamed(to).label} takes one file for each camera. Name the first with -o.`);
  const files = output ? namesForTexts(output, texts.length) : [];
  const kind = to !== 'boresight' ? OTHER_TOOLS_FILE : isRig ? RIG_FILE : CAMERA_FILE;
  const sources = inputs.map((input) => splitChoice(input).path);
  const outputs = await Promise.all(files.map((path) => OutputFile.at(path, kind, sources)));
  await Promise.all(outputs.map((file, i) => file.save(texts[i])));

  const cameras = converted.map(
    ({ camera: { model, imageSize, parameters }, maxErrorPx, refitted, fieldDeg, source }) => ({
      name: set.cameras[source].name,
      model,
      imageSize,
      parameters,
      maxErrorPx,
      refitted,
      fieldDeg,
    }),
  );
  const lines = [
    ...converted.map(({ camera, refitted, maxErrorPx, fieldDeg, source }) => {
      const { name = `cam${source}`, model } = set.cameras[source];
      const size = (flags.crop ?? flags.resize) ? ` at ${formatSize(camera.imageSize)}` : '';
      const how = refitted
        ? `refitted from ${model}, to within ${twoDigits(maxErrorPx)} px out to ${Math.round(fieldDeg)}° from the axis`
        : 'exact';
      return `${cameras.length > 1 ? `${name}: ` : ''}${camera.model} model${size}, ${how}`;
    }),
    ...bullets('Warning', warnings),
  ];
  if (!output && !flags.json) {
    console.error(printable(lines.join('\n')));
    return void process.stdout.write(texts[0]);
  }
  const maxErrorPx = Math.max(...cameras.map((camera) => camera.maxErrorPx));
  report(flags, { from: sets[0].format, to, ...cameras[0], maxErrorPx, cameras, files, warnings }, () => [
    ...lines,
    ...files.map((path) => `Saved ${path}`),
  ]);
}

export function addConvert(program: Command): void {
  withJson(program.command('convert').description('write a camera or a rig in another tool’s format'))
    .argument(
      '<FILE...>',
      'a camera or a rig in any format, or a file for each camera; FILE#1 is its second camera alone',
    )
    .requiredOption('--to <FORMAT>', 'opencv, ros, kalibr, ocamcalib, basalt, colmap, mrcal or boresight')
    .option('-o, --output <OUT>', 'the file to write (default: print it); .xml gives OpenCV’s XML')
    .addOption(
      new Option('--model <M>', 'the model that FILE holds, where it does not say').choices([
        'pinhole',
        'kannala-brandt',
      ]),
    )
    .option('--image-size <WxH>', 'its image size, where it does not say', imageSize)
    .option('--unit <MM>', 'the length of its poses’ unit, where it does not say', positiveNumber)
    .addOption(
      new Option('--as <M>', 'the model to write (default: the usual one, if it fits)').choices(ALL_MODEL_NAMES),
    )
    .option('--crop <X,Y,W,H>', 'write the camera of this region of the picture', crop)
    .option('--resize <WxH>', 'write the camera at this resolution, after any crop', imageSize)
    .option('--max-angle <DEG>', 'refit only this far from the axis', numberFrom(1, 180))
    .option('--max-error <PX>', 'refuse a refit that misses by more (default: 0.25% of the diagonal)', positiveNumber)
    .action(run);
}
