// Which files of a project may call a function. This needs no compiler, so a snapshot's cache asks it too.
import { posix } from 'node:path';
import { isCodePath } from '../../../language/kinds.js';
import { pathIn } from '../../../language/paths.js';
import type { Entries, Files } from '../../frontend/program/files.js';
import { foldersAround, isDeclarationPath, isInPackage } from '../../frontend/program/sources.js';
import { type Link, linksIn, stemOf, WHOLE } from './links.js';

/** A function, as the file that offers it names it. */
export interface Offer {
  readonly path: string;
  readonly name: string;
  readonly exportedAs?: string;
}

export interface PossibleUsers {
  /** Nearest first. */
  readonly files: readonly (readonly [path: string, isTest: boolean])[];
  /** The names that the function may be imported by. */
  readonly words: ReadonlySet<string>;
}

const MOST_FOLDERS = 1500;
const MOST_TESTS = 2000;
const MOST_OTHERS = 250;
/** Of the files among the tests that call the function on behalf of others. */
const MOST_HELPERS = 8;
const MANIFESTS = ['package.json', 'deno.json', 'tsconfig.json', 'jsconfig.json'];
const TEST_FOLDER = /^(tests?|specs?|__(tests?|specs?)__)$/i;
const TEST_FILE = /(^|[._-])(test|spec)s?\.\w+$|^test[._-]/i;
const GENERATED_FOLDER = /^(\.|(node_modules|dist|coverage|vendor)$)/;
/** Deeper in a project, these are names like any other. */
const OTHER_TOP_FOLDER = /^(build|out|docs|public)$/;

/** The code around some files, each of which is listed and read once. */
export class Neighbours {
  private readonly entries = new Map<string, Entries>();
  private readonly texts = new Map<string, string>();
  private readonly links = new Map<string, Link[]>();
  private readonly nearby = new Map<string, ReadonlyMap<string, boolean>>();

  constructor(private readonly files: Pick<Files, 'read' | 'list'>) {}

  /** The files that import something of the function's name. */
  candidatesFor({ path, name, exportedAs }: Offer): PossibleUsers {
    if (exportedAs === undefined || isInPackage(path)) return { files: [], words: new Set() };
    const stem = stemOf(path) === 'index' ? stemOf(posix.dirname(path)) : stemOf(path);
    const words = new Set(exportedAs === 'default' ? [name, stem] : [name, exportedAs]);
    const around = this.around(posix.dirname(path));
    const found = new Set<string>();
    // A set is walked to its end as it grows, here by the other names that barrels give.
    for (const word of words) {
      for (const [file, isTest] of around) {
        if (file === path || !this.textOf(file).includes(word)) continue;
        for (const { specifier, imported, local } of this.linksOf(file)) {
          const isWhole = imported === WHOLE || imported === 'default';
          const isNamed = imported === word || (isWhole && stemOf(specifier) === word);
          const isMember = isWhole && this.textOf(file).includes(`${local}.${word}`);
          if (isNamed || isMember || (isWhole && (local === word || stemOf(specifier) === stem)))
            found.add(file);
          if (isNamed && !isTest && local.length > 2 && stemOf(file) === 'index') words.add(local);
        }
      }
    }
    const helpers = [...found].filter(
      (file) => around.get(file) && !TEST_FILE.test(posix.basename(file)),
    );
    for (const helper of helpers.slice(0, MOST_HELPERS).map(stemOf)) {
      for (const [file, isTest] of around) {
        const mayImport = isTest && this.textOf(file).includes(`/${helper}`);
        if (mayImport && this.linksOf(file).some(({ specifier }) => stemOf(specifier) === helper))
          found.add(file);
      }
    }
    return { files: [...around].filter(([file]) => found.has(file)), words };
  }

  textOf(path: string): string {
    if (!this.texts.has(path)) this.texts.set(path, this.files.read(path) ?? '');
    return this.texts.get(path) as string;
  }

  linksOf(path: string): Link[] {
    if (!this.links.has(path)) this.links.set(path, linksIn(this.textOf(path)));
    return this.links.get(path) as Link[];
  }

  /** The project's tests, and the nearest of its other files. */
  private around(start: string): ReadonlyMap<string, boolean> {
    const known = this.nearby.get(start);
    if (known) return known;
    const found = new Map<string, boolean>();
    const left = { tests: MOST_TESTS, others: MOST_OTHERS };
    for (const [folder, holdsTests] of this.foldersFrom(start)) {
      for (const name of this.list(folder).files) {
        const isTest = holdsTests || TEST_FILE.test(name);
        if (isCodePath(name) && !isDeclarationPath(name) && left[isTest ? 'tests' : 'others']-- > 0)
          found.set(`${folder}/${name}`, isTest);
      }
    }
    this.nearby.set(start, found);
    return found;
  }

  /** Outwards from a folder, each with whether it lies in a folder of tests. */
  private foldersFrom(start: string): Map<string, boolean> {
    const outer = [start, ...foldersAround(start)];
    const root = this.rootAmong(outer);
    const found = new Map<string, boolean>();
    const visit = (folder: string, holdsTests: boolean): void => {
      if (found.has(folder) || found.size >= MOST_FOLDERS) return;
      // Outside any project, a file's neighbours are just its folder and the tests next to that.
      if (root || holdsTests || folder === start) found.set(folder, holdsTests);
      const { files, directories } = this.list(folder);
      const isPackage = files.includes('package.json');
      for (const name of directories) {
        const isTests = TEST_FOLDER.test(name);
        const inner = `${folder}/${name}`;
        const isSkipped = GENERATED_FOLDER.test(name) || (isPackage && OTHER_TOP_FOLDER.test(name));
        if (!isSkipped && (root || isTests)) visit(inner, holdsTests || isTests);
      }
    };
    for (const folder of outer.slice(0, root ? outer.indexOf(root) + 1 : 2)) visit(folder, false);
    return found;
  }

  /** The workspace, or else the package, or else the folder of a build's settings. */
  private rootAmong(folders: readonly string[]): string | undefined {
    const textIn = (folder: string, name: string) => this.textOf(pathIn(folder, name));
    const isWorkspace = (folder: string): boolean =>
      textIn(folder, 'package.json').includes('"workspaces"') ||
      textIn(folder, 'pnpm-workspace.yaml') !== '';
    const others = MANIFESTS.flatMap((name) => folders.find((one) => textIn(one, name)) ?? []);
    return folders.find(isWorkspace) ?? others[0];
  }

  /** In an order that is the same on every system. */
  private list(folder: string): Entries {
    if (!this.entries.has(folder)) {
      const { files, directories } = this.files.list(folder);
      this.entries.set(folder, { files: files.toSorted(), directories: directories.toSorted() });
    }
    return this.entries.get(folder) as Entries;
  }
}
