// Takes what a function returns apart into cases, each with its path condition.
import { lengthOf, showSymbolic } from './print.js';
import { asTest, binary, choice, invoked, not, replaced } from './simplify.js';
import {
  FALSE,
  has,
  isKnown,
  isSame,
  listed,
  literal,
  literalOf,
  methodOf,
  type SymbolicValue,
  signOf,
  TRUE,
} from './symbolic.js';

/** In characters. A longer expression is split into cases, if it has any. */
const SHORT_VALUE = 170;
/** A longer one is not read, only skipped. */
const LONGEST_VALUE = 280;
const MOST_PATHS = 40;
const MOST_SPLITS = 120;

export interface CodePath {
  /** A conjunction, in the order in which the code tests it. */
  readonly guard: readonly SymbolicValue[];
  readonly value: SymbolicValue;
}

export function isShort(term: SymbolicValue): boolean {
  return isKnown(term) && lengthOf(showSymbolic(term).text) <= SHORT_VALUE;
}

export function isReadable(term: SymbolicValue): boolean {
  return isKnown(term) && lengthOf(showSymbolic(term).text) <= LONGEST_VALUE;
}

/** The paths whose conditions are known. A truth value stays one formula while that is short. */
export function pathsOf(returned: SymbolicValue, isTruth: boolean): CodePath[] {
  let left = MOST_SPLITS;
  const split = (guard: readonly SymbolicValue[], given: SymbolicValue): CodePath[] => {
    const value = isTruth ? asFormula(given) : withDefaultsApart(given);
    const test = left-- > 0 ? testToSplit(value) : undefined;
    if (!test) return [{ guard, value }];
    return [test, not(test)].flatMap((side) => {
      const parts = conjunctsIn(side);
      return parts.some((part) => decided(guard, part) === false)
        ? []
        : split([...guard, ...parts], assuming([...guard, side, ...parts], value));
    });
  };
  return joined(split([], returned))
    .slice(0, MOST_PATHS)
    .map(({ guard, value }) => ({ guard: tidied(guard), value }));
}

/** A long value is split on whether an argument is given, as in `(origin ?? center)[0]`. */
function withDefaultsApart(value: SymbolicValue): SymbolicValue {
  if (isShort(value) || value.kind === 'choice') return value;
  return replaced(value, (part) => {
    const [sign, [given, otherwise]] = [signOf(part), part.args];
    if ((sign !== '||' && sign !== '??') || given.kind !== 'name') return undefined;
    return choice(sign === '||' ? given : binary('!=', given, literal(null)), given, otherwise);
  });
}

/** Of a connective that is too much to say, the first operand may still decide a case. */
function asFormula(truth: SymbolicValue): SymbolicValue {
  if (isShort(asTest(truth))) return asTest(truth);
  const sign = signOf(truth);
  if (isKnown(truth) || (sign !== '&&' && sign !== '||')) return truth;
  const [first, rest] = truth.args;
  if (!isKnown(first) && signOf(first) === sign)
    return asFormula(binary(sign, first.args[0], binary(sign, first.args[1], rest)));
  return sign === '&&' ? choice(first, rest, FALSE) : choice(first, TRUE, rest);
}

/** Shannon expansion: on the outermost choice, and on an inner one if that makes a table or shorter lines. */
function testToSplit(value: SymbolicValue): SymbolicValue | undefined {
  const choices: SymbolicValue[] = [];
  const visit = (part: SymbolicValue, bound: readonly SymbolicValue[]): void => {
    const inner = part.kind === 'lambda' ? [...bound, ...part.args.slice(1)] : bound;
    const isFree = part.kind === 'choice' && !has(part.args[0], (one) => bound.includes(one));
    const isOpen = isFree && !isKnown(part.args[0]);
    if (isFree && !isOpen) choices.push(part);
    for (const arg of part.args.slice(0, isOpen ? 1 : undefined)) visit(arg, inner);
  };
  visit(value, []);
  const isTable = ({ args }: SymbolicValue) => membershipIn(args[0]) && args[2].kind === 'choice';
  const isByParts =
    (value.kind === 'object' || value.kind === 'array') && value.args.every(isShort);
  let found =
    choices[0] === value || !(isShort(value) || isByParts) ? choices[0] : choices.find(isTable);
  // A test that has a choice in it is simpler once that is made.
  while (found) {
    const [test] = found.args;
    const inner = choices.find((one) => has(test, (part) => part === one));
    if (!inner) return asTest(test);
    found = inner;
  }
  return undefined;
}

function conjunctsIn(test: SymbolicValue): SymbolicValue[] {
  return signOf(test) === '&&' ? test.args.flatMap(conjunctsIn) : [test];
}

function assuming(facts: readonly SymbolicValue[], value: SymbolicValue): SymbolicValue {
  return replaced(value, (part) => {
    if (part.kind !== 'choice') return undefined;
    const test = assuming(facts, part.args[0]);
    const truth = decided(facts, asTest(test));
    const branch = (at: number) => assuming(facts, part.args[at]);
    return truth === undefined ? choice(test, branch(1), branch(2)) : branch(truth ? 1 : 2);
  });
}

function decided(facts: readonly SymbolicValue[], test: SymbolicValue): boolean | undefined {
  const follows = (goal: SymbolicValue) =>
    conjunctsIn(goal).every((part) => facts.some((fact) => implies(fact, part)));
  return follows(test) ? true : follows(not(test)) ? false : undefined;
}

/** A test of whether something is, or is not, one of some constants. */
interface Membership {
  readonly subject: SymbolicValue;
  readonly items: readonly SymbolicValue[];
  readonly isDenied: boolean;
}

function membershipIn(test: SymbolicValue): Membership | undefined {
  const [sign, [a, b]] = [signOf(test), test.args];
  if ((sign === '===' || sign === '!==') && b.kind === 'literal')
    return { subject: a, items: [b], isDenied: sign === '!==' };
  if (sign === '!') {
    const inner = membershipIn(a);
    return inner && { ...inner, isDenied: !inner.isDenied };
  }
  const list = methodOf(test) === 'includes' ? a.args[0] : undefined;
  return list?.kind === 'array' && list.args.every(({ kind }) => kind === 'literal')
    ? { subject: b, items: list.args, isDenied: false }
    : undefined;
}

export function isAmong(subject: SymbolicValue, items: readonly SymbolicValue[]): SymbolicValue {
  return items.length === 1
    ? binary('===', subject, items[0])
    : invoked(listed(items), 'includes', subject);
}

/** As far as comparisons of one thing with constants tell. */
function implies(fact: SymbolicValue, goal: SymbolicValue): boolean {
  if (isSame(fact, goal)) return true;
  if (signOf(goal) === '||') return goal.args.some((part) => implies(fact, part));
  const [given, wanted] = [fact, goal].map(membershipIn);
  if (given && wanted && !given.isDenied && isSame(given.subject, wanted.subject))
    return given.items.every(
      (item) => wanted.items.some((other) => isSame(item, other)) !== wanted.isDenied,
    );
  const [[direction], [a, b]] = [signOf(fact), [fact, goal].map(({ args }) => literalOf(args[1]))];
  const isBound = (test: SymbolicValue) => /^[<>]=?$/.test(signOf(test));
  if (!isBound(fact) || !isBound(goal) || signOf(goal)[0] !== direction) return false;
  if (typeof a !== 'number' || typeof b !== 'number') return false;
  return isSame(fact.args[0], goal.args[0]) && (direction === '<' ? a < b : a > b);
}

/** Without what another part implies, and with the constants that one thing is not in one list. */
function tidied(guard: readonly SymbolicValue[]): SymbolicValue[] {
  const parts: SymbolicValue[] = [];
  for (const [i, part] of guard.entries()) {
    if ([...parts, ...guard.slice(i + 1)].some((other) => implies(other, part))) continue;
    const both = parts.length > 0 && unitedTest(not(parts[parts.length - 1]), not(part));
    if (both) parts.pop();
    parts.push(both ? not(both) : part);
  }
  return parts;
}

/** `a ∨ b`, if both compare one thing with constants of one type. */
function unitedTest(a: SymbolicValue, b: SymbolicValue): SymbolicValue | undefined {
  const [left, right] = [a, b].map(membershipIn);
  if (!left || !right || left.isDenied || right.isDenied) return undefined;
  const items = [...left.items, ...right.items];
  const isAlike = new Set(items.map((item) => typeof literalOf(item))).size === 1;
  return isAlike && isSame(left.subject, right.subject) ? isAmong(left.subject, items) : undefined;
}

/** The rows of a table that give the same value are one. */
function joined(paths: readonly CodePath[]): CodePath[] {
  const all: CodePath[] = [];
  for (const { guard: given, value } of paths) {
    const guard = tidied(given);
    const unitedWith = (other: CodePath) =>
      guard.length > 0 &&
      other.guard.length === guard.length &&
      isSame(other.value, value) &&
      guard.slice(0, -1).every((part, i) => isSame(part, other.guard[i]))
        ? unitedTest(other.guard[guard.length - 1], guard[guard.length - 1])
        : undefined;
    const at = all.findIndex(unitedWith);
    const both = at >= 0 && unitedWith(all[at]);
    if (both) all[at] = { guard: guard.with(-1, both), value };
    else all.push({ guard, value });
  }
  return all;
}
