import Database from 'better-sqlite3';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import { MIGRATIONS } from './migrations.ts';

export type Connection = Database.Database;

export const DATABASE_NAME = 'boresight.sqlite';

function migrate(db: Connection, path: string, migrations: readonly string[]): void {
  const version = db.pragma('user_version', { simple: true }) as number;
  if (version > migrations.length) {
    throw new InputError(
      `${path} was written by a newer Boresight (version ${version} of the database, against ${migrations.length}). Update Boresight.`,
    );
  }
  db.pragma('journal_mode = WAL');
  // A view that was shown as saved must survive a flat battery.
  db.pragma('synchronous = FULL');
  db.pragma('foreign_keys = ON');
  if (version === migrations.length) return;
  if (version > 0) {
    const backup = `${path}.version-${version}`;
    rmSync(backup, { force: true });
    db.prepare('VACUUM INTO ?').run(backup);
  }
  db.transaction(() => {
    for (const migration of migrations.slice(version)) db.exec(migration);
    db.pragma(`user_version = ${migrations.length}`);
  })();
}

/** Opens or creates the database in `dataDir`, and brings it to the current version after backing it up. */
export function openDatabase(dataDir: string, migrations = MIGRATIONS): Connection {
  const path = join(dataDir, DATABASE_NAME);
  let db: Connection | undefined;
  try {
    mkdirSync(dataDir, { recursive: true });
    db = new Database(path);
    migrate(db, path, migrations);
    return db;
  } catch (thrown) {
    db?.close();
    if (thrown instanceof InputError) throw thrown;
    throw new InputError(
      `${path} cannot be opened (${messageOf(thrown)}). It is left as it was. Check the folder, or choose another with --data-dir.`,
    );
  }
}
