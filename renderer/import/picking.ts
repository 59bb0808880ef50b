// The files that the user has dropped or chosen.

export interface Picked {
  files: File[];
  /** For each file, the folder that holds it. */
  folders?: string[];
  /** Names a new session. */
  folderName?: string;
}

function folderOf(path: string): string {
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

/** From a file input. */
export function pickChosen(files: File[]): Picked {
  const paths = files.map(({ webkitRelativePath }) => webkitRelativePath);
  return { files, folders: paths.map(folderOf), folderName: paths[0].split('/')[0] };
}

export function lastPartOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
