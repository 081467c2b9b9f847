// Which `tsconfig.json` a file belongs to.

import { posix } from 'node:path';
import type TS from 'typescript';
import { pathIn } from '../../../language/paths.js';
import { Source } from '../../../language/reader/source.js';
import { messageOf, ts } from './compiler.js';
import { MALFORMED } from './config.js';
import type { Entries } from './files.js';
import { foldersAround, isInPackage, type Sources } from './sources.js';

const NAMES = ['tsconfig.json', 'jsconfig.json'];
/** The compiler's codes for a file that `extends` names, and that cannot be found or read. */
const UNREADABLE = [5083, 6053];
const CIRCULAR = 18000;
/** For a value of the wrong type, and for a file that holds no object. */
const MISTYPED = [5024, 5092];

type Globs = readonly string[] | undefined;

/** The compiler's own reading of `include` and `exclude`, which its declarations leave out. */
const { matchFiles } = ts as unknown as {
  matchFiles(
    folder: string,
    extensions: Globs,
    exclude: Globs,
    include: Globs,
    isCaseSensitive: boolean,
    currentFolder: string,
    depth: undefined,
    list: (folder: string) => Entries,
    real: (path: string) => string,
  ): string[];
};

/** Codes below 2000 are of syntax. An option or a value that is unknown may be of another version. */
function isMalformed({ code }: TS.Diagnostic): boolean {
  return code < 2000 || code === CIRCULAR || MISTYPED.includes(code);
}

export class Tsconfig {
  readonly folder: string;
  readonly options: TS.CompilerOptions;
  readonly references: readonly string[];
  /** False if it extends a file that is missing, so that its options are not all known. */
  readonly isComplete: boolean;
  private readonly files: readonly string[];
  private globs?: { readonly exclude: Globs; readonly include: Globs };

  constructor(path: string, { read, exists, real, faults }: Sources) {
    this.folder = posix.dirname(path);
    const host = {
      readFile: read,
      fileExists: exists,
      realpath: real,
      useCaseSensitiveFileNames: true,
      // A project may have thousands of files, and most questions are about one.
      readDirectory: (_: string, __: Globs, exclude: Globs, include: Globs) => {
        this.globs = { exclude, include };
        return [];
      },
    };
    const json = ts.readJsonConfigFile(path, read);
    const parsed = ts.parseJsonSourceFileConfigFileContent(
      json,
      host,
      this.folder,
      undefined,
      path,
    );
    const fault = ts.getConfigFileParsingDiagnostics(parsed).find(isMalformed);
    if (fault) {
      const { fileName, text } = fault.file ?? json;
      const place = new Source(fileName, text).placeOf(fault.start ?? text.indexOf('"extends"'));
      const cause = fault.code === CIRCULAR ? 'it extends itself' : messageOf(fault);
      faults.set(path, { message: `${MALFORMED}${cause}`, place });
    }
    this.options = parsed.options;
    this.files = parsed.fileNames;
    this.references = (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath);
    this.isComplete = !parsed.errors.some(({ code }) => UNREADABLE.includes(code));
  }

  includes(path: string): boolean {
    const towards = (folder: string): Entries => {
      const [name, ...rest] = posix.relative(folder, path).split('/');
      const names = name === '..' ? [] : [name];
      return rest.length ? { files: [], directories: names } : { files: names, directories: [] };
    };
    return this.filesAmong(towards).includes(path);
  }

  filesAmong(list: (folder: string) => Entries): string[] {
    const { folder, globs, files } = this;
    if (!globs) return [...files];
    const { exclude, include } = globs;
    const same = (path: string): string => path;
    return [
      ...files,
      ...matchFiles(folder, undefined, exclude, include, true, folder, undefined, list, same),
    ];
  }
}

export class Tsconfigs {
  private readonly parsed = new Map<string, Tsconfig>();
  private readonly owners = new Map<string, Tsconfig | undefined>();

  constructor(private readonly sources: Sources) {}

  /** The nearest that includes the file, or else the nearest of all. A package has none. */
  ownerOf(path: string): Tsconfig | undefined {
    if (!this.owners.has(path)) this.owners.set(path, this.findOwner(path));
    return this.owners.get(path);
  }

  /** Those in the folders around a path, nearest first, each with those that it refers to. */
  *around(path: string, names = NAMES): Generator<Tsconfig> {
    if (isInPackage(path)) return;
    const seen = new Set<string>();
    for (const folder of foldersAround(path))
      for (const name of names) yield* this.from(pathIn(folder, name), path, seen);
  }

  private findOwner(path: string): Tsconfig | undefined {
    for (const config of this.around(path)) if (config.includes(path)) return config;
    const nearest = (isInPackage(path) ? [] : foldersAround(path))
      .flatMap((folder) => NAMES.map((name) => pathIn(folder, name)))
      .find(this.sources.exists);
    return nearest === undefined ? undefined : this.parsed.get(nearest);
  }

  /** A project that is referred to keeps its files, even if the one that refers includes them. */
  private *from(file: string, wanted: string, seen: Set<string>): Generator<Tsconfig> {
    if (seen.has(file) || !this.sources.exists(file)) return;
    seen.add(file);
    const config = this.parsed.get(file) ?? new Tsconfig(file, this.sources);
    this.parsed.set(file, config);
    const near = config.references.filter((one) => wanted.startsWith(`${posix.dirname(one)}/`));
    for (const reference of near) yield* this.from(reference, wanted, seen);
    yield config;
    for (const reference of config.references) yield* this.from(reference, wanted, seen);
  }
}
