import type { Command } from 'commander';
import { counted } from '../../core/text.ts';
import { isFolder, saveStream } from '../files.ts';
import { integerFrom, withDataDir, withJson } from '../flags.ts';
import { checkSession, withLab, type DataFlags } from '../lab.ts';
import { report, UsageError, type OutputFlags } from '../output.ts';

type Flags = OutputFlags & DataFlags;

async function list(flags: Flags): Promise<void> {
  const { sessionSummaries } = await import('../../electron/lab/state.ts');
  const sessions = (await withLab(flags, sessionSummaries))
    .filter(({ removed }) => !removed)
    .map(({ id, createdAt, viewCount, rigId, settings: { name, camera, serial } }) => ({
      id,
      name,
      camera,
      serial,
      createdAt,
      viewCount,
      rigId,
    }));
  report(flags, { sessions }, () =>
    sessions.length > 0
      ? sessions.map(
          ({ id, createdAt, name, viewCount, rigId }) =>
            `${String(id).padStart(4)}  ${createdAt.slice(0, 10)}  ${name}, ${counted(viewCount, 'view')}${rigId ? `, in rig ${rigId}` : ''}`,
        )
      : ['There are no sessions yet.'],
  );
}

async function save(id: number, flags: Flags & { output: string }): Promise<void> {
  const { exportSession } = await import('../../electron/transfer/export.ts');
  if (!/\.(boresight|zip)$/i.test(flags.output)) throw new UsageError(`${flags.output}: End the name with .boresight.`);
  await withLab(flags, (lab) => saveStream(flags.output, exportSession(lab, checkSession(lab, id))));
  report(flags, { file: flags.output }, () => [`Saved ${flags.output}`]);
}

async function load(path: string, flags: Flags): Promise<void> {
  if (isFolder(path)) throw new UsageError(`${path} is a folder. Give a .boresight file.`);
  const { importSession } = await import('../../electron/transfer/import.ts');
  const id = await withLab(flags, (lab) => importSession(lab, path, path), { create: true });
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
