import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { DISK } from '../../code/frontend/program/files.js';
import { isDeclarationPath } from '../../code/frontend/program/sources.js';
import { cached } from '../../language/collections.js';
import { bytesOf, hash, kindOf, pathFrom } from './disk.js';

/** Some paths, and what was there. */
export interface Reads {
  /** A place among the `lists`. */
  readonly list: number;
  readonly digest: string;
}

/** Many files read the same paths, and the modules of a barrel the same list, so each is stored once. */
export interface PathTables {
  readonly paths: string[];
  /** Of places among the `paths`. */
  readonly lists: number[][];
}

/** The contents of a project's files, as this run first found them. */
export class Digests {
  private readonly places: Map<string, number>;
  private readonly lists: Map<string, number>;
  private readonly contents = new Map<number, { path: string; stamp: string; digest: string }>();
  private readonly digests = new Map<number, string>();

  /** It adds to the tables. */
  constructor(
    private readonly root: string,
    readonly tables: PathTables,
  ) {
    this.places = new Map(tables.paths.map((path, i) => [resolve(root, path), i]));
    this.lists = new Map(tables.lists.map((list, i) => [list.join(), i]));
  }

  /** The paths are whole. */
  of(paths: Iterable<string>): Reads {
    const { root, tables } = this;
    const placeOf = (path: string) =>
      cached(this.places, resolve(path), () => tables.paths.push(pathFrom(root, path)) - 1);
    const places = [...new Set([...paths].map(placeOf))].sort((a, b) => a - b);
    const list = cached(this.lists, places.join(), () => tables.lists.push(places) - 1);
    return { list, digest: this.digestOf(list) };
  }

  pathsOf({ list }: Reads): string[] {
    return this.tables.lists[list].map((place) => this.contentAt(place).path);
  }

  isCurrent({ list, digest }: Reads): boolean {
    return digest === this.digestOf(list);
  }

  /** Whether none of them has been written during this run. */
  isSettled(all: readonly (Reads | undefined)[]): boolean {
    const places = [...new Set(all.flatMap((one) => one?.list ?? []))];
    return [...new Set(places.flatMap((list) => this.tables.lists[list]))].every((place) => {
      const found = this.contents.get(place);
      return !found || found.stamp === stampOf(found.path);
    });
  }

  private digestOf(list: number): string {
    const each = () => this.tables.lists[list].map((place) => this.contentAt(place).digest);
    return cached(this.digests, list, () => hash(each().join(' ')));
  }

  private contentAt(place: number) {
    return cached(this.contents, place, () => {
      const path = resolve(this.root, this.tables.paths[place]);
      const stamp = stampOf(path);
      const bytes = bytesOf(path) ?? declarationsIn(path);
      return { path, stamp, digest: bytes === undefined ? '' : hash(bytes) };
    });
  }
}

/** Tells a change without reading the file. */
function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.ctimeMs} ${stats.size}` : `${stats && declarationsIn(path)}`;
  } catch {
    return '';
  }
}

/** The names in a folder that decide which declaration files a `tsconfig.json` includes. */
function declarationsIn(folder: string): string | undefined {
  if (kindOf(folder) !== 'folder') return undefined;
  const { files, directories } = DISK.list(folder);
  const names = [...files.filter(isDeclarationPath), ...directories];
  return names.filter((name) => !name.startsWith('.')).join('/');
}
