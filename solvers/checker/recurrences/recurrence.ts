import {
  apply,
  between,
  call,
  cartesian,
  type Definition,
  INT,
  type Integer,
  Integers,
  type List,
  listConstructors,
  literal,
  substitute,
  type Term,
  TRUE,
  type Variable,
  variable,
} from '../../../language/index.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import { Fuel } from '../../../sygus-templates/fuel.js';
import { FixedLengthRuns, type ListEnd, termOf } from './fixed-length-runs.js';

/** A parameter that is a list, with names for its parts. */
export interface TableAxis extends List {
  readonly position: number;
  readonly whole: Variable;
  readonly head: Variable;
  readonly tail: Variable;
}

/** A function that recurses on the tails of its lists. */
export interface ListRecurrence {
  readonly definition: Definition;
  readonly axes: readonly TableAxis[];
  /** Its value where no list is empty. */
  readonly step: Term;
  /** For each list, the function of the other parameters that gives the value where it is empty. */
  readonly edges: readonly ListRecurrence[];
}

/** Long enough to be so far from the edges of a table that a cell's neighbours are no constants. */
const PROBED_LENGTH = 3;
const GUESSING_STEPS = 200_000;
const VALIDATING_STEPS = 40_000_000;

export function axesOf({ parameters }: Definition): TableAxis[] {
  return parameters.flatMap((whole, position) => {
    const list = listConstructors(whole.sort);
    if (!list) return [];
    const [head, tail] = list.cons.fields.map(({ name, sort }) => variable(name, sort));
    return { ...list, position, whole, head, tail };
  });
}

/**
 * Reads a recurrence off one cell of the function's table: off the gates between its result and the
 * results on lists that are one element shorter at `end`. The lists besides `axes` are empty. This is a guess.
 */
export function guessRecurrence(
  looping: Definition,
  end: ListEnd,
  axes: readonly TableAxis[] = axesOf(looping),
  runs = new FixedLengthRuns(looping, PROBED_LENGTH, new Fuel(GUESSING_STEPS)),
): ListRecurrence | undefined {
  const { name, sort } = looping;
  const parameters = looping.parameters.filter(
    (own) => own.sort.kind !== 'data' || axes.some(({ whole }) => whole === own),
  );
  const definition: Definition = { name, parameters, sort, body: TRUE };
  // The first shortens no list, and the last shortens all.
  const cells = cartesian(axes.map(() => [0, 1])).map((dropped) => {
    const lengths = looping.parameters.map(() => 0);
    for (const [i, { position }] of axes.entries()) lengths[position] = PROBED_LENGTH - dropped[i];
    const tails = new Map(
      axes.flatMap(({ whole, tail }, i) => (dropped[i] ? [[whole, tail]] : [])),
    );
    return {
      gate: runs.run(looping, lengths, end),
      term: substitute(callOnParameters(definition), tails),
    };
  });
  const named = new Map<Gate, Term>();
  for (const { gate, term } of cells.slice(1))
    if (gate && gate.kind !== 'constant') named.set(gate, term);
  for (const [i, parameter] of looping.parameters.entries()) {
    const head = axes.find(({ whole }) => whole === parameter)?.head;
    named.set(runs.unknowns[i].at(-1) as Gate, head ?? parameter);
  }
  const [{ gate: own }, before] = [cells[0], cells[cells.length - 1]];
  const step = own && (progression(own, before.gate, before.term) ?? termOf(own, named));
  const edges = axes.flatMap(
    (_, i) => (step && guessRecurrence(looping, end, axes.toSpliced(i, 1), runs)) ?? [],
  );
  if (!step || edges.length < axes.length) return undefined;
  definition.body = axes.reduceRight(
    (nonempty, axis, i) => matchOn(axis, callOnParameters(edges[i].definition), nonempty),
    step,
  );
  return { definition, axes, step, edges };
}

/**
 * Translation validation: whether the recurrence gives the very gate that the function does, for all
 * lengths up to `longest`. If the function's lists grow at the back, the recurrence gets them reversed.
 */
export function agreesUpTo(
  longest: number,
  looping: Definition,
  { definition }: ListRecurrence,
  end: ListEnd,
): boolean {
  const runs = new FixedLengthRuns(looping, longest, new Fuel(VALIDATING_STEPS));
  const choices = looping.parameters.map(({ sort }) =>
    between(0, sort.kind === 'data' ? longest : 0),
  );
  return cartesian(choices).every((lengths) => {
    const result = runs.run(looping, lengths, end);
    return result !== undefined && result === runs.run(definition, lengths, 'front');
  });
}

export function callOnParameters(definition: Definition): Term {
  return call(definition, definition.parameters);
}

export function matchOn(axis: TableAxis, empty: Term, nonempty: Term): Term {
  const cases = [
    { tag: axis.nil, binders: [] },
    { tag: axis.cons, binders: [axis.head, axis.tail] },
  ];
  return { kind: 'match', cases, sort: empty.sort, args: [axis.whole, empty, nonempty] };
}

/** An edge such as `d[i][0] = i` folds to constants, so two that differ are guessed to be of an arithmetic progression. */
function progression(own: Gate, before: Gate | undefined, recursion: Term): Term | undefined {
  if (own.kind !== 'constant' || before?.kind !== 'constant' || own.sort !== INT || own === before)
    return undefined;
  const difference = Integers.subtract(own.value as Integer, before.value as Integer);
  return apply('+', [recursion, literal(difference, INT)]);
}
