import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { DISK } from '../../code/frontend/program/files.js';
import type { Export, Outline } from '../../code/frontend/program/outline.js';
import { Neighbours } from '../../code/runtime/seeds/neighbours.js';
import { pathIn, withSlashes } from '../../language/paths.js';
import type { Finding, Strength } from '../../language/result.js';
import type { ConfigFile } from './config-file.js';
import { Digests, type PathTables, type Reads } from './digests.js';
import { hash, pathFrom } from './disk.js';
import type { Mark, Section } from './format/snapshot.js';
import { Journal } from './journal.js';
import type { SnapshotFile } from './snapshot-file.js';

const FOLDER = '.tightspec-cache';

/** What is known of one function while its file, that file's imports and its callers stay as they are. */
export interface Memo {
  /** Stands for the files that may call it, such as its tests. */
  users?: string;
  /** What those import, besides what its own file does. */
  imports?: Reads;
  /** All its lines held, with these marks. The key stands for the lines and the settings. */
  held?: { readonly key: string; readonly marks: readonly Mark[] };
  /** What `snapshot` makes of it, starting from a section with one of these keys. */
  described?: {
    readonly keys: readonly string[];
    readonly section: Section;
    readonly findings: readonly Finding[];
    readonly strength?: Strength;
  };
}

interface FileRecord {
  readonly reads: Reads;
  /** A change to these calls for a new outline. The memos outlast it if `barrels` stays the same. */
  readonly surveyed: Reads;
  readonly barrels: string;
  readonly exports: readonly (Export & { memo: Memo })[];
}

/** What has been learned since the entry before. */
interface CacheEntry extends PathTables {
  readonly records?: [file: string, record: FileRecord][];
  readonly memos?: [file: string, position: number, memo: Memo][];
}

/** Spares the work on code that has not changed. Losing it costs time, and nothing else. */
export class Cache {
  private readonly root: string;
  /** Absent if the cache is not to be used. */
  private journal?: Journal<CacheEntry>;
  private readonly digests: Digests;
  /** How much of each table the journal has. */
  private written: Record<keyof PathTables, number>;
  private readonly records = new Map<string, FileRecord>();
  private readonly neighbours = new Neighbours(DISK);

  constructor({ root, name }: SnapshotFile, isUsed: boolean, config?: ConfigFile) {
    const { version } = createRequire(import.meta.url)('#package');
    const salt = JSON.stringify([version, config?.filesFor(name)]);
    this.root = root;
    this.journal = isUsed ? new Journal(join(root, FOLDER, basename(name)), salt) : undefined;
    const entries = this.journal?.entries ?? [];
    for (const { records = [], memos = [] } of entries) {
      for (const [file, record] of records) this.records.set(file, record);
      for (const [file, position, memo] of memos) {
        const owner = this.records.get(file)?.exports[position];
        if (owner) owner.memo = memo;
      }
    }
    const [paths, lists] = [
      entries.flatMap((one) => one.paths),
      entries.flatMap((one) => one.lists),
    ];
    this.digests = new Digests(root, { paths, lists });
    this.written = { paths: paths.length, lists: lists.length };
  }

  /** The file's functions, if neither it nor anything that it reads has changed. */
  exportsOf(file: string): FileRecord['exports'] | undefined {
    const record = this.records.get(file);
    const isCurrent = (reads: Reads) => this.digests.isCurrent(reads);
    return record && [record.reads, record.surveyed].every(isCurrent) ? record.exports : undefined;
  }

  /** Keeps what is known of the file's functions, unless something has changed. */
  add(file: string, outline: Outline): FileRecord['exports'] {
    const { digests } = this;
    const [old, barrels] = [this.records.get(file), hash(outline.barrels)];
    const known = old?.barrels === barrels && digests.isCurrent(old.reads) ? old.exports : [];
    const exports = outline.exports.map((one) => ({
      ...one,
      memo:
        known.find(({ name, subject }) => name === one.name && subject === one.subject)?.memo ?? {},
    }));
    const reads = digests.of([resolve(this.root, file), ...outline.reads]);
    const record = { reads, surveyed: digests.of(outline.surveyed), barrels, exports };
    this.records.set(file, record);
    if (digests.isSettled([reads, record.surveyed])) this.append({ records: [[file, record]] });
    return exports;
  }

  /** The project's own calls are among a function's inputs, so a new test may break an old line. */
  dropIfCallsChanged(
    file: string,
    { localName: name, exportedAs, subject, memo }: FileRecord['exports'][0],
  ): void {
    if (!this.journal || subject) return;
    const folder = DISK.real(withSlashes(resolve(this.root, dirname(file))));
    const offer = { path: pathIn(folder, basename(file)), name, exportedAs };
    const each = this.neighbours
      .candidatesFor(offer)
      .files.map(([path]) => `${pathFrom(folder, path)} ${hash(this.neighbours.textOf(path))}`);
    const users = hash(each.join(' '));
    const { imports } = memo;
    if (memo.users === users && (!imports || this.digests.isCurrent(imports))) return;
    Object.assign(memo, { users, imports: undefined, held: undefined, described: undefined });
  }

  /** Only running the tests shows which of their imports they need. */
  addReads(file: string, memo: Memo, paths: readonly string[]): void {
    const pathsOf = (reads?: Reads) => (reads ? this.digests.pathsOf(reads) : []);
    const own = new Set(pathsOf(this.records.get(file)?.reads));
    const more = paths.filter((path) => !own.has(resolve(path)));
    memo.imports = this.digests.of([...pathsOf(memo.imports), ...more]);
  }

  /** Writes what has just been learned of a function, so that a run which is killed can go on from there. */
  keep({ file, memo }: { readonly file: string; readonly memo: Memo }): void {
    const { reads, surveyed, exports = [] } = this.records.get(file) ?? {};
    const position = exports.findIndex((one) => one.memo === memo);
    if (position >= 0 && this.digests.isSettled([reads, surveyed, memo.imports]))
      this.append({ memos: [[file, position, memo]] });
  }

  /** Ends the run. Nothing is kept of a file that has changed since it was read. */
  save(): void {
    const { digests, journal } = this;
    if (!journal) return;
    this.journal = undefined;
    const readsOf = ({ reads, surveyed, exports }: FileRecord) => [
      reads,
      surveyed,
      ...exports.flatMap(({ memo }) => memo.imports ?? []),
    ];
    const current = [...this.records].filter(([, { reads }]) => digests.isCurrent(reads));
    const records = digests.isSettled(current.flatMap(([, one]) => readsOf(one)))
      ? current
      : current.filter(([, one]) => digests.isSettled(readsOf(one)));
    const used = new Set(records.flatMap(([, one]) => readsOf(one).map(({ list }) => list)));
    const lists = digests.tables.lists.map((list, i) => (used.has(i) ? list : []));
    journal.compact({ paths: digests.tables.paths, lists, records });
  }

  private append(news: Omit<CacheEntry, keyof PathTables>): void {
    const { paths, lists } = this.digests.tables;
    const { written } = this;
    this.journal?.append({
      paths: paths.slice(written.paths),
      lists: lists.slice(written.lists),
      ...news,
    });
    this.written = { paths: paths.length, lists: lists.length };
  }
}
