import * as z from 'zod';
import { groupBy } from '../../core/base/collections.ts';
import type { Connection } from './sqlite.ts';

export const pendingFileSchema = z.object({
  name: z.string().min(1).max(255),
  bytes: z.int().min(0),
  /** The name of the folder that held it, where that is known. A rig's cameras often name their files alike. */
  folder: z.string().max(255).default(''),
  /** What a video is searched for. */
  shows: z.enum(['board', 'scene']).default('board'),
});

export type PendingFile = z.infer<typeof pendingFileSchema>;
export type FileIdentity = Pick<PendingFile, 'name' | 'bytes'>;

const keyOf = ({ name, bytes }: FileIdentity): string => `${bytes} ${name}`;

/** The files that a session has been promised. They are listed first, so that an import which is cut short leaves a trace. */
export class PendingFileStore {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  /** In the order that they were promised. */
  list(sessionId: number): PendingFile[] {
    return this.db
      .prepare<[number], PendingFile>(
        'SELECT name, bytes, folder, shows FROM pending_files WHERE session_id = ? ORDER BY id',
      )
      .all(sessionId);
  }

  /** One that is listed already, by an earlier try, is not listed twice. */
  add(sessionId: number, files: readonly PendingFile[]): void {
    const insert = this.db.prepare(
      'INSERT INTO pending_files (session_id, name, bytes, folder, shows) VALUES (?, ?, ?, ?, ?)',
    );
    const listed = groupBy(this.list(sessionId), keyOf);
    this.db.transaction(() => {
      for (const file of files)
        if (!listed.get(keyOf(file))?.pop()) insert.run(sessionId, file.name, file.bytes, file.folder, file.shows);
    })();
  }

  /** Takes one file off the list. */
  remove(sessionId: number, { name, bytes }: FileIdentity): void {
    this.db
      .prepare(
        'DELETE FROM pending_files WHERE id = (SELECT min(id) FROM pending_files WHERE session_id = ? AND name = ? AND bytes = ?)',
      )
      .run(sessionId, name, bytes);
  }

  clear(sessionId: number): void {
    this.db.prepare('DELETE FROM pending_files WHERE session_id = ?').run(sessionId);
  }
}
