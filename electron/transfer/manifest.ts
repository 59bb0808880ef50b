// A session file is a zip: this manifest, and an entry for each photo, thumbnail and result, named by its id alone.
import * as z from 'zod';
import { LIMITS } from '../../core/base/limits.ts';
import { kindOf, type Target } from '../../core/targets/registry.ts';
import { targetSchema } from '../../core/targets/schema.ts';
import { markersOf } from '../../core/targets/target.ts';
import { RESULT_KINDS } from '../results/kinds/registry.ts';
import { pendingFileSchema } from '../store/pending-files.ts';
import { settingsSchema } from '../store/settings.ts';
import type { Finding } from '../store/views.ts';

export const SESSION_FILE_VERSION = 2;
export const MANIFEST_NAME = 'session.json';

export const entryName = (kind: 'photos' | 'thumbnails' | 'results', id: number): string => `${kind}/${id}`;

const numbers = z.array(z.number());
const size = z.tuple([z.int().positive(), z.int().positive()]);
const date = z.iso.datetime();
/** A setting that this version does not know is dropped, and one that the file lacks gets its default. */
const settings = z.object(settingsSchema.shape).partial();

const points = z
  .object({
    pointNames: z.array(z.string()),
    pixels: numbers,
    targetPoints: numbers.optional(),
    colors: numbers.optional(),
  })
  .refine(
    ({ pointNames: { length }, pixels, targetPoints }) =>
      pixels.length === 2 * length && (targetPoints?.length ?? 3 * length) === 3 * length,
  );

const grid = z.looseObject({ size, corners: z.array(numbers.length(4)) });
const seam = z.record(z.string(), z.number().nullable());
const splitAxis = z.looseObject({ middle: seam, quarters: seam });

const finding = z.looseObject({
  imageSize: size.nullable(),
  grid: grid.nullable(),
  otherGrids: z.array(grid).optional(),
  expected: targetSchema.nullable(),
  stated: targetSchema.nullable().optional(),
  split: z.object({ across: splitAxis, down: splitAxis }).optional(),
});

const view = z.object({
  id: z.int(),
  name: z.string().min(1),
  sha256: z.string(),
  removed: z.boolean(),
  points: points.nullable(),
  finding: finding.nullable(),
  hasPhoto: z.boolean(),
  hasThumbnail: z.boolean(),
});

const result = z.object({
  id: z.int(),
  kind: z.enum(RESULT_KINDS.map(({ name }) => name)),
  createdAt: date,
  settings,
  /** Which of the session's current hashes it had, or −1 when it was stale. The hashes change with the views' ids. */
  current: z.int(),
});

const session = z.object({
  createdAt: date,
  simulated: z.boolean(),
  removed: z.boolean(),
  settings,
  views: z.array(view).max(LIMITS.views),
  pendingFiles: z.array(pendingFileSchema).default([]),
  results: z.array(result),
});

/** Any sessions after the first are the cameras of the rig that it is. */
export const manifestSchema = z.object({ sessions: z.array(session).min(1).max(100) });

export type SessionManifest = z.infer<typeof session>;

function isNewTarget(target: Target | null | undefined): boolean {
  return Boolean(target && ('discs' in kindOf(target) || markersOf(target)?.firstId));
}

/**
 * A reader of version 1 would take cells that are not square for squares, separate boards for one, and a first id for 0.
 * It would calibrate a camera that is held, and it knows no circles. It reads every other session rightly.
 */
export function versionFor(
  sessions: readonly { settings: SessionManifest['settings']; views: readonly { finding: Finding | null }[] }[],
): number {
  const isNew = sessions.some(
    ({ settings: { squareHeightMm, separateBoards, intrinsics, board }, views }) =>
      [squareHeightMm, separateBoards, intrinsics].some(Boolean) ||
      [board, ...views.map(({ finding }) => finding?.expected)].some(isNewTarget),
  );
  return isNew ? SESSION_FILE_VERSION : 1;
}
