import {
  cached,
  type Derivation,
  deriveFilled,
  disjunctsOf,
  type Grammar,
  holeIndices,
  holesOf,
  inlineSource,
  type Nonterminal,
  type Rule,
  reachableFrom,
  type Signed,
  shortestDerivations,
  type TermRule,
} from '../../../language/index.js';
import { times } from '../../../search/lists.js';
import { isConjunctionOfOwn, unitTarget } from './conjunctions.js';

/** The atoms that can stand at some place of a clause: those that `source` derives, or their negations. */
export interface Family {
  readonly source: Nonterminal;
  readonly negated: boolean;
}

/** Takes the next atom of a family, as a derivation of its source. */
type Supply = (family: Family) => Derivation;

/** A way to derive a clause with so many atoms of each family. */
export interface Skeleton<T = Derivation> {
  readonly counts: ReadonlyMap<Family, number>;
  readonly slots: number;
  build(supply: Supply): T;
}

/** The skeletons found so far of a nonterminal, or of its negation. */
type LookUp = (nonterminal: Nonterminal, negated: boolean) => Skeleton[];

const MOST_SKELETONS = 400;

export class TooManySkeletons extends Error {}

/** The ways in which a grammar joins atoms by `or`. */
export class Skeletons {
  /** The families of positive and of negated atoms, by the nonterminal or the term that gives them. */
  private readonly known = [new Map<object, Family>(), new Map<object, Family>()];
  private readonly ids = new Map<Family, number>();
  private readonly clausal = [new Set<Nonterminal>(), new Set<Nonterminal>()];
  private readonly byLimit = new Map<number, readonly Skeleton[]>();
  /** Nonterminals that stand as disjuncts. In `B → A | (or A A)`, both rules draw on one family. */
  private readonly disjuncts = new Set<Nonterminal>();
  private readonly fillers: ReadonlyMap<Nonterminal, Derivation>;

  constructor(
    private readonly grammar: Grammar,
    /** What a property is taken to be: one atom, one clause, or a conjunction of clauses. */
    private readonly mode: 'atoms' | 'clauses' | 'conjunctions',
  ) {
    this.fillers = shortestDerivations(grammar.nonterminals);
    if (mode !== 'atoms') this.findClausal();
    for (const rule of grammar.nonterminals.flatMap(({ rules }) => rules)) {
      const parts = this.parts(rule, false);
      for (const { term } of parts.length > 1 ? parts : []) {
        if (term.kind === 'hole') this.disjuncts.add(holesOf(rule)[term.index]);
      }
    }
  }

  /** Whether a clause can hold a clause of its own kind, and so be of any length. */
  get isRecursive(): boolean {
    return [...this.clausal[0], ...this.clausal[1]].some((nonterminal) =>
      nonterminal.rules.flatMap(holesOf).some((hole) => reachableFrom(hole).has(nonterminal)),
    );
  }

  private parts(rule: Rule, negated: boolean): Signed[] {
    return rule.kind === 'term' ? disjunctsOf(rule.body, negated) : [];
  }

  private isSplit(owner: Nonterminal, rule: Rule, negated: boolean): boolean {
    return this.mode === 'conjunctions' && isConjunctionOfOwn(owner, rule, negated);
  }

  /** Whether a rule with holes is a disjunction, or stands for a nonterminal that has one. */
  private expands(rule: Rule, negated: boolean): rule is TermRule {
    const parts = this.parts(rule, negated);
    const holes = parts.flatMap(({ term }) => holeIndices(term));
    if (rule.kind !== 'term' || holes.length === 0 || new Set(holes).size < holes.length)
      return false;
    const [{ term, negated: inner }] = parts;
    return (
      parts.length > 1 ||
      (term.kind === 'hole' && this.clausal[Number(inner)].has(rule.holes[term.index]))
    );
  }

  private findClausal(): void {
    for (let before = -1; this.clausal[0].size + this.clausal[1].size > before; ) {
      before = this.clausal[0].size + this.clausal[1].size;
      for (const nonterminal of this.grammar.nonterminals) {
        for (const negated of [false, true]) {
          const isClausal = (rule: Rule) =>
            this.expands(rule, negated) || this.isSplit(nonterminal, rule, negated);
          if (nonterminal.rules.some(isClausal)) this.clausal[Number(negated)].add(nonterminal);
        }
      }
    }
  }

  /** Those of the start, with counts cut off at `limit`: a least fixed point. */
  upTo(limit: number): readonly Skeleton[] {
    return cached(this.byLimit, limit, () => this.solve(limit));
  }

  private solve(limit: number): readonly Skeleton[] {
    const tables = times(2, () => new Map<Nonterminal, Map<string, Skeleton>>());
    let changed = true;
    const lookUp: LookUp = (nonterminal, negated) => {
      const table = tables[Number(negated)];
      changed ||= !table.has(nonterminal);
      return [...cached(table, nonterminal, () => new Map()).values()];
    };
    lookUp(this.grammar.start, false);
    while (changed) {
      changed = false;
      for (const negated of [false, true]) {
        for (const [nonterminal, table] of tables[Number(negated)]) {
          for (const skeleton of this.step(nonterminal, negated, limit, lookUp)) {
            if (this.keepSmallest(table, skeleton)) changed = true;
          }
        }
      }
    }
    return lookUp(this.grammar.start, false);
  }

  private keepSmallest<T>(table: Map<string, Skeleton<T>>, skeleton: Skeleton<T>): boolean {
    const key = [...skeleton.counts]
      .map(([family, n]) => `${this.ids.get(family)}:${n}`)
      .sort()
      .join();
    if ((table.get(key)?.slots ?? Infinity) <= skeleton.slots) return false;
    table.set(key, skeleton);
    if (table.size > MOST_SKELETONS && this.byLimit.size === 0) throw new TooManySkeletons();
    return true;
  }

  private step(nonterminal: Nonterminal, negated: boolean, limit: number, lookUp: LookUp) {
    const isClausal = this.clausal[Number(negated)].has(nonterminal);
    const rules = nonterminal.rules.filter((rule) => !this.isSplit(nonterminal, rule, negated));
    const opensUp = (rule: Rule): rule is TermRule =>
      this.expands(rule, negated) || this.disjuncts.has(unitTarget(rule) as Nonterminal);
    const expanded = isClausal ? rules.filter(opensUp) : [];
    const atomic = rules.filter((rule) => !(expanded as Rule[]).includes(rule));
    const own =
      atomic.length > 0
        ? [single(this.family(nonterminal, negated, () => ({ ...nonterminal, rules: atomic })))]
        : [];
    return [...own, ...expanded.flatMap((rule) => this.expand(rule, negated, limit, lookUp))];
  }

  private expand(rule: TermRule, negated: boolean, limit: number, lookUp: LookUp): Skeleton[] {
    type Filling = (readonly [hole: number, Derivation])[];
    let partial: Skeleton<Filling>[] = [{ counts: new Map(), slots: 0, build: () => [] }];
    for (const { term, negated: inner } of this.parts(rule, negated)) {
      const holes = holeIndices(term);
      const options =
        term.kind === 'hole'
          ? lookUp(rule.holes[term.index], inner)
          : [single(this.family(term, inner, () => inlineSource(term, rule)))];
      const table = new Map<string, Skeleton<Filling>>();
      for (const left of partial) {
        for (const right of options) {
          const counts = new Map(left.counts);
          for (const [family, n] of right.counts)
            counts.set(family, Math.min(limit, (counts.get(family) ?? 0) + n));
          const build = (supply: Supply): Filling => {
            const [earlier, own] = [left.build(supply), right.build(supply)];
            const children = term.kind === 'hole' ? [own] : own.children;
            return [...earlier, ...children.map((child, i) => [holes[i], child] as const)];
          };
          this.keepSmallest(table, { counts, slots: left.slots + right.slots, build });
        }
      }
      partial = [...table.values()];
    }
    return partial.map(({ counts, slots, build }) => ({
      counts,
      slots,
      build: (supply) => deriveFilled(rule, new Map(build(supply)), this.fillers),
    }));
  }

  private family(key: object, negated: boolean, source: () => Nonterminal): Family {
    const family = cached(this.known[Number(negated)], key, () => ({ source: source(), negated }));
    cached(this.ids, family, () => this.ids.size);
    return family;
  }
}

function single(family: Family): Skeleton {
  return { counts: new Map([[family, 1]]), slots: 1, build: (supply) => supply(family) };
}
