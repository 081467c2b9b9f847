import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import { wasHit } from './probes.js';
import type { Counters } from './protocol.js';
import type { Edit, ProbedScript } from './scripts.js';

/** The changes that it can make at one node: each is a node, and the text to put in its place. */
export type Mutator = (node: TS.Node) => (readonly [TS.Node, string])[];

const OPERATORS = new Map(
  Object.entries({
    '+': '-',
    '-': '+',
    '*': '+ /',
    '/': '*',
    '%': '/',
    '**': '*',
    '<': '<= >',
    '<=': '< >',
    '>': '>= <',
    '>=': '> <',
    '===': '!== <=',
    '!==': '=== <',
    '==': '!=',
    '!=': '==',
    '&&': '||',
    '||': '&&',
    '&': '|',
    '|': '& ^',
    '^': '|',
    '<<': '>>',
    '>>': '<<',
    '>>>': '<<',
    '+=': '-= =',
    '-=': '+=',
    '*=': '+=',
    '/=': '*=',
    '>>=': '<<=',
    '<<=': '>>=',
  }),
);

/** The usual mutation operators: a neighbouring operator, a constant that is off by one, a fixed condition. */
export const standardMutator: Mutator = (node) => {
  const { parent } = node;
  const changes: [TS.Node, string][] = [];
  const add = (...texts: string[]) =>
    changes.push(...texts.map((t): [TS.Node, string] => [node, t]));
  const isCondition =
    (ts.isIfStatement(parent) && parent.expression === node) ||
    (ts.isConditionalExpression(parent) && parent.condition === node);
  if (isCondition) add('false', 'true');
  if (ts.isBinaryExpression(node)) {
    const others = OPERATORS.get(node.operatorToken.getText())?.split(' ') ?? [];
    for (const other of others) changes.push([node.operatorToken, ` ${other} `]);
  } else if (ts.isNumericLiteral(node) && !ts.isVoidExpression(parent) && !isCommaZero(node)) {
    add(`(${Number(node.text) + 1})`, `(${Number(node.text) - 1})`);
  } else if (ts.isStringLiteral(node) && !ts.isExpressionStatement(parent)) {
    add(node.text === '' ? '"x"' : '""');
  } else if (node.kind === ts.SyntaxKind.TrueKeyword) add('false');
  else if (node.kind === ts.SyntaxKind.FalseKeyword) add('true');
  else if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    const [text, operand] = [node.getText(), node.operand.getText()];
    if (/^(\+\+|--)|(\+\+|--)$/.test(text))
      add(`(${operand} ${text.includes('++') ? '+' : '-'}= 2)`);
    else add(`(${operand})`);
  } else if (ts.isPropertyAccessExpression(node) && /^(length|size)$/.test(node.name.text)) {
    add(`(${node.getText()} - 1)`);
  } else if (ts.isElementAccessExpression(node)) {
    const index = node.argumentExpression;
    if (ts.isIdentifier(index)) changes.push([index, `${index.text} - 1`], [index, '0']);
  } else if (ts.isForOfStatement(node)) {
    const items = `[...${node.expression.getText()}]`;
    changes.push(
      [node.expression, `${items}.slice(1)`],
      [node.expression, `${items}.slice(0, -1)`],
    );
  } else if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    const receiver = node.expression.expression.getText();
    const isStatic = /^[A-Z][a-z]+$/.test(receiver);
    const kept = isStatic ? node.arguments.map((arg) => arg.getText()) : [receiver];
    if (!ts.isExpressionStatement(parent)) add(...kept.slice(0, 2).map((text) => `(${text})`));
  }
  return changes;
};

/** The compiler calls an import as `(0, module.f)(x)`. */
function isCommaZero({ parent }: TS.Node): boolean {
  return ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.CommaToken;
}

/** The changes to the code that some call has run, by node. Messages of errors are left alone. */
export function editsOf(script: ProbedScript, covered: Counters, mutator: Mutator): Edit[][] {
  const { path, file, probes } = script;
  const isLive = (node: TS.Node): boolean => {
    const inside = ts.findAncestor(node, (up) => probes.has(up) || ts.isThrowStatement(up));
    const probe = inside && !ts.isThrowStatement(inside) ? probes.get(inside) : undefined;
    return probe !== undefined && wasHit(probe, covered);
  };
  if (probes.size === 0) return [];
  return nodesIn(file)
    .filter(isLive)
    .map((node) =>
      mutator(node).map(([old, text]) => ({ path, start: old.getStart(), end: old.end, text })),
    )
    .filter((edits) => edits.length > 0);
}
