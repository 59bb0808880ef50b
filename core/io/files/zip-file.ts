// Reads the zips that users bring: photos, and workbooks. No name in one ever becomes a path.
import {
  ERR_INVALID_CRC32,
  Reader,
  Uint8ArrayWriter,
  ZipReader,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { InputError, messageOf } from '../../base/errors.ts';
import { checkCount, checkSize, formatBytes, LIMITS } from '../../base/limits.ts';

/** A photo, its raw twin, and the hidden file that macOS adds for each, for a few cameras. */
const MAX_ENTRIES = 20 * LIMITS.views;
/** However well it packs, a zip may unpack to this. */
const SMALL_BYTES = 2 ** 28;
const STORED_OR_DEFLATED = [0, 8];

export interface ZipSource {
  size: number;
  /** Is never asked for bytes beyond the end. */
  read: (at: number, length: number) => Uint8Array | Promise<Uint8Array>;
}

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

/** Sizes are checked as the zip states them. The library then refuses an entry that outgrows its own. */
export async function listZip({ size, read }: ZipSource): Promise<ZippedFile[]> {
  const reader = Object.assign(new Reader(null), {
    size,
    readUint8Array: async (at: number, length: number) =>
      at >= 0 && at < size && length > 0 ? read(at, Math.min(length, size - at)) : new Uint8Array(0),
  });
  const allowed = Math.min(LIMITS.zipBytes, SMALL_BYTES + LIMITS.sessionPacking * size);
  const files: ZippedFile[] = [];
  let [count, total] = [0, 0];
  try {
    for await (const entry of new ZipReader(reader, { checkCrc32: true }).getEntriesGenerator()) {
      checkCount(++count, MAX_ENTRIES, 'entries');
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
