import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'libsql';
import { obstacleIn, refusal } from './data-folder.js';
import { FileSync } from './file-sync.js';
import { requireKnownSchema, SCHEMA_VERSION, StorageError } from './storage.js';

/** Entry `n` takes a database from version `n` to `n + 1`. A released entry never changes. */
const MIGRATIONS = [
  `CREATE TABLE jobs (
     position INTEGER PRIMARY KEY AUTOINCREMENT,
     id TEXT NOT NULL UNIQUE,
     kind TEXT NOT NULL,
     state TEXT NOT NULL,
     revision INTEGER NOT NULL,
     ended_at INTEGER,
     job TEXT NOT NULL
   );
   CREATE INDEX jobs_by_state ON jobs (state);
   CREATE INDEX jobs_by_end ON jobs (ended_at) WHERE ended_at IS NOT NULL;
   CREATE TABLE requests (
     job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
     request TEXT NOT NULL
   );
   CREATE TABLE events (
     job_id TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
     id INTEGER NOT NULL,
     event TEXT NOT NULL,
     PRIMARY KEY (job_id, id)
   );`,
];

/** Long enough for the kernel to drop the lock of a service that has just been killed. */
const LOCK_WAIT_MS = 1000;

/**
 * The database in a folder, made or upgraded as needed, and locked against other processes.
 * SQLite would block the event loop to sync each commit, so the caller does that, through `journal`.
 */
export function openDatabase(folder: string): { database: Database.Database; journal: FileSync } {
  const path = join(folder, 'jobs.sqlite');
  try {
    const isNew = mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
    if (isNew) writeFileSync(join(folder, '.gitignore'), '*\n');
    const database = new Database(path);
    database.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA locking_mode = EXCLUSIVE`);
    const [version] = database.prepare('PRAGMA user_version').raw().get() as [number];
    requireKnownSchema(version, path);
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON');
    const upgrade = MIGRATIONS.slice(version).join('\n');
    database.exec(`BEGIN EXCLUSIVE; ${upgrade} PRAGMA user_version = ${SCHEMA_VERSION}; COMMIT`);
    database.exec('PRAGMA synchronous = NORMAL');
    return { database, journal: new FileSync(`${path}-wal`) };
  } catch (error) {
    if (error instanceof StorageError) throw error;
    throw new StorageError(
      `cannot keep jobs in ${path}: ${whyNot(path, error)}; choose another folder with --data`,
    );
  }
}

function whyNot(path: string, error: unknown): string {
  const { code, message, syscall, path: refused = path } = error as NodeJS.ErrnoException;
  if (code === 'SQLITE_BUSY') return 'another tightspec is using it';
  if (syscall === 'mkdir' && code === 'EEXIST') return `${refused} is not a folder`;
  if (syscall) return refusal(syscall === 'mkdir' ? dirname(refused) : refused, error);
  return obstacleIn(dirname(path), [path, `${path}-wal`]) ?? message;
}
