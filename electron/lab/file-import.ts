import { InputError, naming } from '../../core/base/errors.ts';
import { photoFormatOf } from '../../core/base/file-kinds.ts';
import { POINTS_FILE_NAME } from '../../core/base/file-names.ts';
import { checkSize, LIMITS } from '../../core/base/limits.ts';
import { parseCornerFile } from '../../core/io/files/corner-files.ts';
import { cornerFileKind, isTracksFile, parseTracks } from '../../core/io/files/points-file.ts';
import { isNamed } from '../../core/targets/registry.ts';
import { inMemory, pageName, TiffFile } from '../images/tiff-file.ts';
import { startDetection } from './detection.ts';
import type { Lab } from './lab.ts';

/** A points file, a tracks file, or another tool's corners. Returns how many views were new. */
function importPoints(lab: Lab, sessionId: number, bytes: Uint8Array): number {
  if (!cornerFileKind(bytes) && isTracksFile(bytes)) return lab.views.addPoints(sessionId, parseTracks(bytes));
  const { board, squareMm, squareHeightMm, imageSize: typed } = lab.sessions.get(sessionId).settings;
  const { views, imageSize } = parseCornerFile(bytes, {
    board: isNamed(board) ? undefined : (board ?? undefined),
    squareMm,
    squareHeightMm,
  });
  if (imageSize && !typed) lab.sessions.update(sessionId, { imageSize });
  return lab.views.addPoints(sessionId, views);
}

/** A photo, or each page of a stack as a file of its own. Returns how many were new. */
function importPhotos(lab: Lab, sessionId: number, name: string, bytes: Uint8Array): number {
  const add = (own: string, photo: Uint8Array): boolean => lab.views.addPhoto(sessionId, own, photo) !== null;
  const tiff = photoFormatOf(bytes) === 'TIFF' ? new TiffFile(inMemory(bytes)) : null;
  const pages = tiff?.pages() ?? [];
  if (!tiff || pages.length < 2) return Number(add(name, bytes));
  let storedBytes = 0;
  return pages.filter((page, i) => {
    const photo = naming(`Page ${i + 1}`, () => tiff.extract(page));
    // Pages may share their pixels, and so add up to more than the file.
    checkSize((storedBytes += photo.length), 2 * LIMITS.photoBytes);
    return add(pageName(name, i), photo);
  }).length;
}

/** A photo, a stack or a table. Returns how many views were new. The file stays pending if the fault is the disk's, and not its own. */
export function importFile(lab: Lab, sessionId: number, name: string, bytes: Uint8Array): number {
  const isTable = POINTS_FILE_NAME.test(name);
  const dropPending = (): void => lab.pending.remove(sessionId, { name, bytes: bytes.length });
  const add = (): number => {
    dropPending();
    return isTable ? importPoints(lab, sessionId, bytes) : importPhotos(lab, sessionId, name, bytes);
  };
  try {
    const added = naming(name, () => lab.atomically(add));
    if (!isTable) startDetection(lab, sessionId);
    return added;
  } catch (thrown) {
    if (thrown instanceof InputError) dropPending();
    throw thrown;
  }
}
