// Finds the photos among a command's inputs: files, folders, zips and TIFF stacks.
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { InputError, messageOf, namingAsync } from '../../core/base/errors.ts';
import {
  HEAD_BYTES,
  kindByContent,
  kindByName,
  passedOverNotes,
  photoFormatOf,
  unreadByName,
  type FileKind,
  type PassedOver,
} from '../../core/base/file-kinds.ts';
import {
  PHOTO_KINDS,
  POINTS_FILE_NAME,
  unusedName,
  VIDEO_FILE_NAME,
  ZIP_FILE_NAME,
} from '../../core/base/file-names.ts';
import { checkCount, LIMITS } from '../../core/base/limits.ts';
import { compareNames } from '../../core/base/text.ts';
import { pageName, TiffFile } from '../../electron/images/tiff-file.ts';
import { atPath, explained, isFolder, onDisk, type PhotoFile } from '../terminal/files.ts';
import { removeAtExit } from '../terminal/interrupt.ts';
import { UsageError } from '../terminal/output.ts';

export interface PhotoList {
  photos: PhotoFile[];
  /** They name what was passed over. */
  warnings: string[];
}

interface Found {
  files: PhotoFile[];
  passedOver: PassedOver[];
}

function kindOf({ name, path }: PhotoFile): FileKind {
  try {
    return kindByName(name) ?? kindByContent(explained(() => onDisk(path).read(0, HEAD_BYTES)));
  } catch (thrown) {
    return { kind: 'unread', reason: messageOf(thrown) };
  }
}

/** Sorts the files of a folder or a zip. Notes and tables beside photos call for no remark. */
function sorted(all: PhotoFile[]): Found {
  const found: Found = { files: [], passedOver: [] };
  for (const file of all.sort((a, b) => compareNames(a.name, b.name))) {
    const own = kindOf(file);
    if (own.kind === 'photo') found.files.push(file);
    if (own.kind === 'unread') found.passedOver.push({ name: file.name, reason: own.reason });
    if (own.kind === 'video' || own.kind === 'zip')
      found.passedOver.push({
        name: file.name,
        reason: `It is a ${own.kind}, and is read only when it is named itself.`,
      });
  }
  return found;
}

function nothingIn(place: string, { passedOver }: Found, advice = ''): InputError {
  const notes = passedOverNotes(passedOver).slice(0, 3).join(' ');
  return new InputError(`The ${place} holds no ${PHOTO_KINDS} photos. ${notes || advice}`.trim());
}

function inFolder(folder: string): Found {
  const all = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    // A broken link is listed, and reported when it is read.
    const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
    return (target?.isFile() ?? true) ? [{ name: entry.name, path }] : [];
  });
  const found = sorted(all);
  if (found.files.length === 0) throw nothingIn('folder', found, 'Name the folder that holds them directly.');
  return found;
}

const scratchFolders: string[] = [];

/** Its files go into a temporary folder under numbers, and stay there until the command ends. */
async function inZip(path: string): Promise<Found> {
  const { listZip } = await import('../../core/io/files/zip-file.ts');
  const entries = await listZip(explained(() => onDisk(path)));
  const scratch = removeAtExit(explained(() => mkdtempSync(join(tmpdir(), 'boresight-'))));
  scratchFolders.push(scratch);
  const folders = new Map<PhotoFile, string>();
  for (const [i, { name, folder, read }] of entries.entries()) {
    const file = { name, path: join(scratch, String(i)) };
    folders.set(file, folder);
    if ((kindByName(name)?.kind ?? 'photo') !== 'photo') continue;
    const bytes = await namingAsync(name, () => read(LIMITS.photoBytes));
    atPath(scratch, () => writeFileSync(file.path, bytes));
  }
  const found = sorted([...folders.keys()]);
  if (found.files.length === 0) throw nothingIn('zip', found);
  const [first, second] = new Set(found.files.map((file) => folders.get(file) || '.'));
  if (second)
    throw new InputError(
      `It holds photos in several folders, such as "${first}" and "${second}", which may be of different cameras. Unpack it, and name the folders.`,
    );
  return found;
}

/** A rig's inputs are listed more than once. */
const unpackedZips = new Map<string, Promise<Found>>();

/** For a command that goes through many inputs, and has done with those so far. */
export function discardUnpackedZips(): void {
  unpackedZips.clear();
  for (const folder of scratchFolders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

async function foundAt(input: string): Promise<Found> {
  const name = basename(input);
  if (isFolder(input)) return atPath(input, () => inFolder(input));
  if (ZIP_FILE_NAME.test(input)) {
    const unpacked = unpackedZips.get(input) ?? namingAsync(input, () => inZip(input));
    unpackedZips.set(input, unpacked);
    return unpacked;
  }
  const reason = unreadByName(name);
  return reason ? { files: [], passedOver: [{ name, reason }] } : { files: [{ name, path: input }], passedOver: [] };
}

/** Each page of a stack, or else the file itself. */
function pagesOf(file: PhotoFile): PhotoFile[] {
  try {
    const source = onDisk(file.path);
    if (photoFormatOf(source.read(0, HEAD_BYTES)) !== 'TIFF') return [file];
    const tiff = new TiffFile(source);
    const pages = tiff.pages();
    if (pages.length < 2) return [file];
    return pages.map((page, i) => ({ ...file, name: pageName(file.name, i), read: () => tiff.extract(page) }));
  } catch (thrown) {
    if (thrown instanceof InputError) throw new InputError(`${file.name}: ${thrown.message}`);
    // A file that will not open is reported with the other photos, when it is read.
    return [file];
  }
}

/** Files are taken as given; of a folder, the photos directly in it. */
export async function listPhotos(inputs: readonly string[]): Promise<PhotoList> {
  const found: Found[] = [];
  for (const input of inputs) found.push(await foundAt(input));
  const files = [...new Map(found.flatMap(({ files }) => files).map((file) => [resolve(file.path), file])).values()];
  const passedOver = found.flatMap((each) => each.passedOver);
  if (files.length === 0) throw new InputError(`${inputs[0]}: ${passedOver[0].reason}`);
  const taken = new Set<string>();
  const photos = files.flatMap((file) =>
    pagesOf(file).map((photo) => {
      const name = unusedName(photo.name, (candidate) => taken.has(candidate));
      checkCount(taken.add(name).size, LIMITS.views, 'photos');
      return { ...photo, name };
    }),
  );
  return { photos, warnings: passedOverNotes(passedOver) };
}

/** A command's input is photos, or one `single` file that is not a photo. `label` is how errors refer to it. */
export async function resolveInput(inputs: string[]): Promise<PhotoList & { single?: string; label: string }> {
  const single = inputs.find(
    (input) => (POINTS_FILE_NAME.test(input) || VIDEO_FILE_NAME.test(input)) && !isFolder(input),
  );
  if (single && inputs.length > 1) throw new UsageError(`${single} must be the only input, since it is not a photo.`);
  const listed = single ? { photos: [], warnings: [] } : await listPhotos(inputs);
  return { ...listed, single, label: inputs.length > 1 ? `${inputs[0]} and ${inputs.length - 1} more` : inputs[0] };
}

/** Whether it can be all that one camera of a rig saw, as a lone photo cannot. */
export async function holdsManyViews(input: string): Promise<boolean> {
  const { single, photos } = await resolveInput([input]);
  return single !== undefined || photos.length > 1 || isFolder(input) || ZIP_FILE_NAME.test(input);
}
