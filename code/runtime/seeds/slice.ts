import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import { namesBoundBy } from './call-sites.js';
import type { User } from './users.js';

const SUITE = /^[fx]?(describe|suite|context)\b/;
const TEST = /^[fx]?(it|test|specify)\b(?!\.(before|after))/;

/** A test file without the tests that cannot reach the function, which are slow to compile and to run. */
export function sliceOf({ file, names, helpers = [] }: User): string {
  let [text, at] = ['', 0];
  const members = names.map((name) => name.slice(name.indexOf('.') + 1));
  for (const { pos, end } of needlessAmong(file.statements, new Set([...members, ...helpers]))) {
    text += `${file.text.slice(at, pos)};`;
    at = end;
  }
  return text + file.text.slice(at);
}

function needlessAmong(statements: readonly TS.Statement[], outer: ReadonlySet<string>): TS.Node[] {
  const names = new Set(outer);
  const mentions = (node: TS.Node): boolean =>
    nodesIn(node).some((one) => ts.isIdentifier(one) && names.has(one.text));
  const isTest = (node: TS.Node) => [SUITE, TEST].some((kind) => callIn(node, kind));
  const others = statements.filter((one) => !isTest(one) && !ts.isImportDeclaration(one));
  // Helpers and tables lead to the function too, in whichever order they are declared.
  for (let count = 0; count < names.size; ) {
    count = names.size;
    for (const name of others.filter(mentions).flatMap(namesBoundBy)) names.add(name);
  }
  // So may a hook, for every test beside it.
  if (others.some((one) => ts.isExpressionStatement(one) && mentions(one))) return [];
  return statements.filter(isTest).flatMap((statement) => {
    if (!mentions(statement)) return [statement];
    const suite = callIn(statement, SUITE);
    const body = suite && (suite.arguments.at(-1) as Partial<TS.ArrowFunction> | undefined)?.body;
    const isPlain = body && ts.isBlock(body) && !mentions(suite.expression);
    return isPlain ? needlessAmong(body.statements, names) : [];
  });
}

function callIn(node: TS.Node, callee: RegExp): TS.CallExpression | undefined {
  const call = ts.isExpressionStatement(node) ? node.expression : node;
  return ts.isCallExpression(call) && callee.test(call.expression.getText()) ? call : undefined;
}
