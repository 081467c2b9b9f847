import { flat, type Sexp } from '../../../../language/print/sexp.js';
import { isCall, lengthOf, not, offsetOf } from '../logic/terms.js';
import { boundsOf } from './bounds.js';

/** `high ≤ low + by`. */
interface Edge {
  readonly high: string;
  readonly low: string;
  readonly by: number;
}

/** `a ≤ b + by`, where `by` may be infinite. */
export type Bound = readonly [a: Sexp, b: Sexp, by: number];

/** Sums of constants up to this are exact. */
const LARGEST = 2 ** 40;
/** Only contradictory facts, which no run meets, keep improving for longer. */
const MOST_ROUNDS = 8;

/**
 * What is known at a point of the code: tests that have held, and bounds on differences of integers.
 * It spares the checks that cannot fail, so that most functions are seen to have no gap.
 */
export class PathFacts {
  private readonly searches = new Map<string, ReadonlyMap<string, number>>();

  constructor(
    private readonly edges: readonly Edge[] = [],
    /** A term that is known to equal each of these. */
    private readonly values: ReadonlyMap<string, Sexp> = new Map(),
    /** What follows from each of these tests. */
    private readonly implied: ReadonlyMap<string, Sexp> = new Map(),
  ) {}

  simplest(term: Sexp): Sexp {
    return (this.values.size > 0 && this.values.get(flat(term))) || term;
  }

  equating(term: Sexp, value: Sexp): PathFacts {
    return new PathFacts(this.edges, new Map(this.values).set(flat(term), value), this.implied);
  }

  implying(test: Sexp, consequence: Sexp): PathFacts {
    return new PathFacts(
      this.edges,
      this.values,
      new Map(this.implied).set(flat(test), consequence),
    );
  }

  assuming(test: Sexp): PathFacts {
    if (test === 'true' || test === 'false') return this;
    const parts = conjunctsOf(test);
    if (parts.length > 1)
      return parts.reduce<PathFacts>((facts, part) => facts.assuming(part), this);
    const values = new Map(this.values).set(flat(test), 'true').set(flat(not(test)), 'false');
    const facts = new PathFacts(this.edges, values, this.implied);
    const consequence = this.implied.get(flat(test));
    if (consequence) return facts.assuming(consequence);
    if (!isCall(test, 'distinct')) return facts.bounding(boundsIn(test));
    const [, a, b] = test;
    const both = facts.describing(a, b);
    if (both.most(a, b) === 0) return both.bounding([[a, b, -1]]);
    return both.most(b, a) === 0 ? both.bounding([[b, a, -1]]) : facts;
  }

  /** False if it is not known. */
  knows(test: Sexp): boolean {
    const value = this.simplest(test);
    if (value === 'true' || value === 'false') return value === 'true';
    const parts = conjunctsOf(test);
    if (parts.length > 1) return parts.every((part) => this.knows(part));
    if (isCall(test, 'or')) return test.slice(1).some((part) => this.knows(part));
    if (isCall(test, 'distinct'))
      return ['<', '>'].some((order) => this.knows(test.with(0, order)));
    const bounds = boundsIn(test);
    return (
      bounds.length > 0 && bounds.every(([a, b, by]) => this.describing(a, b).most(a, b) <= by)
    );
  }

  /** With what follows from the form of these integer terms. */
  describing(...terms: readonly Sexp[]): PathFacts {
    return terms.reduce<PathFacts>((facts, term) => {
      const [base] = offsetOf(term);
      const key = typeof base !== 'string' && `?${flat(base)}`;
      if (!key || facts.values.has(key)) return facts;
      const { operands, bounds } = boundsOf(base as Sexp[]);
      const inner = facts.equating(key, 'true').describing(...operands);
      return inner.bounding(bounds((a, b) => inner.most(a, b)));
    }, this);
  }

  bounding(bounds: readonly Bound[]): PathFacts {
    const facts = bounds.reduce<PathFacts>((known, [a, b]) => known.describing(a, b), this);
    const added = bounds.flatMap(([a, b, by]): Edge[] => {
      const [[high, i], [low, j]] = [nodeOf(a), nodeOf(b)];
      const isUseful = high !== low && Math.abs(by + j - i) <= LARGEST;
      return isUseful ? [{ high, low, by: by + j - i }] : [];
    });
    if (added.length === 0) return facts;
    return new PathFacts([...facts.edges, ...added], facts.values, facts.implied);
  }

  /** Whether the integer is known to be no further from 0 than some length, give or take 2^32. */
  isModest(term: Sexp): boolean {
    const facts = this.describing(term);
    const [node, offset] = nodeOf(term);
    const isNear = (isFrom: boolean): boolean =>
      [...facts.search(node, isFrom)].some(
        ([other, by]) => /^(0$|\(length )/.test(other) && by + Math.abs(offset) <= 2 ** 32,
      );
    return isNear(true) && isNear(false);
  }

  /** The most that `a - b` can be. */
  most(a: Sexp, b: Sexp): number {
    const [[high, i], [low, j]] = [nodeOf(a), nodeOf(b)];
    return (this.search(high, true).get(low) ?? Infinity) + i - j;
  }

  /** The same as `most`, but faster where `b` is asked about again. */
  mostOver(a: Sexp, b: Sexp): number {
    const [[high, i], [low, j]] = [nodeOf(a), nodeOf(b)];
    return (this.search(low, false).get(high) ?? Infinity) + i - j;
  }

  /** Shortest paths from the node, or else to it. */
  private search(start: string, isFrom: boolean): ReadonlyMap<string, number> {
    const key = `${isFrom}${start}`;
    const known = this.searches.get(key);
    if (known) return known;
    const distances = new Map([[start, 0]]);
    const edges = this.edges.toReversed();
    for (let round = 0, improves = true; improves && round < MOST_ROUNDS; round++) {
      improves = false;
      for (const { high, low, by } of edges) {
        const before = distances.get(isFrom ? high : low);
        const next = isFrom ? low : high;
        if (before === undefined || before + by >= (distances.get(next) ?? Infinity)) continue;
        distances.set(next, before + by);
        improves = true;
      }
      edges.reverse();
    }
    this.searches.set(key, distances);
    return distances;
  }
}

function nodeOf(term: Sexp): readonly [string, number] {
  const [base, offset] = offsetOf(term);
  return Math.abs(Number(offset)) <= LARGEST ? [flat(base), Number(offset)] : [flat(term), 0];
}

function conjunctsOf(test: Sexp): Sexp[] {
  if (isCall(test, 'and')) return test.slice(1);
  const denied = isCall(test, 'not') ? test[1] : 'true';
  return isCall(denied, 'or') ? (denied as Sexp[]).slice(1).map(not) : [test];
}

/** Bounds that together say the same as the test, if there are such. Equal things have distance 0. */
function boundsIn(test: Sexp): Bound[] {
  if (typeof test === 'string') return [];
  const [head, a, b] = test;
  if (head === '<' || head === '<=') return [[a, b, head === '<' ? -1 : 0]];
  if (head === '>' || head === '>=') return [[b, a, head === '>' ? -1 : 0]];
  if (head === '=')
    return [
      [a, b, 0],
      [b, a, 0],
    ];
  return head === 'has-index'
    ? [
        ['0', b, 0],
        [b, lengthOf(a), -1],
      ]
    : [];
}
