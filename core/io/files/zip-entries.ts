// A zip is read into memory, entry by entry. Nothing is unpacked to the disk, so no name in it can become a path.
import { Reader, ZipReader, type Entry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { checkCount } from '../../base/limits.ts';

export interface ZipSource {
  size: number;
  /** Is never asked for bytes beyond the end. */
  read: (at: number, length: number) => Uint8Array | Promise<Uint8Array>;
}

/** Check sizes as the entries state them. The library then refuses one that outgrows its own, or fails its checksum. */
export async function* entriesOf({ size, read }: ZipSource, maxEntries: number): AsyncGenerator<Entry, void> {
  const reader = Object.assign(new Reader(null), {
    size,
    readUint8Array: async (at: number, length: number) =>
      at >= 0 && at < size && length > 0 ? read(at, Math.min(length, size - at)) : new Uint8Array(0),
  });
  let count = 0;
  for await (const entry of new ZipReader(reader, { checkCrc32: true }).getEntriesGenerator()) {
    checkCount(++count, maxEntries, 'entries');
    yield entry;
  }
}
