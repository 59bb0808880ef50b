// Reads a command's inputs.
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { InputError, messageOf, naming, namingAsync } from '../../core/base/errors.ts';
import { checkSize, LIMITS } from '../../core/base/limits.ts';
import { isZip } from '../../core/io/files/text-file.ts';
import type { ByteSource } from '../../electron/images/tiff-file.ts';

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'There is no such file or folder. Check the path.',
  EACCES: 'Permission is denied. Check who may read and write it.',
  EPERM: 'Permission is denied. Check who may read and write it.',
  EISDIR: 'It is a folder, where a file is needed.',
  ENOTDIR: 'Part of the path is a file, where a folder is needed.',
  EEXIST: 'Part of the path is a file, where a folder is needed.',
  ENOSPC: 'The disk is full. Free some space.',
  EROFS: 'The disk is read-only. Choose another place.',
};

export function causeOf(thrown: unknown): string {
  return CAUSES[(thrown as NodeJS.ErrnoException).code ?? ''] ?? messageOf(thrown);
}

/** Turns the system's error into one that gives the cause; the caller adds the path. */
export function explained<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw new InputError(causeOf(thrown));
  }
}

export function atPath<T>(path: string, work: () => T): T {
  return naming(path, () => explained(work));
}

export function readWithin(path: string, maxBytes: number = LIMITS.photoBytes): Buffer {
  checkSize(statSync(path).size, maxBytes);
  return readFileSync(path);
}

export function parseFile<T>(path: string, parse: (bytes: Uint8Array) => T, maxBytes?: number): T {
  const bytes = atPath(path, () => readWithin(path, maxBytes));
  return naming(path, () => parse(bytes));
}

export function isFolder(path: string): boolean {
  return atPath(path, () => statSync(path).isDirectory());
}

/** For a file of which only parts are wanted. */
export function onDisk(path: string): ByteSource {
  const read = (at: number, length: number): Buffer => {
    const [file, bytes] = [openSync(path, 'r'), Buffer.alloc(length)];
    try {
      return bytes.subarray(0, readSync(file, bytes, 0, length, at));
    } finally {
      closeSync(file);
    }
  };
  return { size: statSync(path).size, read };
}

/** The bytes of a table. Of a workbook, they are those of its sheet as text. */
export async function readTableFile(path: string, holdsTable?: (text: string) => boolean): Promise<Uint8Array> {
  const bytes = parseFile(path, (read) => read, LIMITS.tableBytes);
  if (!isZip(bytes)) return bytes;
  const { unpackTable } = await import('../../core/io/files/workbook.ts');
  return namingAsync(path, () => unpackTable(bytes, holdsTable));
}

export interface PhotoFile {
  path: string;
  /** Unique within the list. */
  name: string;
  /** For a photo that is only part of its file. */
  read?: () => Buffer;
}

export function readPhoto({ path, read }: PhotoFile): Buffer {
  return explained(read ?? (() => readWithin(path)));
}
