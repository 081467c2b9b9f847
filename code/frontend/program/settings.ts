// How each file is compiled and loaded, by its own `tsconfig.json` and `package.json`.

import type TS from 'typescript';
import { cached } from '../../../language/collections.js';
import { ProblemError } from '../../../language/errors.js';
import { pathIn } from '../../../language/paths.js';
import { Source } from '../../../language/reader/source.js';
import { ts } from './compiler.js';
import { jsonIn, MALFORMED } from './config.js';
import { foldersAround, isTypeScript, type Sources } from './sources.js';
import { isReference, nodesIn } from './syntax.js';
import { bindingsOf } from './top-level.js';
import { Tsconfigs } from './tsconfig.js';

const { JsxEmit, ModuleKind, ScriptTarget } = ts;

/** `module` is an ES module by Node's rules. `bundled` has that syntax, but needs a tool to run. */
export type ModuleFormat = 'module' | 'commonjs' | 'bundled';

/**
 * How a class gets its fields. `native` ones are set before the constructor starts. The others are
 * set in it, after the parameter properties, and `assigned` ones only if they have an initialiser.
 */
export type ClassFields = 'native' | 'defined' | 'assigned';

const valuesUsed = new WeakMap<TS.SourceFile, ReadonlySet<string>>();

export class BuildSettings {
  readonly configs: Tsconfigs;
  private readonly manifests = new Map<string, object | undefined>();
  private readonly formats = new Map<string, ModuleFormat>();

  constructor(private readonly sources: Sources) {
    this.configs = new Tsconfigs(sources);
  }

  formatOf(path: string): ModuleFormat {
    const format = this.formats.get(path) ?? this.findFormat(path);
    this.formats.set(path, format);
    return format;
  }

  /** Nothing if that depends on a `tsconfig.json` which cannot be read. */
  classFieldsOf(path: string): ClassFields | undefined {
    const config = this.compilerOf(path);
    if (!config) return 'native';
    if (!config.isComplete && config.options.target === undefined) return undefined;
    const { module = ModuleKind.None, target, useDefineForClassFields } = config.options;
    const isModern = target === undefined ? isNodeKind(module) : target >= ScriptTarget.ES2022;
    if (!(useDefineForClassFields ?? isModern)) return 'assigned';
    return isModern ? 'native' : 'defined';
  }

  /** Whether the file's project turns `strictNullChecks` off, so that callers may pass `null` for anything. */
  admitsNull(path: string): boolean {
    const options = this.compilerOf(path)?.options;
    return options !== undefined && !(options.strictNullChecks ?? options.strict);
  }

  /** The options that change what the compiled file does. */
  emitOptionsOf(path: string): TS.CompilerOptions {
    const options = this.compilerOf(path)?.options ?? {};
    const fields = this.classFieldsOf(path);
    return {
      target: fields === 'defined' ? ScriptTarget.ES2021 : ScriptTarget.ES2022,
      useDefineForClassFields: fields !== 'assigned',
      esModuleInterop: options.module !== ModuleKind.CommonJS || options.esModuleInterop === true,
      experimentalDecorators: options.experimentalDecorators,
      verbatimModuleSyntax: options.verbatimModuleSyntax,
      ...this.jsxOptionsOf(path),
    };
  }

  /** Unless the project names a function for JSX to call, it comes from a package's `jsx-runtime`. */
  private jsxOptionsOf(path: string): TS.CompilerOptions {
    const { jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } =
      this.configs.ownerOf(path)?.options ?? {};
    const namesReact = () =>
      /\b(import|as|const|var)\s+React\b/.test(this.sources.read(path) ?? '');
    const isClassic = jsx === JsxEmit.React || jsxFactory || (jsx === undefined && namesReact());
    return isClassic
      ? { jsx: JsxEmit.React, jsxFactory, jsxFragmentFactory }
      : { jsx: JsxEmit.ReactJSX, jsxImportSource };
  }

  /** The variables that the file's JSX may call. */
  jsxNamesOf({ fileName, text }: TS.SourceFile): string[] {
    const { jsxFactory = 'React', jsxFragmentFactory = 'React' } = this.jsxOptionsOf(fileName);
    const pragmas = [...text.matchAll(/@jsx(?:Frag)?\s+(\S+)/g)].map(([, name]) => name);
    return [jsxFactory, jsxFragmentFactory, ...pragmas].map((name) => name.split('.')[0]);
  }

  /** The compiler drops an import of which only types are used. */
  keepsImport(statement: TS.ImportDeclaration | TS.ExportDeclaration): boolean {
    if (ts.isExportDeclaration(statement)) return !statement.isTypeOnly;
    const file = statement.getSourceFile();
    if (!statement.importClause || statement.importClause.isTypeOnly)
      return !statement.importClause;
    if (!isTypeScript(file.fileName) || this.emitOptionsOf(file.fileName).verbatimModuleSyntax)
      return true;
    const used = cached(valuesUsed, file, () => {
      const names = nodesIn(file).filter(ts.isIdentifier).filter(isReference);
      return new Set(names.map(({ text }) => text));
    });
    const isUsed = (name = '') => used.has(name) || this.jsxNamesOf(file).includes(name);
    return bindingsOf(statement).some(({ name }) => isUsed(name?.text));
  }

  /** The module that the compiler imports for the file's JSX. */
  jsxRuntimeOf(path: string): string | undefined {
    if (!/\.([jt]sx|js)$/.test(path) || !/<\/|\/>/.test(this.sources.read(path) ?? '')) return;
    const [, pragma] = /@jsxImportSource\s+(\S+)/.exec(this.sources.read(path) ?? '') ?? [];
    return `${pragma ?? this.jsxOptionsOf(path).jsxImportSource ?? 'react'}/jsx-runtime`;
  }

  /** JavaScript runs as it is written. */
  private compilerOf(path: string) {
    return isTypeScript(path) ? this.configs.ownerOf(path) : undefined;
  }

  private findFormat(path: string): ModuleFormat {
    if (/\.m[jt]s$/.test(path)) return 'module';
    if (/\.(c[jt]s|json)$/.test(path)) return 'commonjs';
    const { module = ModuleKind.Preserve } = this.compilerOf(path)?.options ?? {};
    if (module === ModuleKind.CommonJS) return 'commonjs';
    if (this.manifestOf(path)?.type === 'module') return 'module';
    if (isTypeScript(path)) return isNodeKind(module) ? 'commonjs' : 'bundled';
    return hasModuleSyntax(this.sources.read(path) ?? '') ? 'bundled' : 'commonjs';
  }

  /** The nearest `package.json`. */
  manifestOf(path: string): { type?: unknown; sideEffects?: unknown } | undefined {
    const manifest = foldersAround(path)
      .map((folder) => pathIn(folder, 'package.json'))
      .find(this.sources.exists);
    return manifest === undefined ? undefined : this.manifestAt(manifest);
  }

  manifestAt(path: string): object | undefined {
    const { read, faults } = this.sources;
    return cached(this.manifests, path, () => {
      try {
        return Object(jsonIn(new Source(path, read(path) ?? '{}')));
      } catch (error) {
        if (!(error instanceof ProblemError && error.place)) throw error;
        faults.set(path, { message: MALFORMED + error.message, place: error.place });
        return undefined;
      }
    });
  }
}

function hasModuleSyntax(text: string): boolean {
  if (!/\b(import|export)\b/.test(text)) return false;
  if (!/\b(require|exports)\b/.test(text)) return true;
  return ts.isExternalModule(ts.createSourceFile('file.js', text, ScriptTarget.Latest));
}

function isNodeKind(module: TS.ModuleKind): boolean {
  return module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
}
