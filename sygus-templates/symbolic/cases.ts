import {
  BOOL,
  freeVariables,
  isRecursive,
  isStructural,
  memoized,
  subterms,
  type Term,
  type TermOf,
} from '../../language/index.js';
import type { Gate } from '../circuit/gate.js';
import { OneHotCircuit } from '../circuit/one-hot-circuit.js';
import type { Evaluated, Results } from './results.js';
import type { Symbolic } from './values.js';

const MOST_CASES = 32;

/**
 * Whether a `let` binds one small integer, such as a length, up to which a loop counts as it builds
 * some data. Where that integer is a constant, so are the loop's indices and the shape of the data.
 */
export function isLoopBound(term: TermOf<'let'>, { value }: Evaluated): boolean {
  const span = value?.kind === 'union' ? undefined : value?.span;
  if (!span || span.low === span.high || span.high - span.low >= MOST_CASES) return false;
  return boundsLoop(term);
}

const boundsLoop = memoized(({ binders: [binder, other], args }: TermOf<'let'>): boolean => {
  const isLoop = (part: Term): boolean =>
    part.kind === 'call' &&
    part.sort.kind === 'data' &&
    isRecursive(part.definition) &&
    !isStructural(part.definition) &&
    part.args.some((arg) => arg.sort.kind === 'int' && freeVariables(arg).has(binder));
  return !other && [...subterms(args[1])].some(isLoop);
});

/** A choice among the results for each value that the integer can have. */
export function byValue(
  integer: Evaluated,
  results: Results,
  resultFor: (constant: Evaluated) => Evaluated,
): Evaluated {
  const { circuit } = results;
  const gate = integer.value as Gate;
  const { low, high } = gate.span as NonNullable<Gate['span']>;
  const from = (k: number): Evaluated => {
    const own = () => resultFor({ ...integer, value: circuit.integer(k) });
    return k === high
      ? own()
      : results.choose(circuit.atLeast(circuit.integer(k), gate), own, () => from(k + 1));
  };
  return from(low);
}

/**
 * In the one-hot encoding, a choice among a loop's results for each value of a flag or an index, if one
 * is not constant. Each turn then reads one slot of its table, and is shared by all runs that reach it.
 */
export function byArgument(
  args: readonly Symbolic[],
  results: Results,
  resultFor: (args: readonly Symbolic[]) => Evaluated,
): Evaluated | undefined {
  const { circuit } = results;
  if (!(circuit instanceof OneHotCircuit)) return undefined;
  const place = args.findIndex(
    (arg) => arg.kind !== 'union' && arg.kind !== 'constant' && (arg.span || arg.sort === BOOL),
  );
  if (place < 0) return undefined;
  const gate = args[place] as Gate;
  // From the highest down, a turn that counts upwards finds the next one made already.
  const cases = gate.span
    ? [...circuit.oneHot(gate)].sort(([a], [b]) => b - a)
    : ([
        [true, gate],
        [false, circuit.not(gate)],
      ] as const);
  // The call is made in every case, so it is evaluated under no new condition, which would count towards its depth.
  const chosen = cases.map(([value, guard]) => ({
    guard,
    result: resultFor(args.with(place, circuit.constant(value, gate.sort))),
  }));
  return chosen.reduce(
    (rest, { guard, result }) =>
      results.choose(
        guard,
        () => result,
        () => rest,
      ),
    chosen[0].result,
  );
}
