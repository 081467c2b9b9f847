// What a file imports and exports, and whether loading it does anything else.
import type TS from 'typescript';
import { cached } from '../../../language/collections.js';
import { isCodePath } from '../../../language/kinds.js';
import { ts } from './compiler.js';
import type { ProjectConfig } from './config.js';
import type { Location } from './files.js';
import { onlyDefines } from './inertness.js';
import { isSpecifier, MentionGraph, memberOf } from './mentions.js';
import { Resolver } from './resolver.js';
import { BuildSettings } from './settings.js';
import { isInPackage, isTypeScript, Sources } from './sources.js';
import { isJsx, isLookedUp, nodesIn, parseCode } from './syntax.js';
import {
  bindingsOf,
  type ImportBinding,
  importedName,
  isImportOrExport,
  topLevelOf,
} from './top-level.js';

export interface ModuleEdge {
  /** The file that runs and the one that has its types, or else the specifier. */
  readonly targets: readonly string[];
  /** The exports that it takes. Absent if it may take any. */
  readonly takes?: readonly string[];
  /** The file's own exports for which it takes them. Absent if that may be any. */
  readonly usedBy?: readonly string[];
  /** `never` if only types are taken. `later` by `require` or `import()`. */
  readonly loads: 'first' | 'later' | 'never';
  /** Of an `export … from`. An `export *` has no `names`. */
  readonly reexport?: { readonly start: number; readonly end: number; readonly names?: string[] };
}

export interface ModuleSummary {
  /** In the order of the text. */
  readonly edges: readonly ModuleEdge[];
  /** Absent if they cannot be told from the text. Those of an `export *` are not among them. */
  readonly exports?: ReadonlySet<string>;
  readonly isInert: boolean;
}

/** With all that it was read from. */
interface KeptSummary {
  readonly summary: ModuleSummary;
  readonly reads: readonly (readonly [path: string, text?: string])[];
  readonly links: readonly (readonly [link: string, real: string])[];
}

const OPAQUE: ModuleSummary = { edges: [], isInert: false };
const MOST_KEPT = 20_000;
/** Each way to name a module outside an import or export statement, in comments too. */
const MENTION =
  /(?:\b(?:import|require)\s*\(|@import\b[^'"]*|\bdeclare\s+module)\s*['"`]([^'"`\n]+)/g;

/** A barrel's modules are the same for each of its functions. */
const earlier = new Map<string, KeptSummary>();

export class ModuleSummaries {
  /** Apart from the project's, since a file that is only summarised is no part of the program. */
  private readonly sources: Sources;
  private readonly summaries = new Map<string, ModuleSummary>();
  private readonly aliases: string;

  constructor(
    private readonly location: Location,
    private readonly alias: ProjectConfig['alias'],
  ) {
    this.sources = new Sources(location.files);
    this.aliases = JSON.stringify([location.config, ...alias]);
  }

  /** Every path that has been read, found or not. */
  get reads(): string[] {
    return this.sources.reads;
  }

  of(path: string): ModuleSummary {
    return cached(this.summaries, path, () => {
      if (isInPackage(path) || !isCodePath(path)) return OPAQUE;
      const key = this.aliases + path;
      const old = earlier.get(key);
      const isCurrent =
        old?.reads.every(([one, text]) => this.sources.read(one) === text) &&
        old.links.every(([link, real]) => this.sources.real(link) === real);
      if (old && isCurrent) return old.summary;
      const sources = new Sources({ ...this.location.files, read: this.sources.read });
      const summary = this.read(path, sources);
      if (earlier.size > MOST_KEPT) earlier.clear();
      const reads = sources.reads.map((one) => [one, sources.read(one)] as const);
      earlier.set(key, { summary, reads, links: [...sources.links] });
      return summary;
    });
  }

  /** Whether the file may export the name, by itself or through an `export *`. */
  offers(path: string, name: string, seen = new Set<string>()): boolean {
    const { exports, edges } = this.of(path);
    if (!exports || exports.has(name)) return true;
    if (seen.size === seen.add(path).size) return false;
    return edges.some(
      (one) => isStar(one) && one.targets.some((to) => this.offers(to, name, seen)),
    );
  }

  private read(path: string, sources: Sources): ModuleSummary {
    const text = sources.read(path);
    if (text === undefined) return OPAQUE;
    const settings = new BuildSettings(sources);
    const resolver = new Resolver(sources, settings, this.alias, this.location.config);
    const file = parseCode(path, text);
    const targetsOf = (name: string) => [
      ...new Set([resolver.codeOf(name, path) ?? name, resolver.typesOf(name, path) ?? name]),
    ];
    const usersOf = usersIn(file);
    const statics = file.statements.filter(isImportOrExport).flatMap((statement) => {
      const { moduleSpecifier: specifier } = statement;
      if (!specifier || !ts.isStringLiteral(specifier)) return [];
      const loads = settings.keepsImport(statement) ? 'first' : 'never';
      const edge: ModuleEdge = { targets: targetsOf(specifier.text), loads, takes: [] };
      if (ts.isExportDeclaration(statement)) return { ...edge, ...passedOnBy(statement) };
      const each = bindingsOf(statement).map((one) => ({
        ...edge,
        takes: known(ts.isNamespaceImport(one) ? membersOf(one.name) : [importedName(one)]),
        usedBy: usersOf(one),
      }));
      return each.length > 0 ? each : edge;
    });
    const mentioned = [...text.matchAll(MENTION)].map(([, name]) => name);
    const called = mentioned.length > 0 ? nodesIn(file).filter(isLoadedOnDemand) : [];
    const edges: ModuleEdge[] = [
      ...statics,
      ...mentioned.map((name) => ({ targets: targetsOf(name), loads: 'never' as const })),
      ...called.map(({ text }) => ({ targets: targetsOf(text), loads: 'later' as const })),
    ];
    const { isModule, exported } = topLevelOf(file);
    // This finds a malformed `package.json`.
    settings.formatOf(path);
    const isSound = !file.parseDiagnostics?.length && sources.faults.size === 0;
    const isPlain = isModule && !file.isDeclarationFile;
    return {
      edges,
      exports: isPlain ? new Set(exported.keys()) : undefined,
      isInert: isPlain && isSound && onlyDefines(file),
    };
  }
}

export function isStar({ reexport }: ModuleEdge): boolean {
  return reexport !== undefined && !reexport.names;
}

/** Absent if one of them may be the whole module, as the default import of one that has none is. */
function known(names: readonly (string | undefined)[]): string[] | undefined {
  const some = names.flatMap((name) => (name === undefined || name === 'default' ? [] : name));
  return some.length === names.length ? some : undefined;
}

/**
 * The exports that can name an import. Any export of a class's file may be called to make its
 * objects, and JSX calls what it does not name.
 */
function usersIn(file: TS.SourceFile): (binding: ImportBinding) => string[] | undefined {
  if (nodesIn(file).some((one) => ts.isClassLike(one) || isJsx(one))) return () => undefined;
  const graph = new MentionGraph(() => undefined, 'types');
  const closures = [...topLevelOf(file).exported].map(([name, nodes]) => ({
    name,
    nodes: graph.closureOf(nodes),
  }));
  // The types of JavaScript are in its comments.
  const unread = isTypeScript(file.fileName) ? '' : `${file.text.match(/\/\*\*.*?\*\//gs) ?? ''}`;
  return (binding) =>
    unread.includes(binding.name?.text ?? '')
      ? undefined
      : closures.filter(({ nodes }) => nodes.has(binding)).map(({ name }) => name);
}

function passedOnBy(statement: TS.ExportDeclaration) {
  const { exportClause: clause } = statement;
  const parts = clause && (ts.isNamedExports(clause) ? [...clause.elements] : [clause]);
  const names = parts?.map(({ name }) => name.text);
  const reexport = { start: statement.getStart(), end: statement.end, names };
  return { takes: parts && known(parts.map(importedName)), reexport };
}

/** `undefined` among them stands for the namespace as a whole. In JavaScript, a comment may use it. */
function membersOf(namespace: TS.Identifier): (string | undefined)[] {
  const file = namespace.getSourceFile();
  if (!isTypeScript(file.fileName) || /\beval\b/.test(file.text)) return [undefined];
  return nodesIn(file)
    .filter(ts.isIdentifier)
    .filter((use) => use.text === namespace.text && isLookedUp(use))
    .map(memberOf);
}

function isLoadedOnDemand(node: TS.Node): node is TS.StringLiteralLike {
  return isSpecifier(node) && !ts.isLiteralTypeNode(node.parent);
}
