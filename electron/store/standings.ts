import manifest from '../../package.json' with { type: 'json' };
import type { Connection } from './sqlite.ts';
import { sha256 } from './views.ts';

/** All that a verdict depends on, for a session and a rig's cameras, without reading a photo, a grid or a result. */
const FINGERPRINT = `
  SELECT id, removed, settings,
    (SELECT max(id) FROM results WHERE session_id = own.id) AS result,
    (SELECT group_concat(id || ':' || removed || ':' || coalesce(octet_length(finding), ''))
       FROM views LEFT JOIN detections ON view_id = id WHERE session_id = own.id) AS views
  FROM sessions AS own WHERE id = @id OR rig_id = @id ORDER BY id`;

/** Keeps each session's verdict, so that a list of thousands need not judge them all again. */
export class StandingCache {
  private readonly db: Connection;
  private readonly passing = new Map<number, { fingerprint: string; standing: unknown }>();

  constructor(db: Connection) {
    this.db = db;
  }

  /**
   * `work` runs unless its answer is kept. Only an answer that `isLasting` goes to the disk, so that a session which is still
   * being made costs no writes.
   */
  get<Standing>(sessionId: number, work: () => Standing, isLasting: (standing: Standing) => boolean): Standing {
    const fingerprint = sha256(JSON.stringify([manifest.version, this.db.prepare(FINGERPRINT).all({ id: sessionId })]));
    const passing = this.passing.get(sessionId);
    if (passing?.fingerprint === fingerprint) return passing.standing as Standing;
    const kept = this.db
      .prepare<[number, string], string>('SELECT standing FROM standings WHERE session_id = ? AND fingerprint = ?')
      .pluck()
      .get(sessionId, fingerprint);
    if (kept !== undefined) return JSON.parse(kept) as Standing;
    const standing = work();
    if (!isLasting(standing) || !this.write(sessionId, fingerprint, standing))
      this.passing.set(sessionId, { fingerprint, standing });
    return standing;
  }

  /** A full disk must not stop a session from being shown. */
  private write(sessionId: number, fingerprint: string, standing: unknown): boolean {
    try {
      this.db
        .prepare('INSERT OR REPLACE INTO standings VALUES (?, ?, ?)')
        .run(sessionId, fingerprint, JSON.stringify(standing));
      return true;
    } catch {
      return false;
    }
  }
}
