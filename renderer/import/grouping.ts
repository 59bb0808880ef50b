// Tells when the files of one drop may be of several cameras.
import { groupBy } from '../../core/base/collections.ts';
import { isPhotoName, POINTS_FILE_NAME, stemOf, VIDEO_FILE_NAME } from '../../core/base/file-names.ts';
import { compareNames } from '../../core/base/text.ts';
import { frameNames } from '../../core/estimate/rig/frame-names.ts';
import { MAX_CAMERAS } from '../../core/estimate/rig/result.ts';
import { lastPartOf } from './picking.ts';

interface Named {
  name: string;
}

export interface Grouping<Item extends Named = File> {
  /** What sets the groups apart. */
  by: 'folder' | 'file' | 'name';
  /** In the order of their names. */
  groups: { name: string; files: Item[] }[];
  /** Their photos' names pair up, as those of a rig's cameras do. */
  together: boolean;
}

/** Fewer photos of one name are strays, and no camera. */
const MIN_SERIES = 3;

/** What may name the camera in a photo's name: its words as in left01, or its first or last number as in cam0_01. */
const SERIES_KEYS: ((stem: string) => string)[] = [
  (stem) => stem.replace(/[\d\s._-]+/g, ' ').trim(),
  (stem) => /^\D*\d+/.exec(stem)?.[0] ?? '',
  (stem) => /\p{L}*\d+\D*$/u.exec(stem)?.[0] ?? '',
];

function pairUp(groups: readonly Named[][]): boolean {
  if (groups.length > MAX_CAMERAS || groups.some(({ length }) => length < 2)) return false;
  const frames = frameNames(groups.map((files) => files.map(({ name }) => name)));
  const seenBy = groupBy(frames.flat(), (frame) => frame);
  return frames.every((own) => own.filter((frame) => (seenBy.get(frame)?.length ?? 0) > 1).length >= own.length / 2);
}

function grouping<Item extends Named>(by: Grouping['by'], groups: Map<string, Item[]>): Grouping<Item> {
  const sorted = [...groups].sort(([a], [b]) => compareNames(a, b));
  const short = sorted.map(([name]) => lastPartOf(name));
  const names = new Set(short).size === short.length ? short : sorted.map(([name]) => name);
  return {
    by,
    groups: sorted.map(([, files], i) => ({ name: names[i].slice(-200) || `cam${i}`, files })),
    together: pairUp(sorted.map(([, files]) => files)),
  };
}

/** Null when nothing suggests more than one camera. */
export function groupFiles<Item extends Named>({
  files,
  folders,
}: {
  files: Item[];
  folders: string[];
}): Grouping<Item> | null {
  const folderOf = new Map(files.map((file, i) => [file, folders[i]]));
  const byFolder = groupBy(files, (file) => folderOf.get(file) ?? '');
  if (byFolder.size > 1) return grouping('folder', byFolder);
  if (files.every(({ name }) => VIDEO_FILE_NAME.test(name) || POINTS_FILE_NAME.test(name))) {
    const byFile = groupBy(files, ({ name }) => stemOf(name));
    return byFile.size > 1 ? grouping('file', byFile) : null;
  }
  if (!files.every(({ name }) => isPhotoName(name))) return null;
  const candidates = SERIES_KEYS.map((keyOf) => groupBy(files, (file) => keyOf(stemOf(file.name))))
    .filter(
      (series) =>
        series.size > 1 && [...series.values()].every(({ length }) => length >= Math.max(MIN_SERIES, series.size)),
    )
    .map((series) => grouping('name', series));
  return candidates.find(({ together }) => together) ?? null;
}
