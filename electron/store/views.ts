import { createHash } from 'node:crypto';
import { unusedName } from '../../core/base/file-names.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import { checkCount, LIMITS } from '../../core/base/limits.ts';
import { compareNames } from '../../core/base/text.ts';
import type { Target } from '../../core/targets/registry.ts';
import type { TargetView } from '../../core/targets/view.ts';
import type { TrackedView } from '../../core/vision/features/tracks.ts';
import type { PhotoDetection } from '../../core/workflows/observations.ts';
import { found } from './not-found.ts';
import type { Connection } from './sqlite.ts';

export interface Finding extends Omit<PhotoDetection, 'name' | 'path'> {
  /** The target that the detector looked for. A checkerboard's size is only preferred. */
  expected: Target | null;
  /** What the session's settings gave then, from which `expected` was recognised. By default, `expected`. */
  stated?: Target | null;
}

export interface ViewRecord {
  id: number;
  name: string;
  removed: boolean;
  /** From a points file. */
  points: TargetView | null;
  /** From a tracks file, or followed into a frame of a video or a sweep. */
  tracked: TrackedView | null;
  /** Null until the detector has seen the photo. */
  finding: Finding | null;
}

interface Row {
  id: number;
  name: string;
  removed: number;
  points: string | null;
  finding: string | null;
}

interface StoredPoints {
  pointNames: string[];
  pixels: number[];
  targetPoints?: number[];
  colors?: number[];
}

export interface StoredView extends Pick<ViewRecord, 'id' | 'name' | 'removed' | 'finding'> {
  sha256: string;
  points: StoredPoints | null;
  hasPhoto: boolean;
  hasThumbnail: boolean;
}

function storedPoints(view: TargetView | TrackedView): string {
  const more =
    'targetPoints' in view ? { targetPoints: [...view.targetPoints] } : { colors: view.colors && [...view.colors] };
  return JSON.stringify({ pointNames: view.pointNames, pixels: [...view.pixels], ...more } satisfies StoredPoints);
}

export function sha256(contents: string | NodeJS.ArrayBufferView): string {
  return createHash('sha256').update(contents).digest('hex');
}

function recordOf({ id, name, removed, points, finding }: Row): ViewRecord {
  const stored = points === null ? null : (JSON.parse(points) as StoredPoints);
  const seen = stored && { name, pointNames: stored.pointNames, pixels: Float64Array.from(stored.pixels) };
  return {
    id,
    name,
    removed: removed === 1,
    points: seen && stored.targetPoints ? { ...seen, targetPoints: Float64Array.from(stored.targetPoints) } : null,
    tracked: seen && !stored.targetPoints ? { ...seen, colors: stored.colors && Uint8Array.from(stored.colors) } : null,
    finding: finding === null ? null : (JSON.parse(finding) as Finding),
  };
}

export class ViewStore {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  /** In the order of their names. */
  list(sessionId: number): ViewRecord[] {
    const select = this.db.prepare<[number], Row>(
      'SELECT id, name, removed, points, finding FROM views LEFT JOIN detections ON view_id = id WHERE session_id = ?',
    );
    return select
      .all(sessionId)
      .map(recordOf)
      .sort((a, b) => compareNames(a.name, b.name));
  }

  /** Returns the view's id, or null when the session has this very photo already. */
  addPhoto(sessionId: number, name: string, bytes: Uint8Array): number | null {
    return this.db.transaction(() => {
      const id = this.add(sessionId, name, sha256(bytes), null);
      if (id !== null) this.db.prepare('INSERT INTO photos (view_id, bytes) VALUES (?, ?)').run(id, bytes);
      return id;
    })();
  }

  /** Returns the view's id, or null when the session has this very frame already. No board is looked for in it. */
  addKeyframe(
    sessionId: number,
    view: TrackedView,
    png: Uint8Array,
    imageSize: ImageSize,
    thumbnail: Uint8Array,
  ): number | null {
    return this.db.transaction(() => {
      const id = this.addPhoto(sessionId, view.name, png);
      if (id === null) return null;
      this.db.prepare('UPDATE views SET points = ? WHERE id = ?').run(storedPoints(view), id);
      this.saveFinding(id, { imageSize, grid: null, error: null, expected: null }, thumbnail);
      return id;
    })();
  }

  /** Returns how many were new. */
  addPoints(sessionId: number, views: readonly (TargetView | TrackedView)[]): number {
    const addOne = (view: TargetView | TrackedView): boolean => {
      const [{ name }, points] = [view, storedPoints(view)];
      return this.add(sessionId, name, sha256(name + points), points) !== null;
    };
    return this.db.transaction(() => views.filter(addOne).length)();
  }

  setRemoved(sessionId: number, id: number, removed: boolean): void {
    const { changes } = this.db
      .prepare('UPDATE views SET removed = ? WHERE id = ? AND session_id = ?')
      .run(Number(removed), id, sessionId);
    found(changes > 0 ? id : null, 'view');
  }

  saveFinding(id: number, finding: Finding, thumbnail: Uint8Array | null): void {
    this.db
      .prepare('INSERT OR REPLACE INTO detections (view_id, finding, thumbnail) VALUES (?, ?, ?)')
      .run(id, JSON.stringify(finding), thumbnail);
  }

  photo(id: number): { name: string; bytes: Buffer } {
    const select = this.db.prepare<[number], { name: string; bytes: Buffer }>(
      'SELECT name, bytes FROM photos JOIN views ON id = view_id WHERE id = ?',
    );
    return found(select.get(id), 'photo');
  }

  thumbnail(id: number): Buffer {
    return found(
      this.db.prepare<[number], Buffer | null>('SELECT thumbnail FROM detections WHERE view_id = ?').pluck().get(id),
      'thumbnail',
    );
  }

  /** As they are stored, in the order that they were added. */
  rows(sessionId: number): StoredView[] {
    const select = this.db.prepare<[number], Row & { sha256: string; hasPhoto: number; hasThumbnail: number }>(
      `SELECT id, name, sha256, removed, points, finding, id IN (SELECT view_id FROM photos) AS hasPhoto, thumbnail IS NOT NULL AS hasThumbnail
       FROM views LEFT JOIN detections ON view_id = id WHERE session_id = ? ORDER BY id`,
    );
    return select.all(sessionId).map((row) => ({
      ...row,
      removed: row.removed === 1,
      points: JSON.parse(row.points ?? 'null') as StoredPoints | null,
      finding: JSON.parse(row.finding ?? 'null') as Finding | null,
      hasPhoto: row.hasPhoto === 1,
      hasThumbnail: row.hasThumbnail === 1,
    }));
  }

  /** Returns its new id. */
  restore(sessionId: number, view: StoredView, photo: Uint8Array | null, thumbnail: Uint8Array | null): number {
    const insert = this.db.prepare(
      'INSERT INTO views (session_id, name, sha256, removed, points) VALUES (?, ?, ?, ?, ?)',
    );
    return this.db.transaction(() => {
      const points = view.points && JSON.stringify(view.points);
      const id = Number(insert.run(sessionId, view.name, view.sha256, Number(view.removed), points).lastInsertRowid);
      if (photo) this.db.prepare('INSERT INTO photos (view_id, bytes) VALUES (?, ?)').run(id, photo);
      if (view.finding) this.saveFinding(id, view.finding, thumbnail);
      return id;
    })();
  }

  /** How many views a session has, and one with a thumbnail. */
  overview(sessionId: number): { viewCount: number; thumbnailViewId: number | null } {
    const select = this.db.prepare<[number], { viewCount: number; thumbnailViewId: number | null }>(
      `SELECT count(*) AS viewCount, min(iif(thumbnail IS NULL, NULL, id)) AS thumbnailViewId
       FROM views LEFT JOIN detections ON view_id = id WHERE session_id = ? AND NOT removed`,
    );
    return found(select.get(sessionId), 'session');
  }

  /** Adding a removed view again brings it back. */
  private add(sessionId: number, name: string, hash: string, points: string | null): number | null {
    if (
      this.db.prepare('UPDATE views SET removed = 0 WHERE session_id = ? AND sha256 = ?').run(sessionId, hash).changes >
      0
    )
      return null;
    const count = this.db.prepare<[number], number>('SELECT count(*) FROM views WHERE session_id = ?').pluck();
    checkCount((count.get(sessionId) ?? 0) + 1, LIMITS.views, 'views in the session');
    const select = this.db.prepare('SELECT 1 FROM views WHERE session_id = ? AND name = ?');
    const unique = unusedName(name, (candidate) => select.get(sessionId, candidate) !== undefined);
    const insert = this.db.prepare('INSERT INTO views (session_id, name, sha256, points) VALUES (?, ?, ?, ?)');
    return Number(insert.run(sessionId, unique, hash, points).lastInsertRowid);
  }
}
