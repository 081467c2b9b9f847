import {
  freeVariables,
  isRecursive,
  isStructural,
  memoized,
  subterms,
  type Term,
  type TermOf,
} from '../../language/index.js';
import type { Gate } from '../circuit/gate.js';
import type { Evaluated, Results } from './results.js';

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
