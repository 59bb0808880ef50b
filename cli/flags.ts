import { InvalidArgumentError, Option, type Command } from 'commander';
import { messageOf } from '../core/errors.ts';
import type { ImageSize } from '../core/image/image.ts';
import { MODEL_NAMES } from '../core/models/registry.ts';
import { parseBoardSize, type BoardSize } from '../core/targets/checkerboard.ts';
import type { OutputFlags } from './output.ts';

export interface InputFlags extends OutputFlags {
  board?: BoardSize;
  square?: number;
  imageSize?: ImageSize;
  threads?: number;
}

function numberWhere(accepts: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`Give ${expected}.`);
    return value;
  };
}

export const positiveNumber = numberWhere((value) => value > 0, 'a number above zero');

export function numberFrom(low: number, high: number): (text: string) => number {
  return numberWhere((value) => value >= low && value <= high, `a number from ${low} to ${high}`);
}

export function integerFrom(low: number, high: number): (text: string) => number {
  return numberWhere(
    (value) => Number.isInteger(value) && value >= low && value <= high,
    `a whole number from ${low} to ${high}`,
  );
}

export function imageSize(text: string): ImageSize {
  const match = /^\s*([1-9]\d{0,5})\s*[x×]\s*([1-9]\d{0,5})\s*$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Give width x height in pixels, such as 1280x960.');
  return [Number(match[1]), Number(match[2])];
}

/** Empty unless the text is numbers with commas between. */
export function numberList(text: string): number[] {
  const numbers = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  return numbers.every(Number.isFinite) ? numbers : [];
}

export function fieldRadii(text: string): [number, number] {
  const [inner, outer, ...rest] = numberList(text);
  if (!(inner >= 0 && outer > inner) || rest.length > 0)
    throw new InvalidArgumentError('Give the inner and the outer radius, such as 0,480.');
  return [inner, outer];
}

/** A pixel, or one of the names. */
export function centerFrom(...names: string[]): (text: string) => string | number[] {
  return (text) => {
    if (names.includes(text)) return text;
    if (numberList(text).length !== 2)
      throw new InvalidArgumentError(`Give ${names.join(', ')}, or a pixel such as 640,480.`);
    return numberList(text);
  };
}

function boardSize(text: string): BoardSize {
  try {
    return parseBoardSize(text);
  } catch (thrown) {
    throw new InvalidArgumentError(messageOf(thrown));
  }
}

export function withJson(command: Command): Command {
  return command.option('--json', 'print one JSON object');
}

export function withThreads(command: Command): Command {
  return command.option('--threads <N>', 'worker threads (default: one for each core, up to 6)', integerFrom(1, 64));
}

/** The input of every command that works from views of a target. */
export function withViewInput(command: Command): Command {
  command
    .argument('<input...>', 'photos, a folder of photos, a video, or a points file')
    .option('--board <CxR>', 'inner corners of the checkerboard, such as 9x6 (default: inferred)', boardSize)
    .option('--square <MM>', 'side of a square (default: lengths count squares)', positiveNumber)
    .option('--image-size <WxH>', 'size of the pictures that a points file came from', imageSize);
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
