import { found } from './not-found.ts';
import { DEFAULT_SETTINGS, type Settings } from './settings.ts';
import type { Connection } from './sqlite.ts';

export interface SessionRecord {
  id: number;
  createdAt: string;
  /** Its views came from the simulator. */
  simulated: boolean;
  removed: boolean;
  /** The rig that this session is one camera of. */
  rigId: number | null;
  settings: Settings;
}

interface Row {
  id: number;
  created_at: string;
  simulated: number;
  removed: number;
  rig_id: number | null;
  settings: string;
}

/** In the `removed` column, for a session that is still being imported. It is in no list. */
const UNFINISHED = 2;
const FINISHED = `coalesce(rig_id, id) NOT IN (SELECT id FROM sessions WHERE removed = ${UNFINISHED})`;

function recordOf({ id, created_at, simulated, removed, rig_id, settings }: Row): SessionRecord {
  const stored = JSON.parse(settings) as Partial<Settings>;
  return {
    id,
    createdAt: created_at,
    simulated: simulated === 1,
    removed: removed === 1,
    rigId: rig_id,
    settings: { ...DEFAULT_SETTINGS, ...stored },
  };
}

export class SessionStore {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  create(
    settings: Partial<Settings>,
    simulated = false,
    rigId: number | null = null,
    createdAt = new Date().toISOString(),
  ): number {
    const insert = this.db.prepare(
      'INSERT INTO sessions (created_at, simulated, rig_id, settings) VALUES (?, ?, ?, ?)',
    );
    const stored = JSON.stringify({ ...DEFAULT_SETTINGS, ...settings });
    return Number(insert.run(createdAt, Number(simulated), rigId, stored).lastInsertRowid);
  }

  /** In the order that they were added. Empty unless the session is a rig. */
  camerasOf(rigId: number, { withRemoved = false } = {}): SessionRecord[] {
    const select = this.db.prepare<[number], Row>('SELECT * FROM sessions WHERE rig_id = ? ORDER BY id');
    return select
      .all(rigId)
      .map(recordOf)
      .filter(({ removed }) => withRemoved || !removed);
  }

  rigIdOf(id: number): number | null {
    return this.db.prepare<[number], number | null>('SELECT rig_id FROM sessions WHERE id = ?').pluck().get(id) ?? null;
  }

  get(id: number): SessionRecord {
    return recordOf(found(this.db.prepare<[number], Row>('SELECT * FROM sessions WHERE id = ?').get(id), 'session'));
  }

  /** Newest first. */
  list(): SessionRecord[] {
    return this.db.prepare<[], Row>(`SELECT * FROM sessions WHERE ${FINISHED} ORDER BY id DESC`).all().map(recordOf);
  }

  /** Of the newest session that has one. */
  lastLabName(): string {
    const select = "SELECT settings ->> 'labName' AS name FROM sessions WHERE name != '' ORDER BY id DESC LIMIT 1";
    return this.db.prepare<[], string>(select).pluck().get() ?? '';
  }

  update(id: number, changes: Partial<Settings>): void {
    this.db
      .prepare('UPDATE sessions SET settings = ? WHERE id = ?')
      .run(JSON.stringify({ ...this.get(id).settings, ...changes }), id);
  }

  setRemoved(id: number, removed: boolean): void {
    this.db.prepare('UPDATE sessions SET removed = ? WHERE id = ?').run(Number(removed), this.get(id).id);
  }

  setSimulated(id: number, simulated: boolean): void {
    this.db.prepare('UPDATE sessions SET simulated = ? WHERE id = ?').run(Number(simulated), id);
  }

  /** Until `setRemoved` is called. */
  setUnfinished(id: number): void {
    this.db.prepare('UPDATE sessions SET removed = ? WHERE id = ?').run(UNFINISHED, id);
  }

  eraseUnfinished(): void {
    for (const id of this.db
      .prepare<[number], number>('SELECT id FROM sessions WHERE removed = ?')
      .pluck()
      .all(UNFINISHED))
      this.erase(id);
  }

  /** For good, with its photos and results. */
  erase(id: number): void {
    this.db.prepare('DELETE FROM sessions WHERE id = ?').run(id);
  }
}
