// --spec and --check.
import type { Command } from 'commander';
import { JOB_TITLES, type Job } from '../../core/assess/conformity/jobs.ts';
import type { Spec } from '../../core/assess/conformity/spec.ts';
import type { ModelName } from '../../core/camera/models/registry.ts';
import type { Target } from '../../core/targets/registry.ts';
import { formatTarget } from '../../core/targets/target.ts';
import { parseFile } from './files.ts';
import { UsageError } from './output.ts';
import { targetOf } from './target-flags.ts';

export interface SpecFlags {
  spec?: Spec;
  check?: boolean;
}

const COMMANDS: Record<Job, string> = { lens: 'calibrate', mirror: 'align', rig: 'rig', field: 'selfcal' };

export function withSpec(
  command: Command,
  check = 'exit with 3 unless it passes the spec, or the standard one',
): Command {
  return command
    .option('--spec <FILE>', 'judge it by this spec, which may also give the board and the model')
    .option('--check', check);
}

/** The spec's value. A flag may repeat it, but a unit that was measured otherwise must not pass in its name. */
export function agreed<T>(flag: string, typed: T | undefined, ofSpec: T | null | undefined): T | undefined {
  if (ofSpec === undefined || ofSpec === null) return typed;
  if (typed !== undefined && JSON.stringify(typed) !== JSON.stringify(ofSpec))
    throw new UsageError(`${flag} contradicts the spec. Leave the flag out, or change the spec.`);
  return ofSpec;
}

export function modelFor(typed: ModelName | 'auto', { spec }: SpecFlags): ModelName | 'auto' {
  return agreed('--model', typed === 'auto' ? undefined : typed, spec?.model === 'auto' ? null : spec?.model) ?? 'auto';
}

export function checkJob({ spec }: SpecFlags, ...jobs: Job[]): void {
  if (spec && !jobs.includes(spec.job))
    throw new UsageError(
      `The spec “${spec.name}” is for the job “${JOB_TITLES[spec.job]}”. Use "boresight ${COMMANDS[spec.job]}".`,
    );
}

/** Reads the spec, and lets it stand in for the flags of the board. It runs before any command, after those are settled. */
export async function settleSpecFlag(command: Command): Promise<void> {
  const flags = command.opts<{
    spec?: string;
    board?: Target;
    square?: number;
    squareHeight?: number;
    pixelSize?: number;
  }>();
  if (flags.spec === undefined) return;
  const spec = parseFile(flags.spec, (await import('../../core/io/spec/spec-file.ts')).parseSpecFile);
  const typedTarget = flags.board && targetOf(flags);
  agreed('--board', typedTarget ? formatTarget(typedTarget) : undefined, spec.target && formatTarget(spec.target));
  const sides = agreed(
    '--square',
    flags.square ? [flags.square, flags.squareHeight] : undefined,
    spec.squareMm ? [spec.squareMm, spec.squareHeightMm] : null,
  );
  const values = {
    spec,
    board: spec.target ?? flags.board,
    square: sides?.[0],
    squareHeight: sides?.[1],
    pixelSize: agreed('--pixel-size', flags.pixelSize, spec.pixelSizeUm),
  };
  for (const [name, value] of Object.entries(values)) command.setOptionValue(name, value);
}
