// The entries of a session file, by name.
import {
  ERR_INVALID_CRC32,
  ERR_UNSAFE_FILENAME,
  Uint8ArrayWriter,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { open, stat, type FileHandle } from 'node:fs/promises';
import { InputError, messageOf } from '../../core/base/errors.ts';
import { formatBytes, LIMITS } from '../../core/base/limits.ts';
import { entriesOf } from '../../core/io/files/zip-entries.ts';

/** A photo, a thumbnail and a few results for each view of each camera. */
const MAX_ENTRIES = 40 * LIMITS.views;
/** However well it packs, a file may unpack to this. */
const SMALL_BYTES = 2 ** 26;

function damaged(thrown: unknown): InputError {
  if (thrown instanceof InputError) return thrown;
  const message = messageOf(thrown);
  const cause = message === ERR_UNSAFE_FILENAME ? 'an absolute or invalid relative path' : message.split('. ')[0];
  return new InputError(`It is damaged, or is not a session file (${cause.slice(0, 100)}). Copy it again.`);
}

/** The library's reader of a blob will not do: `fs.openAsBlob` gives the wrong size for a file past 4 GB. */
async function listEntries(file: FileHandle, size: number): Promise<Map<string, FileEntry>> {
  const read = async (at: number, length: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, (await file.read(bytes, 0, length, at)).bytesRead);
  };
  const entries = new Map<string, FileEntry>();
  for await (const entry of entriesOf({ size, read }, MAX_ENTRIES))
    if (!entry.directory) entries.set(entry.filename, entry);
  return entries;
}

export class Archive {
  private readonly file: FileHandle;
  private readonly entries: Map<string, FileEntry>;

  private constructor(file: FileHandle, entries: Map<string, FileEntry>) {
    [this.file, this.entries] = [file, entries];
  }

  static async open(path: string): Promise<Archive> {
    const { size } = await stat(path);
    let file: FileHandle | undefined;
    try {
      file = await open(path);
      const entries = await listEntries(file, size);
      const sizes = [...entries.values()].map(({ uncompressedSize }) => uncompressedSize);
      const allowed = Math.min(LIMITS.sessionBytes, SMALL_BYTES + LIMITS.sessionPacking * size);
      const total = sizes.reduce((sum, bytes) => sum + bytes, 0);
      if (total > allowed || sizes.some((bytes) => bytes > LIMITS.photoBytes))
        throw new InputError(
          `It would unpack to ${formatBytes(total)}, which is beyond the limits for a session file of its size.`,
        );
      return new Archive(file, entries);
    } catch (thrown) {
      await file?.close();
      throw damaged(thrown);
    }
  }

  /** Each entry can be read once, so that the limit on their total holds for what is stored too. */
  async take(name: string): Promise<Buffer> {
    try {
      const entry = this.entries.get(name);
      if (!entry) throw new Error(`it lacks ${name}`);
      this.entries.delete(name);
      const { buffer, byteOffset, length } = await entry.getData(new Uint8ArrayWriter());
      return Buffer.from(buffer, byteOffset, length);
    } catch (thrown) {
      throw damaged(messageOf(thrown) === ERR_INVALID_CRC32 ? new Error(`${name} fails its checksum`) : thrown);
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
