// Sorts the files of a batch's folder into its units.
import { groupBy } from '../../core/base/collections.ts';
import { holdsViews, isPhotoName, stemOf } from '../../core/base/file-names.ts';
import { compareNames } from '../../core/base/text.ts';
import { lastPartOf, type Picked } from '../import/picking.ts';

export interface PickedUnit extends Picked {
  name: string;
}

/**
 * As `boresight batch` does: each subfolder, video or points file is one. Several that are dropped together are units
 * themselves, and so is a lone folder that holds photos.
 */
export function unitsOf({ files, folders = [] }: Picked): PickedUnit[] {
  const entries = files.map((file, i) => ({
    file,
    folder: folders[i] ?? '',
    path: (folders[i] ?? '').split('/').filter(Boolean),
  }));
  const tops = new Set(entries.map(({ path }) => path.at(0)));
  const hasOwnPhotos = entries.some(({ file, path }) => path.length === 1 && isPhotoName(file.name));
  const hasSubfolders = entries.some(({ path }) => path.length > 1);
  const depth = tops.size === 1 && !tops.has(undefined) && (hasSubfolders || !hasOwnPhotos) ? 1 : 0;
  const kept = entries.filter(
    ({ file, path }) => !file.name.startsWith('.') && (path.length > depth || holdsViews(file.name)),
  );
  const units = [...groupBy(kept, ({ file, path }) => path.at(depth) ?? `/${file.name}`)];
  const stems = units.map(([key]) => (key.startsWith('/') ? stemOf(key.slice(1)) : key));
  return units
    .map(([key, own], i) => ({
      name: (stems.filter((stem) => stem === stems[i]).length > 1 ? lastPartOf(key) : stems[i]).slice(0, 200),
      files: own.map(({ file }) => file),
      folders: own.map(({ folder }) => folder),
    }))
    .sort((a, b) => compareNames(a.name, b.name));
}
