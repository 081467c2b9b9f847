import {
  apply,
  atMost,
  cached,
  call,
  conjunction,
  type Definition,
  INT,
  literal,
  mayRunAway,
  rewrite,
  type Term,
  TRUE,
} from '../../../language/index.js';
import { TooLarge } from '../../../sygus-templates/circuit/gate.js';
import { termsOf } from '../../../sygus-templates/examples/bounds.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { withinStack } from '../../../sygus-templates/examples/symbolic-example.js';
import { OutOfFuel } from '../../../sygus-templates/fuel.js';
import { heightOf } from '../../../sygus-templates/symbolic/values.js';
import { Prover } from '../../proof/prover.js';
import type { Z3 } from '../z3.js';
import { dynamicProgrammesIn } from './candidates.js';
import {
  agreesUpTo,
  callOnParameters,
  guessRecurrence,
  matchOn,
  type TableAxis,
} from './recurrence.js';
import { ignoresReversal } from './reversal.js';

/** Validation takes time with the fourth power of the length. */
const LONGEST = 20;

/**
 * The functions of a problem that fill a table in loops, and a recurrence for each. Such a function
 * gets a `shortcut`, which takes the recurrence on the lengths for which it has been validated.
 */
export class Recurrences {
  /** For each function, one that takes the recurrences on lists of any length. */
  private readonly replacements = new Map<Definition, Definition>();
  private readonly replaced = new WeakMap<Term, Term>();
  private prover?: Prover;

  private constructor(
    private readonly whole: Encoding,
    private readonly z3: Z3,
  ) {}

  /** Sets the shortcuts, so it must be called before anything is evaluated. Nothing if no function has a recurrence. */
  static of(whole: Encoding, z3: Z3): Recurrences | undefined {
    const { problem, bounds, fuel } = whole;
    if (
      fuel.isLimited ||
      bounds.maxSize === undefined ||
      problem.primal ||
      problem.hidden.length > 0
    )
      return undefined;
    const recurrences = new Recurrences(whole, z3);
    for (const looping of dynamicProgrammesIn(termsOf(problem))) {
      try {
        withinStack(() => recurrences.add(looping));
      } catch (error) {
        if (!(error instanceof OutOfFuel || error instanceof TooLarge)) throw error;
      }
    }
    return recurrences.replacements.size > 0 ? recurrences : undefined;
  }

  /** Whether the recurrences leave the program and the property no loop. */
  covers(property: Term): boolean {
    return !this.partsWith(property).map(this.replace).some(mayRunAway);
  }

  /**
   * Whether induction on the recurrences shows that the property is sound within the bounds. It says
   * nothing beyond them, and applies only if the circuit is the same with and without the loops.
   */
  proves(property: Term): boolean {
    const { problem, positive } = this.whole;
    const { replace } = this;
    const isSame = (term: Term): boolean =>
      positive.accepts(term) === positive.accepts(replace(term)) &&
      positive.rejects(term) === positive.rejects(replace(term));
    if (!this.partsWith(property).every(isSame)) return false;
    const [assumptions, queries] = [problem.assumptions.map(replace), problem.queries.map(replace)];
    this.prover ??= new Prover({ ...problem, assumptions, queries }, this.z3);
    return this.prover.prove([replace(property)]).length > 0;
  }

  /** What is encoded from now on has the loops. */
  removeShortcuts(): void {
    for (const definition of this.replacements.keys()) definition.shortcut = undefined;
  }

  /** The shortcut tests the lengths itself, so a wrong `longest` could cost only time. */
  private add(looping: Definition): void {
    const { whole, z3 } = this;
    for (const end of ['front', 'back'] as const) {
      const recurrence = guessRecurrence(looping, end);
      if (!recurrence || (end === 'back' && !ignoresReversal(recurrence, whole.problem, z3)))
        continue;
      const longest = longestListOf(whole);
      if (longest > LONGEST || !agreesUpTo(longest, looping, recurrence, end)) continue;
      const { definition, axes } = recurrence;
      const areShort = conjunction(
        axes.map((axis) => atMost(lengthOf(axis), literal(longest, INT))),
      );
      looping.shortcut = apply('ite', [areShort, callOnParameters(definition), looping.body]);
      this.replacements.set(looping, definition);
      return;
    }
  }

  private partsWith(property: Term): Term[] {
    const { assumptions, queries } = this.whole.problem;
    return [...assumptions, ...queries, property];
  }

  private readonly replace = (root: Term): Term =>
    cached(this.replaced, root, () =>
      rewrite(root, (term) =>
        term.kind === 'call' && mayRunAway(term)
          ? call(this.replacementOf(term.definition), term.args.map(this.replace))
          : undefined,
      ),
    );

  private replacementOf(definition: Definition): Definition {
    let copy = this.replacements.get(definition);
    if (!copy) {
      copy = mayRunAway(definition.body) ? { ...definition } : definition;
      this.replacements.set(definition, copy);
      if (copy !== definition) copy.body = this.replace(definition.body);
    }
    return copy;
  }
}

/** The most elements that a variable has within the bounds. Dynamic programmes are left out, as too costly. */
function longestListOf({ problem, bounds }: Encoding): number {
  const [assumptions, queries] = [problem.assumptions, problem.queries].map((terms) =>
    terms.filter((term) => dynamicProgrammesIn([term]).length === 0),
  );
  const { behaviour } = new Encoding({ ...problem, assumptions, queries }, bounds);
  const values = problem.variables.flatMap((one) => behaviour.evaluate(one).value ?? []);
  return Math.max(1, ...values.map((value) => heightOf(value) - 1));
}

function lengthOf(axis: TableAxis): Term {
  const length: Definition = { name: 'length', parameters: [axis.whole], sort: INT, body: TRUE };
  const more = apply('+', [call(length, [axis.tail]), literal(1, INT)]);
  length.body = matchOn(axis, literal(0, INT), more);
  return callOnParameters(length);
}
