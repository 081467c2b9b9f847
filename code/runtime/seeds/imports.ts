import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import type { Origin } from '../sandbox/protocol.js';
import { hasExports } from './links.js';
import type { Origins } from './origins.js';

/** Of all the files that are compiled. A test may import a whole application. */
const MOST_CHARACTERS = 120_000;

/** The files that tests and call sites may load. The guest reaches none but through their written imports. */
export class Imports {
  private readonly reached = new Set<string>();
  private readonly scripts = new Map<string, string>();
  /** What the function's own file loads. */
  private readonly own: readonly string[];
  private left = MOST_CHARACTERS;

  constructor(
    private readonly project: Project,
    private readonly origins: Origins,
  ) {
    this.own = [...project.graph.loadedBy([project.location.path])];
  }

  /** The script for code that stands in this file. */
  entryOf(path: string, source: string): string {
    this.reached.add(path);
    return this.compile(path, source);
  }

  /** The file, and whether it is an ES module. Of packages, only the function's own are loaded. */
  resolve(specifier: string, importer: string): [string, boolean] | undefined {
    const text = (this.reached.has(importer) && this.project.read(importer)) || '';
    const isWritten = ["'", '"'].some((quote) => text.includes(quote + specifier + quote));
    const path = isWritten ? this.origins.resolve(specifier, importer) : undefined;
    const [folder] = /.*\/node_modules\/(@[^/]+\/)?[^/]+\//.exec(path ?? '') ?? [];
    if (!path || (folder && !this.own.some((one) => one.startsWith(folder)))) return;
    this.reached.add(path);
    return [path, !path.endsWith('.json') && hasExports(this.project.read(path) ?? '')];
  }

  originOf(path: string, name: string): Origin {
    const origin = this.reached.has(path) ? this.origins.of(path, name) : undefined;
    if (origin) this.reached.add(origin.path);
    return origin ?? { path, name };
  }

  /** Nothing, once too much has been loaded. */
  scriptOf(path: string): string | undefined {
    const source = this.reached.has(path) ? this.project.read(path) : undefined;
    if (source === undefined) return undefined;
    if (path.endsWith('.json')) return `module.exports = JSON.parse(${JSON.stringify(source)});`;
    if (!this.scripts.has(path) && source.length <= this.left) {
      this.left -= source.length;
      this.scripts.set(path, this.compile(path, source));
    }
    return this.scripts.get(path);
  }

  private compile(path: string, source: string): string {
    const compilerOptions = {
      ...this.project.settings.emitOptionsOf(path),
      module: ts.ModuleKind.CommonJS,
      jsx: ts.JsxEmit.React,
      esModuleInterop: true,
      verbatimModuleSyntax: false,
      removeComments: true,
    };
    const fileName = /\.[cm]?ts$/.test(path) ? 'module.ts' : 'module.tsx';
    const options = { fileName, compilerOptions, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    const code = source.replaceAll('import.meta', '({ env: {} })').replace(/^#!.*/, '');
    return ts.transpileModule(code, options).outputText;
  }
}
