// Which of the files that the user gave are sent to the lab. A zip counts as the folder that it holds.
import { messageOf, namingAsync } from '../../core/base/errors.ts';
import {
  HEAD_BYTES,
  kindByContent,
  kindByName,
  passedOverNotes,
  type FileKind,
  type PassedOver,
} from '../../core/base/file-kinds.ts';
import { PHOTO_KINDS, stemOf } from '../../core/base/file-names.ts';
import { checkSize, LIMITS } from '../../core/base/limits.ts';
import { compareNames } from '../../core/base/text.ts';
import { isZip } from '../../core/io/files/text-file.ts';
import type { Picked } from './picking.ts';

interface Sorted {
  file: File;
  folder: string;
  own: FileKind;
}

/** Photos and videos, or else tables, in the order of their names. */
export interface Importable extends Picked {
  folders: string[];
  /** They name what was passed over. */
  notes: string[];
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}

async function sortedFile(file: File, folder: string): Promise<Sorted> {
  const byContent = (): Promise<FileKind> =>
    bytesOf(file.slice(0, HEAD_BYTES)).then(kindByContent, () => ({ kind: 'unread', reason: 'It could not be read.' }));
  return { file, folder, own: kindByName(file.name) ?? (await byContent()) };
}

async function unzipped({ file: zip, folder: around }: Sorted): Promise<Sorted[]> {
  const { listZip } = await import('../../core/io/files/zip-file.ts');
  const entries = await listZip({ size: zip.size, read: (at, length) => bytesOf(zip.slice(at, at + length)) });
  const files: Sorted[] = [];
  for (const { name, folder, read } of entries) {
    const isWanted = !['companion', 'unread', 'zip'].includes(kindByName(name)?.kind ?? '');
    const parts = isWanted ? [await namingAsync(name, () => read(LIMITS.photoBytes))] : [];
    const path = [around, stemOf(zip.name), folder].filter(Boolean).join('/');
    files.push(await sortedFile(new File(parts, name), path));
  }
  return files;
}

/** A workbook keeps its name, and holds its table as text. */
async function asText(table: Sorted): Promise<Sorted> {
  const { file } = table;
  if (!isZip(await bytesOf(file.slice(0, HEAD_BYTES)))) return table;
  checkSize(file.size, LIMITS.tableBytes);
  const { unpackTable } = await import('../../core/io/files/workbook.ts');
  const text = (await unpackTable(await bytesOf(file))) as Uint8Array<ArrayBuffer>;
  return { ...table, file: new File([text], file.name) };
}

/** Beside photos, a text file is a stray note and not a points file, and a zip is most often a copy of them. */
export async function importableOf({ files, folders = [], folderName }: Picked): Promise<Importable> {
  let all = await Promise.all(files.map((file, i) => sortedFile(file, folders[i] ?? '')));
  const ofKind = (...kinds: FileKind['kind'][]): Sorted[] => all.filter(({ own }) => kinds.includes(own.kind));
  const passedOver: PassedOver[] = [];
  /** One that fails does not cost the others. */
  const opened = async (some: Sorted[], open: (each: Sorted) => Promise<Sorted | Sorted[]>): Promise<Sorted[]> => {
    const results: (Sorted | Sorted[])[] = [];
    for (const each of some) {
      try {
        results.push(await open(each));
      } catch (thrown) {
        passedOver.push({ name: each.file.name, reason: messageOf(thrown) });
      }
    }
    return results.flat();
  };

  const zips = ofKind('photo', 'video').length > 0 ? [] : ofKind('zip');
  all = [...all.filter((each) => !zips.includes(each)), ...(await opened(zips, unzipped))];
  const pictures = ofKind('photo', 'video');
  const chosen = pictures.length > 0 ? pictures : await opened(ofKind('table'), asText);
  for (const { file, own } of all) {
    if (own.kind === 'unread') passedOver.push({ name: file.name, reason: own.reason });
    if (own.kind === 'zip')
      passedOver.push({ name: file.name, reason: 'It is a zip, and is read only when given alone.' });
  }
  const notes = passedOverNotes(passedOver);
  if (chosen.length === 0) {
    if (files.length === 1 && passedOver.length === 1)
      throw new Error(`${passedOver[0].name}: ${passedOver[0].reason}`);
    const advice = `Give ${PHOTO_KINDS} photos or a zip of them, a video, a points file, or a session file.`;
    throw new Error(`There is nothing to import. ${notes.join(' ') || advice}`);
  }
  chosen.sort((a, b) => compareNames(a.file.name, b.file.name));
  return {
    files: chosen.map(({ file }) => file),
    folders: chosen.map(({ folder }) => folder),
    folderName: folderName || (zips.length === 1 ? stemOf(zips[0].file.name) : undefined),
    notes,
  };
}
