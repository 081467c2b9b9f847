import type TS from 'typescript';
import { cached } from '../../../../language/collections.js';
import { ts } from '../../../frontend/program/compiler.js';
import { MentionGraph } from '../../../frontend/program/mentions.js';
import type { Project } from '../../../frontend/program/project.js';
import { isInPackage } from '../../../frontend/program/sources.js';
import { looksLikePatcher } from '../../../frontend/program/state/patchers.js';
import { functionAround, isStatement } from '../../../frontend/program/syntax.js';
import {
  isImportOrExport,
  namesDeclaredBy,
  topLevelOf,
} from '../../../frontend/program/top-level.js';
import { awaits, isActive } from './effects.js';
import { Interference } from './interference.js';

/** Of a package's text, and of the files that one of its own imports. */
const SMALL = { characters: 10_000, imports: 8 };

/**
 * Which statements of the project's files the sandbox runs, and which packages it loads: what the
 * roots can name, and what may change that. The rest is left out, and so can neither fail nor cost time.
 */
export class LoadPlan {
  /** Nodes of the `MentionGraph`. */
  readonly needed = new Set<TS.Node>();
  /** The needed statements that run only because they may change what another reads. */
  readonly changers: TS.Node[] = [];
  /** The files with an `await` at their top level, and those that have to wait for one. */
  readonly waiting: ReadonlySet<TS.SourceFile>;
  readonly graph: MentionGraph;
  readonly interference: Interference;
  /** The project's files that Node would load, each with the imports that it would follow. */
  private readonly imports = new Map<TS.SourceFile, TS.StringLiteral[]>();
  private readonly loaded = new Map<TS.SourceFile, TS.StringLiteral[]>();
  private readonly running = new Set<TS.SourceFile>();

  constructor(
    private readonly project: Project,
    rootsIn: (graph: MentionGraph) => TS.Node[],
  ) {
    const { settings, main } = project;
    const jsxNamesOf = (file: TS.SourceFile) => settings.jsxNamesOf(file);
    this.graph = new MentionGraph((one) => this.fileOf(one), 'values', jsxNamesOf);
    this.interference = new Interference(project, this.graph);
    this.need(rootsIn(this.graph));
    for (const path of project.entries)
      this.visit(project.program.getSourceFile(path) as TS.SourceFile);
    for (let size = -1; size < this.needed.size; ) {
      size = this.needed.size;
      for (const node of this.needed) this.visit(node.getSourceFile());
      for (const { statements } of this.imports.keys()) {
        for (const one of statements) {
          if (this.needed.has(one) || !this.interference.affectedBy(one, this.needed).length)
            continue;
          this.changers.push(one);
          this.need([one]);
        }
      }
    }
    for (const node of [main, ...this.needed]) this.running.add(node.getSourceFile());
    this.addImporters(this.running);
    const waits = [...this.needed].filter((one) => isStatement(one) && awaits(one));
    this.waiting = this.addImporters(new Set(waits.map((one) => one.getSourceFile())));
  }

  /** The file, if it is one of those that the plan is about. */
  fileAt(path: string): TS.SourceFile | undefined {
    const file = this.project.program.getSourceFile(path);
    return file && this.imports.has(file) ? file : undefined;
  }

  /** The imports of the file that load something, in their order. */
  importsOf(file: TS.SourceFile): TS.StringLiteral[] {
    const isLoaded = (one: TS.StringLiteral) =>
      this.needed.has(one) || this.running.has(this.fileOf(one) as TS.SourceFile);
    return cached(this.loaded, file, () => (this.imports.get(file) ?? []).filter(isLoaded));
  }

  /** Whether an import of the file has no part in what runs. */
  skips(specifier: string, file: TS.SourceFile): boolean {
    const isIt = (one: TS.Node) => ts.isStringLiteralLike(one) && one.text === specifier;
    const all = this.project.graph
      .importsIn(file.fileName)
      .map((one) => one.specifier)
      .filter(isIt);
    const isStatic = all.length > 0 && all.every(({ parent }) => isImportOrExport(parent));
    return isStatic && !this.importsOf(file).some(isIt) && !all.some((one) => this.needed.has(one));
  }

  /** All that Node would follow as it loads the project's files, also by `require` and `import()`. */
  get allImports(): TS.StringLiteralLike[] {
    const isCalled = (one: TS.Node) => !isImportOrExport(one.parent) && !functionAround(one);
    return [...this.imports].flatMap(([{ fileName }, imports]) => {
      const all = this.project.graph.importsIn(fileName).map(({ specifier }) => specifier);
      return [...imports, ...all.filter(isCalled)];
    });
  }

  get hasPackages(): boolean {
    return [...this.needed].some(
      (one) => ts.isStringLiteralLike(one) && isInPackage(this.pathOf(one) ?? ''),
    );
  }

  private addImporters(files: Set<TS.SourceFile>): Set<TS.SourceFile> {
    for (let size = 0; size < files.size; ) {
      size = files.size;
      for (const [file, imports] of this.imports)
        if (imports.some((one) => files.has(this.fileOf(one) as TS.SourceFile))) files.add(file);
    }
    return files;
  }

  private need(roots: Iterable<TS.Node>): void {
    this.graph.closureOf(roots, this.needed);
  }

  private visit(file: TS.SourceFile): void {
    if (this.imports.has(file)) return;
    const imports = this.loadingImportsOf(file);
    this.imports.set(file, imports);
    const isWhole = !topLevelOf(file).isModule || this.project.config.setup.includes(file.fileName);
    // A fault in a statement that needs nothing from outside is a fault of the file.
    const isPlain = (one: TS.Statement) =>
      namesDeclaredBy(one).length === 0 &&
      !ts.isExportAssignment(one) &&
      isActive(one) &&
      !this.interference.isFallible(one);
    this.need(file.statements.filter((one) => isWhole || isPlain(one)));
    for (const specifier of imports) {
      const [target, path] = [this.fileOf(specifier), this.pathOf(specifier)];
      const isForEffect =
        ts.isImportDeclaration(specifier.parent) && !specifier.parent.importClause;
      if (target) this.visit(target);
      // Only running a package shows whether it changes a built-in.
      else if (path && (isForEffect || isWorthRunning(path, this.project))) this.need([specifier]);
    }
  }

  private loadingImportsOf(file: TS.SourceFile): TS.StringLiteral[] {
    const { settings, graph } = this.project;
    return graph
      .importsIn(file.fileName)
      .map(({ specifier }) => specifier as TS.StringLiteral)
      .filter(({ parent }) => isImportOrExport(parent) && settings.keepsImport(parent));
  }

  private pathOf(specifier: TS.StringLiteralLike): string | undefined {
    return this.project.resolve(specifier.text, specifier.getSourceFile().fileName);
  }

  private fileOf(specifier: TS.StringLiteralLike): TS.SourceFile | undefined {
    const path = this.pathOf(specifier);
    const isOwn =
      path &&
      !path.endsWith('.json') &&
      (!isInPackage(path) || path === this.project.main.fileName);
    return isOwn ? this.project.program.getSourceFile(path) : undefined;
  }
}

function isWorthRunning(entry: string, project: Project): boolean {
  return isSmallPackage(entry, project) || looksLikePatcher(entry, project);
}

/** Whether the file and all that it imports can be loaded in next to no time. */
function isSmallPackage(entry: string, project: Project): boolean {
  let size = 0;
  const paths = new Set([entry]);
  for (const path of paths) {
    const text = project.read(path) ?? '';
    size += text.length;
    if (size > SMALL.characters) return false;
    const { importedFiles } = ts.preProcessFile(text, true, true);
    if (importedFiles.length > SMALL.imports) return false;
    for (const { fileName } of importedFiles) paths.add(project.resolve(fileName, path) ?? entry);
  }
  return true;
}
