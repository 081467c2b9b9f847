// One of the project's files, cut down to what the plan runs of it.
import type TS from 'typescript';
import { ts } from '../../../frontend/program/compiler.js';
import { isStatement } from '../../../frontend/program/syntax.js';
import {
  importedName,
  isImportOrExport,
  namesDeclaredBy,
  specifierOf,
  topLevelOf,
} from '../../../frontend/program/top-level.js';
import type { Dependency } from '../protocol.js';
import type { LoadFailures } from './failures.js';
import { withFieldsApart } from './fields.js';
import type { LoadPlan } from './plan.js';

const { factory } = ts;
const PARAMETERS = 'exports, require, module, __meter, __probe';

export class Slice {
  /** The variables and the exports whose statements have failed. */
  private readonly lost = new Map<string, Dependency>();
  private readonly lostExports = new Map<string, Dependency>();

  constructor(
    private readonly file: TS.SourceFile,
    private readonly plan: LoadPlan,
    private readonly failures: LoadFailures,
  ) {
    for (const [statement, cause] of failures.statements)
      if (statement.getSourceFile() === file)
        for (const name of namesDeclaredBy(statement)) this.lost.set(name, cause);
    for (const [name, nodes] of topLevelOf(file).exported) {
      const cause = nodes.map((node) => this.causeOf(node)).find((one) => one);
      if (cause) this.lostExports.set(name, cause);
    }
  }

  /** Whether the file has to go through `transformer`, even if it is plain JavaScript. */
  get mayFail(): boolean {
    const { file, plan } = this;
    return file.statements.some(
      (one) => !ts.isFunctionDeclaration(one) && plan.interference.isFallible(one),
    );
  }

  /** Of a statement, or of a name in an `export { … }`. */
  keeps(node: TS.Node): boolean {
    const isDirective = ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
    if (isDirective || isImportOrExport(node) || specifierOf(node)) return true;
    return this.plan.needed.has(node) && !this.causeOf(node);
  }

  private causeOf(node: TS.Node): Dependency | undefined {
    if (ts.isExportSpecifier(node))
      return specifierOf(node) ? undefined : this.lost.get(importedName(node) ?? '');
    // A namespace or an overload may declare a lost name again.
    const [name] = isStatement(node) ? namesDeclaredBy(node) : [];
    return this.failures.statements.get(node) ?? this.lost.get(name);
  }

  /** The text with blanks for what does not run, so that all else keeps its line and column. */
  get text(): string {
    const { file } = this;
    const specifiers = [...topLevelOf(file).exported.values()].flat().filter(ts.isExportSpecifier);
    const gone = [...file.statements, ...specifiers].filter((node) => !this.keeps(node));
    let [text, at] = ['', 0];
    for (const node of gone.sort((a, b) => a.pos - b.pos)) {
      const comma = isStatement(node)
        ? ''
        : /^(\s|\/\/.*|\/\*[\s\S]*?\*\/)*,/.exec(file.text.slice(node.end))?.[0];
      const [start, end] = [node.getStart(), node.end + (comma?.length ?? 0)];
      const blank = file.text.slice(start + 1, end).replace(/[^\n]/g, ' ');
      text += file.text.slice(at, start) + (isStatement(node) ? ';' : ' ') + blank;
      at = end;
    }
    return text + file.text.slice(at) + (topLevelOf(file).isModule ? '\nexport {};' : '');
  }

  /** Has each statement say that it is next, so that a failure can be blamed on it. */
  get transformer(): TS.TransformerFactory<TS.SourceFile> {
    const kept = this.file.statements.flatMap((one, i) => (this.keeps(one) ? [{ one, i }] : []));
    const imports = this.plan.importsOf(this.file);
    const expanded = (statement: TS.Statement, original?: (typeof kept)[0]): TS.Statement[] => {
      if (!original) return [statement];
      const { one, i } = original;
      const specifier = isImportOrExport(one) ? specifierOf(one) : undefined;
      const required = specifier && call('require', factory.createStringLiteral(specifier.text));
      if (required && topLevelOf(this.file).stars.includes(specifier))
        return [
          statementOf(call('__probe.reexport', factory.createIdentifier('exports'), required)),
        ];
      // The compiler drops an import whose uses were all left out, but its file may have effects.
      if (required)
        return imports.includes(specifier) ? [statementOf(required), statement] : [statement];
      const isDirective = ts.isExpressionStatement(one) && ts.isStringLiteral(one.expression);
      if (isDirective || ts.isFunctionDeclaration(one)) return [statement];
      const mark = statementOf(call('__probe.at', factory.createNumericLiteral(i)));
      const isSplit = this.failures.split.has(one);
      return [mark, isSplit ? withFieldsApart(statement) : this.withLazyExports(statement)];
    };
    return () => (file) => {
      const pending = [...kept];
      const statements = file.statements.flatMap((statement) => {
        if (ts.isEmptyStatement(statement)) return [];
        while (pending[0] && ts.isEmptyStatement(pending[0].one)) pending.shift();
        const original = pending.shift();
        // What follows the file's own statements is not to be blamed on the last of them.
        return original
          ? expanded(statement, original)
          : [statementOf(call('__probe.at')), statement];
      });
      return factory.updateSourceFile(file, statements);
    };
  }

  /** `module.exports = { a, b }` would lose every export for one that is lost. */
  private withLazyExports(statement: TS.Statement): TS.Statement {
    const value = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (!value || this.lost.size === 0 || !ts.isBinaryExpression(value)) return statement;
    if (value.left.getText() !== 'module.exports' || !ts.isObjectLiteralExpression(value.right))
      return statement;
    const properties = value.right.properties.map((one) => {
      if (!ts.isShorthandPropertyAssignment(one) || !this.lost.has(one.name.text)) return one;
      const body = factory.createBlock([factory.createReturnStatement(one.name)]);
      return factory.createGetAccessorDeclaration(undefined, one.name, [], undefined, body);
    });
    const object = factory.updateObjectLiteralExpression(value.right, properties);
    return statementOf(factory.createAssignment(value.left, object));
  }

  /**
   * The script, in a scope where what is lost refuses to be read or written. If the file has to
   * wait, it first loads its imports, and gives a promise.
   */
  wrap(script: string): string {
    const waits = this.plan.waiting.has(this.file);
    if (this.lost.size + this.lostExports.size === 0 && !waits) return script;
    const [lost, exports] = [this.lost, this.lostExports].map((map) => JSON.stringify([...map]));
    const code = `(${waits ? 'async ' : ''}function(${PARAMETERS}){${script}\n}).apply(this, arguments)`;
    const imports = JSON.stringify(this.plan.importsOf(this.file).map(({ text }) => text));
    const body = waits ? `require.inTurn(${imports}).then(() => ${code})` : code;
    return `__probe.trap(exports, ${exports}); with (__probe.trap({ __proto__: null }, ${lost})) return ${body};`;
  }
}

function call(callee: string, ...args: TS.Expression[]): TS.Expression {
  return factory.createCallExpression(factory.createIdentifier(callee), undefined, args);
}

const statementOf = factory.createExpressionStatement;
