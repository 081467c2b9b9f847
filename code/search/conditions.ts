import { count, difference, emptyBits, has, insert } from '../../solvers/checker/clauses/bits.js';
import {
  apply,
  conjunction,
  conjunctsOf,
  type Expression,
  negation,
  Use,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import type { Attack } from './attack.js';
import { casesOf } from './cases.js';
import { type Guard, Guards } from './guards.js';
import type { Hints } from './hints.js';
import { comprehensionsOf, searchesAmong } from './leaves.js';
import { observedCases } from './observed.js';
import type { Specimen, Trial } from './specimen.js';
import { spread, Table } from './table.js';
import { viewsOf } from './views.js';

const MOST_CONDITIONS = 4;
const MOST_REFUTATIONS = 12;
const LEAST_KEPT = 0.25;
const ENDINGS: readonly Trial['ending'][] = ['returned', 'threw', 'undefined', 'unfinished'];

/** Finds conditions on the inputs under which every run ends in one of some ways. */
export class Conditions {
  private readonly trials: Trial[];
  private readonly table: Table;
  private readonly guards: Guards;

  constructor(
    { scope, trials, fresh }: Specimen,
    hints: Hints,
    private readonly attack: Attack,
  ) {
    this.trials = [...trials, ...spread(fresh, 300)];
    this.table = new Table(this.trials.map(({ row }) => row));
    const views = scope.inputs.flatMap(viewsOf);
    const searches = searchesAmong(comprehensionsOf(views, hints, scope.names.length));
    const own = hints.terms.filter(
      ({ shape, uses }) => shape.kind === 'boolean' && !(uses & Use.self),
    );
    this.guards = new Guards(this.table, [
      ...own,
      ...casesOf(views, hints, scope.names.length),
      ...observedCases(
        views.filter(({ shape }) => shape.kind === 'number'),
        new Table(this.trials.filter(({ ending }) => ending === 'returned').map(({ row }) => row)),
      ),
      ...searches.slice(0, 12),
    ]);
  }

  /** What every call that returns meets. A call that was cut short might have returned. */
  preconditions(): Expression[] {
    // A part that every call meets, such as being an integer, is among the assumptions.
    return this.leadingTo(['threw', 'undefined'])
      .map(negation)
      .flatMap(conjunctsOf)
      .filter((part) => this.table.column(part).some((holds) => holds !== true));
  }

  throwing(): Expression[] {
    return this.leadingTo(['threw']);
  }

  /** A condition that none of the runs in `isOutside` meets, if it gives up few calls that return. */
  avoiding(isOutside: (trial: Trial) => boolean): Expression[] {
    const outside = this.trials.map(isOutside);
    const rows = emptyBits(outside.length);
    for (const [i, is] of outside.entries()) if (!is) insert(rows, i);
    const [guard] = this.guards.within(rows, { most: 1, mayPair: true });
    const returning = [...this.trials.keys()].filter((i) => this.trials[i].ending === 'returned');
    const kept = returning.filter((i) => guard && has(guard.rows, i)).length;
    const least = returning.some((i) => outside[i]) ? LEAST_KEPT : 1;
    return guard && kept >= least * returning.length ? [...guard.parts] : [];
  }

  private leadingTo(endings: readonly Trial['ending'][]): Expression[] {
    const others = ENDINGS.filter((ending) => !endings.includes(ending));
    for (let round = 0; ; round++) {
      const rows = emptyBits(this.trials.length);
      for (const [i, { ending }] of this.trials.entries())
        if (endings.includes(ending)) insert(rows, i);
      const [plain, paired] = [false, true].map((mayPair) =>
        this.guards.within(rows, { most: MOST_CONDITIONS, mayPair }),
      );
      const left = (some: readonly Guard[]) =>
        count(some.reduce((rest, guard) => difference(rest, guard.rows), rows));
      const guards = left(paired) < left(plain) ? paired : plain;
      // A case that adds few calls to the others is a part of some condition that has no words.
      const adds = guards.map((guard) =>
        count(
          guards
            .filter((other) => other !== guard)
            .reduce((own, other) => difference(own, other.rows), guard.rows),
        ),
      );
      const conditions = guards
        .filter(({ parts }, i) => adds[i] >= (parts.length > 1 ? count(rows) / 5 : 1))
        .map(({ parts }) => conjunction(parts));
      const refutations = conditions.map((one) =>
        this.attack.thoroughly(apply(W.not, one), others),
      );
      const found = refutations.filter((trial) => trial !== undefined);
      if (found.length === 0 || round === MOST_REFUTATIONS)
        return conditions.filter((_, i) => !refutations[i]);
      this.trials.push(...found);
      this.table.rows.push(...found.map(({ row }) => row));
    }
  }
}
