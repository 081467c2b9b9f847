import type TS from 'typescript';
import { cached } from '../../language/collections.js';
import type { ProblemErrorData } from '../../language/errors.js';
import { isCodePath } from '../../language/kinds.js';
import { Source } from '../../language/reader/source.js';
import { messageOf, ts } from '../frontend/program/compiler.js';
import { NO_CONFIG, type ProjectConfig, parseConfig } from '../frontend/program/config.js';
import type { Files } from '../frontend/program/files.js';
import { ImportGraph } from '../frontend/program/import-graph.js';
import { MentionGraph } from '../frontend/program/mentions.js';
import { Resolver } from '../frontend/program/resolver.js';
import { BuildSettings } from '../frontend/program/settings.js';
import { isDeclarationPath, isInPackage, Sources } from '../frontend/program/sources.js';
import { parseCode } from '../frontend/program/syntax.js';
import { isImportOrExport } from '../frontend/program/top-level.js';

/** All the files at one time, by their syntax alone. Each is read when it is first needed. */
export class SourceTree {
  readonly sources: Sources;
  readonly settings: BuildSettings;
  readonly config: ProjectConfig;
  readonly mentions: MentionGraph;
  private readonly resolver: Resolver;
  private readonly imports = new ImportGraph((specifier, from) => this.resolve(specifier, from));
  private readonly parsed = new Map<string, TS.SourceFile | undefined>();
  private readonly linked = new Set<string>();

  /** It shares the `other` version's config, and the syntax of each file that is the same there. */
  constructor(
    readonly files: Files,
    readonly configPath?: string,
    private readonly other?: SourceTree,
  ) {
    this.sources = new Sources(files);
    this.settings = new BuildSettings(this.sources);
    const text = configPath && this.sources.read(configPath);
    const file = text ? { path: configPath, name: configPath, text } : undefined;
    this.config = other?.config ?? (file ? parseConfig(file, this.sources.exists) : NO_CONFIG);
    this.resolver = new Resolver(this.sources, this.settings, this.config.alias, configPath);
    const jsxNamesOf = (file: TS.SourceFile) => this.settings.jsxNamesOf(file);
    this.mentions = new MentionGraph((one) => this.fileOf(one), 'values', jsxNamesOf);
  }

  syntaxOf(path: string): TS.SourceFile | undefined {
    return cached(this.parsed, path, () => {
      const text = isCodePath(path) ? this.sources.read(path) : undefined;
      if (text === undefined) return undefined;
      return this.other?.sources.read(path) === text
        ? this.other.syntaxOf(path)
        : parseCode(path, text);
    });
  }

  /** The file's first fault of syntax. */
  faultIn(path: string): ProblemErrorData | undefined {
    const file: ReturnType<typeof parseCode> | undefined = this.syntaxOf(path);
    const [first] = file?.parseDiagnostics ?? [];
    if (!file || !first) return undefined;
    const place = new Source(path, file.text).placeOf(first.start);
    return { code: 'syntax', message: messageOf(first), place };
  }

  resolve(specifier: string, importer: string): string | undefined {
    const code = this.resolver.codeOf(specifier, importer);
    // A declaration file alone can still give the values of a `const enum`.
    const isNear = ts.isExternalModuleNameRelative(specifier);
    return code ?? (isNear ? this.resolver.typesOf(specifier, importer) : undefined);
  }

  pathOf(specifier: TS.StringLiteralLike): string | undefined {
    return this.resolve(specifier.text, specifier.getSourceFile().fileName);
  }

  /** The file of an import, if it is code of the project's own. */
  fileOf(specifier: TS.StringLiteralLike): TS.SourceFile | undefined {
    const path = this.pathOf(specifier);
    return path === undefined || isInPackage(path) ? undefined : this.syntaxOf(path);
  }

  /** The project's files that may have run by the time that this one has loaded. */
  loadedBy(path: string): TS.SourceFile[] {
    const found = new Set([...this.config.setup, path]);
    for (const one of found) {
      const file = this.syntaxOf(one);
      if (file && this.linked.size < this.linked.add(one).size) {
        const specifiers = file.statements
          .filter(isImportOrExport)
          .flatMap(({ moduleSpecifier }) => moduleSpecifier ?? []);
        this.imports.add(file, specifiers.filter(ts.isStringLiteral));
      }
      for (const { target } of this.imports.importsIn(one))
        if (target && !isInPackage(target) && !isDeclarationPath(target)) found.add(target);
    }
    return [...found].flatMap((one) => this.syntaxOf(one) ?? []);
  }
}
