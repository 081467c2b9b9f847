import {
  INT,
  isApplicationOf,
  type Nonterminal,
  printTerm,
  reachableFrom,
  subterms,
  type Term,
} from '../../language/index.js';

/** Both ends included; either may be infinite. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** A bound on the weight of each part, by its text. The constant part has the empty text. */
type Weights = ReadonlyMap<string, Interval>;

const NOTHING: Interval = { low: 0, high: 0 };
const ROUNDS_BEFORE_WIDENING = 3;

/**
 * If a nonterminal only adds, subtracts and scales terms without holes: those terms, each with
 * bounds on its weight in anything derived. A `term` of `undefined` is the number 1.
 */
export function linearHull(root: Nonterminal): { term?: Term; weight: Interval }[] | undefined {
  const nonterminals = [...reachableFrom(root)];
  if (nonterminals.some(({ sort }) => sort !== INT)) return undefined;
  const parts = new Map<string, Term>();
  const hulls = new Map<Nonterminal, Weights>();
  let isLinear = true;

  /** Nothing while a hole has no hull yet. */
  const weightsOf = (term: Term, holes: readonly Nonterminal[]): Weights | undefined => {
    if (term.kind === 'hole') return hulls.get(holes[term.index]);
    if (term.kind === 'literal') return constant(Number(term.value));
    const factors = factorsOf(term);
    if (!factors) {
      isLinear &&= ![...subterms(term)].some(({ kind }) => kind === 'hole');
      parts.set(printTerm(term), term);
      return new Map([[printTerm(term), { low: 1, high: 1 }]]);
    }
    return factors.reduce<Weights | undefined>((sum, [operand, factor]) => {
      const weights = weightsOf(operand, holes);
      return sum && weights && combine(sum, weights, (a, b) => plus(a, times(b, factor)));
    }, new Map());
  };

  for (let round = 0, changed = true; changed && isLinear; round++) {
    changed = false;
    for (const nonterminal of nonterminals) {
      for (const rule of nonterminal.rules) {
        const next =
          rule.kind === 'term'
            ? weightsOf(rule.body, rule.holes)
            : constant(Number(rule.low), Number(rule.high));
        const before = hulls.get(nonterminal);
        if (!next) continue;
        const mayWiden = round >= ROUNDS_BEFORE_WIDENING + nonterminals.length;
        const joined = combine(before ?? next, next, (old, added) => {
          changed ||= added.low < old.low || added.high > old.high;
          return {
            low: added.low < old.low && mayWiden ? -Infinity : Math.min(old.low, added.low),
            high: added.high > old.high && mayWiden ? Infinity : Math.max(old.high, added.high),
          };
        });
        changed ||= !before;
        hulls.set(nonterminal, joined);
      }
    }
  }
  return isLinear
    ? [...(hulls.get(root) ?? [])].map(([text, weight]) => ({ term: parts.get(text), weight }))
    : undefined;
}

/** The term as a weighted sum of its operands, if it is one. */
function factorsOf(term: Term): [Term, number][] | undefined {
  const { args } = term;
  if (isApplicationOf(term, '+')) return args.map((arg) => [arg, 1]);
  if (isApplicationOf(term, '-'))
    return args.map((arg, i) => [arg, i === 0 && args.length > 1 ? 1 : -1]);
  const scale = args.findIndex((arg) => arg.kind === 'literal' && typeof arg.value === 'number');
  const factor = args[scale];
  if (!isApplicationOf(term, '*') || args.length !== 2 || factor?.kind !== 'literal')
    return undefined;
  return [[args[1 - scale], factor.value as number]];
}

function combine(a: Weights, b: Weights, merge: (a: Interval, b: Interval) => Interval): Weights {
  const keys = new Set([...a.keys(), ...b.keys()]);
  return new Map(
    [...keys].map((key) => [key, merge(a.get(key) ?? NOTHING, b.get(key) ?? NOTHING)]),
  );
}

/** An end is given up if it is absent, or past what a float holds exactly. */
function exact(low: number, high: number): Interval {
  return {
    low: Number.isSafeInteger(low) ? low + 0 : -Infinity,
    high: Number.isSafeInteger(high) ? high + 0 : Infinity,
  };
}

function constant(low: number, high = low): Weights {
  return new Map([['', exact(low, high)]]);
}

function plus(a: Interval, b: Interval): Interval {
  return exact(a.low + b.low, a.high + b.high);
}

function times({ low, high }: Interval, factor: number): Interval {
  if (factor === 0) return NOTHING;
  return factor > 0 ? exact(low * factor, high * factor) : exact(high * factor, low * factor);
}
