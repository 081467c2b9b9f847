import {
  dataflowOf,
  type Generated,
  isApplicationOf,
  isRecursiveSort,
  memoized,
  type Problem,
  subterms,
  subtermsThroughCalls,
  type TermOf,
} from '../../language/index.js';
import type { Gate } from '../circuit/gate.js';
import { TableCircuit } from '../circuit/table-circuit.js';
import { Encoding } from '../examples/encoding.js';
import { SymbolicExample } from '../examples/symbolic-example.js';
import { Fuel, OutOfFuel } from '../fuel.js';
import type { Symbolic } from '../symbolic/values.js';
import { freshWith, type GuardedLayout, hasLayouts, layoutsOf } from './layout.js';

/** What it may cost to unroll a generator. Past this, a solver is unlikely to settle the result. */
const UNROLLING_STEPS = 20_000;
const MOST_LAYOUTS = 40;

/** One rule of the generator, on any arguments. */
export interface GeneratorStep {
  /** Absent if the rule starts from nothing. */
  readonly before?: Symbolic;
  readonly after: Symbolic;
  /** Where the rule has a value within the bounds. */
  readonly guard: Gate;
  /** The depth of the layout of `before`, or 0 without one. */
  readonly depth: number;
}

/** Any table of one layout. */
interface TableOfLayout {
  readonly name: string;
  /** The fewest steps that lead to the layout. */
  readonly depth: number;
  readonly table: Symbolic;
}

/** Any table of one layout, and the examples that have that table. */
export type ReachedLayout = TableOfLayout & Pick<Encoding, 'positive' | 'any'>;

/** The layouts within the bounds, and every step that leads to one. */
export interface TableReach {
  readonly layouts: readonly ReachedLayout[];
  readonly steps: readonly GeneratorStep[];
}

/**
 * Whether the problem's one generated variable is a table, which is lists that the generator indexes
 * by remainders, and is too costly to build step by step in one circuit.
 */
export const hasLargeTable = memoized(({ problem, bounds }: Encoding): boolean => {
  const { generated, hidden, primal, mayDiverge } = problem;
  if (generated.length !== 1 || hidden.length > 0 || primal || mayDiverge) return false;
  const [{ variable: table, recipe, build }] = generated;
  const isChain =
    recipe.sort.kind === 'data' &&
    recipe.sort.constructors.every(({ fields }) => {
      const large = fields.filter(({ sort }) => isRecursiveSort(sort));
      return large.length <= 1 && large.every(({ sort }) => sort === recipe.sort);
    });
  const divides = subtermsThroughCalls(build.body).some((term) => isApplicationOf(term, 'mod'));
  if (!isChain || !divides || !hasLayouts(table.sort)) return false;
  if (!dataflowOf(withoutGenerator(problem)).inputs.includes(table)) return false;
  try {
    const fuel = new Fuel(UNROLLING_STEPS);
    new Encoding({ ...problem, queries: [] }, bounds, undefined, fuel).behaviour.evaluate(table);
    return false;
  } catch (error) {
    if (error instanceof OutOfFuel) return true;
    throw error;
  }
});

/** The examples whose table takes at most so many steps. Goals must pass through the circuit's `exact`. */
export function unrolled({ problem, bounds, fuel }: Encoding, steps: number) {
  const circuit = new TableCircuit();
  const maxSize = Math.min(steps, bounds.maxSize ?? 0);
  const encoding = new Encoding(problem, { ...bounds, maxSize }, undefined, fuel, circuit);
  return encoding as Encoding & { readonly circuit: TableCircuit };
}

/** A problem without its generator, in whose place the table is any value of a given layout. */
export class TableEncoding extends Encoding {
  declare readonly circuit: TableCircuit;
  readonly generated: Generated;

  constructor({ problem, bounds, fuel }: Encoding) {
    super(withoutGenerator(problem), bounds, undefined, fuel, new TableCircuit());
    [this.generated] = problem.generated;
  }

  /** Breadth first. A layout is left out only where `isPossible` denies its guard. Nothing if they are too many. */
  reach(isPossible: (candidate: GuardedLayout) => boolean): TableReach | undefined {
    const { variable: table } = this.generated;
    const known = new Map<string, TableOfLayout>();
    const steps = this.stepsFrom();
    for (const step of steps)
      for (const candidate of layoutsOf(step.after, this.circuit)) {
        const { name, layout } = candidate;
        if (known.has(name) || !isPossible(candidate)) continue;
        if (known.size === MOST_LAYOUTS) return undefined;
        const depth = step.before ? step.depth + 1 : 0;
        const own = { name, depth, table: freshWith(layout, table.sort, this.fresh, this.values) };
        known.set(name, own);
        if (depth < (this.bounds.maxSize ?? 0)) steps.push(...this.stepsFrom(own));
      }
    const changes = [...known.values()].map((own) => new Map([[table, own.table]]));
    const positives = changes.map((change) => this.positiveOn(change));
    const layouts = [...known.values()].map((own, i) => ({
      ...own,
      positive: positives[i],
      any: this.anyOn(changes[i], positives),
    }));
    return { layouts, steps };
  }

  /**
   * The rules that extend the table. Without one, those that start from nothing, which include any
   * that has a value though the table before it is undefined.
   */
  private stepsFrom(from?: TableOfLayout): GeneratorStep[] {
    const { circuit, fresh, generated } = this;
    const { results } = this.interpreter;
    const { cases, args } = generated.build.body as TermOf<'match'>;
    return cases.flatMap(({ binders }, i) => {
      const rule = args[i + 1];
      const earlier = [...subterms(rule)].find(
        (term) => term.kind === 'call' && term.definition === generated.build,
      );
      if (from && !earlier) return [];
      const example = new SymbolicExample(this);
      for (const binder of binders.filter(({ sort }) => sort !== generated.recipe.sort))
        example.environment.set(binder, results.of(fresh.makeNonempty(binder.sort)));
      if (earlier) example.environment.set(earlier, results.of(from?.table));
      const { value: after, defined, exceeded } = example.evaluate(rule);
      const guard = circuit.and(defined, circuit.not(exceeded));
      return after ? [{ before: from?.table, after, guard, depth: from?.depth ?? 0 }] : [];
    });
  }
}

function withoutGenerator(problem: Problem): Problem {
  const [{ recipe }] = problem.generated;
  return {
    ...problem,
    variables: problem.variables.filter((one) => one !== recipe),
    generated: [],
    assumptions: problem.assumptions.filter((term) => !subterms(term).has(recipe)),
  };
}
