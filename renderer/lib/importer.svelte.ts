import { naming } from '../../core/errors.ts';
import {
  isPhotoName,
  PHOTO_KINDS,
  POINTS_FILE_NAME,
  SESSION_FILE_NAME,
  VIDEO_FILE_NAME,
} from '../../core/formats/file-names.ts';
import { checkSize, LIMITS } from '../../core/limits.ts';
import { MAX_CAMERAS, MIN_CAMERAS } from '../../core/rig/result.ts';
import { compareNames, counted } from '../../core/text.ts';
import type { SessionState } from '../../electron/lab/state.ts';
import { api, byId, jsonOf } from './client.ts';
import { route, stepHref } from './route.svelte.ts';
import { attempt, toasts } from './toasts.svelte.ts';

export interface Picked {
  files: File[];
  /** For each file, the folder that holds it. */
  folders?: string[];
  /** Names a new session. */
  folderName?: string;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

async function filesIn(entry: FileSystemEntry): Promise<[file: File, folder: string][]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [[file, folderOf(entry.fullPath)]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: [File, string][] = [];
  // A folder is read a hundred entries at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    for (const child of batch) if (!child.name.startsWith('.')) files.push(...(await filesIn(child)));
  }
}

/** Call this during the drop event itself: the browser empties the transfer afterwards. */
export async function pickDropped(transfer: DataTransfer): Promise<Picked> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return { files: [...transfer.files] };
  const found = (await Promise.all(entries.map(filesIn))).flat();
  return {
    files: found.map(([file]) => file),
    folders: found.map(([, folder]) => folder),
    folderName: entries.find(({ isDirectory }) => isDirectory)?.name,
  };
}

/** Beside photos, a text file is a stray note and not a points file. */
function chooseFiles(files: File[]): File[] {
  const photos = files.filter(({ name }) => isPhotoName(name) || VIDEO_FILE_NAME.test(name));
  const chosen = photos.length > 0 ? photos : files.filter(({ name }) => POINTS_FILE_NAME.test(name));
  if (chosen.length === 0)
    throw new Error(
      `There is nothing to import. Give ${PHOTO_KINDS} photos, a video, a points file, or a session file.`,
    );
  return chosen.sort((a, b) => compareNames(a.name, b.name));
}

/** Sends files to the lab. It lives outside any screen, so that the user can move on while it works. */
class Importer {
  progress = $state<{ sessionId: number; done: number; total: number } | null>(null);
  private cancelled = false;
  private queue = Promise.resolve();

  /** With no session, a new one is made. */
  async add(sessionId: number | null, picked: Picked): Promise<void> {
    const { files, folderName } = picked;
    if (files.length > 0 && files.every(({ name }) => SESSION_FILE_NAME.test(name))) return this.addSessions(files);
    const known = sessionId === null ? null : await jsonOf(api.sessions[':id'].$get(byId(sessionId)));
    if (known?.cameraIds.length) return this.addToRig(known, picked);
    const chosen = chooseFiles(files);
    const name = (folderName || (chosen.length === 1 ? chosen[0].name : 'Imported photos')).slice(0, 200);
    const id = sessionId ?? (await jsonOf(api.sessions.$post({ json: { name } }))).id;
    const { current } = route;
    // On these steps the files show a scene, and the step itself is where they are wanted.
    const shows = current.page === 'session' && ['selfcal', 'reconstruct'].includes(current.step) ? 'scene' : 'board';
    if (shows === 'board' && !known?.rigId) location.hash = stepHref(id, 'capture');
    await (this.queue = this.queue.then(() => this.send(id, chosen, shows)));
  }

  /** One folder for each camera, in the order of their names. With no rig, a new one is made. */
  async addToRig(
    rig: Pick<SessionState, 'id' | 'cameraIds'> | null,
    { files, folders = [], folderName }: Picked,
  ): Promise<void> {
    const chosen = new Set(chooseFiles(files));
    const names = [...new Set(folders.filter((_, i) => chosen.has(files[i])))].sort(compareNames);
    if (names.length < MIN_CAMERAS || names.length > MAX_CAMERAS)
      throw new Error(
        `Give a folder that holds one folder for each camera, from ${MIN_CAMERAS} to ${MAX_CAMERAS} of them. Or add to one camera with its own button.`,
      );
    const short = names.map((name) => name.slice(name.lastIndexOf('/') + 1));
    const cameras = (new Set(short).size === names.length ? short : names).map((name) => name.slice(-200));
    const json = { name: (folderName || 'Imported rig').slice(0, 200), cameras };
    const id = rig?.id ?? (await jsonOf(api.sessions.rig.$post({ json }))).id;
    const cameraIds = [...(rig ?? (await jsonOf(api.sessions[':id'].$get(byId(id))))).cameraIds];
    while (cameraIds.length < names.length)
      cameraIds.push((await jsonOf(api.sessions[':id'].cameras.$post(byId(id)))).id);
    location.hash = stepHref(id, 'capture');
    for (const [camera, name] of names.entries()) {
      const own = chooseFiles(files.filter((_, i) => folders[i] === name));
      await (this.queue = this.queue.then(() => this.send(cameraIds[camera], own, 'board')));
      if (this.cancelled) return;
    }
  }

  cancel(): void {
    this.cancelled = true;
  }

  private async addSessions(files: File[]): Promise<void> {
    for (const file of files) {
      const toast = { text: `Importing ${file.name}…`, stays: true };
      toasts.show(toast);
      const request = api.sessions.import.$post({ query: { name: file.name } }, { init: { body: file } });
      location.hash = stepHref((await jsonOf(request).finally(() => toasts.dismiss(toast))).id, 'capture');
    }
  }

  private async send(sessionId: number, files: File[], shows: 'board' | 'scene'): Promise<void> {
    let known = 0;
    this.cancelled = false;
    for (const [done, file] of files.entries()) {
      if (this.cancelled) break;
      this.progress = { sessionId, done, total: files.length };
      await attempt(async () => {
        const target = { ...byId(sessionId), query: { name: file.name, shows } };
        if (VIDEO_FILE_NAME.test(file.name)) return api.sessions[':id'].video.$post(target, { init: { body: file } });
        naming(file.name, () => checkSize(file.size, LIMITS.photoBytes));
        const body = await file
          .arrayBuffer()
          .catch(() => Promise.reject(new Error(`${file.name}: The file could not be read.`)));
        const { added } = await jsonOf(api.sessions[':id'].files.$post(target, { init: { body } }));
        return (known += Number(added === 0));
      });
    }
    this.progress = null;
    if (known > 0) toasts.show({ text: `This session already had ${counted(known, 'file')} of those.` });
  }
}

export const importer = new Importer();
