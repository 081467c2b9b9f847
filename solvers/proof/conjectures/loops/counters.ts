import {
  apply,
  freeVariables,
  INT,
  isApplicationOf,
  isLibraryList,
  subterms,
  type Term,
} from '../../../../language/index.js';
import { linearLaw } from '../relations.js';
import { equal, int, plus, productsOf } from '../terms.js';
import type { LoopState } from './state.js';

const MOST_FACTORS = 4;

/** Guesses how a loop's integers and lengths are related and bounded. */
export function counterInvariants(state: LoopState): Term[] {
  const { site, experiment } = state;
  const measured = (term: Term): Term[] =>
    term.sort === INT ? [term] : isLibraryList(term.sort) ? [state.on('len', term)] : [];
  const given = state.distinct(state.fixed.flatMap(measured)).filter(state.varies);
  const carried = site.carried.flatMap(measured);
  const counters = carried.filter(({ kind }) => kind === 'variable');

  const free: Term[] = [];
  const equations = [
    ...counters,
    ...carried.filter((term) => !counters.includes(term)),
    site.turns,
  ].flatMap((term) => {
    const linear = linearLaw(experiment, term, [...free, ...given]);
    if (linear) return [linear];
    const factors = [...free, site.turns, ...given].slice(0, MOST_FACTORS);
    const products = productsOf(factors);
    const square =
      term === site.turns ? undefined : linearLaw(experiment, term, [...factors, ...products]);
    free.push(term);
    // A term that is linear in the turns gets its equation when they come to be expressed by it.
    return square && !linearLaw(experiment, term, [site.turns, ...given]) ? [square] : [];
  });

  const written = [...subterms(site.loop.definition.body)].flatMap((term) =>
    term.kind === 'literal' && term.sort === INT ? [Number(term.value)] : [],
  );
  const starts = state.fixed.flatMap((term) =>
    term.sort === INT && !state.varies(term) ? [Number(state.column(term)[0])] : [],
  );
  const constants = [...new Set([0, ...starts, ...written].flatMap((n) => [n - 1, n, n + 1]))]
    .filter(Number.isSafeInteger)
    .sort((a, b) => a - b);
  const bounds = free.flatMap((term, i) =>
    (['<=', '>='] as const).flatMap((order) => {
      const tightestFirst = <T>(items: readonly T[]) =>
        order === '<=' ? items : items.toReversed();
      const ladders = [
        constants.map(int),
        ...[...given, ...free.slice(0, i)].map((limit) =>
          [-1, 0, 1].map((slack) => plus(limit, slack)),
        ),
      ];
      return ladders.flatMap((limits, n) => {
        const facts = tightestFirst(limits).map((limit) => apply(order, [term, limit]));
        const always = facts.findIndex(state.holds);
        const later =
          n > 0 ? facts.slice(0, always < 0 ? undefined : always).flatMap(state.borneOut) : [];
        return [...later.slice(0, 1), ...(always < 0 ? [] : [facts[always]])];
      });
    }),
  );
  // A test that lets the loop go on has at most just failed.
  const tests = [...subterms(state.goesOn)].flatMap((test) => {
    const isOrder = ['<', '<=', '>', '>='].some((name) => isApplicationOf(test, name));
    const isPlain = [...freeVariables(test)].every((name) => site.variables.includes(name));
    if (!isOrder || !isPlain || test.args.length > 2) return [];
    const gap = apply('-', test.args);
    return [0, 1]
      .flatMap((slack) => [apply('<=', [gap, int(slack)]), apply('>=', [gap, int(-slack)])])
      .flatMap(state.borneOut)
      .slice(0, 1);
  });
  return [...equations, ...bounds, ...tests];
}

/** Guesses that the part of a list which the loop has not come to is as it was. */
export function frameInvariants(state: LoopState): Term[] {
  return state.cursors
    .filter(({ list }) => state.changesInPlace(list))
    .flatMap(({ list, at }) =>
      (['take', 'drop'] as const)
        .map((side) => equal(state.on(side, list, at), state.on(side, state.atEntry(list), at)))
        .filter(state.holds),
    );
}
