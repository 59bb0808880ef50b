// The flags that `calibrate` and `rig` share.
import type { Command } from 'commander';
import type { ViewSelection } from '../../core/workflows/select-views.ts';
import { positiveNumber } from './flag-values.ts';

export interface SolverFlags {
  plain?: boolean;
  pixelSize?: number;
  leaveOut?: string[];
  only?: string[];
}

const gathered = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function withSolverFlags(command: Command): Command {
  return command
    .option('--plain', 'least squares on every point with a rigid board, to compare with other tools')
    .option(
      '--pixel-size <UM>',
      'side of a pixel, for the focal length in millimetres (default: from EXIF)',
      positiveNumber,
    )
    .option('--leave-out <names>', 'views not to use, with commas between', gathered)
    .option('--only <names>', 'the only views to use, with commas between', gathered);
}

/** A value that is itself the name of a view is not split at its commas. */
export function selectionOf({ leaveOut, only }: SolverFlags, views: readonly { name: string }[]): ViewSelection {
  const namesIn = (values?: string[]): string[] | undefined =>
    values?.flatMap((value) => (views.some(({ name }) => name === value) ? value : value.split(',').filter(Boolean)));
  return { leaveOut: namesIn(leaveOut), only: namesIn(only) };
}
