// A law among a file's functions is `GUARD ⇒ LEFT = RIGHT`. Its text alone says what its variables are.
import type TS from 'typescript';
import { quoted } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { functionsOf, type Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { isLookedUp, isVariableName, nodesIn } from '../../frontend/program/syntax.js';
import { tokensOf } from '../../infer/vocabulary/read/tokens.js';
import { hasChain } from '../../infer/vocabulary/read/tree.js';
import { shadowedIn } from '../claims/exports.js';
import { lawFault, parseLawPart, splitAt } from '../claims/law-syntax.js';
import { renamed } from '../claims/rename.js';

/** A variable has the type of the first parameter that it is passed for. */
export interface LawVariable {
  readonly name: string;
  readonly callee: Subject;
  readonly position: number;
}

/** Each part is JavaScript. A law that is no equation has `true` on its right. */
export interface LawEquation {
  readonly guard?: string;
  readonly left: string;
  readonly sign: '=' | '≈';
  readonly right: string;
  /** The calls with no other call inside. The law speaks of the values for which these return. */
  readonly innermost: readonly string[];
  readonly variables: readonly LawVariable[];
  readonly callees: ReadonlyMap<string, Subject>;
}

/** The exported functions, by the names that a caller has for them. */
export function calleesOf(project: Project): Map<string, Subject> {
  return new Map(
    functionsOf(project).flatMap((subject) => {
      const name = subject.exportedAs === 'default' ? subject.name : subject.exportedAs;
      return name && isVariableName(name) ? [[name, subject]] : [];
    }),
  );
}

/** Throws a `ProblemError` if the text is no law. */
export function readLaw(text: string, project: Project): LawEquation {
  const parts = splitAt(text, /^(⇒|==>)$/);
  const body = parts[parts.length - 1];
  // `===` is no equality of content, and stays JavaScript's.
  const sides = splitAt(body.part, /^([=≈∧∨?]|===?|&&|\|\|)$/);
  const [{ sign }] = sides;
  const isEquation = sides.length === 2 && (sign === '=' || sign === '≈');
  const read = ({ part }: { part: string }) => expressionIn(text, part);
  const guards = parts.slice(0, -1).map(read);
  const [left, right] = (isEquation ? sides : [body]).map(read);

  const exported = calleesOf(project);
  const nodes = [left, right ?? [], guards].flat().flatMap(nodesIn);
  const calls = nodes.filter(ts.isCallExpression).filter((one) => exported.has(calleeOf(one)));
  const isInnermost = (call: TS.Node) =>
    !calls.some((one) => ts.findAncestor(one.parent, (node) => node === call));
  const variables = new Map<string, LawVariable>();
  for (const call of calls.toSorted((a, b) => Number(isInnermost(b)) - Number(isInnermost(a)))) {
    const callee = exported.get(calleeOf(call)) as Subject;
    for (const [position, arg] of call.arguments.entries()) {
      if (ts.isSpreadElement(arg)) break;
      const name = arg.getText();
      if (isFree(arg, exported) && !variables.has(name))
        variables.set(name, { name, callee, position });
    }
  }
  const unknown = nodes.find((node) => isFree(node, exported) && !variables.has(node.getText()));
  if (unknown) {
    const message = `${quoted(unknown.getText())} is neither an exported function nor an argument of one`;
    throw lawFault(message, text);
  }
  if (calls.length === 0) throw lawFault('a law must call an exported function', text);
  const law: LawEquation = {
    guard: guards.length > 1 ? `(${guards.map(operandOf).join(' && ')})` : guards.map(operandOf)[0],
    left: right ? operandOf(left) : `Boolean(${left.getText()})`,
    sign: isEquation ? sign : '=',
    right: right ? operandOf(right) : 'true',
    innermost: [...new Set(calls.filter(isInnermost).map((call) => call.getText()))],
    variables: [...variables.values()],
    callees: new Map([...exported].filter(([name]) => calls.some((one) => calleeOf(one) === name))),
  };
  const [hidden] = shadowedIn(`${[law.guard ?? 'true', law.left, law.right]}`, project).filter(
    (name) => !variables.has(name) && !law.callees.has(name),
  );
  if (hidden)
    throw lawFault(`the file has a ${quoted(hidden)} of its own, which hides JavaScript's`, text);
  return law;
}

/** The code with values, or other code, in place of some names. */
export function substituted(code: string, values: Iterable<readonly [string, string]>): string {
  const changes = new Map(values);
  return renamed(code, changes, new Set(changes.keys()));
}

function expressionIn(text: string, written: string): TS.Expression {
  const tokens = tokensOf(written);
  const comparesContent = tokens.some(
    (one, i) =>
      /^[=≠]$/.test(one.written) && ![i - 1, i + 1].some((at) => tokens[at]?.kind === 'constant'),
  );
  if (comparesContent || hasChain(written))
    throw lawFault('a law has one `=` between two values, and no chain of comparisons', text);
  const whole = parseLawPart(written, { '=': '===', '≠': '!==' });
  if (!whole) throw lawFault('a law is `GUARD ⇒ LEFT = RIGHT`, and each part is JavaScript', text);
  if (nodesIn(whole).some(ts.isFunctionLike)) throw lawFault('a law cannot hold a function', text);
  return whole.expression;
}

function calleeOf(call: TS.CallExpression): string {
  return call.expression.getText();
}

function isFree(node: TS.Node, exported: ReadonlyMap<string, Subject>): boolean {
  if (!ts.isIdentifier(node) || !isLookedUp(node) || exported.has(node.text)) return false;
  return !(node.text === 'undefined' || (/^[A-Z]/.test(node.text) && node.text in globalThis));
}

function operandOf(node: TS.Expression): string {
  const isLoose = ts.isBinaryExpression(node) || ts.isConditionalExpression(node);
  return isLoose ? `(${node.getText()})` : node.getText();
}
