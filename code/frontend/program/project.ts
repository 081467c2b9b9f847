import { posix } from 'node:path';
import type TS from 'typescript';
import {
  isCodePath,
  type Place,
  ProblemError,
  type ProblemErrorCode,
  quoted,
} from '../../../language/index.js';
import { pathBeside, pathIn } from '../../../language/paths.js';
import { Source } from '../../../language/reader/source.js';
import { ambientFilesFor } from './ambient.js';
import { messageOf, ts } from './compiler.js';
import { NO_CONFIG, type ProjectConfig, parseConfig } from './config.js';
import type { Location } from './files.js';
import { type Import, ImportGraph } from './import-graph.js';
import {
  isInLibrary,
  isLibraryPath,
  LIBRARY_FOLDER,
  LIBRARY_NAME,
  libraryAt,
  needsWholeLibrary,
} from './library.js';
import { ModuleSummaries } from './module-summary.js';
import { Needs } from './needs.js';
import { Resolver } from './resolver.js';
import { BuildSettings } from './settings.js';
import { bareFunctionIn, NAMING } from './snippets.js';
import { isDeclarationPath, isInPackage, Sources } from './sources.js';
import { TreeShaking } from './tree-shaking.js';
import { limitTypes } from './type-limit.js';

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

const PARSING: TS.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.ES2023,
  jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
  // The compiler's own reading of `moduleDetection`, which its declarations leave out.
  setExternalModuleIndicator: (
    ts as unknown as { getSetExternalModuleIndicator(options: object): () => void }
  ).getSetExternalModuleIndicator(OPTIONS),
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
  readonly config: ProjectConfig;
  /** The path of the user's vocabulary. It loads as a file of `setup` does. */
  readonly vocabulary?: string;
  readonly summaries: ModuleSummaries;
  /** The text of each barrel, as the program has it. */
  readonly shaken = new Map<string, string>();
  private shaking?: TreeShaking;
  private readonly roots: Set<string>;
  private readonly resolver: Resolver;
  private readonly syntax = new Map<string, TS.SourceFile | undefined>();
  readonly needs: Needs;
  /** Where `NAMING` was put into the main file. Places are those of the text without it. */
  private readonly named?: number;

  /**
   * Throws the first fault of syntax in the file, in one that it imports, or in their settings. With a `focus`, only the
   * function of that name is sure to have its types.
   */
  constructor(
    readonly location: Location,
    focus?: string,
  ) {
    const { path, name, files } = location;
    this.sources = new Sources(files);
    const { text } = new Source(name, files.read(path) ?? '');
    const at = bareFunctionIn(path, text);
    this.named = at;
    this.sources.texts.set(
      path,
      at === undefined ? text : text.slice(0, at) + NAMING + text.slice(at),
    );
    this.settings = new BuildSettings(this.sources);
    this.vocabulary = this.findVocabulary();
    const config = this.readConfig();
    this.config = { ...config, setup: config.setup.concat(this.vocabulary ?? []) };
    this.resolver = new Resolver(this.sources, this.settings, this.config.alias, location.config);
    this.summaries = new ModuleSummaries(location, this.config.alias);
    this.roots = new Set(this.entries);
    this.main = this.syntaxOf(path) as TS.SourceFile;
    const words = this.vocabulary ? this.syntaxOf(this.vocabulary) : undefined;
    let count: number;
    do {
      count = this.roots.size;
      // A new root may take more from a barrel.
      for (const barrel of this.shaken.keys()) this.syntax.delete(barrel);
      this.shaking = undefined;
      this.needs = new Needs(this.main, focus?.split('.')[0], words, (specifier) => {
        const types = this.resolver.typesOf(specifier.text, specifier.getSourceFile().fileName);
        return types === undefined || types.endsWith('.json') ? undefined : this.syntaxOf(types);
      });
      this.program = this.compile([...this.roots]);
      for (const missing of this.filesMissing()) this.roots.add(missing);
    } while (this.roots.size > count);
    const [fault] = this.sources.faults.values();
    if (fault) {
      const file = pathBeside(name, this.relative(fault.place.file));
      throw new ProblemError('syntax', fault.message, { ...fault.place, file });
    }
    for (const file of this.program.getSourceFiles()) this.checkSyntax(file);
  }

  /** The files that load first, and then the main one. */
  get entries(): string[] {
    return [...this.config.setup, this.location.path];
  }

  /** Every path that was looked at. A vocabulary may import a barrel that the outline of the file has not surveyed. */
  get reads(): string[] {
    return [...this.sources.reads, ...(this.vocabulary ? this.summaries.reads : [])];
  }

  get checker(): TS.TypeChecker {
    return limitTypes(this.program.getTypeChecker(), (message, node) =>
      this.fault('limit', message, node && !isInLibrary(node) ? node : this.main),
    );
  }

  /** The same project, with more code at the end of its main file. */
  followedBy(code: string, focus?: string): Project {
    const { path, files } = this.location;
    const source = `${this.main.text}\n;${code}\n`;
    const read = (wanted: string) => (wanted === path ? source : files.read(wanted));
    return new Project({ ...this.location, files: { ...files, read } }, focus);
  }

  isLibrary(node: TS.Node): boolean {
    return isInLibrary(node);
  }

  /** The file that runs for an import, as opposed to the one that declares its types. */
  resolve(specifier: string, importer: string): string | undefined {
    return this.resolver.codeOf(specifier, importer);
  }

  /** The stand-in that the config names for an import. */
  aliasOf(specifier: string, importer: string): string | undefined {
    return this.resolver.aliasOf(specifier, importer);
  }

  /** The path from the config's folder. */
  configured(path: string): string {
    return posix.relative(posix.dirname(this.location.config ?? this.location.path), path);
  }

  /** Of any file, even one that the type checker does not read. */
  syntaxOf(path: string): TS.SourceFile | undefined {
    if (!this.syntax.has(path)) this.syntax.set(path, this.parse(path));
    return this.syntax.get(path);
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
    const { named = -1 } = this;
    const isNamed = file.fileName === path && start <= named && named < end;
    const upTo = (last: number) =>
      isNamed && last > named
        ? file.text.slice(start, named) + file.text.slice(named + NAMING.length, last)
        : file.text.slice(start, last);
    return {
      file: file.fileName === path ? name : pathBeside(name, this.relative(file.fileName)),
      line: line + 1,
      column: [...upTo(offset)].length + 1,
      lineText: upTo(end),
    };
  }

  private findVocabulary(): string | undefined {
    const { vocabulary, path } = this.location;
    if (vocabulary === undefined) return undefined;
    const found = this.sources.real(pathIn(posix.dirname(path), vocabulary));
    if (isCodePath(vocabulary) && this.read(found) !== undefined) return found;
    const message = `the vocabulary ${quoted(vocabulary)} is no TypeScript or JavaScript file among \`files\``;
    throw new ProblemError('name', message);
  }

  private readConfig(): ProjectConfig {
    const { config: path, name } = this.location;
    if (path === undefined) return NO_CONFIG;
    const { read, exists, real } = this.sources;
    const file = { path, name: pathBeside(name, this.relative(path)), text: read(path) ?? '' };
    const config = parseConfig(file, exists);
    // Imports lead to real paths, and a file must not load a second time under another.
    const alias = new Map([...config.alias].map(([key, one]) => [key, real(one)]));
    return { ...config, alias, setup: config.setup.map(real) };
  }

  private compile(roots: readonly string[]): TS.Program {
    const { sources } = this;
    let isWhole: boolean | undefined;
    return ts.createProgram(roots, OPTIONS, {
      readFile: sources.read,
      fileExists: sources.exists,
      realpath: sources.real,
      getSourceFile: (path) => {
        if (!isLibraryPath(path)) {
          const file = this.syntaxOf(path);
          if (file) this.graph.add(file, []);
          return file;
        }
        // The compiler asks for the library last, unless a file has a reference to it.
        isWhole ??= [...sources.texts.values()].some(needsWholeLibrary);
        return libraryAt(path, isWhole);
      },
      resolveModuleNameLiterals: (specifiers, importer, _, __, file) => {
        this.graph.add(file, specifiers);
        return specifiers.map((one) => ({ resolvedModule: this.moduleOf(one, importer) }));
      },
      getDefaultLibFileName: () => `${LIBRARY_FOLDER}/${LIBRARY_NAME}`,
      getDefaultLibLocation: () => LIBRARY_FOLDER,
      getCurrentDirectory: () => posix.dirname(this.location.path),
      getCanonicalFileName: (file) => file,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => '\n',
      writeFile: () => {},
    });
  }

  /** The project's own code that runs behind a declaration file, and its ambient declarations. */
  private filesMissing(): string[] {
    const { program, graph, settings, sources } = this;
    const unread = [...graph.loadedBy(this.entries)].filter(
      (path) => !isInPackage(path) && !program.getSourceFile(path),
    );
    return [...unread, ...ambientFilesFor(program, settings, sources)];
  }

  /** The project's own files that run are always read, since they may change what the function sees. */
  private moduleOf(
    literal: TS.StringLiteralLike,
    importer: string,
  ): TS.ResolvedModuleFull | undefined {
    const specifier = literal.text;
    const runs = ({ specifier: one, target }: Import) =>
      one === literal && target && !isInPackage(target);
    if (!this.needs.hasImport(literal) && !this.graph.importsIn(importer).some(runs))
      return undefined;
    const path = this.resolver.typesOf(specifier, importer);
    if (path === undefined) return undefined;
    if (!isDeclarationPath(path) && path !== this.resolve(specifier, importer))
      this.standIns.add(path);
    const [extension] = /(\.d(?=\.[cm]?ts$))?\.\w+$/.exec(path) ?? [''];
    return { resolvedFileName: path, extension, isExternalLibraryImport: isInPackage(path) };
  }

  private parse(path: string) {
    let text = this.read(path);
    if (text === undefined) return undefined;
    if (!this.roots.has(path) && TreeShaking.isBarrel(path, text)) {
      this.shaking ??= new TreeShaking(this.summaries, [...this.roots]);
      text = this.shaking.textOf(path, text);
      this.shaken.set(path, text);
    }
    const impliedNodeFormat = MODES[this.settings.formatOf(path)];
    if (parsed.size > MOST_PARSED_FILES) parsed.clear();
    const known = parsed.get(path);
    const file =
      known?.text === text && known.impliedNodeFormat === impliedNodeFormat
        ? known
        : ts.createSourceFile(path, text, { ...PARSING, impliedNodeFormat }, true);
    parsed.set(path, file);
    return file;
  }

  private checkSyntax(file: TS.SourceFile): void {
    if (file.isDeclarationFile) return;
    const [first] = this.program.getSyntacticDiagnostics(file);
    if (first) throw new ProblemError('syntax', messageOf(first), this.placeAt(file, first.start));
  }
}
