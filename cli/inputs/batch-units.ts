// Finds the units in a batch's folder, and the files of each.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, parse, relative } from 'node:path';
import type { Job } from '../../core/assess/conformity/jobs.ts';
import { BARE_LENS_FILE, holdsViews, isPhotoName } from '../../core/base/file-names.ts';
import { compareNames } from '../../core/base/text.ts';
import { atPath, isFolder } from '../terminal/files.ts';
import { UsageError } from '../terminal/output.ts';

export interface UnitSource {
  name: string;
  path: string;
}

const isDirectory = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function entriesOf(folder: string): string[] {
  return atPath(folder, () => readdirSync(folder))
    .filter((name) => !name.startsWith('.') && name !== '__MACOSX')
    .sort(compareNames)
    .map((name) => join(folder, name));
}

/** Whether `inner` is `outer`, or lies in it. */
export function isWithin(inner: string, outer: string): boolean {
  return (
    existsSync(inner) && existsSync(outer) && !/^\.\.|^[a-z]:/i.test(relative(realpathSync(outer), realpathSync(inner)))
  );
}

/** `passedOver` are the batch's own files, which may lie among the units. */
export function listUnits(folder: string, passedOver: readonly string[]): UnitSource[] {
  if (!isFolder(folder)) throw new UsageError(`${folder} is a file. Give the folder that holds the units.`);
  const entries = entriesOf(folder).filter((path) => !passedOver.some((own) => isWithin(path, own)));
  const paths = entries.filter((path) => isDirectory(path) || holdsViews(path));
  if (paths.length === 0) {
    const hint = entries.some((path) => isPhotoName(parse(path).base))
      ? ' Its photos are one unit: give the folder above it.'
      : '';
    throw new UsageError(`${folder} holds no subfolder, video or points file.${hint}`);
  }
  const names = paths.map((path) => parse(path)[isDirectory(path) ? 'base' : 'name']);
  const isShared = (name: string): boolean =>
    names.filter((other) => other.toLowerCase() === name.toLowerCase()).length > 1;
  return paths.map((path, i) => ({ path, name: isShared(names[i]) ? parse(path).base : names[i] }));
}

const hasPhotos = (folder: string): boolean => entriesOf(folder).some((path) => isPhotoName(parse(path).base));

/** A folder with no photos of its own stands for the one video, zip or points file in it. A rig has one input for each camera. */
export function inputsOf({ path }: UnitSource, job: Job): string[] {
  if (!isDirectory(path)) return [path];
  const files = entriesOf(path).filter((each) => !isDirectory(each) && holdsViews(each));
  if (job !== 'rig') return files.length === 1 && !hasPhotos(path) ? files : [path];
  const folders = entriesOf(path).filter((each) => isDirectory(each) && hasPhotos(each));
  return folders.length > 0 ? folders : files;
}

export function bareLensOf({ path }: UnitSource): string | undefined {
  return isDirectory(path) && existsSync(join(path, BARE_LENS_FILE)) ? join(path, BARE_LENS_FILE) : undefined;
}

/** It changes when any file at or under the path does. */
export function stampOf(path: string, depth = 2): unknown {
  if (isDirectory(path))
    return depth > 0 ? entriesOf(path).map((each) => [parse(each).base, stampOf(each, depth - 1)]) : null;
  const stats = statSync(path, { throwIfNoEntry: false });
  return [stats?.size, stats?.mtimeMs];
}
