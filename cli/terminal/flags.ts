import { Option, type Command } from 'commander';
import type { ImageSize } from '../../core/base/image/image.ts';
import { MODEL_NAMES } from '../../core/camera/models/registry.ts';
import { imageSize, integerFrom } from './flag-values.ts';
import type { OutputFlags } from './output.ts';
import type { SpecFlags } from './spec-flags.ts';
import { withTarget, type TargetFlags } from './target-flags.ts';

export interface InputFlags extends OutputFlags, TargetFlags, SpecFlags {
  imageSize?: ImageSize;
  oneCamera?: boolean;
  threads?: number;
}

export function withJson(command: Command): Command {
  return command.option('--json', 'print one JSON object');
}

export function withDataDir(command: Command): Command {
  return command.option('--data-dir <DIR>', "where sessions are kept (default: the user's data folder)");
}

export function withThreads(command: Command): Command {
  return command.option('--threads <N>', 'worker threads (default: one for each core, up to 4)', integerFrom(1, 64));
}

/** The input of every command that works from views of a target. */
export function withViewInput(command: Command): Command {
  withTarget(command, 'sought')
    .argument('<input...>', 'photos, a folder of photos, a video, or a points file')
    .option('--image-size <WxH>', 'size of the pictures that a points file came from', imageSize)
    .option('--one-camera', "the photos are one camera's, even if they look like those of several, joined");
  return withJson(withThreads(command));
}

/** The input of every command that works from a scene with no target. */
export function withSceneInput(command: Command): Command {
  command
    .argument('<input...>', 'photos, a folder of photos, a video, or a tracks file')
    .option('--image-size <WxH>', 'size of the pictures that a tracks file came from', imageSize);
  return withJson(withThreads(command));
}

export function modelOption(): Option {
  return new Option('--model <M>', 'camera model').choices(['auto', ...MODEL_NAMES]).default('auto');
}
