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
  variable,
} from '../../../../language/index.js';
import { type Case, type Part, partsBetween, widest } from './parts.js';
import { number, plus, type State } from './state.js';

/** Guesses which parts of a loop's lists of integers are in order, or on one side of some value. */
export function orderInvariants(state: State, premise?: Term): Term[] {
  const { site } = state;
  const isRead = (list: Term): boolean =>
    site.state.some(
      (own, i) =>
        state.distinct([list, site.carried.includes(own) ? own : site.entry[i]]).length === 1,
    );
  const lists = state.lists.filter(
    (list) => (list.sort as Datatype).parameters[0] === INT && isRead(list),
  );
  const numbers = (term: Term) =>
    state.column(term).map((value) => (value === undefined ? Number.NaN : Number(value)));
  const rows = [...state.column(number(0)).keys()];
  const isOrdered = new Set(rows.filter((row) => premise && state.column(premise)[row] === true));

  const integers = [...site.carried, ...state.fixed].filter(({ sort }) => sort === INT);
  const places = state
    .distinct(site.carried.length < site.changing.length ? [...integers, site.turns] : integers)
    .filter(state.varies);
  const grows = (list: Term): boolean => state.moving.includes(list) && !state.keepsLength(list);
  const indices = (list: Term) =>
    (grows(list) ? [] : places).filter(
      (at) => state.borneOut(apply('<=', [number(-1), at, state.on('len', list)])).length > 0,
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
    const { spans, triangles } = partsBetween(ends, ats, numbers);
    const guess = (
      parts: readonly Part[],
      cases: readonly Case[],
      fact: (part: Part, relation: string) => Term,
      isGiven = false,
    ): Term[] => {
      const always = widest(parts, cases);
      const inOrder = widest(
        parts,
        cases.filter(({ row }) => isOrdered.has(row) && !isGiven),
        always,
      );
      return [
        ...always.map(({ part, name }) => fact(part, name)),
        ...inOrder.map(({ part, name }) => implies(premise ? [premise] : [], fact(part, name))),
      ];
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
              apply('<=', [number(0), value.args[1]]),
              apply('<', [value.args[1], state.on('len', value.args[0])]),
            ]
          : [];
      return guess(
        isMoving(list) || isMoving(value) ? spans : spans.slice(1),
        cases,
        (part, relation) => {
          const fact = every(list, (e, p) => implies(part.term(p, p), apply(relation, [e, value])));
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
        every(list, (a, p) =>
          every(list, (b, q) =>
            implies([apply('<', [p, q]), ...part.term(p, q)], apply(relation, [a, b])),
          ),
        ),
      ),
    ];
  });
}

function every(list: Term, body: (element: Term, index: Term) => Term): Term {
  const binders = [variable('element', INT), variable('index', INT)];
  return {
    kind: 'each',
    form: 'forall',
    binders,
    sort: BOOL,
    args: [list, body(binders[0], binders[1])],
  };
}

function implies(premises: readonly Term[], conclusion: Term): Term {
  return premises.length > 0 ? apply('=>', [...premises, conclusion]) : conclusion;
}
