// Reads the zips that users bring: photos, and workbooks.
import { ERR_INVALID_CRC32, Uint8ArrayWriter, type FileEntry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { InputError, messageOf } from '../../base/errors.ts';
import { checkSize, formatBytes, LIMITS } from '../../base/limits.ts';
import { entriesOf, type ZipSource } from './zip-entries.ts';

/** A photo, its raw twin, and the hidden file that macOS adds for each, for a few cameras. */
const MAX_ENTRIES = 20 * LIMITS.views;
/** However well it packs, a zip may unpack to this. */
const SMALL_BYTES = 2 ** 28;
const STORED_OR_DEFLATED = [0, 8];

export interface ZippedFile {
  /** Within the zip, and empty at its top. */
  folder: string;
  name: string;
  /** Unpacked. */
  size: number;
  read: (maxBytes: number) => Promise<Uint8Array<ArrayBuffer>>;
}

function damaged(thrown: unknown): InputError {
  if (thrown instanceof InputError) return thrown;
  const cause = messageOf(thrown) === ERR_INVALID_CRC32 ? 'a checksum fails' : messageOf(thrown).split('. ')[0];
  return new InputError(`The zip is damaged or cut short (${cause.slice(0, 100)}). Copy it again.`);
}

async function readEntry(entry: FileEntry, maxBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  if (entry.encrypted) throw new InputError('It is locked with a password. Unpack the zip, and give the folder.');
  if (!STORED_OR_DEFLATED.includes(entry.compressionMethod))
    throw new InputError('It is packed by a method that is not read. Unpack the zip, and give the folder.');
  checkSize(entry.uncompressedSize, maxBytes);
  return entry.getData(new Uint8ArrayWriter()).catch((thrown: unknown) => Promise.reject(damaged(thrown)));
}

export async function listZip(source: ZipSource): Promise<ZippedFile[]> {
  const allowed = Math.min(LIMITS.zipBytes, SMALL_BYTES + LIMITS.sessionPacking * source.size);
  const files: ZippedFile[] = [];
  let total = 0;
  try {
    for await (const entry of entriesOf(source, MAX_ENTRIES)) {
      if ((total += entry.uncompressedSize) > allowed)
        throw new InputError(`It would unpack to more than ${formatBytes(allowed)}. Unpack it, and give the folder.`);
      const parts = entry.filename.split(/[\\/]/);
      const name = parts.pop();
      if (entry.directory || !name || parts.includes('__MACOSX')) continue;
      files.push({
        folder: parts.join('/'),
        name,
        size: entry.uncompressedSize,
        read: (maxBytes) => readEntry(entry, maxBytes),
      });
    }
  } catch (thrown) {
    throw damaged(thrown);
  }
  return files;
}
