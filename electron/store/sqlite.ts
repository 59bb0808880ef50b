// Chooses the SQLite binding that this runtime can load.
import type Database from 'better-sqlite3';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BINDING_NAME, olderSqliteDir } from './older-sqlite.ts';

export type Connection = Database.Database;

/** What the binaries of better-sqlite3 13 need. Node has it from 22.14; loading them without it crashes the process. */
const NODE_API_NEEDED = 10;

const require = createRequire(import.meta.url);

/** On an older Node, the first call ever sets up better-sqlite3 12, which takes a while. */
export function openSqlite(path: string, options: Database.Options = {}): Connection {
  if (Number(process.versions.napi) >= NODE_API_NEEDED)
    return new (require('better-sqlite3') as typeof Database)(path, options);
  const folder = olderSqliteDir();
  return new (require(folder) as typeof Database)(path, { ...options, nativeBinding: join(folder, BINDING_NAME) });
}
