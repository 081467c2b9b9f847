// Branches and loops, as every imperative language has them.
import type { Sexp } from '../../../../language/print/sexp.js';
import { substitute } from '../logic/code.js';
import { compare, isCall, isSame, not, offsetOf, plus } from '../logic/terms.js';
import { NUMBER, STRING } from '../types/types.js';
import { refined } from '../values/variants.js';
import { hasSlotsOf } from './choose.js';
import { follow, type Label } from './flow.js';
import type { Path } from './path.js';
import { region } from './regions.js';
import { type ListCounter, repeat } from './repeat.js';
import type { SymValue, VariableCell } from './value.js';

type Step = (path: Path) => void;

/** Goes on where the test fails, and runs `then` on a path of its own where it holds. */
export function divert(test: Sexp, path: Path, then: (path: Path) => never): void {
  if (test === 'true') then(path);
  if (test === 'false') return;
  const [yes, no] = path.split(test);
  follow(() => then(yes));
  Object.assign(path, { hole: no.hole, facts: no.facts });
}

export function branch(test: Sexp, outer: Path, yes: Step, no: Step): void {
  const end = { name: 'next' };
  region(outer, end, (path) => {
    divert(test, path, (inner) => {
      yes(inner);
      return inner.jump(end);
    });
    no(path);
  });
}

/** A `while`, `do` or `for`, after its initializer. */
export interface WhileLoop {
  /** The conjuncts of its condition. */
  readonly tests: readonly ((path: Path) => Sexp)[];
  readonly isTestedFirst: boolean;
  /** All of a turn but the tests. */
  body(path: Path, end: Label): void;
  /** Whether nothing reads the variable after the loop. */
  isDead(cell: VariableCell): boolean;
}

export function loopWhile(path: Path, { tests, isTestedFirst, body, isDead }: WhileLoop): void {
  /** The first test of the last turn that was read, if it has no effect. */
  let limit: Sexp | undefined;
  const readTests = (inner: Path, end: Label): void => {
    for (const [i, read] of tests.entries()) {
      const { hole } = inner;
      const slots = new Map(inner.slots);
      const test = read(inner);
      if (i === 0) limit = hole === inner.hole && hasSlotsOf(inner, { slots }) ? test : undefined;
      divert(not(test), inner, (done) => done.jump(end));
    }
  };
  repeat(path, {
    kind: 'loop',
    isDead,
    findWalk: (head, back) =>
      isTestedFirst && limit ? findWalk(limit, path, head, back) : undefined,
    turn(inner, end) {
      if (isTestedFirst) readTests(inner, end);
      body(inner, end);
      if (!isTestedFirst) readTests(inner, end);
    },
  });
}

/**
 * The walk of a loop whose counter moves by one, and whose test fails once the counter is no index
 * of a list that was there before the loop.
 */
export function findWalk(
  test: Sexp,
  entry: Path,
  head: ReadonlyMap<VariableCell, SymValue>,
  back: Path,
): ListCounter | undefined {
  if (typeof test === 'string' || !/^[<>]=?$/.test(`${test[0]}`)) return undefined;
  const [order, a, b] = test as [string, Sexp, Sexp];
  const [[low, i], [high, j]] = (order[0] === '<' ? [a, b] : [b, a]).map(offsetOf);
  /** The test says that `low + slack < high`. */
  const slack = i - j - (order.length > 1 ? 1n : 0n);
  for (const [counter, { term, type }] of head) {
    const [first, next] = [entry, back].map(({ slots }) => slots.get(counter));
    if (!first || !next || type !== NUMBER || [first, next].some((value) => !isPlainNumber(value)))
      continue;
    if (term === first.term || (term !== low && term !== high)) continue;
    const step = term === low ? 1 : -1;
    if (!isSame(next.term, plus(term, step))) continue;
    const [length, start] = step > 0 ? [high, 0n] : offsetOf(first.term);
    const element = isCall(length, 'length') && elementOf(length[1], entry, head);
    const isWithin =
      step > 0
        ? slack >= 0n && entry.knows(compare('>=', first.term, '0'))
        : low === '0' && slack >= -1n && start < 0n;
    if (!element || !isWithin) continue;
    const isExact = slack === (step > 0 ? 0n : -1n);
    const given = (path: Path): Sexp =>
      substitute(test, new Map([[term as string, path.read(counter).term]]));
    return { list: length[1], element, counter, step, given: isExact ? given : undefined };
  }
  return undefined;
}

function isPlainNumber({ type, present, divisor, isRoot, fault }: SymValue): boolean {
  return type === NUMBER && !(present || divisor || isRoot || fault);
}

/** The type of the list's elements, if a variable holds the list throughout the loop. */
function elementOf(list: Sexp, entry: Path, head: ReadonlyMap<VariableCell, SymValue>) {
  for (const [cell, value] of entry.slots) {
    if (value.fault || value.size || head.get(cell) !== value) continue;
    const { term, type, present } = refined(value, entry);
    if (present || !isSame(term, list)) continue;
    if (type === STRING || type.kind === 'array')
      return type.kind === 'array' ? type.element : NUMBER;
  }
  return undefined;
}
