import {
  apply,
  type Dataflow,
  freeVariables,
  isApplicationOf,
  substitute,
  subterms,
  type Term,
} from '../../../../language/index.js';
import { byIndex, equal, implies, isInteger, plus } from '../terms.js';
import { partsBetween } from './parts.js';
import type { LoopState } from './state.js';

type Fact = (element: Term, index: Term) => Term;

const MOST_ENDS = 8;

/**
 * Guesses on which stretches of a list that changes in place each element is what the property
 * wants of it, and on which it is as it was.
 */
export function elementInvariants(property: Term, dataflow: Dataflow, state: LoopState): Term[] {
  return state.lists.filter(state.changesInPlace).flatMap((list) => {
    const required = requirementsOf(property, dataflow, list, state);
    if (required.length === 0) return [];
    const before = state.atEntry(list);
    const counters = state.site.carried.filter(isInteger);
    const starts = counters.map((counter) => state.atEntry(counter));
    const length = state.on('len', list);
    const ends = state
      .distinct([
        ...counters.flatMap((at) => [at, plus(at, 1)]),
        ...counters.map((at) => apply('-', [length, at])),
        ...starts,
      ])
      .filter(state.varies)
      .slice(0, MOST_ENDS);
    const places = state
      .numbers(length)
      .flatMap((size, row) => Array.from({ length: size }, (_, p) => ({ row, p })));
    const spans = partsBetween(ends, [], state.numbers)
      .spans.map((part) => ({ part, covered: places.filter(({ row, p }) => part.has(row, p, p)) }))
      .filter(({ covered }) => covered.length > 0)
      .sort((a, b) => b.covered.length - a.covered.length);
    const facts: Fact[] = [
      (element, index) => equal(element, state.on('nth', before, index)),
      ...required,
    ];
    return facts.flatMap((fact) => {
      const found: typeof spans = [];
      return spans.flatMap((span) => {
        if (found.some(({ part }) => span.covered.every(({ row, p }) => part.has(row, p, p))))
          return [];
        const guess = byIndex('forall', list, (e, p) => implies(span.part.term(p, p), fact(e, p)));
        if (!state.isClosed(guess) || !state.holds(guess)) return [];
        found.push(span);
        return [guess];
      });
    });
  });
}

/** What the property asks of each element of an output that the list may become. */
function requirementsOf(
  property: Term,
  { equations }: Dataflow,
  list: Term,
  state: LoopState,
): Fact[] {
  const isOutput = (term: Term): boolean =>
    term.sort === list.sort && equations.some(({ variable }) => variable === term);
  return [...subterms(property)].flatMap((part): Fact[] => {
    if (isApplicationOf(part, '=') && part.args.length === 2 && part.args.some(isOutput)) {
      const other = part.args.find((side) => ![...freeVariables(side)].some(isOutput));
      return other ? [(element, index) => equal(element, state.on('nth', other, index))] : [];
    }
    if (part.kind !== 'each' || part.form !== 'forall' || !isOutput(part.args[0])) return [];
    return [
      (...values) =>
        substitute(part.args[1], new Map(part.binders.map((name, i) => [name, values[i]]))),
    ];
  });
}
