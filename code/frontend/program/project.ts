import { posix } from 'node:path';
import type TS from 'typescript';
import { type Place, ProblemError, type ProblemErrorCode } from '../../../language/index.js';
import { pathBeside } from '../../../language/paths.js';
import { Source } from '../../../language/reader/source.js';
import { ambientFilesFor } from './ambient.js';
import { ts } from './compiler.js';
import type { Location } from './files.js';
import { ImportGraph } from './import-graph.js';
import {
  isInLibrary,
  isLibraryPath,
  LIBRARY_FOLDER,
  LIBRARY_NAME,
  libraryAt,
  needsWholeLibrary,
} from './library.js';
import { Resolver } from './resolver.js';
import { BuildSettings } from './settings.js';
import { isDeclarationPath, isInPackage, Sources } from './sources.js';

/** A project's own settings may loosen these, but a type must not hide `null` or `undefined`. */
const OPTIONS: TS.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  // As in Node, each file has a scope of its own, and its format decides what a default import is.
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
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

const MODES = {
  module: ts.ModuleKind.ESNext,
  commonjs: ts.ModuleKind.CommonJS,
  bundled: undefined,
} as const;

const MOST_PARSED_FILES = 500;

const parsed = new Map<string, TS.SourceFile>();

/** One file with all that it imports, as TypeScript's compiler understands them. */
export class Project {
  readonly program: TS.Program;
  readonly main: TS.SourceFile;
  readonly sources: Sources;
  readonly settings: BuildSettings;
  readonly graph = new ImportGraph((specifier, importer) => this.resolve(specifier, importer));
  /** Files with code that give an import its types, while another file runs for it. */
  readonly standIns = new Set<string>();
  private readonly resolver: Resolver;

  /** Throws the first fault of syntax in the file, or in one that it imports. */
  constructor(readonly location: Location) {
    const { path, name, files } = location;
    this.sources = new Sources(files);
    this.sources.texts.set(path, new Source(name, files.read(path) ?? '').text);
    this.settings = new BuildSettings(this.sources);
    this.resolver = new Resolver(this.sources, this.settings);
    const roots = new Set([path]);
    let count: number;
    do {
      count = roots.size;
      this.program = this.compile([...roots]);
      for (const missing of this.filesMissing()) roots.add(missing);
    } while (roots.size > count);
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
    return this.resolver.codeOf(specifier, importer);
  }

  read(path: string): string | undefined {
    return this.sources.read(path);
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

  private compile(roots: readonly string[]): TS.Program {
    const { sources } = this;
    let isWhole: boolean | undefined;
    return ts.createProgram(roots, OPTIONS, {
      readFile: sources.read,
      fileExists: sources.exists,
      realpath: sources.real,
      getSourceFile: (path, options) => {
        if (!isLibraryPath(path)) return this.parse(path, options as TS.CreateSourceFileOptions);
        // The compiler asks for the library last, unless a file has a reference to it.
        isWhole ??= [...sources.texts.values()].some(needsWholeLibrary);
        return libraryAt(path, isWhole);
      },
      resolveModuleNameLiterals: (specifiers, importer, _, __, file) => {
        this.graph.add(file, specifiers);
        return specifiers.map(({ text }) => ({ resolvedModule: this.moduleOf(text, importer) }));
      },
      getDefaultLibFileName: () => `${LIBRARY_FOLDER}/${LIBRARY_NAME}`,
      getDefaultLibLocation: () => LIBRARY_FOLDER,
      getCurrentDirectory: () => posix.dirname(this.location.path),
      getCanonicalFileName: (file) => file,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => '\n',
      writeFile: () => {},
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    });
  }

  /** The project's own code that runs behind a declaration file, and its ambient declarations. */
  private filesMissing(): string[] {
    const { program, graph, settings, sources, location } = this;
    const unread = [...graph.loadedBy([location.path])].filter(
      (path) => !isInPackage(path) && !program.getSourceFile(path),
    );
    return [...unread, ...ambientFilesFor(program, settings, sources)];
  }

  private moduleOf(specifier: string, importer: string): TS.ResolvedModuleFull | undefined {
    const path = this.resolver.typesOf(specifier, importer);
    if (path === undefined) return undefined;
    if (!isDeclarationPath(path) && path !== this.resolve(specifier, importer))
      this.standIns.add(path);
    const [extension] = /(\.d(?=\.[cm]?ts$))?\.\w+$/.exec(path) ?? [''];
    return { resolvedFileName: path, extension, isExternalLibraryImport: isInPackage(path) };
  }

  private parse(path: string, options: TS.CreateSourceFileOptions) {
    const text = this.read(path);
    if (text === undefined) return undefined;
    const impliedNodeFormat = MODES[this.settings.formatOf(path)];
    if (parsed.size > MOST_PARSED_FILES) parsed.clear();
    const known = parsed.get(path);
    const file =
      known?.text === text && known.impliedNodeFormat === impliedNodeFormat
        ? known
        : ts.createSourceFile(path, text, { ...options, impliedNodeFormat }, true);
    parsed.set(path, file);
    this.graph.add(file, []);
    return file;
  }

  private checkSyntax(file: TS.SourceFile): void {
    if (file.isDeclarationFile) return;
    const [first] = this.program.getSyntacticDiagnostics(file);
    if (!first) return;
    const text = ts.flattenDiagnosticMessageText(first.messageText, ' ').replace(/\.$/, '');
    const message = text[0].toLowerCase() + text.slice(1);
    throw new ProblemError('syntax', message, this.placeAt(file, first.start));
  }
}
