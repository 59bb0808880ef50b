import type { Command } from 'commander';
import { formatSize } from '../../core/image/image.ts';
import { counted } from '../../core/text.ts';
import { saveFile } from '../files.ts';
import { withViewInput, type InputFlags } from '../flags.ts';
import { bullets, report } from '../output.ts';

interface Flags extends InputFlags {
  output?: string;
}

async function detect(inputs: string[], flags: Flags): Promise<void> {
  const [{ loadViews }, { formatPoints }] = await Promise.all([
    import('../views.ts'),
    import('../../core/formats/points-file.ts'),
  ]);
  const { entries, views, board, imageSize, warnings } = await loadViews(inputs, flags, { output: flags.output });
  const output = views.length > 0 ? flags.output : undefined;
  if (output) saveFile(output, formatPoints(views));
  else if (flags.output) warnings.push(`${flags.output} was not written, since no board was found.`);
  report(flags, { board, imageSize, views: entries, warnings }, () => [
    ...entries.map(({ name, points, reason }) => `${name}: ${reason ?? counted(points, 'corner')}`),
    `Found the board${board ? ` (${formatSize(board)} inner corners)` : ''} in ${views.length} of ${counted(entries.length, 'view')}.`,
    ...bullets('Warning', warnings),
    ...(output ? [`Saved ${output}`] : []),
  ]);
}

export function addDetect(program: Command): void {
  withViewInput(program.command('detect').description('find checkerboard corners in photos'))
    .option('-o, --output <points.csv>', 'save the corners as a points file')
    .action(detect);
}
