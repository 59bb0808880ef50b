/**
 * Entry N takes a database from version N to N + 1. A released entry never changes: add a new one, and a fixture of
 * the version before it.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE sessions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    created_at TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    removed INTEGER NOT NULL DEFAULT 0,
    settings TEXT NOT NULL
  ) STRICT;

  -- A view is a photo, or else the points that a points file gave for it.
  CREATE TABLE views (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    name TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    removed INTEGER NOT NULL DEFAULT 0,
    points TEXT,
    UNIQUE (session_id, name)
  ) STRICT;

  -- Apart from views, so that listing a session never pages through photos.
  CREATE TABLE photos (
    view_id INTEGER PRIMARY KEY REFERENCES views ON DELETE CASCADE,
    bytes BLOB NOT NULL
  ) STRICT;

  CREATE TABLE detections (
    view_id INTEGER PRIMARY KEY REFERENCES views ON DELETE CASCADE,
    finding TEXT NOT NULL,
    thumbnail BLOB
  ) STRICT;

  CREATE TABLE results (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    kind TEXT NOT NULL,
    created_at TEXT NOT NULL,
    inputs_sha256 TEXT NOT NULL,
    headline TEXT NOT NULL,
    settings TEXT NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE INDEX results_by_session ON results (session_id);
  `,
  `
  -- From this version on, a view's points may lack a target's coordinates, and may come with a photo.
  CREATE TABLE features (
    view_id INTEGER PRIMARY KEY REFERENCES views ON DELETE CASCADE,
    width INTEGER NOT NULL,
    height INTEGER NOT NULL,
    pixels BLOB NOT NULL,
    descriptors BLOB NOT NULL,
    colors BLOB NOT NULL
  ) STRICT;

  -- A rig is a session with no views of its own. Each of its cameras is a session that names it here.
  ALTER TABLE sessions ADD COLUMN rig_id INTEGER REFERENCES sessions ON DELETE CASCADE;
  CREATE INDEX sessions_by_rig ON sessions (rig_id);
  `,
];

/** Tables that an older Boresight can pass over. They raise no version, so that it still opens the database. */
export const ADDITIONS = `
  CREATE TABLE IF NOT EXISTS pending_files (
    id INTEGER PRIMARY KEY,
    session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
    name TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    folder TEXT NOT NULL,
    shows TEXT NOT NULL
  ) STRICT;
  CREATE INDEX IF NOT EXISTS pending_files_by_session ON pending_files (session_id, name);

  CREATE TABLE IF NOT EXISTS specs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    spec TEXT NOT NULL
  ) STRICT;

  -- Only a cache: a row is worked out again whenever its fingerprint no longer matches.
  CREATE TABLE IF NOT EXISTS standings (
    session_id INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
    fingerprint TEXT NOT NULL,
    standing TEXT NOT NULL
  ) STRICT;
`;
