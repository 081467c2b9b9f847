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
import { number, plus, type State } from './state.js';

/** A condition on one or two positions in a list, as a term and as a test in one traced state. */
interface Part {
  term(p: Term, q: Term): Term[];
  has(row: number, p: number, q: number): boolean;
}

type Relation = readonly [name: string, holds: (a: number, b: number) => boolean];

/** Each before those that it implies. */
const RELATIONS: readonly (readonly Relation[])[] = [
  [
    ['<', (a, b) => a < b],
    ['<=', (a, b) => a <= b],
  ],
  [
    ['>', (a, b) => a > b],
    ['>=', (a, b) => a >= b],
  ],
  [['distinct', (a, b) => a !== b]],
];
/** A guess that fewer comparisons than this bear out is likely to be true by luck. */
const FEWEST_CASES = 12;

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
    const compare = (operator: '<' | '>=' | 'distinct', which: 0 | 1, end: Term): Part => {
      const column = numbers(end);
      const test = {
        '<': (a: number, b: number) => a < b,
        '>=': (a: number, b: number) => a >= b,
        distinct: (a: number, b: number) => a !== b,
      }[operator];
      return {
        term: (...at) => [apply(operator, [at[which], end])],
        has: (row, p, q) => test(which ? q : p, column[row]),
      };
    };
    const sides = (operator: '<' | '>=' | 'distinct', which: 0 | 1) =>
      ends.map((end) => compare(operator, which, end));
    const spans = [
      WHOLE,
      ...sides('<', 0),
      ...sides('>=', 0),
      ...pairs(sides('>=', 0), sides('<', 0)),
    ];
    const triangles = [
      WHOLE,
      ...sides('<', 1),
      ...sides('<', 0),
      ...sides('>=', 1),
      ...sides('>=', 0),
      ...pairs(
        sides('<', 1),
        ats.map((at) => compare('distinct', 1, at)),
      ),
    ];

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

/** Two values that were seen, with their positions. */
interface Case {
  readonly row: number;
  readonly p: number;
  readonly q: number;
  readonly a: number;
  readonly b: number;
  /** An element is compared with itself. */
  readonly isIdle?: boolean;
}

interface Guess {
  readonly part: Part;
  readonly name: string;
}

const WHOLE: Part = { term: () => [], has: () => true };

function pairs(firsts: readonly Part[], seconds: readonly Part[]): Part[] {
  return firsts.flatMap((a) =>
    seconds.map(
      (b): Part => ({
        term: (p, q) => [...a.term(p, q), ...b.term(p, q)],
        has: (row, p, q) => a.has(row, p, q) && b.has(row, p, q),
      }),
    ),
  );
}

/** The relations that hold on a part, but for those that another guess, or a `known` one, implies. */
function widest(
  parts: readonly Part[],
  cases: readonly Case[],
  known: readonly Guess[] = [],
): Guess[] {
  const inside = (part: Part) =>
    cases.filter(({ row, p, q, isIdle }) => !isIdle && part.has(row, p, q));
  const found: Guess[] = [];
  for (const relations of RELATIONS)
    for (const [name, holds] of relations) {
      const failures = cases.filter(({ a, b }) => !holds(a, b));
      const sound = parts
        .filter((part) => !failures.some(({ row, p, q }) => part.has(row, p, q)))
        .map((part) => ({ part, covered: inside(part) }))
        .sort((a, b) => b.covered.length - a.covered.length);
      for (const { part, covered } of sound) {
        const isImplied = (other: Guess): boolean =>
          [name, name[0], ...(name === 'distinct' ? ['<', '>'] : [])].includes(other.name) &&
          covered.every(({ row, p, q }) => other.part.has(row, p, q));
        if (covered.length >= FEWEST_CASES && ![...known, ...found].some(isImplied))
          found.push({ part, name });
      }
    }
  return found;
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
