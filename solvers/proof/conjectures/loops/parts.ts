import { apply, type Term } from '../../../../language/index.js';

/** A condition on one or two positions in a list, as a term and as a test in one traced state. */
export interface Part {
  term(p: Term, q: Term): Term[];
  has(row: number, p: number, q: number): boolean;
}

/** Each before those that it implies. */
const RELATIONS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  distinct: (a, b) => a !== b,
} satisfies Record<string, (a: number, b: number) => boolean>;
/** A guess that fewer comparisons than this bear out is likely to be overfitted. */
const FEWEST_CASES = 12;

/** Two values that were seen, with their positions. */
export interface Observation {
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
export function widest(
  parts: readonly Part[],
  cases: readonly Observation[],
  known: readonly Guess[] = [],
): Guess[] {
  const inside = (part: Part) =>
    cases.filter(({ row, p, q, isIdle }) => !isIdle && part.has(row, p, q));
  const found: Guess[] = [];
  for (const [name, holds] of Object.entries(RELATIONS)) {
    const failures = cases.filter(({ a, b }) => !holds(a, b));
    const sound = parts
      .filter((part) => !failures.some(({ row, p, q }) => part.has(row, p, q)))
      .map((part) => ({ part, covered: inside(part) }))
      .sort((a, b) => b.covered.length - a.covered.length);
    for (const { part, covered } of sound) {
      const isImplied = (other: Guess): boolean =>
        [name, name[0], ...(name === 'distinct' ? ['<', '>'] : [])].includes(other.name) &&
        covered.every(({ row, p, q }) => other.part.has(row, p, q));
      // A stretch that never has two elements makes a poor guess, and there are many.
      const isStretch = new Set(covered.map(({ row }) => row)).size < covered.length;
      if (covered.length >= FEWEST_CASES && isStretch && ![...known, ...found].some(isImplied))
        found.push({ part, name });
    }
  }
  return found;
}

/**
 * The stretches of a list between `ends`, and the sets of pairs of its positions, which may leave
 * out one of `holes`. The whole comes first. `numbers` gives a term's value in each traced state.
 */
export function partsBetween(
  ends: readonly Term[],
  holes: readonly Term[],
  numbers: (term: Term) => readonly number[],
) {
  const compare = (operator: '<' | '>=' | 'distinct', which: 0 | 1, end: Term): Part => {
    const column = numbers(end);
    return {
      term: (...at) => [apply(operator, [at[which], end])],
      has: (row, p, q) => RELATIONS[operator](which ? q : p, column[row]),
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
      holes.map((at) => compare('distinct', 1, at)),
    ),
  ];

  return { spans, triangles };
}
