import type { Command } from 'commander';
import type { BatchFlags } from '../outputs/batch.ts';
import { imageSize } from '../terminal/flag-values.ts';
import { withJson, withThreads } from '../terminal/flags.ts';
import { withTarget } from '../terminal/target-flags.ts';

export function addBatch(program: Command): void {
  const command = program
    .command('batch')
    .description('judge many units by one spec, and save their cameras and certificates');
  withJson(withThreads(withTarget(command, 'sought')))
    .argument('<FOLDER>', 'each subfolder, video or points file in it is one unit')
    .requiredOption('--spec <FILE>', 'the spec')
    .requiredOption('-o, --output <DIR>', 'where the results go; units that are done there are not done again')
    .option('--check', 'exit with 3 unless every unit passes')
    .option('--image-size <WxH>', 'size of the pictures that points files came from (default: the spec’s)', imageSize)
    .option('--lens <FILE>', 'the bare lens of each mirror that has no lens.json of its own')
    .option('--name <TEXT>', 'the cameras’ make and lens')
    .option('--operator <TEXT>', 'who did the work')
    .option('--lab <TEXT>', 'the lab’s name')
    .action(async (folder: string, flags: BatchFlags) => (await import('../outputs/batch.ts')).runBatch(folder, flags));
}
