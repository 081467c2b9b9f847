// All that an export's behaviour can depend on, as one text that is free of paths and positions.
import type TS from 'typescript';
import { cached, groupBy, memoized } from '../../language/collections.js';
import { ts } from '../frontend/program/compiler.js';
import { isInPackage } from '../frontend/program/sources.js';
import {
  assignedIn,
  functionAround,
  hasBody,
  isStatement,
  nodesIn,
} from '../frontend/program/syntax.js';
import { namesDeclaredBy } from '../frontend/program/top-level.js';
import { EVERYTHING, effectsIn, isActive } from '../runtime/sandbox/loading/effects.js';
import { commonJsExportsOf } from './commonjs.js';
import { digestOf, isErased } from './erasure.js';
import type { SourceTree } from './source-tree.js';

/** A statement with state, or the name of a global or of a package. */
type Shared = TS.Node | string;

export class Fingerprints {
  private readonly loaded = new Map<string, TS.Node[]>();

  constructor(private readonly version: SourceTree) {}

  /** The graph of what the roots name, and of what may change that while their file loads. */
  of(path: string, roots: readonly TS.Node[]): string {
    const { mentions } = this.version;
    const isCounted = (node: TS.Node) =>
      ts.isStringLiteralLike(node) ? !this.version.fileOf(node) : !isErased(node);
    const nodes = [...this.withWriters(path, roots)].filter(isCounted);
    const numbers = new Map(nodes.map((node, i) => [node, i]));
    const numbered = (some: readonly TS.Node[]) => some.flatMap((one) => numbers.get(one) ?? []);
    const files = [...groupBy(nodes.filter(isStatement), (node) => node.getSourceFile())];
    return JSON.stringify([
      nodes.map((node) => [this.labelOf(node), numbered(mentions.edgesOf(node))]),
      files.map(([file, own]) => [
        this.settingsOf(file),
        numbered(own.filter((one) => !isInert(one)).sort((a, b) => a.pos - b.pos)),
      ]),
    ]);
  }

  private labelOf(node: TS.Node): string | undefined {
    if (ts.isImportClause(node)) return node.name?.text;
    if (!ts.isStringLiteralLike(node)) return digestOf(node);
    const path = this.version.pathOf(node);
    if (path === undefined || isInPackage(path)) return path ?? node.text;
    return withoutLayout(this.version.sources.read(path));
  }

  private readonly settingsOf = memoized(({ fileName, statements }: TS.SourceFile) => {
    const { settings } = this.version;
    const directives = statements.filter((one) => ts.isStringLiteral(expressionOf(one) ?? one));
    return [
      settings.formatOf(fileName),
      settings.emitOptionsOf(fileName),
      directives.map(digestOf),
    ];
  });

  private withWriters(path: string, roots: readonly TS.Node[]): Set<TS.Node> {
    const { mentions } = this.version;
    const loaded = cached(this.loaded, path, () =>
      this.version.loadedBy(path).flatMap(this.activeIn),
    );
    const found = mentions.closureOf(roots);
    for (let size = 0; size < found.size; ) {
      size = found.size;
      const read = new Set<Shared>([EVERYTHING, ...[...found].flatMap(readBy)]);
      const isWriter = (one: TS.Node) => this.writtenBy(one).some((shared) => read.has(shared));
      mentions.closureOf(loaded.filter(isWriter), found);
    }
    return found;
  }

  /** What does something when the file loads: its statements, and its imports of a polyfill. */
  private readonly activeIn = memoized((file: TS.SourceFile): TS.Node[] =>
    file.statements.flatMap((one): TS.Node[] => {
      if (ts.isImportDeclaration(one)) return one.importClause ? [] : [one.moduleSpecifier];
      const values = commonJsExportsOf(one)?.map(([, value]) => value) ?? [one];
      return values.filter(isActive);
    }),
  );

  private readonly writtenBy = memoized((active: TS.Node): Shared[] => {
    const stopsLoading = (one: TS.Node) => ts.isThrowStatement(one) && !functionAround(one);
    if (ts.isStringLiteralLike(active) || nodesIn(active).some(stopsLoading)) return [EVERYTHING];
    const closure = [...this.version.mentions.closureOf([active])];
    const code = closure.filter((one) => one === active || isStatement(one));
    const assigned = new Set(code.flatMap((one) => [...effectsIn(one).assigned]));
    const patches = code.flatMap((one) => effectsIn(one).patches);
    const modules = ts.isExpressionStatement(active) ? closure.filter(ts.isStringLiteralLike) : [];
    return [
      ...code.filter((one) => !isInert(one) || namesDeclaredBy(one).some((x) => assigned.has(x))),
      ...patches.flatMap(([{ text }, key]) => (isGlobal(text) ? [key] : [])),
      ...modules.flatMap((one) => (this.version.fileOf(one) ? [] : [one.text])),
    ];
  });
}

function readBy(node: TS.Node): Shared[] {
  return ts.isStringLiteralLike(node) ? [node.text] : [node, ...effectsIn(node).names];
}

/** Whether it only gives names to functions and literals, so that it holds no state. */
export function isInert(node: TS.Node): boolean {
  const isFixed = (one: TS.Node) => {
    const value = assignedIn(one);
    return value && (hasBody(value) || ts.isNumericLiteral(value) || ts.isStringLiteralLike(value));
  };
  if (!ts.isVariableStatement(node)) return ts.isFunctionDeclaration(node);
  const { flags, declarations } = node.declarationList;
  return (flags & ts.NodeFlags.Const) !== 0 && declarations.every(isFixed);
}

function expressionOf(node: TS.Node): TS.Node | undefined {
  return ts.isExpressionStatement(node) ? node.expression : undefined;
}

function isGlobal(name: string): boolean {
  return name in globalThis || name === 'window' || name === 'self';
}

/** Of a JSON text. */
export function withoutLayout(text: string | undefined): string | undefined {
  return text?.replace(/("(?:[^"\\]|\\.)*")|\s+/g, '$1');
}
