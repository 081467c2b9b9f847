import {
  apply,
  BOOL,
  conjunction,
  type Datatype,
  type DataValue,
  elementsOf,
  INT,
  not,
  type Term,
} from '../../../../language/index.js';
import { atMost, byIndex, implies, int, isInteger, plus, ZERO } from '../terms.js';
import { type Observation, type Part, partsBetween, widest } from './parts.js';
import type { LoopState } from './state.js';

/** Guesses which parts of a loop's lists of integers are in order, or on one side of some value. */
export function orderInvariants(state: LoopState, given?: Term): Term[] {
  const { site } = state;
  const isRead = (list: Term): boolean =>
    site.state.some(
      (own, i) =>
        state.distinct([list, site.carried.includes(own) ? own : site.entry[i]]).length === 1,
    );
  const read = state.lists.filter(
    (list) => (list.sort as Datatype).parameters[0] === INT && isRead(list),
  );
  // A list that the loop only traverses is most likely part of another that it has.
  const isTraversed = (list: Term): boolean =>
    site.changing.some((own) => !site.carried.includes(own) && state.atEntry(own) === list);
  const lists = read.every(isTraversed) ? read : read.filter((list) => !isTraversed(list));
  const { numbers } = state;
  const rows = [...state.column(ZERO).keys()];
  const premises = given
    ? [given]
    : site.carried.filter(({ sort }) => sort === BOOL).flatMap((flag) => [flag, not(flag)]);

  const integers = [...site.carried, ...state.fixed].filter(isInteger);
  const isCounted = site.carried.length < site.changing.length && read.length === lists.length;
  const places = state
    .distinct(isCounted ? [...integers, site.turns] : integers)
    .filter(state.varies)
    .filter((at, i, all) => all.slice(0, i).every((other) => !state.areNeighbours(at, other)));
  const grows = (list: Term): boolean => state.moving.includes(list) && !state.changesInPlace(list);
  const indices = (list: Term) =>
    (grows(list) ? [] : places).filter(
      (at) => state.borneOut(atMost(int(-1), at, state.on('len', list))).length > 0,
    );
  const values = [
    ...places.filter((at) => !lists.some((list) => indices(list).includes(at))),
    ...lists.flatMap((list) => indices(list).map((at) => state.on('nth', list, at))),
  ];

  return lists.flatMap((list) => {
    const items = state.column(list).map((value) => elementsOf(value as DataValue).map(Number));
    const ats = indices(list);
    const ends = state.distinct([
      ...ats.flatMap((at) => [at, plus(at, 1)]),
      ...(state.moving.includes(list)
        ? ats.map((at) => apply('-', [state.on('len', list), at]))
        : []),
    ]);
    const holes = ats.filter((at) => state.moving.includes(at)).flatMap((at) => [at, plus(at, 1)]);
    const { spans, triangles } = partsBetween(ends, holes, numbers);
    const guess = (
      parts: readonly Part[],
      cases: readonly Observation[],
      fact: (part: Part, relation: string) => Term,
      isGiven = false,
    ): Term[] => {
      const always = widest(parts, cases);
      const guarded = (isGiven && given ? [] : premises).flatMap((premise) => {
        const truths = state.column(premise);
        const own = cases.filter(({ row }) => truths[row] === true);
        return widest(parts, own, always).map(({ part, name }) =>
          implies([premise], fact(part, name)),
        );
      });
      return [...always.map(({ part, name }) => fact(part, name)), ...guarded];
    };
    const isMoving = (term: Term): boolean =>
      state.moving.includes(term) || term.args.some(isMoving);
    const bounded = values.flatMap((value) => {
      const column = numbers(value);
      const own = value.args[0] === list ? numbers(value.args[1]) : [];
      const cases = rows.flatMap((row) =>
        Number.isNaN(column[row])
          ? []
          : items[row].map((a, p) => ({ row, p, q: p, a, b: column[row], isIdle: p === own[row] })),
      );
      const exists =
        value.kind === 'call'
          ? [
              atMost(ZERO, value.args[1]),
              apply('<', [value.args[1], state.on('len', value.args[0])]),
            ]
          : [];
      return guess(
        isMoving(list) || isMoving(value)
          ? spans
          : spans.filter((span) => span.term(ZERO, ZERO).some(isMoving)),
        cases,
        (part, relation) => {
          const fact = byIndex('forall', list, (e, p) =>
            implies(part.term(p, p), apply(relation, [e, value])),
          );
          return exists.length > 0 ? apply('or', [not(conjunction(exists)), fact]) : fact;
        },
        value.args[0] === list,
      );
    });
    if (!isMoving(list)) return bounded;
    const cases = rows.flatMap((row) =>
      items[row].flatMap((b, q) => items[row].slice(0, q).map((a, p) => ({ row, p, q, a, b }))),
    );
    return [
      ...bounded,
      ...guess(triangles, cases, (part, relation) =>
        byIndex('forall', list, (a, p) =>
          byIndex('forall', list, (b, q) =>
            implies([apply('<', [p, q]), ...part.term(p, q)], apply(relation, [a, b])),
          ),
        ),
      ),
    ];
  });
}
