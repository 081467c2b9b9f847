import { EventEmitter } from 'node:events';
import type Database from 'libsql';
import type { FileSync } from './file-sync.js';
import type { Job, JobRequest, NumberedEvent } from './job.js';
import { openDatabase } from './sqlite-database.js';
import { type JobPage, pageOf, type Storage, StorageError } from './storage.js';

type Parameter = string | number | null;

/** As much as an ordinary job brings. */
const PROBE_BYTES = 8192;

/** Jobs in one SQLite file, which one process has to itself. */
export class SqliteStorage implements Storage {
  readonly changes = new EventEmitter().setMaxListeners(0);
  private readonly database: Database.Database;
  private readonly journal: FileSync;
  private readonly statements = new Map<string, Database.Statement<Parameter[][]>>();

  constructor(folder: string) {
    const { database, journal } = openDatabase(folder);
    this.database = database;
    this.journal = journal;
  }

  async insert(job: Job, request: JobRequest, maxQueued: number): Promise<boolean> {
    const row = [job.id, job.kind, job.state, job.revision, JSON.stringify(job)];
    return this.atomically(() => {
      if (this.count('queued') >= maxQueued) return false;
      this.run('INSERT INTO jobs (id, kind, state, revision, job) VALUES (?, ?, ?, ?, ?)', row);
      this.run('INSERT INTO requests VALUES (?, ?)', [job.id, JSON.stringify(request)]);
      return true;
    });
  }

  async replace(job: Job, event?: NumberedEvent): Promise<boolean> {
    const { id, state, revision, endedAt } = job;
    const row = [state, revision, endedAt ? Date.parse(endedAt) : null, JSON.stringify(job)];
    const isWritten = await this.atomically(() => {
      const changed = this.run(
        'UPDATE jobs SET state = ?, revision = ?, ended_at = ?, job = ? WHERE id = ? AND revision = ?',
        [...row, id, revision - 1],
      );
      if (changed && event) {
        this.run('INSERT INTO events VALUES (?, ?, ?)', [id, event.id, JSON.stringify(event)]);
      }
      return changed;
    });
    if (isWritten) this.changes.emit(id);
    return isWritten;
  }

  async delete(id: string): Promise<void> {
    const existed = await this.atomically(() => this.run('DELETE FROM jobs WHERE id = ?', [id]));
    if (existed) this.changes.emit(id);
  }

  async get(id: string): Promise<Job | undefined> {
    return this.select<Job>('SELECT job AS json FROM jobs WHERE id = ?', [id])[0];
  }

  async request(id: string): Promise<JobRequest | undefined> {
    return this.select<JobRequest>('SELECT request AS json FROM requests WHERE job_id = ?', [
      id,
    ])[0];
  }

  async events(id: string, after: number, limit: number): Promise<NumberedEvent[]> {
    const events = this.select<NumberedEvent>(
      'SELECT event AS json FROM events WHERE job_id = ? AND id > ? ORDER BY id LIMIT ?',
      [id, after, limit],
    );
    // No client may see an event that a power cut could take back, and its id be used again.
    await this.journal.latest;
    return events;
  }

  async list(limit: number, cursor = Number.MAX_SAFE_INTEGER): Promise<JobPage> {
    const entries = this.select<{ position: number; job: Job }>(
      `SELECT json_object('position', position, 'job', json_remove(job, '$.result')) AS json
       FROM jobs WHERE kind = 'search' AND position < ? ORDER BY position DESC LIMIT ?`,
      [cursor, limit + 1],
    );
    return pageOf(entries, limit);
  }

  async unfinished(): Promise<string[]> {
    const sql = 'SELECT json_quote(id) AS json FROM jobs WHERE state = ? ORDER BY position';
    return ['running', 'queued'].flatMap((state) => this.select<string>(sql, [state]));
  }

  async endedBefore(time: number, limit: number): Promise<string[]> {
    return this.select('SELECT json_quote(id) AS json FROM jobs WHERE ended_at < ? LIMIT ?', [
      time,
      limit,
    ]);
  }

  async counts() {
    if (this.journal.fault) throw this.journal.fault;
    return { queued: this.count('queued'), running: this.count('running') };
  }

  async probe(): Promise<void> {
    // The journal gets every page that was touched, though the rows are gone again.
    await this.atomically(() => {
      this.database.exec(`
        INSERT INTO jobs VALUES (-1, 'probe', 'check', 'queued', 0, 0, '');
        INSERT INTO requests VALUES ('probe', zeroblob(${PROBE_BYTES}));
        INSERT INTO events VALUES ('probe', 0, '');
        DELETE FROM jobs WHERE position = -1`);
      return false;
    });
  }

  async close(): Promise<void> {
    try {
      // Leaves all the data in the one file, for whoever copies it.
      this.guarded(() => this.database.exec('PRAGMA wal_checkpoint(TRUNCATE)'));
    } catch (error) {
      const advice = 'no job is lost, but keep jobs.sqlite-wal with jobs.sqlite';
      throw new StorageError(`${(error as Error).message}; ${advice}`);
    } finally {
      this.database.close();
      await this.journal.close();
    }
  }

  private count(state: string): number {
    return this.select<number>('SELECT count(*) AS json FROM jobs WHERE state = ?', [state])[0];
  }

  /**
   * The values of a query's one column, `json`. They are fetched as a single row, because each of
   * libsql's cursors holds native memory that the garbage collector does not know of.
   */
  private select<T>(sql: string, parameters: Parameter[]): T[] {
    const joined = `SELECT coalesce(group_concat(json), '') AS list FROM (${sql})`;
    const row = this.guarded(() => this.prepared(joined).get(parameters)) as { list: string };
    return JSON.parse(`[${row.list}]`);
  }

  /** Whether it changed a row. */
  private run(sql: string, parameters: Parameter[]): boolean {
    return this.guarded(() => this.prepared(sql).run(parameters)).changes > 0;
  }

  private prepared(sql: string): Database.Statement<Parameter[][]> {
    const statement = this.statements.get(sql) ?? this.database.prepare<Parameter[][]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  /** `steps` tells whether it wrote anything. If so, that is on the disk when this resolves. */
  private async atomically(steps: () => boolean): Promise<boolean> {
    if (this.journal.fault) throw this.journal.fault;
    const isWritten = this.guarded(() => {
      this.database.exec('BEGIN');
      try {
        const value = steps();
        this.database.exec('COMMIT');
        return value;
      } finally {
        // A full disk ends the transaction by itself; other faults do not.
        if (this.database.inTransaction) this.database.exec('ROLLBACK');
      }
    });
    if (isWritten) await this.journal.request();
    return isWritten;
  }

  private guarded<T>(call: () => T): T {
    if (!this.database.open) throw new StorageError('the database is closed');
    try {
      return call();
    } catch (cause) {
      if (cause instanceof StorageError) throw cause;
      this.statements.clear();
      throw new StorageError(`SQLite failed: ${(cause as Error).message}`, { cause });
    }
  }
}
