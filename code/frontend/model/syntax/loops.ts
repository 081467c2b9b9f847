import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { functionAround, nodesIn, operatorOf, unwrapped } from '../../program/syntax.js';
import { callGlobal } from '../builtins/globals.js';
import { branch, loopWhile } from '../state/control.js';
import type { Label } from '../state/flow.js';
import type { Path } from '../state/path.js';
import { region } from '../state/regions.js';
import { traverse, type Visit } from '../state/traverse.js';
import type { VariableCell } from '../state/value.js';
import { itemsOf, type ListValue } from '../values/lists.js';
import { isSomething } from '../values/variants.js';
import { store } from './assignments.js';
import { evaluate, perform, unsupported } from './expressions.js';
import { readTest } from './operators.js';
import { declare, readStatement, withJumps } from './statements.js';

export function readLoop(node: TS.IterationStatement, path: Path, labels: readonly string[]): void {
  const isDead = (cell: VariableCell): boolean => isDeadAfter(node, cell);
  const readBody = (outer: Path, end: Label): void => {
    const next = { name: 'continue' };
    const named = labels.map((label) => [`continue ${label}`, next] as const);
    region(outer, next, (inner) =>
      readStatement(
        node.statement,
        withJumps(inner, [['break', end], ['continue', next], ...named]),
      ),
    );
    outer.at = node;
  };
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    if (ts.isForOfStatement(node) && node.awaitModifier) unsupported(node, path);
    const { initializer, expression } = node;
    const target = ts.isVariableDeclarationList(initializer)
      ? initializer.declarations[0].name
      : initializer;
    const source = evaluate(expression, path);
    const visit = (inner: Path, { element, end }: Visit): void => {
      store(target, element, inner);
      readBody(inner, end);
    };
    const goThrough = (over: ListValue, inner: Path): void =>
      void traverse(inner, { kind: 'loop', over, source, isDead, visit });
    const throughKeys = (inner: Path): void =>
      goThrough(callGlobal('Object.keys', [source], inner) as ListValue, inner);
    if (ts.isForOfStatement(node)) goThrough(itemsOf(source, path), path);
    // Unlike `Object.keys`, `for…in` finds no keys in `null` and `undefined`.
    else branch(isSomething(source, path), path, throughKeys, () => {});
    return;
  }
  const { initializer, condition, incrementor } = partsOf(node);
  if (initializer && ts.isVariableDeclarationList(initializer)) declare(initializer, path);
  else if (initializer) perform(initializer, path);
  renewBindings(node, path);
  loopWhile(path, {
    tests: conjunctsOf(condition).map((conjunct) => (inner) => readTest(conjunct, inner)),
    isTestedFirst: !ts.isDoStatement(node),
    isDead,
    body(inner, end) {
      readBody(inner, end);
      renewBindings(node, inner);
      if (incrementor) perform(incrementor, inner);
    },
  });
}

/**
 * Each turn of `for (let …)` has variables of its own, and a function that was made earlier keeps
 * the old ones. The model has one cell for them all, so such a function cannot be followed.
 */
function renewBindings(loop: TS.IterationStatement, path: Path): void {
  const { initializer } = partsOf(loop);
  if (!initializer || !ts.isVariableDeclarationList(initializer)) return;
  if (!(initializer.flags & ts.NodeFlags.Let)) return;
  for (const [cell, { term, type, callee }] of path.slots) {
    if (typeof callee !== 'object' || !ts.findAncestor(callee.node, (node) => node === loop))
      continue;
    path.slots.set(cell, { term, type, fault: 'keeps the variables of an earlier turn of a loop' });
  }
}

function partsOf(
  node: TS.IterationStatement,
): Pick<TS.ForStatement, 'initializer' | 'condition' | 'incrementor'> {
  return ts.isForStatement(node) ? node : { condition: (node as TS.WhileStatement).expression };
}

function conjunctsOf(written: TS.Expression | undefined): TS.Expression[] {
  const node = written && unwrapped(written);
  if (!node) return [];
  return ts.isBinaryExpression(node) && operatorOf(node) === '&&'
    ? [node.left, node.right].flatMap(conjunctsOf)
    : [node];
}

/** Goes by name, so it may overlook that a variable is dead. */
function isDeadAfter(loop: TS.Node, { name, declaration: site }: VariableCell): boolean {
  const declaration = site as TS.Node | undefined;
  const owner = functionAround(loop);
  if (!declaration || !owner || functionAround(declaration) !== owner) return false;
  const holds = (outer: TS.Node, inner: TS.Node): boolean =>
    outer.pos <= inner.pos && inner.end <= outer.end;
  const isHoisted =
    !ts.isParameter(declaration) &&
    !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped);
  if (isHoisted) return false;
  if (holds(loop, declaration)) return true;
  const around = ts.findAncestor(
    loop.parent,
    (node) => node === owner || ts.isIterationStatement(node, false),
  );
  if (around !== owner && !holds((around as TS.IterationStatement).statement, declaration))
    return false;
  const isLater = (node: TS.Node): boolean =>
    node.pos >= loop.end || functionAround(node) !== owner;
  return !nodesIn(owner).some(
    (node) => ts.isIdentifier(node) && node.text === name && isLater(node),
  );
}
