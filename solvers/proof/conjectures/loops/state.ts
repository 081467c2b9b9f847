import {
  apply,
  freeVariables,
  isLibraryList,
  type Outcome,
  sameValues,
  type Term,
  type Variable,
} from '../../../../language/index.js';
import { onArguments } from '../../../../sygus-templates/induction/claim.js';
import type { ListLibrary } from '../../../../sygus-templates/induction/lists/lists.js';
import type { LoopSite } from '../../../../sygus-templates/induction/loops/site.js';
import type { Experiment } from '../experiments.js';
import { atMost, equal, implies, isInteger, plus, ZERO } from '../terms.js';

/** A place in a list that moves with the loop. */
export interface ListCursor {
  readonly list: Term;
  readonly at: Term;
}

/** The terms that invariants of one loop are made of, one for each behaviour in its traces. */
export class LoopState {
  /** Those that change, and those that stay during one run. */
  readonly moving: readonly Term[];
  readonly fixed: readonly Term[];
  readonly lists: readonly Term[];
  readonly cursors: readonly ListCursor[];
  readonly goesOn: Term;

  constructor(
    readonly site: LoopSite,
    readonly experiment: Experiment,
    private readonly library: ListLibrary,
  ) {
    this.goesOn = this.now(site.loop.goesOn);
    const isFixed = (name: Variable): boolean =>
      !site.changing.includes(name) && name !== site.turns;
    // An outer loop's count of turns only repeats its counter.
    const outerTurns = (site.around as Partial<LoopSite>).turns;
    this.fixed = this.distinct(
      site.variables.filter((name) => isFixed(name) && name !== outerTurns),
    );
    this.moving = this.distinct([...site.carried, site.turns]);
    this.lists = [...this.fixed, ...this.moving].filter(({ sort }) => isLibraryList(sort));
    const counters = this.moving.filter(isInteger);
    const places = this.distinct(counters.flatMap((counter) => [counter, plus(counter, 1)]));
    this.cursors = this.lists.flatMap((list) =>
      places.filter((at) => this.isIndex(at, list)).map((at) => ({ list, at })),
    );
  }

  on: ListLibrary['on'] = (...args) => this.library.on(...args);

  /** A term over the loop's parameters, about the present turn. */
  now(term: Term): Term {
    return onArguments(term, this.site.loop.definition, this.site.state);
  }

  column(term: Term): readonly Outcome[] {
    return this.experiment.column(term);
  }

  numbers = (term: Term): number[] =>
    this.column(term).map((value) => (value === undefined ? Number.NaN : Number(value)));

  areNeighbours(a: Term, b: Term): boolean {
    return [-1, 1].some((by) => this.holds(equal(a, plus(b, by))));
  }

  isClosed = (term: Term): boolean =>
    [...freeVariables(term)].every((name) => this.site.variables.includes(name));

  holds = (fact: Term): boolean => this.experiment.alwaysHolds(fact);

  /** The fact, or else the same from the second turn on, if the traces bear one out. */
  borneOut = (fact: Term): Term[] => {
    if (this.holds(fact)) return [fact];
    const later = apply('or', [equal(this.site.turns, ZERO), fact]);
    return this.holds(later) ? [later] : [];
  };

  /** What a part of the state was at the first turn. */
  atEntry(term: Term): Term {
    return this.site.entry[this.site.state.indexOf(term as Variable)];
  }

  /** Whether the loop carries the list, and changes it in place. */
  changesInPlace = (list: Term): boolean => {
    const lengths = (own: Term) => this.column(this.on('len', own));
    return this.moving.includes(list) && sameValues(lengths(list), lengths(this.atEntry(list)));
  };

  varies = (term: Term): boolean => this.experiment.varies(term);

  distinct(terms: readonly Term[]): Term[] {
    const kept: Term[] = [];
    for (const term of terms) {
      const isLike = (other: Term) =>
        other.sort === term.sort && sameValues(this.column(other), this.column(term));
      if (!kept.some(isLike)) kept.push(term);
    }
    return kept;
  }

  /** Only the last step may lead past the end of the list. */
  private isIndex(at: Term, list: Term): boolean {
    const isWithin = implies([this.goesOn], atMost(at, this.on('len', list)));
    return this.holds(apply('and', [atMost(ZERO, at), isWithin]));
  }
}
