import { posix } from 'node:path';
import type TS from 'typescript';
import { type Place, ProblemError, type ProblemErrorCode } from '../../language/index.js';
import { pathBeside } from '../../language/paths.js';
import { Source } from '../../language/reader/source.js';
import { ts } from './compiler.js';
import type { Location } from './files.js';
import {
  isInLibrary,
  isLibraryPath,
  LIBRARY_FOLDER,
  LIBRARY_NAME,
  libraryAt,
  needsWholeLibrary,
} from './library.js';

/** A project's own settings may loosen these, but a type must not hide `null` or `undefined`. */
const OPTIONS: TS.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: [LIBRARY_NAME],
  libReplacement: false,
  types: [],
  strict: true,
  allowJs: true,
  noEmit: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  jsx: ts.JsxEmit.React,
};

const MOST_PARSED_FILES = 500;

const parsed = new Map<string, TS.SourceFile>();

/** One file with all that it imports, as TypeScript's compiler understands them. */
export class Project {
  readonly program: TS.Program;
  readonly main: TS.SourceFile;
  /** Every file that has been read, but for the standard library. */
  readonly texts = new Map<string, string>();
  private readonly options: TS.CompilerOptions;
  private hasWholeLibrary?: boolean;
  private readonly lookup = {
    readFile: (path: string) => this.read(path),
    fileExists: (path: string) => this.read(path) !== undefined,
    realpath: (path: string) => this.location.files.real(path),
  };

  /** Throws the first fault of syntax in the file, or in one that it imports. */
  constructor(readonly location: Location) {
    const { path, name, files } = location;
    this.texts.set(path, new Source(name, files.read(path) ?? '').text);
    this.options = { ...OPTIONS, ...this.importSettings() };
    this.program = ts.createProgram([path], this.options, {
      ...this.lookup,
      getSourceFile: (file, options) => this.parse(file, options),
      getDefaultLibFileName: () => `${LIBRARY_FOLDER}/${LIBRARY_NAME}`,
      getDefaultLibLocation: () => LIBRARY_FOLDER,
      getCurrentDirectory: () => posix.dirname(path),
      getCanonicalFileName: (file) => file,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => '\n',
      writeFile: () => {},
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    });
    this.main = this.program.getSourceFile(path) as TS.SourceFile;
    for (const file of this.program.getSourceFiles()) this.checkSyntax(file);
  }

  get checker(): TS.TypeChecker {
    return this.program.getTypeChecker();
  }

  isLibrary(node: TS.Node): boolean {
    return isInLibrary(node);
  }

  /** The file that runs for an import, as opposed to the one that declares its types. */
  resolve(specifier: string, importer: string): string | undefined {
    const options = { ...this.options, noDtsResolution: true };
    const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, this.lookup);
    return resolvedModule?.resolvedFileName;
  }

  read(path: string): string | undefined {
    const text = this.texts.get(path) ?? this.location.files.read(path)?.replace(/^\uFEFF/, '');
    if (text !== undefined && !this.texts.has(path)) {
      this.texts.set(path, text.replace(/\r\n?/g, '\n'));
    }
    return this.texts.get(path);
  }

  /** The path from the main file's folder. */
  relative(path: string): string {
    return posix.relative(posix.dirname(this.location.path), path);
  }

  placeOf(node: TS.Node): Place {
    return this.placeAt(node.getSourceFile(), node.getStart());
  }

  fault(code: ProblemErrorCode, message: string, node: TS.Node): ProblemError {
    return new ProblemError(code, message, this.placeOf(node));
  }

  placeAt(file: TS.SourceFile, offset: number): Place {
    const { name, path } = this.location;
    const { line } = file.getLineAndCharacterOfPosition(offset);
    const [start, end] = [file.getLineStarts()[line], file.getLineEndOfPosition(offset)];
    return {
      file: file.fileName === path ? name : pathBeside(name, this.relative(file.fileName)),
      line: line + 1,
      column: [...file.text.slice(start, offset)].length + 1,
      lineText: file.text.slice(start, end),
    };
  }

  private parse(path: string, options: TS.ScriptTarget | TS.CreateSourceFileOptions) {
    if (isLibraryPath(path)) {
      // The compiler asks for the library last, unless a file has a reference to it.
      this.hasWholeLibrary ??= [...this.texts.values()].some(needsWholeLibrary);
      return libraryAt(path, this.hasWholeLibrary);
    }
    const text = this.read(path);
    if (text === undefined) return undefined;
    if (parsed.size > MOST_PARSED_FILES) parsed.clear();
    if (parsed.get(path)?.text !== text) {
      parsed.set(path, ts.createSourceFile(path, text, options, true));
    }
    return parsed.get(path);
  }

  private checkSyntax(file: TS.SourceFile): void {
    if (file.isDeclarationFile) return;
    const [first] = this.program.getSyntacticDiagnostics(file);
    if (!first) return;
    const text = ts.flattenDiagnosticMessageText(first.messageText, ' ').replace(/\.$/, '');
    const message = text[0].toLowerCase() + text.slice(1);
    throw new ProblemError('syntax', message, this.placeAt(file, first.start));
  }

  /** What the nearest `tsconfig.json` or `jsconfig.json` says about where imports lead. */
  private importSettings(): TS.CompilerOptions {
    const { fileExists, readFile } = this.lookup;
    const folder = posix.dirname(this.location.path);
    const [path] = ['tsconfig.json', 'jsconfig.json']
      .flatMap((name) => ts.findConfigFile(folder, fileExists, name) ?? [])
      .sort((a, b) => b.length - a.length);
    if (!path) return {};
    const host = { fileExists, readFile, readDirectory: () => [], useCaseSensitiveFileNames: true };
    const { config = {} } = ts.readConfigFile(path, readFile);
    const { options } = ts.parseJsonConfigFileContent(config, host, posix.dirname(path));
    const { baseUrl, paths, pathsBasePath, rootDirs, customConditions } = options;
    return { baseUrl, paths, pathsBasePath, rootDirs, customConditions };
  }
}
