import type { Connection } from './database.ts';
import { found } from './not-found.ts';
import { DEFAULT_SETTINGS, type Settings } from './settings.ts';

export interface SessionRecord {
  id: number;
  createdAt: string;
  /** Its views came from the simulator. */
  simulated: boolean;
  removed: boolean;
  settings: Settings;
}

interface Row {
  id: number;
  created_at: string;
  simulated: number;
  removed: number;
  settings: string;
}

function recordOf({ id, created_at, simulated, removed, settings }: Row): SessionRecord {
  const stored = JSON.parse(settings) as Partial<Settings>;
  return {
    id,
    createdAt: created_at,
    simulated: simulated === 1,
    removed: removed === 1,
    settings: { ...DEFAULT_SETTINGS, ...stored },
  };
}

export class SessionStore {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  create(settings: Partial<Settings>, simulated = false): number {
    const insert = this.db.prepare('INSERT INTO sessions (created_at, simulated, settings) VALUES (?, ?, ?)');
    return Number(
      insert.run(new Date().toISOString(), Number(simulated), JSON.stringify({ ...DEFAULT_SETTINGS, ...settings }))
        .lastInsertRowid,
    );
  }

  get(id: number): SessionRecord {
    return recordOf(found(this.db.prepare<[number], Row>('SELECT * FROM sessions WHERE id = ?').get(id), 'session'));
  }

  /** Newest first. */
  list(): SessionRecord[] {
    return this.db.prepare<[], Row>('SELECT * FROM sessions ORDER BY id DESC').all().map(recordOf);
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

  /** For good, with its photos and results. */
  erase(id: number): void {
    this.db.prepare('DELETE FROM sessions WHERE id = ?').run(id);
  }
}
