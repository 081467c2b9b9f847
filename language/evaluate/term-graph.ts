import { cached } from '../collections.js';
import type { Problem } from '../core/problem.js';
import { mayRunAway } from '../core/structural.js';
import { holeTerm, type Term } from '../core/term.js';
import { binaryForm } from '../core/traverse.js';
import type { Example, Outcome, Value } from '../core/value.js';
import { Divergence } from './divergence.js';
import type { Evaluator } from './evaluator.js';

type Step = (cells: readonly Outcome[], example: Example) => Outcome;

/** Many terms as one hash-consed graph, whose cells are evaluated in order, each once for an example. */
export class TermGraph {
  private readonly steps: Step[] = [];
  private readonly inputs: (readonly number[])[] = [];
  /** The cells that a run computes, in order. */
  private active: number[] = [];
  private readonly cellOfTerm = new Map<Term, number>();
  private readonly cellOfKey = new Map<string, number>();
  private readonly ids = new Map<object, number>();
  private readonly cells: Outcome[] = [];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly problem: Pick<Problem, 'variables' | 'mayDiverge'>,
    /** Whether `and`, `or` and `ite` must skip operands, because those might not terminate. */
    private readonly isLazy: boolean,
  ) {}

  get length(): number {
    return this.active.length;
  }

  /** The cell that holds the term's value after `run`. Terms that are written alike share one. */
  add(term: Term): number {
    return cached(this.cellOfTerm, term, () => this.place(term));
  }

  /** The result is overwritten by the next run. */
  run(example: Example, only: readonly number[] = this.active): readonly Outcome[] {
    const { steps, cells } = this;
    for (const cell of only) cells[cell] = steps[cell](cells, example);
    return cells;
  }

  /** From now on, computes only these cells and what they need. */
  keepOnly(wanted: readonly number[]): void {
    this.active = this.neededFor(wanted);
  }

  /** These cells and what they need, in the order for `run`. */
  neededFor(wanted: readonly number[]): number[] {
    const needed = new Uint8Array(this.steps.length);
    for (const cell of wanted) needed[cell] = 1;
    for (let cell = needed.length - 1; cell >= 0; cell--)
      if (needed[cell]) for (const input of this.inputs[cell]) needed[input] = 1;
    return this.active.filter((cell) => needed[cell]);
  }

  private append(step: Step, inputs: readonly number[]): number {
    this.inputs.push(inputs);
    this.cells.push(undefined);
    this.active.push(this.steps.length);
    return this.steps.push(step) - 1;
  }

  private place(term: Term): number {
    switch (term.kind) {
      case 'literal':
        return this.shared(`${term.value}:${this.id(term.sort)}`, [], () => () => term.value);
      case 'operator': {
        const { operator, indices, args } = term;
        if (!operator.meaning)
          return this.isLazy && mayRunAway(term)
            ? this.whole(term)
            : this.applied(term, this.id(operator));
        if (args.length > 2 && operator.arity === 'left') return this.add(binaryForm(term));
        if (args.length !== (operator.arity === 'unary' ? 1 : 2))
          return this.applied(term, this.id(operator));
        const a = this.add(args[0]);
        const b = this.add(args[args.length - 1]);
        return this.shared(`${this.id(operator)} ${indices} ${a} ${b}`, [a, b], () => {
          const meaning = operator.meaning?.(
            args.map(({ sort }) => sort),
            indices,
          ) as (x: Value, y: Value) => Outcome;
          return (cells) => {
            const x = cells[a];
            const y = cells[b];
            return x === undefined || y === undefined ? undefined : meaning(x, y);
          };
        });
      }
      case 'call':
        return this.applied(term, this.id(term.definition));
      case 'construct':
      case 'test':
        return this.applied(term, `${term.kind}${this.id(term.tag)}`);
      case 'select':
        return this.applied(term, `${this.id(term.tag)}.${term.field}`);
      default:
        return this.whole(term);
    }
  }

  /** A term without binders, as a function of the cells of its arguments. */
  private applied(term: Term, head: string | number): number {
    const inputs = term.args.map((arg) => this.add(arg));
    return this.shared(`${head}(${inputs}`, inputs, () => {
      const holes = term.args.map(({ sort }, index) => holeTerm(index, sort));
      const run = this.compile({ ...term, args: holes }, [], holes.length);
      return (cells) => run(inputs.map((input) => cells[input]));
    });
  }

  private whole(term: Term): number {
    const run = this.compile(term, this.problem.variables);
    return this.append((_, example) => run(example), []);
  }

  /** Where the problem lets runs diverge, a term that does so is undefined. */
  private compile: Evaluator['compile'] = (...args) => {
    const run = this.evaluator.compile(...args);
    if (!this.problem.mayDiverge) return run;
    return (values) => {
      try {
        return run(values);
      } catch (error) {
        if (error instanceof Divergence) return undefined;
        throw error;
      }
    };
  };

  private shared(key: string, inputs: readonly number[], make: () => Step): number {
    return cached(this.cellOfKey, key, () => this.append(make(), inputs));
  }

  private id(thing: object): number {
    return cached(this.ids, thing, () => this.ids.size);
  }
}
