import {
  BOOL,
  cached,
  conjunctsOf,
  freeVariables,
  type Hiding,
  hidingOf,
  isRecursiveSort,
  listConstructors,
  type Range,
  type Sort,
  type Term,
  type Variable,
  visibleVariables,
} from '../../language/index.js';
import { type Gate, unknownsOf } from '../circuit/gate.js';
import { FreshValues } from '../symbolic/fresh.js';
import { heightOf, type Symbolic } from '../symbolic/values.js';
import { Inexpressible } from '../synthesis/scalar-grammar.js';
import type { Encoding } from './encoding.js';
import { SymbolicExample, withinStack } from './symbolic-example.js';

const MOST_VALUES = 64;
const TRUTH_VALUES: Range = { low: 0, high: 1 };

/** The queries on an example's visible values, and on any hidden ones. */
export interface WitnessGoal {
  readonly example: SymbolicExample;
  /** That the hidden values are a witness. */
  readonly succeeds: Gate;
  /** That the bound on depth does not keep them from being tried. */
  readonly isInDepth: Gate;
  /** Those that choose the hidden values. */
  readonly unknowns: readonly Gate[];
  /** The most elements in a hidden list of no assumed length. */
  readonly longest: number;
  /** The unknowns with their ranges, in the order in which a list has them, if each range is narrow. */
  readonly choices?: readonly (readonly [Gate, Range])[];
}

/** The claim that no hidden values satisfy the queries, which no quantifier-free gate need express. */
export class HiddenValues {
  /**
   * Stands for that claim about `encoding.any`, unless the hidden values are listed. A solver sees
   * only an unknown, so its "none" is a proof, and what it finds is yet to be confirmed.
   */
  readonly marker?: Gate;
  private readonly hiding: Hiding;
  private readonly listed = new Map<SymbolicExample['environment'], Gate>();
  private readonly goals = new Map<SymbolicExample['environment'], WitnessGoal>();

  constructor(private readonly encoding: Encoding) {
    this.hiding = hidingOf(encoding.problem);
    if (!this.hiding.choices) this.marker = encoding.circuit.unknown(BOOL);
  }

  noWitness(example: SymbolicExample): Gate {
    const { circuit, values } = this.encoding;
    const { choices, inputs } = this.hiding;
    if (!choices) {
      if (example.environment === this.encoding.any.environment) return this.marker as Gate;
      throw new Inexpressible('the hidden values are too many to list');
    }
    return cached(this.listed, example.environment, () => {
      const constants = choices.map((choice) =>
        choice.map((value, i) => values.constant(value, inputs[i].sort)),
      );
      return circuit.all(constants.map((chosen) => this.on(example, chosen).breaksQueries));
    });
  }

  goal(visible: SymbolicExample, longest = this.longestIn(visible)): WitnessGoal {
    return cached(this.goals, visible.environment, () => {
      const { circuit, values, bounds } = this.encoding;
      const fresh = new FreshValues(values, (bounds.maxSize ?? 0) + 1);
      const chosen = this.hiding.inputs.map((input) => {
        const { sort } = input;
        const length =
          this.hiding.lengths.get(input) ?? (listConstructors(sort) && { low: 0, high: longest });
        const likes = this.shownIn(visible, sort);
        return withinStack(() =>
          length === undefined ? fresh.makeNonempty(sort, likes) : fresh.makeList(sort, length),
        );
      });
      const example = this.on(visible, chosen);
      const succeeds = circuit.all([...fresh.constraints, example.meetsQueries]);
      const isInDepth = bounds.maxDepth === undefined ? circuit.true : this.withinDepth(example);
      const ranges = new Map(
        chosen.flatMap((value, i) =>
          gatesIn(value)
            .flatMap((gate) => unknownsOf([gate]))
            .map((gate) => [gate, this.rangeOf(gate, this.hiding.inputs[i])] as const),
        ),
      );
      // A part that was made for a constructor with no room is constrained too, and is no visible value.
      for (const guard of unknownsOf(fresh.constraints)) ranges.set(guard, TRUTH_VALUES);
      const isNarrow = [...ranges.values()].every(({ low, high }) => high - low < MOST_VALUES);
      const choices = isNarrow ? [...ranges] : undefined;
      return { example, succeeds, isInDepth, unknowns: [...ranges.keys()], choices, longest };
    });
  }

  /** A witness may hold all of a visible list, however long the queries make that, and one more. */
  private longestIn(visible: SymbolicExample): number {
    const { inputs } = this.hiding;
    const lists = inputs.flatMap(({ sort }) =>
      listConstructors(sort) ? this.shownIn(visible, sort) : [],
    );
    return Math.max((this.encoding.bounds.maxSize ?? 0) + 1, ...lists.map(heightOf));
  }

  private shownIn(visible: SymbolicExample, sort: Sort): Symbolic[] {
    return visibleVariables(this.encoding.problem).flatMap(
      (one) => (one.sort === sort && isRecursiveSort(sort) && visible.evaluate(one).value) || [],
    );
  }

  /** The values that matter of an unknown that is a hidden input, or a part of one. */
  private rangeOf({ sort }: Gate, input: Variable): Range {
    const { domain } = this.hiding;
    if (sort.kind === 'bool') return TRUTH_VALUES;
    const [own, confining] = listConstructors(input.sort)
      ? domain.elementOf(input)
      : [input, domain];
    const high = sort.kind === 'bitvec' ? 2 ** sort.width - 1 : Infinity;
    return (own.sort === sort && confining.rangeOf(own)) || { low: 0, high };
  }

  private on(visible: SymbolicExample, chosen: readonly (Symbolic | undefined)[]) {
    const { results } = this.encoding.interpreter;
    const example = new SymbolicExample(this.encoding, new Map(visible.environment));
    for (const [i, input] of this.hiding.inputs.entries())
      example.environment.set(input, results.of(chosen[i]));
    for (const { variable, value } of this.hiding.equations)
      example.environment.set(variable, example.evaluate(value));
    return example;
  }

  /** The visible values fail a precondition, or the hidden ones are admitted and their run ends. */
  private withinDepth(example: SymbolicExample): Gate {
    const { circuit, written } = this.encoding;
    const conjuncts = written.queries.flatMap(conjunctsOf);
    if (conjuncts.every((term) => example.evaluate(term).exceeded === circuit.false))
      return circuit.true;
    const isAll = (isHidden: boolean) => (term: Term) =>
      [...freeVariables(term)].every((used) => written.hidden.includes(used) === isHidden);
    const runs = circuit.all([
      ...conjuncts.filter(isAll(true)).map((term) => example.accepts(term)),
      ...conjuncts.map((term) => circuit.not(example.evaluate(term).exceeded)),
    ]);
    return circuit.any([runs, ...conjuncts.filter(isAll(false)).map((t) => example.rejects(t))]);
  }
}

function gatesIn(value: Symbolic | undefined, seen = new Set<Symbolic>()): Gate[] {
  if (!value || seen.has(value)) return [];
  seen.add(value);
  if (value.kind !== 'union') return [value];
  return value.variants.flatMap(({ guard, fields }) => [
    guard,
    ...fields.flatMap((field) => gatesIn(field, seen)),
  ]);
}
