import { Names } from '../core/names.js';
import { isStructural } from '../core/structural.js';
import { definitionsUsedBy, isRecursive } from '../core/traverse.js';
import type { Sexp } from '../print/sexp.js';
import { guardsOf, premisesOf } from './guards.js';
import { scalarFacts } from './scalar-facts.js';
import { sequenceFacts } from './sequence-facts.js';
import { type Behaviour, Vocabulary } from './vocabulary.js';

export interface DeriveOptions {
  /** Any so many atoms, in place of some guards and one fact. */
  readonly disjuncts?: number;
  /** The function that gives the length of a list. */
  readonly length: string;
  /** The names of the functions that exist. */
  readonly taken: readonly string[];
}

/** A grammar for a problem that has none, in two steps, because the second needs the first's functions. */
export class DerivedGrammar {
  private readonly words: Vocabulary;
  private readonly facts: readonly string[];

  constructor(
    private readonly behaviour: Behaviour,
    private readonly options: DeriveOptions,
  ) {
    const taken = [...options.taken, ...behaviour.variables.map(({ name }) => name)];
    this.words = new Vocabulary(behaviour, new Names(taken), options.length);
    this.facts = [...scalarFacts(this.words), ...sequenceFacts(this.words)];
  }

  /** What the grammar needs. */
  get definitions(): Sexp[] {
    const { hasSequences, measures, comprehensions } = this.words;
    return hasSequences
      ? [['import', 'sequence'], ...measures.commands, ...comprehensions.commands]
      : [];
  }

  /** Bounds within which the derived properties can be settled in seconds. */
  get bounds(): { maxSize?: number; maxDepth?: number } {
    const { inputs, outputs, hasSequences } = this.words;
    const recursive = [...definitionsUsedBy(...this.behaviour.queries)].filter(isRecursive);
    const isStructured = recursive.every(isStructural);
    // Each turn that divides by a variable makes a proof several times harder.
    if (!hasSequences) return isStructured ? {} : { maxDepth: this.words.dividesInTurns ? 4 : 8 };
    if (inputs.sequences.some(({ isTree }) => isTree)) return { maxSize: 3 };
    const count = Math.max(1, inputs.sequences.length);
    const isHard = outputs.sequences.length > 0 || !isStructured;
    const maxSize = Math.max(3, (isHard ? 5 : 6) - 2 * (count - 1));
    return { maxSize, maxDepth: isStructured ? undefined : maxSize * count + 1 };
  }

  /** `isUsable` is asked of each atom, because a file may have given a name another meaning. */
  command(isUsable: (atom: string) => boolean): Sexp {
    const { words, behaviour, facts } = this;
    const names = new Names(behaviour.variables.map(({ name }) => name));
    const family = (wanted: string, atoms: readonly string[]) => ({
      name: names.fresh(wanted),
      rules: [...new Set(atoms)].filter(isUsable) as Sexp[],
    });
    // Where each case has an equation, bounds by case would only say the same in more pieces.
    const isBound = (atom: string): boolean => words.isPiecewise && /^\([<>]/.test(atom);
    const fact = family(
      'Fact',
      facts.filter((atom) => !isBound(atom)),
    );
    const bound = family('Bound', facts.filter(isBound));
    const guard = family('Case', guardsOf(words));
    const premise = family('Unless', premisesOf(words));
    const atom = {
      name: names.fresh('Atom'),
      rules: [fact, bound, guard, premise].filter(isFilled).map(({ name }) => name),
    };

    const { disjuncts } = this.options;
    const guards =
      words.hasSequences || (words.hasRecursion && words.inputs.integers.length < 2) ? 1 : 2;
    const repeated = <Item>(item: Item, n: number): Item[] => Array<Item>(n).fill(item);
    const guarded = Array.from({ length: guards + 1 }, (_, n) => [...repeated(guard, n), fact]);
    const bounded = words.outputs.tests.length > 0 ? [[guard, bound]] : [];
    const clauses = disjuncts
      ? Array.from({ length: disjuncts }, (_, n) => repeated(atom, n + 1))
      : [
          [guard],
          [bound],
          ...bounded,
          ...guarded,
          ...guarded.map((clause) => [premise, ...clause]),
        ];
    const rules = clauses
      .filter((clause) => clause.every(isFilled))
      .map((clause) =>
        clause.length > 1 ? ['or', ...clause.map(({ name }) => name)] : clause[0].name,
      );
    const start = { name: names.fresh('Property'), rules: ['true', ...rules] };
    const used = [start, ...(disjuncts ? [atom] : []), fact, bound, guard, premise].filter(
      isFilled,
    );
    return [
      'grammar',
      used.map(({ name }) => [name, 'Bool']),
      used.map((one) => [one.name, 'Bool', one.rules]),
    ];
  }
}

function isFilled({ rules }: { rules: readonly Sexp[] }): boolean {
  return rules.length > 0;
}
