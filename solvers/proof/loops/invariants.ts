import type { Term } from '../../../language/index.js';
import type { Formula } from '../../../sygus-templates/induction/formula.js';
import type { IndexedTheory } from '../../../sygus-templates/induction/indexed-theory.js';
import type { Budget } from '../budget.js';
import { type Site, withInner } from './site.js';

/** A guess at what holds in every turn of a loop. */
export interface Invariant {
  readonly site: Site;
  readonly term: Term;
  readonly formula: Formula;
}

type Needs = readonly Invariant[];

/** How many guesses one goal may find wanting before it is given up. */
const MOST_SETBACKS = 4;

/**
 * Proves goals from guessed invariants, and only those guesses that a proof turns out to need.
 * A set of guesses is accepted once each is established and kept by assuming none outside the set.
 */
export class Invariants {
  private readonly proved = new Set<Invariant>();
  /** Those that every proof may use. Any other would distract from a goal that does not offer it. */
  private basic: Needs = [];
  private readonly ownCalls: ReadonlySet<Formula>;

  constructor(
    private readonly theory: IndexedTheory,
    private readonly budget: Budget,
    private readonly sites: readonly Site[],
    /** What holds of every positive example. */
    private readonly premise: Formula,
  ) {
    const all = withInner(sites);
    this.ownCalls = new Set(all.flatMap(({ ownCalls }) => ownCalls));
  }

  /** Proves as many of the guesses as support each other. */
  establish(guesses: readonly Invariant[]): void {
    const usable = new Set([...this.proved, ...guesses]);
    this.close(usable, () => [...usable], guesses.length);
    this.basic = [...this.proved];
  }

  /** `facts` hold of every positive example. */
  prove(goal: Formula, facts: readonly Formula[], guesses: readonly Invariant[]): boolean {
    const usable = new Set([...this.basic, ...guesses]);
    let needs: Needs | undefined;
    const roots = (): Needs | undefined => {
      if (!needs?.every((guess) => usable.has(guess)))
        needs = this.follows(goal, facts, this.sites, [], usable);
      return needs;
    };
    return this.close(usable, roots, MOST_SETBACKS);
  }

  /** Proves the roots and all that they need. A guess that fails is no longer usable. */
  private close(usable: Set<Invariant>, roots: () => Needs | undefined, setbacks: number): boolean {
    const proofs = new Map<Invariant, Needs>();
    /** The first of the guesses that cannot be proved, found by halving. */
    const culprit = (guesses: Needs, isFailing = false): Invariant | undefined => {
      const needs = isFailing ? undefined : this.inductive(guesses, usable);
      for (const guess of needs ? guesses : []) proofs.set(guess, needs as Needs);
      if (needs || guesses.length === 1) return needs ? undefined : guesses[0];
      const half = guesses.length >> 1;
      return (
        culprit(guesses.slice(0, half)) ?? culprit(guesses.slice(half), guesses.length - half > 1)
      );
    };
    for (let left = setbacks; left >= 0 && !this.budget.isExhausted; ) {
      const own = roots();
      if (!own) return false;
      const needed = new Set(own);
      for (const guess of needed) for (const other of proofs.get(guess) ?? []) needed.add(other);
      const open = [...needed].filter((guess) => !proofs.has(guess) && !this.proved.has(guess));
      if (open.length === 0) {
        for (const guess of needed) this.proved.add(guess);
        return true;
      }
      const failed = culprit(open.filter(({ site }) => site === open[0].site));
      if (!failed) continue;
      left--;
      usable.delete(failed);
      for (const [guess, needs] of proofs) if (needs.includes(failed)) proofs.delete(guess);
    }
    return false;
  }

  /** What it takes for guesses at one site to hold of its first turn, and of each next one. */
  private inductive(guesses: Needs, usable: ReadonlySet<Invariant>): Needs | undefined {
    const { formulas } = this.theory.translator;
    const [{ site }] = guesses;
    const { finished, underWay } = this.before(site);
    const kept = formulas.and(...guesses.map(({ term }) => site.keeps(term)));
    const step = this.follows(
      kept,
      [site.hasTurned],
      [...finished, ...site.children],
      [...underWay, site],
      usable,
    );
    const established = formulas.and(...guesses.map(({ term }) => site.establishes(term)));
    const start = step && this.follows(established, [], finished, underWay, usable);
    return start && [...start, ...step];
  }

  /** The loops that have ended when a site is reached, and those that are then in a turn. */
  private before(site: Site): { finished: Site[]; underWay: Site[] } {
    const outer = site.depth > 1 ? (site.around as Site) : undefined;
    const siblings = outer?.children ?? this.sites;
    const { finished = [], underWay = [] } = outer ? this.before(outer) : {};
    return {
      finished: [...finished, ...siblings.slice(0, siblings.indexOf(site))],
      underWay: outer ? [...underWay, outer] : [],
    };
  }

  private follows(
    goal: Formula,
    given: readonly Formula[],
    finished: readonly Site[],
    underWay: readonly Site[],
    usable: ReadonlySet<Invariant>,
  ): Needs | undefined {
    const { theory } = this;
    const { formulas } = theory.translator;
    if (goal === formulas.true) return [];
    const ended = withInner(finished);
    const inView = [...underWay, ...ended];
    const visible = [...usable].filter(({ site }) => inView.includes(site));
    const guesses = visible.filter((guess) => !this.proved.has(guess));
    const assumed = guesses.map(({ formula }) => formula);
    const facts = [
      formulas.not(goal),
      this.premise,
      ...given,
      ...visible.flatMap((guess) => (this.proved.has(guess) ? guess.formula : [])),
      ...inView.map((site) => site.inAnyTurn),
      ...ended.map((site) => site.inLastTurn),
    ];
    const support = theory.support([...facts, ...assumed], this.ownCalls);
    return this.budget
      .coreOf(theory.print([...facts, ...support], assumed))
      ?.map((i) => guesses[i]);
  }
}
