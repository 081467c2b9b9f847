import {
  freeVariables,
  type ParsedProblem,
  printTerm,
  substitute,
  type Term,
  type TermOf,
} from '../../../language/index.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import { printAssertion } from '../../../sygus-templates/circuit/print.js';
import type { SizeBounds } from '../../../sygus-templates/examples/bounds.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { InvariantEncoding, KEY } from '../../../sygus-templates/tables/invariant-encoding.js';
import { hasLargeTable, TableEncoding } from '../../../sygus-templates/tables/table-encoding.js';
import type { TableText } from '../format.js';
import type { CircuitCase } from './circuits.js';
import { demand, scriptOf } from './script.js';

export interface TableObligations {
  /** One for each layout. Together they have every example within the bounds. */
  readonly cases: readonly CircuitCase[];
  /** The files that show so, by name. */
  readonly premises: ReadonlyMap<string, string>;
}

/** What stands in for a generator that is too large to unroll: its layouts, and the proofs of its invariants. */
export function tableObligations(
  problem: ParsedProblem,
  bounds: SizeBounds,
  { layouts, invariants: texts, isCounted }: TableText,
): TableObligations {
  const whole = new Encoding(problem, bounds);
  demand(hasLargeTable(whole), 'the problem has no large table');
  const tables = new TableEncoding(whole);
  const { circuit } = tables;
  const invariants = texts.map((text) => readInvariant(text, problem));
  const premises = new Map<string, string>();
  const write = (file: string, comment: string, goal: Gate): void => {
    const comments = [
      comment,
      'The assertions ask for a step of the generator that goes against it.',
    ];
    premises.set(file, scriptOf(comments, printAssertion(circuit.relaxed(goal))));
  };

  const unlisted: Gate[] = [];
  const reach = tables.reach(({ name, guard }) => {
    if (!layouts.includes(name)) unlisted.push(guard);
    return layouts.includes(name);
  });
  const encoder = new InvariantEncoding(tables, demand(reach, 'the layouts are too many'));
  write(
    'table-layouts.smt2',
    `The table has one of these layouts: ${layouts.join(' ')}`,
    circuit.any(unlisted),
  );
  for (const [i, step] of encoder.reach.steps.entries()) {
    for (const [j, invariant] of invariants.entries()) {
      const comment = `For any key, the table has ${printTerm(invariant)}`;
      write(
        `table-step-${i}-invariant-${j + 1}.smt2`,
        comment,
        encoder.breaks(step, invariants, invariant),
      );
    }
    const comment = 'The table has no more keys than its layout takes steps to reach.';
    if (isCounted) write(`table-step-${i}-keys.smt2`, comment, encoder.overfills(step, invariants));
  }
  const cases = encoder.reach.layouts.map(
    (layout): CircuitCase => ({
      encoding: tables,
      examples: layout,
      complete: (goal, example) =>
        circuit.relaxed(encoder.withFacts(goal, example, layout, { invariants, isCounted })),
    }),
  );
  return { cases, premises };
}

/** A property has no variable for the key, so a `let` supplies one. */
function readInvariant(text: string, problem: ParsedProblem): Term {
  const { binders, args } = problem.parseProperty(
    `(let ((${KEY.name} 0)) ${text})`,
  ) as TermOf<'let'>;
  const invariant = substitute(args[1], new Map([[binders[0], KEY]]));
  const allowed = [KEY, problem.generated[0].variable];
  const isClosed = [...freeVariables(invariant)].every((one) => allowed.includes(one));
  demand(isClosed, 'an invariant may mention only the table and the key');
  return invariant;
}
