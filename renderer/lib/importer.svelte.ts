import { isPhotoName, PHOTO_KINDS, POINTS_FILE_NAME, VIDEO_FILE_NAME } from '../../core/formats/file-names.ts';
import { compareNames, counted } from '../../core/text.ts';
import { api, byId, jsonOf } from './client.ts';
import { route, stepHref } from './route.svelte.ts';
import { attempt, toasts } from './toasts.svelte.ts';

export interface Picked {
  files: File[];
  /** Names a new session. */
  folderName?: string;
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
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
  return {
    files: (await Promise.all(entries.map(filesIn))).flat(),
    folderName: entries.find(({ isDirectory }) => isDirectory)?.name,
  };
}

/** Beside photos, a text file is a stray note and not a points file. */
function chooseFiles(files: File[]): File[] {
  const photos = files.filter(({ name }) => isPhotoName(name) || VIDEO_FILE_NAME.test(name));
  const chosen = photos.length > 0 ? photos : files.filter(({ name }) => POINTS_FILE_NAME.test(name));
  if (chosen.length === 0)
    throw new Error(`There is nothing to import. Give ${PHOTO_KINDS} photos, a video, or a points file.`);
  return chosen.sort((a, b) => compareNames(a.name, b.name));
}

/** Sends files to the lab. It lives outside any screen, so that the user can move on while it works. */
class Importer {
  progress = $state<{ sessionId: number; done: number; total: number } | null>(null);
  private cancelled = false;
  private queue = Promise.resolve();

  /** With no session, a new one is made. */
  async add(sessionId: number | null, { files, folderName }: Picked): Promise<void> {
    const chosen = chooseFiles(files);
    const name = (folderName || (chosen.length === 1 ? chosen[0].name : 'Imported photos')).slice(0, 200);
    const id = sessionId ?? (await jsonOf(api.sessions.$post({ json: { name } }))).id;
    const { current } = route;
    // On these steps the files show a scene, and the step itself is where they are wanted.
    const shows = current.page === 'session' && ['selfcal', 'reconstruct'].includes(current.step) ? 'scene' : 'board';
    if (shows === 'board') location.hash = stepHref(id, 'capture');
    await (this.queue = this.queue.then(() => this.send(id, chosen, shows)));
  }

  cancel(): void {
    this.cancelled = true;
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
