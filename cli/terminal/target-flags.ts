// The flags that describe a target.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { messageOf } from '../../core/base/errors.ts';
import type { CellSize } from '../../core/targets/grid.ts';
import { kindOf, TARGET_KINDS, type Target } from '../../core/targets/registry.ts';
import { flagName, formatTarget, parseTarget, USUAL_BOARD, withSetting } from '../../core/targets/target.ts';
import { parseFile } from './files.ts';
import { numberFrom, positiveNumber } from './flag-values.ts';
import { UsageError } from './output.ts';

export interface TargetFlags {
  board?: Target;
  square?: number;
  /** From `--square WxH`, or a target file. */
  squareHeight?: number;
}

export function cellSizeOf({ square, squareHeight }: TargetFlags): CellSize {
  return { squareMm: square, squareHeightMm: squareHeight };
}

function cellSides(text: string): number[] {
  const sides = text.split(/[x×]/i);
  if (sides.length > 2) throw new InvalidArgumentError('Give one side, or a width and a height such as 22.5x24.5.');
  return sides.map(positiveNumber);
}

/** The name of a target file stays as it is, for `settleTargetFlags`. */
function target(text: string): Target | string {
  if (/\.(ya?ml|json)$/i.test(text)) return text;
  try {
    return parseTarget(text);
  } catch (thrown) {
    throw new InvalidArgumentError(messageOf(thrown));
  }
}

/**
 * Reads a target file, and gives a cell's two sides a flag each. It runs before any command, since a flag's own parser
 * cannot wait for the reader to load.
 */
export async function settleTargetFlags(command: Command): Promise<void> {
  const { board: path, square } = command.opts<{ board?: Target | string; square?: number[] }>();
  const file =
    typeof path === 'string'
      ? parseFile(path, (await import('../../core/io/files/target-file.ts')).parseTargetFile)
      : null;
  if (file) command.setOptionValue('board', file.board);
  const [width, height = width] = square ?? [file?.squareMm, file?.squareHeightMm];
  if (width !== undefined) command.setOptionValue('square', width);
  if (height !== width) command.setOptionValue('squareHeight', height);
}

/** The settings that are flags, each with the name under which its value is parsed. */
const SETTING_FLAGS = TARGET_KINDS.flatMap((kind) =>
  kind.settings.flatMap((setting) =>
    'flag' in setting ? { kind, setting, name: new Option(setting.flag).attributeName() } : [],
  ),
);

/** The target that `--board` names, completed by the flags of its kind. */
export function targetOf(flags: TargetFlags): Target | null {
  let target = flags.board ?? null;
  for (const { kind, setting, name } of SETTING_FLAGS) {
    const value = (flags as Partial<Record<string, number>>)[name];
    if (value === undefined) continue;
    if (!target || kindOf(target) !== kind)
      throw new UsageError(
        `${flagName(setting.flag)} is for ${kind.words.phrase}. Give the board too, such as --board ${kind.words.example}.`,
      );
    const conflict = flags.square && setting.conflict?.(value, flags.square);
    if (conflict) throw new UsageError(conflict);
    target = withSetting(target, setting, value);
  }
  return target;
}

const TARGET_DEFAULTS = {
  sought: {
    board: 'recognised in the photos',
    square: 'lengths count squares',
    unequal: ', or WxH for cells that are not square',
  },
  printed: { board: formatTarget(USUAL_BOARD), square: 'the largest that fits', unequal: '' },
};

/** The flags that `targetOf` reads, for a command that looks for a target or one that prints it. */
export function withTarget(command: Command, use: keyof typeof TARGET_DEFAULTS): Command {
  const { board, square, unequal } = TARGET_DEFAULTS[use];
  const forms = TARGET_KINDS.map(({ words }) => `${words.meaning}, as ${words.example}; `).join('');
  command
    .option('--board <BOARD>', `${forms}or Kalibr's target file (default: ${board})`, target)
    .option(
      '--square <MM>',
      `side of a square or a tag, or the circles' spacing${unequal} (default: ${square})`,
      cellSides,
    );
  for (const { setting } of SETTING_FLAGS) {
    const { flag, help, defaults, range } = setting;
    command.option(flag, `${help} (default: ${defaults[use]})`, range ? numberFrom(...range) : positiveNumber);
  }
  return command;
}
