import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { scriptOf } from '../script.js';
import { branch, divert } from '../state/control.js';
import type { Label } from '../state/flow.js';
import type { Path } from '../state/path.js';
import { region } from '../state/regions.js';
import type { VariableCell } from '../state/value.js';
import { admitsUndefined, NUMBER } from '../types/types.js';
import { equal } from '../values/comparisons.js';
import { constantValue } from '../values/variants.js';
import { assign } from './assignments.js';
import { isInDriver, readTry } from './driver.js';
import { errorOf } from './errors.js';
import { evaluate, perform, unsupported } from './expressions.js';
import { readLoop } from './loops.js';
import { cellOf } from './names.js';
import { readTest } from './operators.js';

export function readAll(statements: readonly TS.Statement[], path: Path): void {
  for (const statement of statements) readStatement(statement, path);
}

/** `labels` are those written before the statement. */
export function readStatement(
  node: TS.Statement,
  path: Path,
  labels: readonly string[] = [],
): void {
  const { around, unit } = path;
  path.at = node;
  if (ts.isBlock(node)) readAll(node.statements, path);
  else if (ts.isVariableStatement(node)) declare(node.declarationList, path);
  else if (ts.isExpressionStatement(node)) perform(node.expression, path);
  else if (ts.isIfStatement(node)) readIf(node, path);
  else if (ts.isSwitchStatement(node)) readSwitch(node, path);
  else if (ts.isIterationStatement(node, false)) readLoop(node, path, labels);
  else if (ts.isLabeledStatement(node)) {
    const [{ text }, end] = [node.label, { name: 'break' }];
    region(path, end, (inner) =>
      readStatement(node.statement, withJumps(inner, [[`break ${text}`, end]]), [...labels, text]),
    );
  } else if (ts.isBreakOrContinueStatement(node)) {
    const keyword = ts.isBreakStatement(node) ? 'break' : 'continue';
    path.jump(
      around.jumps.get(node.label ? `${keyword} ${node.label.text}` : keyword) ??
        unsupported(node, path),
    );
  } else if (ts.isReturnStatement(node)) {
    around.leave?.(
      path,
      node.expression ? evaluate(node.expression, path) : constantValue(undefined, unit),
    );
  } else if (ts.isThrowStatement(node)) {
    const error = errorOf(node.expression, path);
    if (around.caught && error) path.jump(around.caught);
    path.stop('throw', error);
  } else if (ts.isTryStatement(node) && isInDriver(node, path)) readTry(node, path);
  else if (!isIdle(node)) unsupported(node, path);
}

function isIdle(node: TS.Statement): boolean {
  return [
    ts.isEmptyStatement,
    ts.isFunctionDeclaration,
    ts.isTypeAliasDeclaration,
    ts.isInterfaceDeclaration,
  ].some((is) => is(node));
}

export function withJumps(path: Path, added: readonly (readonly [string, Label])[]): Path {
  path.around = { ...path.around, jumps: new Map([...path.around.jumps, ...added]) };
  return path;
}

export function declare(list: TS.VariableDeclarationList, path: Path): void {
  const { unit } = path;
  if (list.flags & ts.NodeFlags.Using) unsupported(list, path);
  for (const declaration of list.declarations) {
    const { name, initializer, type } = declaration;
    if (initializer) assign(name, initializer, path);
    else if (list.flags & ts.NodeFlags.BlockScoped && ts.isIdentifier(name)) {
      const declared =
        type &&
        scriptOf(unit).hint(declaration, (checker) => checker.getTypeAtLocation(declaration));
      // The checker has seen to it that such a variable is given a value before it is read.
      const unset = declared &&
        !admitsUndefined(declared) && { term: '0', type: NUMBER, fault: 'may have no value yet' };
      path.slots.set(cellOf(name, path) as VariableCell, unset || constantValue(undefined, unit));
    }
  }
}

function readIf({ expression, thenStatement, elseStatement }: TS.IfStatement, outer: Path): void {
  branch(
    readTest(expression, outer),
    outer,
    (path) => readStatement(thenStatement, path),
    (path) => elseStatement && readStatement(elseStatement, path),
  );
}

/** The tests jump to the cases, and each case falls into the next. */
function readSwitch({ expression, caseBlock: { clauses } }: TS.SwitchStatement, outer: Path): void {
  const subject = outer.share(evaluate(expression, outer));
  const end = { name: 'break' };
  const labels = clauses.map((): Label => ({ name: 'case' }));
  const upTo = (count: number, path: Path): void => {
    if (count === 0) {
      for (const [i, clause] of clauses.entries()) {
        if (ts.isCaseClause(clause))
          divert(
            path.facts.simplest(equal(subject, evaluate(clause.expression, path), path)),
            path,
            (inner) => inner.jump(labels[i]),
          );
      }
      path.jump(labels[clauses.findIndex(ts.isDefaultClause)] ?? end);
    }
    region(path, labels[count - 1], (inner) => upTo(count - 1, inner));
    readAll(clauses[count - 1].statements, path);
  };
  outer.holding([subject], () =>
    region(outer, end, (path) => upTo(clauses.length, withJumps(path, [['break', end]]))),
  );
}
