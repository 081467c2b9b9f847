import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { DISK } from '../../code/frontend/program/files.js';
import type { Export, Outline } from '../../code/frontend/program/outline.js';
import { isDeclarationPath } from '../../code/frontend/program/sources.js';
import type { Finding, Strength } from '../../language/result.js';
import { bytesOf, kindOf, pathFrom, writeAtomically } from './disk.js';
import type { Mark, Section } from './format/snapshot.js';
import type { SnapshotFile } from './snapshot-file.js';

const FOLDER = '.tightspec-cache';

/** What is known of one function while its file and that file's imports stay as they are. */
export interface Memo {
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
  /** Places in the list of paths, which many files share. */
  readonly reads: readonly number[];
  readonly digest: string;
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
  private readonly version: string = createRequire(import.meta.url)('#package').version;
  private readonly loaded: string = '';
  private readonly paths: string[] = [];
  private readonly places: Map<string, number>;
  private readonly records = new Map<string, FileRecord>();
  private readonly contents = new Map<number, string>();

  constructor(
    { root, name }: SnapshotFile,
    private readonly isUsed: boolean,
  ) {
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
    const reads = [file, ...outline.reads.map((path) => pathFrom(this.root, path))].map((path) => {
      if (!this.places.has(path)) this.places.set(path, this.paths.push(path) - 1);
      return this.places.get(path) as number;
    });
    const exports = outline.exports.map((one) => ({
      ...one,
      memo: known?.find(({ name }) => name === one.name)?.memo ?? {},
    }));
    this.records.set(file, { reads, digest: this.digestOf(reads), exports });
    return exports;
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

  /** Tells a damaged cache, and that of another version. */
  private checksumOf(body: string): string {
    return hash(`${this.version} ${body}`);
  }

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
