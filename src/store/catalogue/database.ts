import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { FileError, FormatError, GridfoldError, messageOf, UnsupportedError } from '../../errors.js';
import { checkWritable } from '../atomic-write.js';
import { checkPath, systemCode } from '../read-file.js';

export type Database = Sqlite.Database;

/** The letters "grid". */
const APPLICATION_ID = 0x67726964;
const BUSY_MS = 60_000;

/** Step k takes a catalogue from schema version k to k + 1. A released step never changes. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE files (
     path TEXT PRIMARY KEY, hash TEXT NOT NULL, kind TEXT NOT NULL, process TEXT, energy REAL, observable TEXT,
     origin TEXT NOT NULL, description TEXT, accuracy INTEGER, bins INTEGER, weights INTEGER NOT NULL
   ) STRICT;
   CREATE INDEX files_by_hash ON files (hash);
   CREATE INDEX files_by_energy ON files (energy);
   CREATE TABLE orders (
     path TEXT NOT NULL REFERENCES files (path) ON DELETE CASCADE, alphas INTEGER NOT NULL, alpha INTEGER NOT NULL,
     PRIMARY KEY (path, alphas, alpha)
   ) STRICT;
   CREATE TABLE results (
     hash TEXT NOT NULL, pdfs TEXT NOT NULL, xi_r REAL NOT NULL, xi_f REAL NOT NULL, xi_a REAL NOT NULL,
     bin_values TEXT NOT NULL, PRIMARY KEY (hash, pdfs, xi_r, xi_f, xi_a)
   ) STRICT;`,
];

export function damagedCatalogue(path: string, problem: string, cause?: unknown): FormatError {
  const message = `${path} is no sound catalogue: ${problem}. If it was one, delete it and run "gridfold catalogue add" on your folders again.`;
  return new FormatError('CORRUPT_FILE', message, { cause });
}

/** Runs `action`, and words SQLite's errors for users. */
export function guarded<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const code = systemCode(cause) ?? '';
    if (cause instanceof GridfoldError || !code.startsWith('SQLITE_')) throw cause;
    if (/^SQLITE_(NOTADB|CORRUPT|ERROR)/.test(code)) throw damagedCatalogue(path, messageOf(cause), cause);
    const remedy = /BUSY|LOCKED/.test(code)
      ? 'Another program has held it for a minute; try again'
      : 'Check the path, the permissions and the free space';
    throw new FileError('FILE_ACCESS', `The catalogue ${path} cannot be used: ${messageOf(cause)}. ${remedy}.`, {
      cause,
    });
  }
}

async function loadSqlite(): Promise<typeof Sqlite> {
  try {
    const { default: Driver } = await import('better-sqlite3');
    // The native part loads with the first database.
    new Driver(':memory:').close();
    return Driver;
  } catch (cause) {
    throw new UnsupportedError(
      'MISSING_MODULE',
      `The catalogue needs the package better-sqlite3, which cannot be loaded (${messageOf(cause).split('\n')[0]}). ` +
        'Run "npm install better-sqlite3@12" beside gridfold, or "npm rebuild better-sqlite3" after a change of Node; either may need a C++ compiler. All other commands work without it.',
      { cause },
    );
  }
}

function schemaVersion(path: string, database: Database): number {
  // One statement, so that another writer's first transaction cannot fall between the three.
  const { id, version, objects } = database
    .prepare(
      'SELECT application_id AS id, user_version AS version, (SELECT count(*) FROM sqlite_schema) AS objects FROM pragma_application_id, pragma_user_version',
    )
    .get() as { id: number; version: number; objects: number };
  if (id !== APPLICATION_ID && (id !== 0 || version !== 0 || objects > 0))
    throw new FormatError(
      'UNKNOWN_FORMAT',
      `${path} is an SQLite database, but no gridfold catalogue. Name another file.`,
    );
  if (version > MIGRATIONS.length)
    throw new UnsupportedError(
      'UNSUPPORTED',
      `The catalogue ${path} has schema version ${version}, and this release reads up to ${MIGRATIONS.length}. Upgrade gridfold.`,
    );
  return version;
}

/** Writers wait for each other. The journal is SQLite's default, since its write-ahead log fails on network file systems. */
export async function openDatabase(path: string, create: boolean): Promise<Database> {
  checkPath(path);
  const Driver = await loadSqlite();
  if (!existsSync(path)) {
    if (!create)
      throw new FileError(
        'FILE_NOT_FOUND',
        `There is no catalogue ${path}. Make one with "gridfold catalogue add", or name yours with --catalogue.`,
      );
    checkWritable(path, {});
  }
  return guarded(path, () => {
    const database = new Driver(resolve(path), { timeout: BUSY_MS });
    const migrate = database.transaction(() => {
      for (const step of MIGRATIONS.slice(schemaVersion(path, database))) database.exec(step);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${MIGRATIONS.length}`);
    });
    try {
      database.pragma('foreign_keys = ON');
      if (schemaVersion(path, database) < MIGRATIONS.length) migrate.immediate();
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
}
