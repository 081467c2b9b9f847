import {
  apply,
  call,
  freeVariables,
  INT,
  isLibraryList,
  literal,
  type Outcome,
  sameValue,
  sameValues,
  substitute,
  type Term,
  type Variable,
} from '../../../language/index.js';
import type { Lists } from '../../../sygus-templates/induction/lists/lists.js';
import type { Experiment } from '../experiments.js';
import type { Site } from './site.js';

export const number = (value: number): Term => literal(value, INT);

export function plus(term: Term, offset: number): Term {
  return offset === 0 ? term : apply('+', [term, number(offset)]);
}

/** A place in a list that moves with the loop. */
export interface Cursor {
  readonly list: Term;
  readonly at: Term;
}

/** The terms that invariants of one loop are made of, one for each behaviour in its traces. */
export class State {
  /** Those that change, and those that stay during one run. */
  readonly moving: readonly Term[];
  readonly fixed: readonly Term[];
  readonly lists: readonly Term[];
  readonly cursors: readonly Cursor[];
  readonly goesOn: Term;

  constructor(
    readonly site: Site,
    readonly experiment: Experiment,
    private readonly library: Lists,
  ) {
    this.goesOn = this.now(site.loop.goesOn);
    const isFixed = (name: Variable): boolean =>
      !site.changing.includes(name) && name !== site.turns;
    // An outer loop's count of turns only repeats its counter.
    const outerTurns = (site.around as Partial<Site>).turns;
    this.fixed = this.distinct(
      site.variables.filter((name) => isFixed(name) && name !== outerTurns),
    );
    this.moving = this.distinct([...site.carried, site.turns]);
    this.lists = [...this.fixed, ...this.moving].filter(({ sort }) => isLibraryList(sort));
    const counters = this.moving.filter(({ sort }) => sort === INT);
    const places = this.distinct(counters.flatMap((counter) => [counter, plus(counter, 1)]));
    this.cursors = this.lists.flatMap((list) =>
      places.filter((at) => this.isIndex(at, list)).map((at) => ({ list, at })),
    );
  }

  on(name: Parameters<Lists['function']>[0], list: Term, ...others: readonly Term[]): Term {
    return call(this.library.function(name, list.sort), [list, ...others]);
  }

  /** A term over the loop's parameters, about the present turn. */
  now(term: Term): Term {
    const { loop, state } = this.site;
    return substitute(term, new Map(loop.definition.parameters.map((name, i) => [name, state[i]])));
  }

  column(term: Term): readonly Outcome[] {
    return this.experiment.column(term);
  }

  numbers = (term: Term): number[] =>
    this.column(term).map((value) => (value === undefined ? Number.NaN : Number(value)));

  areNeighbours(a: Term, b: Term): boolean {
    return [-1, 1].some((by) => this.holds(apply('=', [a, plus(b, by)])));
  }

  isClosed = (term: Term): boolean =>
    [...freeVariables(term)].every((name) => this.site.variables.includes(name));

  holds = (fact: Term): boolean => this.experiment.alwaysHolds(fact);

  /** The fact, or else the same from the second turn on, if the traces bear one out. */
  borneOut = (fact: Term): Term[] => {
    if (this.holds(fact)) return [fact];
    const later = apply('or', [apply('=', [this.site.turns, number(0)]), fact]);
    return this.holds(later) ? [later] : [];
  };

  /** Whether a list that the loop carries is changed in place. */
  keepsLength(list: Term): boolean {
    const before = this.site.entry[this.site.state.indexOf(list as Variable)];
    return sameValues(this.column(this.on('len', list)), this.column(this.on('len', before)));
  }

  varies = (term: Term): boolean =>
    this.column(term).some((value, _, [first]) => !sameValue(value, first));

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
    const isWithin = apply('=>', [this.goesOn, apply('<=', [at, this.on('len', list)])]);
    return this.holds(apply('and', [apply('<=', [number(0), at]), isWithin]));
  }
}
