import { integer } from '../core/integer.js';
import { operatorNames, operatorsNamed } from '../core/operators.js';
import { bitVector, INT, type Sort } from '../core/sort.js';
import { FALSE, literal, type Term, TRUE } from '../core/term.js';
import { quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { printSort } from '../print/smtlib.js';
import {
  type Atom,
  expectAtMost,
  expectForm,
  expectNumber,
  expectSymbol,
  fail,
  headOf,
  isSymbol,
  type ListExpression,
  type SExpression,
  unexpected,
} from '../reader/expression.js';
import { applyFunction, applyOperator } from './applications.js';
import { readLet, readMatch } from './binders.js';
import { comprehensionNamed, readComprehension } from './comprehensions.js';
import type { Context } from './context.js';
import { didYouMean, FUNCTION_HINTS, listed } from './hints.js';
import { testerName } from './scope.js';
import { countReading } from './size-limits.js';
import { readSort } from './sorts.js';

export function readTermOfSort(
  expression: SExpression,
  context: Context,
  sort: Sort,
  role: string,
) {
  const term = readTerm(expression, context, sort);
  if (term.sort !== sort) {
    fail(expression, 'sort', `${role} must be ${printSort(sort)}, but is ${printSort(term.sort)}`);
  }
  return term;
}

export function readTerm(expression: SExpression, context: Context, hint?: Sort): Term {
  countReading(expression);
  const bound = expression.kind === 'symbol' ? context.variables.get(expression.text) : undefined;
  const found = bound ?? context.holeFor?.(expression, hint);
  if (found) return found;
  switch (expression.kind) {
    case 'numeral':
      return literal(integer(BigInt(expression.text)), INT);
    case 'bits':
      return readBits(expression);
    case 'symbol':
      return readName(expression, context, hint);
    case 'list':
      return readList(expression, context, hint);
    default:
      return unexpected(expression, 'a term');
  }
}

function readBits(atom: Atom): Term {
  const width = (atom.text.length - 2) * (atom.text[1] === 'x' ? 4 : 1);
  if (width > LIMITS.bitVectorWidth) {
    fail(atom, 'limit', `a bit-vector has at most ${LIMITS.bitVectorWidth} bits`);
  }
  const value = integer(BigInt(`0${atom.text.slice(1)}`));
  return { ...literal(value, bitVector(width)), spelling: atom.text };
}

function readName(atom: Atom, context: Context, hint?: Sort): Term {
  const { text } = atom;
  if (text === 'true' || text === 'false') return text === 'true' ? TRUE : FALSE;
  if (context.scope.functionsNamed(text).length > 0 || operatorsNamed(text).length > 0) {
    return readCall(atom, atom, [], context, hint);
  }
  if (context.hiddenNames?.has(text)) {
    const remedy = 'use declare-var if properties should speak of it';
    fail(atom, 'name', `${quoted(text)} is hidden, so a property cannot name it; ${remedy}`);
  }
  if (/^-?\d+\.\d*$/.test(text)) {
    fail(atom, 'unsupported', `${quoted(text)} is not an integer; decimals are not supported`);
  }
  const offer = (what: string, names: readonly string[] = []): string =>
    names.length > 0 ? `; the ${what} are ${listed(names)}` : '';
  const offers =
    offer('variables', [...context.variables.keys()]) +
    offer('nonterminals', context.nonterminalNames);
  return fail(atom, 'name', `unknown name ${quoted(text)}${offers}`);
}

function readList(list: ListExpression, context: Context, hint?: Sort): Term {
  const [head, ...args] = list.items;
  if (!head) return fail(list, 'syntax', 'expected a term, but found `()`');
  const most = isSymbol(head, 'distinct') ? LIMITS.distinctOperands : LIMITS.operands;
  expectAtMost(args, most, 'this application may have', 'arguments');
  if (headOf(head) === '_') return readIndexed(list, head as ListExpression, args, context);
  if (headOf(head) === 'as') return readAscribed(list, head, args, context);
  const name = expectSymbol(head, "a function's name");
  const form = comprehensionNamed(name);
  // A file may have a function of its own with such a name.
  if (form && context.scope.functionsNamed(name).length === 0)
    return readComprehension(form, list, context, readTerm);
  switch (name) {
    case 'let':
      return readLet(list, context, readTerm, hint);
    case 'match':
      return readMatch(list, context, readTerm, hint);
    case 'forall':
    case 'exists': {
      if (name === 'exists' && context.readExists) return context.readExists(list, context);
      const instead = `over a list or a tree, write (${name}-in (x COLLECTION) BODY)`;
      const fault = 'the only quantifier over a sort is `exists` in a query';
      return fail(head, 'unsupported', `${fault}; ${instead}`);
    }
    case 'as':
      return readAscribed(list, list, [], context);
    case '_':
      return readIndexedLiteral(list);
    case '!':
      return readTerm(args[0] ?? fail(list, 'syntax', 'expected a term after `!`'), context, hint);
    default:
      return readCall(list, head as Atom, args, context, hint);
  }
}

/** The user's functions come before the built-in ones, so that `abs` can be redefined. */
function readCall(at: SExpression, head: Atom, args: SExpression[], context: Context, hint?: Sort) {
  const { scope } = context;
  const name = head.text;
  const site = { at, name, args, context, hint, read: readTerm };
  const defined = scope.functionsNamed(name);
  const isBuiltIn = operatorsNamed(name).length > 0;
  if (defined.length > 0) return applyFunction(site, defined, isBuiltIn);
  if (isBuiltIn) return applyOperator(site, []);
  const testers = name.startsWith('is-') ? scope.functionsNamed(testerName(name.slice(3))) : [];
  if (testers.length > 0) return applyFunction(site, testers);
  if (context.variables.get(name) || context.nonterminalNames?.includes(name)) {
    fail(head, 'arity', `${quoted(name)} is not a function, so it cannot start a list`);
  }
  if (name === context.owner) {
    fail(head, 'name', `${quoted(name)} calls itself; define it with define-fun-rec`);
  }
  const hintText = FUNCTION_HINTS.has(name)
    ? `; ${FUNCTION_HINTS.get(name)}`
    : didYouMean(name, [...scope.functionNames(), ...operatorNames()]);
  return fail(head, 'name', `unknown function ${quoted(name)}${hintText}`);
}

function readIndexed(
  at: ListExpression,
  head: ListExpression,
  args: SExpression[],
  context: Context,
): Term {
  const [, nameAt = head, ...indices] = head.items;
  const name = expectSymbol(nameAt, "an indexed operator's name");
  const site = { at, name, args, context, read: readTerm };
  if (isSymbol(nameAt, 'is')) {
    const tagAt = expectForm(head, 3, '(_ is CONSTRUCTOR)')[2];
    const tag = expectSymbol(tagAt);
    const testers = context.scope.functionsNamed(testerName(tag));
    if (testers.length === 0) fail(tagAt, 'name', `unknown constructor ${quoted(tag)}`);
    return applyFunction({ ...site, name: `(_ is ${tag})` }, testers);
  }
  if (operatorsNamed(name).length === 0) {
    fail(nameAt, 'name', `unknown operator ${quoted(name)}${didYouMean(name, operatorNames())}`);
  }
  return applyOperator(
    site,
    indices.map((index) => expectNumber(index, 0, Number.MAX_SAFE_INTEGER)),
  );
}

function readIndexedLiteral(list: ListExpression): Term {
  const [, name, widthAt] = expectForm(list, 3, '(_ bvNUMBER WIDTH)');
  const digits = /^bv(\d+)$/.exec(expectSymbol(name))?.[1] ?? unexpected(name, 'bvNUMBER');
  const width = expectNumber(widthAt, 1, LIMITS.bitVectorWidth);
  const value = integer(BigInt.asUintN(width, BigInt(digits)));
  return { ...literal(value, bitVector(width)), spelling: `(_ bv${digits} ${width})` };
}

function readAscribed(
  at: ListExpression,
  ascription: SExpression,
  args: SExpression[],
  context: Context,
) {
  const [, name, sortAt] = expectForm(ascription, 3, '(as NAME SORT)');
  expectSymbol(name);
  const sort = readSort(sortAt, context.scope, context.sortParameters);
  const plain = args.length > 0 ? { ...at, items: [name, ...args] } : name;
  const term: Term = readTermOfSort(plain, context, sort, 'this term');
  return term.kind === 'construct' ? { ...term, ascribed: true } : term;
}
