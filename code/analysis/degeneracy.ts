// Calls that all end alike mostly show that no input was well formed, and say nothing of the function.
import type TS from 'typescript';
import { clipped } from '../../language/index.js';
import { ts } from '../frontend/program/compiler.js';
import { functionAround, isAccess, nodesIn } from '../frontend/program/syntax.js';
import { type Execution, returns } from '../infer/oracle.js';
import { same, showValue } from '../runtime/values/index.js';
import type { Analysis } from './analysis.js';

const FEW_CALLS = 64;

export const NO_RETURN = 'No call that was tried returned a value.';
const HELP =
  'Perhaps no input was well formed: a test that calls the function, or an @example in its comment, would give one.';

/** What to say in place of `false`, `throws always` or a constant result, unless the code plainly is so. */
export function degeneracyOf(analysis: Analysis, more: readonly Execution[]): string | undefined {
  const { runner, subject, scope } = analysis;
  if (!runner || scope.inputs.length === 0) return undefined;
  const rows = [...analysis.runs, ...more].filter(returns).map(({ row }) => row);
  const results = subject.implementation && resultsIn(subject.implementation);
  if (rows.length === 0) {
    const body = subject.implementation?.body;
    const last = body && ts.isBlock(body) ? body.statements.at(-1) : undefined;
    const neverReturns = last && ts.isThrowStatement(last) && results?.length === 0;
    return neverReturns ? undefined : `${NO_RETURN} ${HELP}`;
  }
  const [output, ...changed] = scope.outputs;
  if (output?.name !== 'result' || changed.length > 0) return undefined;
  const value = rows[0][output.slot];
  if (!rows.every((row) => same(row[output.slot], value))) return undefined;
  // The types allow so few calls that the first ones were all of them.
  const isExhausted = analysis.oracle.fresh.length === 0 && rows.length <= FEW_CALLS;
  if (isExhausted || (results && isOneLiteral(results))) return undefined;
  return `Every call that returned gave ${clipped(showValue(value))}. ${HELP}`;
}

/** What each `return` of the function itself gives. */
function resultsIn(code: TS.FunctionLikeDeclaration): (TS.Node | undefined)[] {
  if (code.body && !ts.isBlock(code.body)) return [code.body];
  return nodesIn(code)
    .filter(ts.isReturnStatement)
    .filter((statement) => functionAround(statement) === code)
    .map(({ expression }) => expression);
}

function isOneLiteral(results: readonly (TS.Node | undefined)[]): boolean {
  const isVariable = (node: TS.Node) =>
    isAccess(node) ||
    (ts.isIdentifier(node) &&
      node.text !== 'undefined' &&
      !(ts.isPropertyAssignment(node.parent) && node.parent.name === node));
  return (
    new Set(results.map((one) => one?.getText())).size <= 1 &&
    !results.some((one) => one && nodesIn(one).some(isVariable))
  );
}
