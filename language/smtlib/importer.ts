import { posix } from 'node:path';
import type { Translation } from '../core/problem.js';
import { errorFrom, ProblemError, quoted } from '../errors.js';
import { isCodePath } from '../kinds.js';
import { LIBRARIES } from '../libraries/index.js';
import { LIMITS } from '../limits.js';
import { pathBeside, pathIn, withSlashes } from '../paths.js';
import { expectForm, fail, headOf, type SExpression, unexpected } from '../reader/expression.js';
import { readExpressions } from '../reader/read.js';
import { Source } from '../reader/source.js';
import { runCommand } from './commands.js';
import type { ProblemBuilder } from './problem-builder.js';
import { Scope } from './scope.js';

/** The text at a path that is relative to the main file's folder, if there is any. */
export type FileReader = (path: string) => string | undefined;

/** An imported file is code, and the input has no translation of it yet. */
export class Untranslated extends ProblemError {
  constructor(
    readonly path: string,
    readonly source: Source,
  ) {
    super('import', 'this file has not been translated', source.placeOf(0));
  }
}

/** Runs the commands of a file and of all that it imports, reading each import once. */
export class Importer {
  /** By path, or by library name in parentheses. `undefined` while a file is being read. */
  private readonly scopes = new Map<string, Scope | undefined>();
  private length = 0;
  /** Of the files that a person wrote. */
  private readonly texts = new Set<string>();
  private readonly imported: Translation[] = [];

  constructor(
    private readonly mainFile: string,
    private readonly readFile: FileReader,
    private readonly translations: Readonly<Record<string, Translation>> = {},
  ) {
    this.scopes.set(posix.basename(withSlashes(mainFile)), undefined);
  }

  /** What the translation of imported code assumes, of the functions that some file names. */
  get caveats(): string[] {
    if (this.imported.length === 0) return [];
    const words = new Set(
      [...this.texts].flatMap((text) => text.replace(/;.*/g, '').split(/[\s()|]+/)),
    );
    return this.imported.flatMap(({ assumptions, assumptionsByName = {} }) => [
      ...assumptions,
      ...Object.entries(assumptionsByName).flatMap(([name, own]) => (words.has(name) ? own : [])),
    ]);
  }

  run(source: Source, folder: string, scope: Scope, problem?: ProblemBuilder): Scope {
    if (!scope.isLibrary) this.length += source.text.length;
    if (!scope.isLibrary && !this.imported.some(({ text }) => text === source.text))
      this.texts.add(source.text);
    for (const command of readExpressions(source)) {
      if (headOf(command) === 'exit') {
        if (problem) problem.end = command.offset;
        break;
      }
      if (headOf(command) === 'import') scope.import(this.load(command, folder));
      else runCommand(command, scope, problem);
    }
    return scope;
  }

  private load(command: SExpression, folder: string): Scope {
    const [, target] = expectForm(command, 2, '(import LIBRARY) or (import "FILE")');
    if (target.kind === 'symbol') {
      const known = `the libraries are ${[...LIBRARIES.keys()].join(', ')}, and a file goes in quotes`;
      const text =
        LIBRARIES.get(target.text) ??
        fail(target, 'import', `unknown library ${quoted(target.text)}; ${known}`);
      const name = `(${target.text})`;
      return this.once(name, target, () => this.library(name, text));
    }
    if (target.kind !== 'string') return unexpected(target, 'a library, or a file in quotes');
    const path = pathIn(folder, target.text);
    return this.once(path, target, () => {
      const text =
        this.readFile(path) ?? fail(target, 'import', `cannot find ${quoted(target.text)}`);
      const source = new Source(pathBeside(this.mainFile, path), text);
      if (this.length + text.length > LIMITS.sourceBytes) {
        const limit = `${LIMITS.sourceBytes / 2 ** 20} MiB`;
        fail(target, 'limit', `with this file, the problem is larger than the limit of ${limit}`);
      }
      if (isCodePath(path)) return this.translate(path, source, command.source);
      return this.run(source, posix.dirname(path), new Scope());
    });
  }

  /** A problem names few of a library's functions, and only those are read. */
  private library(name: string, text: string): Scope {
    const scope = new Scope(true);
    const deferred = new Set<string>();
    for (const command of text.split(/^(?=\()/m)) {
      const read = () => this.run(new Source(name, command), '.', scope);
      const [, keyword, subject] = /^\((\S+) (\S+)/.exec(command) ?? [];
      if (keyword === 'define-fun' || keyword === 'define-fun-rec') deferred.add(subject);
      if (deferred.has(subject)) scope.defer(subject, read);
      else read();
    }
    return scope;
  }

  /** A function without a definition is an error only if the importing file calls it. */
  private translate(path: string, source: Source, importing: Source): Scope {
    if (!Object.hasOwn(this.translations, path)) throw new Untranslated(path, source);
    const { text, refusals } = this.translations[path];
    const called = importing.text.replace(/;.*/g, '').match(/(?<=\()[^\s()]+/g) ?? [];
    const name = called.find((one) => Object.hasOwn(refusals, one));
    if (name) throw errorFrom(refusals[name]);
    this.imported.push(this.translations[path]);
    return this.run(new Source(`(translation of ${source.file})`, text), '.', new Scope());
  }

  private once(key: string, at: SExpression, read: () => Scope): Scope {
    if (this.scopes.has(key)) {
      return this.scopes.get(key) ?? fail(at, 'import', `${quoted(key)} imports itself`);
    }
    if (this.scopes.size > LIMITS.imports) {
      fail(at, 'limit', `a problem imports at most ${LIMITS.imports} files`);
    }
    this.scopes.set(key, undefined);
    const scope = read();
    this.scopes.set(key, scope);
    return scope;
  }
}
