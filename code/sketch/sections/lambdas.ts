import { unlessFaulty } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import type { ModelFunction } from '../../frontend/model/logic/code.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { truthValue } from '../../frontend/model/values/variants.js';
import { callbackFor } from '../lowering/callbacks.js';
import { type Frame, type FunValue, withName } from '../lowering/frame.js';
import { isFunction } from '../lowering/routines.js';
import { PREDICATE, quantifierOf } from '../lowering/schemes.js';
import { type Expr, type FunctionDeclaration, freeNames, partsOf } from '../syntax/tree.js';
import { mayFail } from './failures.js';
import type { TermTranslator } from './terms.js';

const ANY_PREDICATE: FunValue = {
  kind: 'callback',
  key: PREDICATE,
  captured: [],
  apply: (args) => truthValue([PREDICATE, ...args.map(({ term }) => term)]),
};

/** A call with a lambda as a quantifier of the logic, if the function is one. */
export function quantified(
  callee: FunctionDeclaration,
  args: readonly Expr[],
  terms: TermTranslator,
): SymValue | undefined {
  const { frame } = terms;
  const { types } = frame;
  const position = callee.parameters.findIndex(isFunction);
  const [lambda, subject] = [args[position], args[1 - position]];
  if (args.length !== 2 || lambda?.kind !== 'lambda' || lambda.names.length !== 1) return undefined;
  // A quantifier stops at the first element that decides it, and a function need not.
  if (callsOrDivides(lambda) || isFunction(callee.parameters[1 - position])) return undefined;
  const type = types.of(callee.parameters[1 - position].type);
  // The callback may be no predicate at all. A true fault shows again with the lambda itself.
  const quantifier = unlessFaulty(() => {
    const { recursion } = frame.routines.of(callee, [ANY_PREDICATE], frame, lambda.at);
    const definition = types.unit.definitions.get(recursion.name) as ModelFunction;
    return recursion.isPure ? quantifierOf(definition, type, types) : undefined;
  });
  if (!quantifier) return undefined;
  const [{ text }] = lambda.names;
  const element = {
    term: frame.routines.schemes.binder(text, quantifier.element, types),
    type: quantifier.element,
  };
  const body = terms.under(text, element, lambda.parts[0]);
  return truthValue([quantifier.head, [element.term, terms.as(subject, type)], body]);
}

function callsOrDivides(node: Expr): boolean {
  const [, divisor] = node.kind === 'binary' && /^[/%]$/.test(node.at.text) ? node.parts : [];
  const isRisky = divisor && !(divisor.kind === 'number' && divisor.value !== 0n);
  return node.kind === 'call' || isRisky || partsOf(node).some(callsOrDivides);
}

export interface Lifted {
  readonly callback: FunValue;
  /** The terms for what it captures. */
  readonly args: readonly Sexp[];
  show(args: readonly string[]): string;
}

/**
 * A lambda whose nonterminals, holes and variables are chosen outside it, and passed in. What may
 * fail stays inside, since the lambda may never come to it.
 */
export function lifted(node: Expr, terms: TermTranslator): Lifted {
  if (node.kind !== 'lambda')
    return { callback: callbackFor(node, terms.frame), args: [], show: () => node.at.text };
  const args: Sexp[] = [];
  let { frame } = terms;
  const hoist = (part: Expr, outer: readonly string[]): Expr => {
    if (part.kind === 'number' || part.kind === 'truth' || part.kind === 'null') return part;
    const own = part.kind === 'lambda' ? [...outer, ...part.names.map(({ text }) => text)] : outer;
    const isOpen = part.kind === 'lambda' || freeNames(part).some((name) => own.includes(name));
    const value = isOpen ? undefined : terms.value(part);
    if (!value || mayFail(value.term, frame.types.unit)) {
      if (!('parts' in part)) return part;
      const parts = part.parts.map((inner, i) =>
        namesFunction(part, i, frame) ? inner : hoist(inner, own),
      );
      return { ...part, parts } as Expr;
    }
    const at = { ...part.at, text: `${args.push(value.term) - 1}` };
    const cell = { name: 'captured' };
    frame = withName(frame, at.text, { kind: 'variable', cell, type: value.type });
    return { kind: 'name', at };
  };
  const lambda = terms.conditionally(() => hoist(node, []));
  return { callback: callbackFor(lambda, frame), args, show: (texts) => written(lambda, texts) };
}

/** Whether this part of the expression is a function's name, as the argument for a `fun`. */
function namesFunction(node: Expr, position: number, { program }: Frame): boolean {
  const callee = node.kind === 'call' ? program.functions.get(node.at.text) : undefined;
  const parameter = callee?.parameters[position];
  return (
    parameter !== undefined && isFunction(parameter) && partsOf(node)[position].kind === 'name'
  );
}

/** A captured value's name is its position among `texts`. */
function written(node: Expr, texts: readonly string[]): string {
  const { text } = node.at;
  const isOpen = ({ kind }: Expr) => kind === 'binary' || kind === 'conditional';
  const plain = partsOf(node).map((part) => written(part, texts));
  const [a, b, c] = partsOf(node).map((part, i) => (isOpen(part) ? `(${plain[i]})` : plain[i]));
  switch (node.kind) {
    case 'name':
      return texts[Number(text)] ?? text;
    case 'unary':
      return `${text === 'int' ? '(int) ' : text}${a}`;
    case 'binary':
      return `${a} ${text} ${b}`;
    case 'conditional':
      return `${a} ? ${b} : ${c}`;
    case 'lambda':
      return `(${node.names.map((name) => name.text).join(', ')}) -> ${plain[0]}`;
    case 'field':
      return `${a}.${text}`;
    case 'index':
      return `${a}[${plain[1]}]`;
    default:
      return 'parts' in node ? `${text}(${plain.join(', ')})` : text;
  }
}
