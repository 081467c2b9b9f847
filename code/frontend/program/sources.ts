import { posix } from 'node:path';
import type { Place } from '../../../language/errors.js';
import { pathIn } from '../../../language/paths.js';
import type { Entries, Files } from './files.js';

/** The files as one analysis sees them. It looks at each once, and remembers what it found. */
export class Sources {
  /** Every file that has been read, but for the standard library. */
  readonly texts = new Map<string, string>();
  /** The paths that were found to lead elsewhere. */
  readonly links = new Map<string, string>();
  /** Of each `tsconfig.json` or `package.json` that was read and is malformed. A place has a whole path. */
  readonly faults = new Map<string, { readonly message: string; readonly place: Place }>();
  private readonly missing = new Set<string>();
  private readonly peeked = new Set<string>();
  private readonly realPaths = new Map<string, string>();

  constructor(private readonly files: Files) {}

  readonly read = (path: string): string | undefined => {
    if (!this.texts.has(path) && !this.missing.has(path)) {
      const text = this.files.read(path);
      if (text === undefined) this.missing.add(path);
      else this.texts.set(path, text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'));
    }
    return this.texts.get(path);
  };

  /** Every path that has been read, found or not. */
  get reads(): string[] {
    return [...this.texts.keys(), ...this.missing, ...this.peeked];
  }

  /** Reads a file that may well be of no use, without keeping it. */
  peek(path: string): string | undefined {
    this.peeked.add(path);
    return this.files.read(path);
  }

  readonly exists = (path: string): boolean => this.read(path) !== undefined;

  /** Where a path leads, even if there is no file at its end. */
  readonly real = (path: string): string => {
    let real = this.realPaths.get(path);
    if (real === undefined) {
      const folder = posix.dirname(path);
      real = this.files.real(path);
      if (real !== path) this.links.set(path, real);
      else if (folder.includes('/node_modules/') && !this.exists(path))
        real = pathIn(this.real(folder), posix.basename(path));
      this.realPaths.set(path, real);
    }
    return real;
  };

  readonly list = (folder: string): Entries => this.files.list(folder);
}

/** Whether the file is installed, as opposed to one of the project's or of its workspace. */
export function isInPackage(path: string): boolean {
  return path.includes('/node_modules/');
}

export function isTypeScript(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path);
}

export function isDeclarationPath(path: string): boolean {
  return /\.d\.[cm]?ts$/.test(path);
}

/** The folder of a path, and each folder around that. */
export function foldersAround(path: string): string[] {
  const folder = posix.dirname(path);
  // Nothing lies around a share, such as `//host`.
  return [path, '.', '//'].includes(folder) ? [] : [folder, ...foldersAround(folder)];
}
