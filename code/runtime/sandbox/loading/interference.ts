import type TS from 'typescript';
import { ts } from '../../../frontend/program/compiler.js';
import type { MentionGraph } from '../../../frontend/program/mentions.js';
import type { Project } from '../../../frontend/program/project.js';
import { isInPackage } from '../../../frontend/program/sources.js';
import { stateOf } from '../../../frontend/program/state/state.js';
import { isStatement, nodesIn, statementOf } from '../../../frontend/program/syntax.js';
import { namesDeclaredBy, specifierOf, topLevelOf } from '../../../frontend/program/top-level.js';
import { OUTSIDE_GLOBALS } from '../protocol.js';
import { EVERYTHING, effectsIn, isActive } from './effects.js';

/** How the statements of top levels bear on one another, other than by naming one another. */
export class Interference {
  private readonly closures = new Map<TS.Node, Set<TS.Node>>();
  private readonly writers = new Map<TS.Node, readonly TS.Node[]>();

  constructor(
    private readonly project: Project,
    private readonly graph: MentionGraph,
  ) {}

  /** Those of the needed statements that may behave otherwise if this one does not run. */
  affectedBy(statement: TS.Node, needed: ReadonlySet<TS.Node>): TS.Node[] {
    if (!isActive(statement)) return [];
    const closure = this.closureOf(statement);
    const code = [...closure].filter(isStatement);
    const patched = code.flatMap((one) => this.globalsPatchedBy(one));
    const packages = code.flatMap((one) => this.packagesOf(one, effectsIn(one).commanded));
    const assigned = new Set(code.flatMap((one) => [...effectsIn(one).assigned]));
    const isWritten = (one: TS.Node): boolean =>
      namesDeclaredBy(one).some((name) => assigned.has(name)) ||
      this.writersOf(one).some((writer) => closure.has(writer));
    const isAffected = (one: TS.Node): boolean =>
      patched.some((name) => name === EVERYTHING || effectsIn(one).names.has(name)) ||
      (packages.length > 0 &&
        this.packagesOf(one, effectsIn(one).names).some((name) => packages.includes(name))) ||
      (closure.has(one) && isWritten(one));
    const suspects = patched.length + packages.length > 0 ? [...needed].filter(isStatement) : code;
    return suspects.filter((one) => one !== statement && needed.has(one) && isAffected(one));
  }

  /** Whether it can reach a package or the host, and so may fail here though it works in its place. */
  isFallible(statement: TS.Node): boolean {
    const isOutside = ({ text }: TS.Identifier) =>
      text === 'process' || OUTSIDE_GLOBALS.includes(text);
    return [...this.closureOf(statement)].some((one) => {
      if (ts.isStringLiteralLike(one)) return this.packageOf(one) !== undefined;
      const { free, usesImportMeta, hasJsx } = effectsIn(one);
      return usesImportMeta || hasJsx || free.some(isOutside);
    });
  }

  private closureOf(statement: TS.Node): Set<TS.Node> {
    const closure = this.closures.get(statement) ?? this.graph.closureOf([statement]);
    this.closures.set(statement, closure);
    return closure;
  }

  private globalsPatchedBy(statement: TS.Node): string[] {
    const isGlobal = (name: TS.Identifier): boolean =>
      !/^(module|exports)$/.test(name.text) &&
      !this.project.checker.resolveName(name.text, name, ts.SymbolFlags.Value, true);
    return effectsIn(statement).patches.flatMap(([name, key]) => (isGlobal(name) ? [key] : []));
  }

  /** The packages from which the statement's file imports these names. */
  private packagesOf(statement: TS.Node, names: ReadonlySet<string>): string[] {
    const { declared } = topLevelOf(statement.getSourceFile());
    return [...names].flatMap((name) => {
      const specifier = declared.get(name)?.map(specifierOf)[0];
      return (specifier && this.packageOf(specifier)) ?? [];
    });
  }

  /** A module that cannot be found counts as one. */
  private packageOf(specifier: TS.StringLiteralLike): string | undefined {
    const path = this.project.resolve(specifier.text, specifier.getSourceFile().fileName);
    if (path && !isInPackage(path)) return undefined;
    return /^(@[^/]+\/)?[\w:-][^/]*|.*/.exec(specifier.text)?.[0];
  }

  /** The statements that may change what this one declares. */
  private writersOf(statement: TS.Node): readonly TS.Node[] {
    const isOwn = (node: TS.Node) =>
      (ts.isVariableDeclaration(node) || ts.isBindingElement(node)) &&
      !ts.findAncestor(node, ts.isFunctionLike);
    const writers =
      this.writers.get(statement) ??
      [statement, ...nodesIn(statement).filter(isOwn)]
        .flatMap((one) => stateOf(this.project).likelyWrites(one))
        .map(statementOf);
    this.writers.set(statement, writers);
    return writers;
  }
}
