import { InvalidArgumentError, type Command } from 'commander';
import { statSync } from 'node:fs';
import { OutputFile } from '../outputs/output-file.ts';
import { MOUNT_FILE } from '../outputs/output-kinds.ts';
import { parseFile } from '../terminal/files.ts';
import { withJson } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { report, type OutputFlags } from '../terminal/output.ts';

interface Flags extends OutputFlags {
  screw: string;
  turns: number;
  before: string;
  after: string;
}

function parseTurns(text: string): number {
  const turns = Number(text);
  if (!turns || !Number.isFinite(turns))
    throw new InvalidArgumentError('Give the turns clockwise, such as 0.5, or a negative number for anticlockwise.');
  return turns;
}

async function teach(path: string, flags: Flags): Promise<void> {
  const output = await OutputFile.at(path, MOUNT_FILE, [flags.before, flags.after]);
  const [{ effectsOf, learnScrew, screwLabel }, { formatMountFile, parseMountFile }, { loadDials }] = await Promise.all(
    [
      import('../../core/estimate/alignment/mount.ts'),
      import('../../core/io/files/mount-file.ts'),
      import('../inputs/alignment.ts'),
    ],
  );
  const known = statSync(path, { throwIfNoEntry: false })?.size ? parseFile(path, parseMountFile) : null;
  const [before, after] = [flags.before, flags.after].map(loadDials);
  const mount = await solving(`${flags.before} and ${flags.after}`, () =>
    learnScrew(known, flags.screw, flags.turns, before, after),
  );
  await output.save(formatMountFile(mount));
  report(flags, mount, () => [
    ...mount.screws.map((screw) => `${screwLabel(screw.name)}: ${effectsOf(screw)} a turn`),
    `Saved ${output.path}`,
  ]);
}

export function addMount(program: Command): void {
  withJson(program.command('mount').description("learn what one screw of a mirror's mount does, from two checks"))
    .argument('<FILE>', 'the mount file, which is made or added to')
    .requiredOption('--screw <NAME>', 'what to call the screw')
    .requiredOption('--turns <N>', 'how far it was turned, clockwise', parseTurns)
    .requiredOption('--before <check.json>', 'the output of "align --json" before the turn')
    .requiredOption('--after <check.json>', 'and after it')
    .action(teach);
}
