import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { DISK } from '../../code/frontend/program/files.js';
import type { Export, Outline } from '../../code/frontend/program/outline.js';
import { isDeclarationPath } from '../../code/frontend/program/sources.js';
import { Neighbours } from '../../code/runtime/seeds/neighbours.js';
import { pathIn, withSlashes } from '../../language/paths.js';
import type { Finding, Strength } from '../../language/result.js';
import type { ConfigFile } from './config-file.js';
import { bytesOf, kindOf, pathFrom, writeAtomically } from './disk.js';
import type { Mark, Section } from './format/snapshot.js';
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

interface Reads {
  /** Places in the list of paths, which many files share. */
  readonly reads: readonly number[];
  readonly digest: string;
}

interface FileRecord extends Reads {
  readonly exports: readonly (Export & { readonly memo: Memo })[];
}

export function hash(text: string | Buffer): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 22);
}

/** The names in a folder that decide which declaration files a `tsconfig.json` includes. */
function declarationsIn(folder: string): string | undefined {
  if (kindOf(folder) !== 'folder') return undefined;
  const { files, directories } = DISK.list(folder);
  const names = [...files.filter(isDeclarationPath), ...directories];
  return names.filter((name) => !name.startsWith('.')).join('/');
}

/** Spares the work on code that has not changed. Losing it costs time, and nothing else. */
export class Cache {
  private readonly path: string;
  private readonly root: string;
  private readonly config: string;
  private readonly version: string = createRequire(import.meta.url)('#package').version;
  private readonly loaded: string = '';
  private readonly paths: string[] = [];
  private readonly places: Map<string, number>;
  private readonly records = new Map<string, FileRecord>();
  private readonly contents = new Map<number, string>();
  private readonly neighbours = new Neighbours(DISK);

  constructor(
    { root, name }: SnapshotFile,
    private readonly isUsed: boolean,
    config?: ConfigFile,
  ) {
    this.config = JSON.stringify(config?.filesFor(name) ?? null);
    this.root = root;
    this.path = join(root, FOLDER, basename(name));
    const [checksum, body = ''] = (isUsed ? `${bytesOf(this.path)}` : '').split('\n');
    if (checksum === this.checksumOf(body)) {
      const { paths, records } = JSON.parse(body);
      [this.loaded, this.paths, this.records] = [body, paths, new Map(records)];
    }
    this.places = new Map(this.paths.map((path, i) => [path, i]));
  }

  /** The file's functions, if neither it nor anything that it reads has changed. */
  exportsOf(file: string): FileRecord['exports'] | undefined {
    const record = this.records.get(file);
    return record && record.digest === this.digestOf(record.reads) ? record.exports : undefined;
  }

  /** Keeps what is known of the file's functions, unless something has changed. */
  add(file: string, outline: Outline): FileRecord['exports'] {
    const known = this.exportsOf(file);
    const reads = [resolve(this.root, file), ...outline.reads].map(this.placeOf);
    const exports = outline.exports.map((one) => ({
      ...one,
      memo:
        known?.find(({ name, subject }) => name === one.name && subject === one.subject)?.memo ??
        {},
    }));
    this.records.set(file, { reads, digest: this.digestOf(reads), exports });
    return exports;
  }

  /** The project's own calls are among a function's inputs, so a new test may break an old line. */
  dropIfCallsChanged(
    file: string,
    { name, exportedAs, subject, memo }: FileRecord['exports'][0],
  ): void {
    if (!this.isUsed || subject) return;
    const folder = DISK.real(withSlashes(resolve(this.root, dirname(file))));
    const offer = { path: pathIn(folder, basename(file)), name, exportedAs };
    const each = this.neighbours
      .candidatesFor(offer)
      .files.map(([path]) => `${pathFrom(folder, path)} ${hash(this.neighbours.textOf(path))}`);
    const users = hash(each.join(' '));
    const { imports } = memo;
    if (memo.users === users && (!imports || imports.digest === this.digestOf(imports.reads)))
      return;
    Object.assign(memo, { users, imports: undefined, held: undefined, described: undefined });
  }

  /** Only running the tests shows which of their imports they need. */
  addReads(file: string, memo: Memo, paths: readonly string[]): void {
    const own = new Set(this.records.get(file)?.reads);
    const more = paths.map(this.placeOf).filter((place) => !own.has(place));
    const reads = [...new Set([...(memo.imports?.reads ?? []), ...more])];
    memo.imports = { reads, digest: this.digestOf(reads) };
  }

  /** Nothing is kept of a file that has changed since it was read. */
  save(): void {
    if (!this.isUsed) return;
    const textOf = (records: unknown[]) => JSON.stringify({ paths: this.paths, records });
    if (textOf([...this.records]) === this.loaded) return;
    this.contents.clear();
    const body = textOf([...this.records].filter(([file]) => this.exportsOf(file)));
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(join(dirname(this.path), '.gitignore'), '*\n');
      writeAtomically(this.path, `${this.checksumOf(body)}\n${body}`);
    } catch {
      // A checkout that cannot be written can still be verified.
    }
  }

  /** Tells a damaged cache, and that of another version or config. */
  private checksumOf(body: string): string {
    return hash(`${this.version} ${this.config} ${body}`);
  }

  private readonly placeOf = (whole: string): number => {
    const path = pathFrom(this.root, whole);
    if (!this.places.has(path)) this.places.set(path, this.paths.push(path) - 1);
    return this.places.get(path) as number;
  };

  private digestOf(reads: readonly number[]): string {
    const each = reads.map((place) => {
      if (!this.contents.has(place)) {
        const path = resolve(this.root, this.paths[place]);
        const bytes = bytesOf(path) ?? declarationsIn(path);
        this.contents.set(place, bytes ? hash(bytes) : '');
      }
      return this.contents.get(place);
    });
    return hash(each.join(' '));
  }
}
