import { groupBy } from '../../core/base/collections.ts';
import { naming } from '../../core/base/errors.ts';
import { SESSION_FILE_NAME, VIDEO_FILE_NAME } from '../../core/base/file-names.ts';
import { checkSize, LIMITS } from '../../core/base/limits.ts';
import { compareNames, counted } from '../../core/base/text.ts';
import { MAX_CAMERAS, MIN_CAMERAS } from '../../core/estimate/rig/result.ts';
import type { SessionState } from '../../electron/results/state.ts';
import type { PendingFile } from '../../electron/store/pending-files.ts';
import { api, byId, jsonOf } from '../lib/client.ts';
import { route, stepHref } from '../lib/route.svelte.ts';
import { attempt, showFailure, toasts } from '../lib/toasts.svelte.ts';
import { lastPartOf, type Picked } from './picking.ts';
import { Promises } from './promises.ts';
import { sendFile, type Parcel } from './send-file.ts';
import { sessionFiles } from './session-files.svelte.ts';
import { importableOf, type Importable } from './sorting.ts';

interface Batch {
  sessionId: number;
  parcels: Parcel[];
}

function parcelsOf(chosen: File[], { files, folders = [] }: Picked, shows: PendingFile['shows']): Parcel[] {
  const folderOf = new Map(files.map((file, i) => [file, lastPartOf(folders[i] ?? '')]));
  return chosen.map((file) => ({ file, name: file.name, bytes: file.size, folder: folderOf.get(file) ?? '', shows }));
}

/** Tells the user what was passed over. */
async function sortOut(picked: Picked): Promise<Importable> {
  const importable = await importableOf(picked);
  if (importable.notes.length > 0) toasts.show({ text: importable.notes.join(' '), isCaution: true });
  return importable;
}

/** One that is too large is refused here, so that it is never listed as missing. */
function fits({ name, bytes }: Parcel): boolean {
  try {
    naming(name, () => checkSize(bytes, VIDEO_FILE_NAME.test(name) ? LIMITS.videoBytes : LIMITS.photoBytes));
    return true;
  } catch (thrown) {
    showFailure(thrown);
    return false;
  }
}

/**
 * The parcels that answer to the missing files. Cameras may write files of the same names and sizes, so those from the
 * folder of the same name come first, and in a rig no others will do.
 */
function parcelsFor(missing: readonly PendingFile[], offered: Parcel[], inRig: boolean): Parcel[] {
  const keyOf = ({ name, bytes }: PendingFile): string => `${bytes} ${name}`;
  const offeredByKey = groupBy(offered, keyOf);
  const wanted = missing.flatMap((file) => {
    const alike = offeredByKey.get(keyOf(file)) ?? [];
    const own = alike.filter(({ folder }) => folder === file.folder);
    const chosen = own.length > 0 || inRig || alike.length > 1 ? own : alike;
    return chosen.map((parcel) => [parcel.file, { ...parcel, shows: file.shows }] as const);
  });
  return [...new Map(wanted).values()];
}

/** Sends files to the lab. It lives outside any screen, so that the user can move on while it works. */
class Importer {
  progress = $state<{ sessionId: number; done: number; total: number } | null>(null);
  private readonly promises = new Promises();
  private sending: AbortController | null = null;
  private queue = Promise.resolve();

  /** With no session, a new one is made. */
  async add(sessionId: number | null, picked: Picked): Promise<void> {
    const { files } = picked;
    if (files.length > 0 && files.every(({ name }) => SESSION_FILE_NAME.test(name))) return sessionFiles.add(files);
    const known = sessionId === null ? null : await jsonOf(api.sessions[':id'].$get(byId(sessionId)));
    if (known?.cameraIds.length) return this.addToRig(known, picked);
    const importable = await sortOut(picked);
    const { files: chosen, folderName } = importable;
    const name = (folderName || (chosen.length === 1 ? chosen[0].name : 'Imported photos')).slice(0, 200);
    const id = sessionId ?? (await jsonOf(api.sessions.$post({ json: { name } }))).id;
    const { current } = route;
    // On these steps the files show a scene, and the step itself is where they are wanted.
    const shows = current.page === 'session' && ['selfcal', 'reconstruct'].includes(current.step) ? 'scene' : 'board';
    if (shows === 'board' && !known?.rigId) location.hash = stepHref(id, 'capture');
    await this.send([{ sessionId: id, parcels: parcelsOf(chosen, importable, shows) }]);
  }

  /** One folder for each camera, in the order of their names. With no rig, a new one is made. */
  async addToRig(rig: Pick<SessionState, 'id' | 'cameraIds'> | null, picked: Picked): Promise<void> {
    const sorted = await sortOut(picked);
    const { files, folders, folderName } = sorted;
    const names = [...new Set(folders)].sort(compareNames);
    if (names.length < MIN_CAMERAS || names.length > MAX_CAMERAS)
      throw new Error(
        `Give a folder that holds one folder for each camera, from ${MIN_CAMERAS} to ${MAX_CAMERAS} of them. Or add to one camera with its own button.`,
      );
    const short = names.map(lastPartOf);
    const cameras = (new Set(short).size === names.length ? short : names).map((name) => name.slice(-200));
    const json = { name: (folderName || 'Imported rig').slice(0, 200), cameras };
    const id = rig?.id ?? (await jsonOf(api.sessions.rig.$post({ json }))).id;
    const cameraIds = [...(rig ?? (await jsonOf(api.sessions[':id'].$get(byId(id))))).cameraIds];
    while (cameraIds.length < names.length)
      cameraIds.push((await jsonOf(api.sessions[':id'].cameras.$post(byId(id)))).id);
    location.hash = stepHref(id, 'capture');
    await this.send(
      names.map((name, camera) => ({
        sessionId: cameraIds[camera],
        parcels: parcelsOf(
          files.filter((_, i) => folders[i] === name),
          sorted,
          'board',
        ),
      })),
    );
  }

  /** Sends only what a session, or the cameras of a rig, are missing. */
  async resume(sessions: Pick<SessionState, 'id' | 'missingFiles'>[], picked: Picked): Promise<void> {
    // What is missing may have come out of a zip or a workbook.
    const importable = await importableOf(picked).catch(() => picked);
    const given = new Set(picked.files);
    const unpacked = importable.files.filter((file) => !given.has(file));
    const offered = [...parcelsOf(picked.files, picked, 'board'), ...parcelsOf(unpacked, importable, 'board')];
    const inRig = sessions.length > 1;
    const batches = sessions.map(({ id, missingFiles }) => ({
      sessionId: id,
      parcels: parcelsFor(missingFiles, offered, inRig),
    }));
    if (batches.every(({ parcels }) => parcels.length === 0))
      throw new Error(
        `None of the missing files is there. Choose the place that they came from${inRig ? ', or open each camera and resume there' : ''}.`,
      );
    await this.send(batches);
  }

  /** What has not been sent stays listed as missing. */
  cancel(): void {
    this.sending?.abort();
  }

  /** The lab is told of every file at once, even while an earlier import has still to finish. */
  private async send(offered: Batch[]): Promise<void> {
    const batches = offered.map(({ sessionId, parcels }) => ({ sessionId, parcels: parcels.filter(fits) }));
    const release = await this.promises.make(
      batches.map(({ sessionId, parcels }) => ({
        sessionId,
        files: parcels.map(({ name, bytes, folder, shows }) => ({ name, bytes, folder, shows })),
      })),
    );
    await (this.queue = this.queue.then(() => this.deliver(batches)).finally(release));
  }

  private async deliver(batches: Batch[]): Promise<void> {
    const { signal } = (this.sending = new AbortController());
    let known = 0;
    for (const { sessionId, parcels } of batches) {
      for (const [done, parcel] of parcels.entries()) {
        if (signal.aborted) break;
        this.progress = { sessionId, done, total: parcels.length };
        await attempt(async () => {
          const sent = sendFile(sessionId, parcel, signal);
          known += Number(await sent.catch((thrown: Error) => (signal.aborted ? false : Promise.reject(thrown))));
        });
      }
    }
    this.progress = null;
    if (known > 0) toasts.show({ text: `This session already had ${counted(known, 'file')} of those.` });
  }
}

export const importer = new Importer();
