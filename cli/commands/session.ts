import type { Command } from 'commander';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { counted } from '../../core/base/text.ts';
import type { Lab } from '../../electron/lab/lab.ts';
import { checkSession, withLab, type DataFlags } from '../inputs/lab.ts';
import { OutputFile, pathFor } from '../outputs/output-file.ts';
import { SESSION_FILE } from '../outputs/output-kinds.ts';
import { isFolder } from '../terminal/files.ts';
import { integerFrom } from '../terminal/flag-values.ts';
import { withDataDir, withJson } from '../terminal/flags.ts';
import { interrupted } from '../terminal/interrupt.ts';
import { report, showProgress, UsageError, type OutputFlags } from '../terminal/output.ts';

type Flags = OutputFlags & DataFlags;

async function list(flags: Flags): Promise<void> {
  const { sessionSummaries } = await import('../../electron/results/state.ts');
  const sessions = (await withLab(flags, sessionSummaries))
    .filter(({ removed }) => !removed)
    .map(({ id, createdAt, viewCount, rigId, standing, settings: { name, camera, serial } }) => ({
      id,
      name,
      camera,
      serial,
      createdAt,
      viewCount,
      rigId,
      job: standing.job,
      verdict: standing.conformity?.verdict ?? null,
    }));
  report(flags, { sessions }, () =>
    sessions.length > 0
      ? sessions.map(
          ({ id, createdAt, name, viewCount, rigId, verdict }) =>
            `${String(id).padStart(4)}  ${createdAt.slice(0, 10)}  ${name}, ${counted(viewCount, 'view')}` +
            `${rigId ? `, in rig ${rigId}` : ''}${verdict ? `: ${verdict}` : ''}`,
        )
      : ['There are no sessions yet.'],
  );
}

async function save(id: number, flags: Flags & { output: string }): Promise<void> {
  const { exportSession } = await import('../../electron/transfer/export.ts');
  const output = pathFor(flags.output, `session-${id}.boresight`);
  if (!/\.(boresight|zip)$/i.test(output)) throw new UsageError(`${output}: End the name with .boresight.`);
  const file = await OutputFile.at(output, SESSION_FILE);
  await withLab(flags, (lab) => {
    const contents = exportSession(lab, checkSession(lab, id));
    return file.saveBy((path) => pipeline(contents, createWriteStream(path, { flush: true })));
  });
  report(flags, { file: output }, () => [`Saved ${output}`]);
}

async function load(path: string, flags: Flags): Promise<void> {
  if (isFolder(path)) throw new UsageError(`${path} is a folder. Give a .boresight file.`);
  const { importSession } = await import('../../electron/transfer/import.ts');
  const onProgress = (fraction: number): void => showProgress(flags, 'Importing', Math.ceil(99 * fraction), 100);
  const run = (lab: Lab): Promise<number> => importSession(lab, path, path, { signal: interrupted, onProgress });
  const id = await withLab(flags, run, { create: true }).finally(() => showProgress(flags, '', 1, 1));
  report(flags, { id }, () => [`Imported as session ${id}.`]);
}

export function addSession(program: Command): void {
  const session = program.command('session').description('list the app’s sessions, or move one to another computer');
  const action = (name: string, description: string): Command =>
    withDataDir(withJson(session.command(name).description(description)));
  action('list', 'list them, with their numbers').action(list);
  action('export', 'save one, whole, as one file')
    .argument('<ID>', 'its number', integerFrom(1, Number.MAX_SAFE_INTEGER))
    .requiredOption('-o, --output <FILE.boresight>', 'the file to write')
    .action(save);
  action('import', 'add a session file as a new session').argument('<FILE>', 'a .boresight file').action(load);
}
