import {
  atMost,
  BOOL,
  between,
  conjunction,
  freeVariables,
  INT,
  isApplicationOf,
  literal,
  type Term,
  variable,
} from '../../language/index.js';
import { type Gate, reachedFrom } from '../circuit/gate.js';
import { depthOf } from '../examples/bounds.js';
import { type SymbolicExample, withinStack } from '../examples/symbolic-example.js';
import { Interpreter } from '../symbolic/interpreter.js';
import { heightOf, type Symbolic } from '../symbolic/values.js';
import { layoutsOf } from './layout.js';
import type { GeneratorStep, ReachedLayout, TableEncoding, TableReach } from './table-encoding.js';

/** The key in an invariant, which is a term over it and the table, and holds for all its values. */
export const KEY = variable('any-key', INT);

/** What is known of every table within the bounds. */
export interface TableFacts {
  readonly invariants: readonly Term[];
  /** Whether each list of unique keys has at most as many as the `depth` of the table's layout. */
  readonly isCounted: boolean;
}

/** Facts about a table, as what is proved of the generator's steps and then assumed of examples. */
export class InvariantEncoding {
  /** It counts every call, so that what is proved of one symbolic table is just what is assumed of another. */
  private readonly interpreter: Interpreter;
  /** Any two keys. Invariants are proved of the first. */
  private readonly keys: readonly Gate[];

  constructor(
    readonly tables: TableEncoding,
    readonly reach: TableReach,
  ) {
    // A lookup has room to visit every slot, and to go as deep as the program.
    const heights = reach.layouts.map(({ table }) => heightOf(table));
    const depth = Math.max(depthOf(tables.problem) + 1, ...heights);
    this.interpreter = new Interpreter(tables.values, depth, true);
    this.keys = between(0, 1).map(() => tables.circuit.unknown(INT));
  }

  /** Where a table has the premises at some key before the step, and lacks the conclusion after it. */
  breaks(step: Omit<GeneratorStep, 'depth'>, premises: readonly Term[], conclusion: Term): Gate {
    const { circuit } = this.tables;
    return circuit.all([
      step.guard,
      step.before ? this.holds(conjunction(premises), step.before) : circuit.true,
      circuit.not(this.holds(conclusion, step.after)),
    ]);
  }

  /**
   * Where the step breaks the counting argument, which no solver checks, since counting entries would
   * take it the pigeonhole principle. A step may lead to a deeper layout and add one key, or keep the
   * depth and add none. If all steps do, then by induction a table has at most `depth` distinct keys,
   * and so at most `depth` entries where an invariant makes its keys unique.
   */
  overfills({ before, after, guard, depth }: GeneratorStep, invariants: readonly Term[]): Gate {
    const { circuit } = this.tables;
    const ways = invariants.flatMap(uniqueKeysOf).flatMap(({ isPresent }) => {
      const [isFirstNew, isSecondNew] = this.keys.map((key) =>
        circuit.and(
          this.holds(isPresent, after, key),
          before ? circuit.not(this.holds(isPresent, before, key)) : circuit.true,
        ),
      );
      const addsTwo = circuit.all([
        isFirstNew,
        isSecondNew,
        circuit.not(circuit.equal(this.keys[0], this.keys[1])),
      ]);
      return layoutsOf(after, circuit).flatMap((result) => {
        const own = this.reach.layouts.find(({ name }) => name === result.name);
        // No step leads to a layout that was not reached.
        if (!own) return [];
        if (own.depth < depth) return result.guard;
        return circuit.and(result.guard, own.depth > depth ? addsTwo : isFirstNew);
      });
    });
    return circuit.and(guard, circuit.any(ways));
  }

  /**
   * A goal about an example with this layout, together with the facts about its table. The invariants
   * are instantiated at each integer input that the goal compares with a key.
   */
  withFacts(
    goal: Gate,
    example: SymbolicExample,
    { table, depth }: ReachedLayout,
    { invariants, isCounted }: TableFacts,
  ): Gate {
    const { circuit, dataflow } = this.tables;
    const used = reachedFrom([goal]);
    const instances = dataflow.inputs
      .filter(({ sort }) => sort === INT)
      .map((key) => this.holds(conjunction(invariants), table, example.evaluate(key).value))
      .filter((instance) =>
        [...reachedFrom([instance])].some((gate) => gate.kind === 'exactly' && used.has(gate)),
      );
    const counts = (isCounted ? invariants : [])
      .flatMap(uniqueKeysOf)
      .map(({ count }) => this.holds(atMost(count, literal(depth, INT)), table));
    return circuit.all([goal, ...instances, ...counts]);
  }

  private holds(term: Term, table: Symbolic, key: Symbolic = this.keys[0]): Gate {
    const { circuit, results } = this.interpreter;
    const environment = new Map([
      [this.tables.generated.variable, results.of(table)],
      [KEY, results.of(key)],
    ]);
    const result = withinStack(() => this.interpreter.evaluate(term, environment));
    return circuit.and(circuit.not(result.exceeded), results.is(true, result));
  }
}

/**
 * If the invariant is `(<= (count-in (e LIST) (and TEST (= FIELD KEY))) 1)`, which makes keys unique:
 * the term for whether an entry holds `KEY`, and the one for how many entries hold any key.
 */
function uniqueKeysOf(invariant: Term): { isPresent: Term; count: Term }[] {
  const [count, limit] = invariant.args;
  if (!isBinary(invariant, '<=') || count.kind !== 'each' || count.form !== 'count') return [];
  const [list, holdsKey] = count.args;
  if (limit.kind !== 'literal' || limit.value !== 1 || !isBinary(holdsKey, 'and')) return [];
  const [test, equation] = holdsKey.args;
  if (!isBinary(equation, '=') || equation.args[1] !== KEY) return [];
  if ([list, test, equation.args[0]].some((part) => freeVariables(part).has(KEY))) return [];
  return [
    {
      isPresent: { ...count, form: 'exists', sort: BOOL },
      count: { ...count, args: [list, test] },
    },
  ];
}

function isBinary(term: Term, name: string): boolean {
  return isApplicationOf(term, name) && term.args.length === 2;
}
