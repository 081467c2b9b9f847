import { isApplicationOf, type Term, type Variable } from '../../language/index.js';
import type { Gate } from '../circuit/gate.js';
import type { ExampleQuestion } from '../questions.js';
import type { GuardedUnion, Symbolic } from '../symbolic/values.js';
import type { Encoding } from './encoding.js';
import { exampleGoal } from './example-query.js';

/** Other values for some of the inputs. */
type Changes = ReadonlyMap<Term, Symbolic>;

/** What a search for a positive example may assume, given a question that has no answer. */
export function noAnswer(
  encoding: Encoding,
  refuted: ExampleQuestion,
  changes: Changes = new Map(),
): Gate {
  const { circuit, bounds } = encoding;
  // A refutation says nothing of the examples that it cut off, and other encodings cut off others.
  if (refuted.polarity !== 'positive' || bounds.maxDepth !== undefined) return circuit.true;
  const example = encoding.positiveOn(withTightLimits(encoding, refuted, changes));
  return circuit.not(exampleGoal(encoding, refuted, example).goal);
}

/**
 * That the question has no answer on the tails of `chains`, which are inputs of one length each.
 * Once every shorter case is refuted this may be assumed, as the hypothesis of an induction is, and
 * the solver is left with one step of the recursion in place of all of them.
 */
export function noShorterAnswer(
  encoding: Encoding,
  question: ExampleQuestion,
  chains: readonly Variable[],
): Gate {
  const tails = chains.flatMap((chain) => {
    const [{ tag, fields }] = (encoding.positive.evaluate(chain).value as GuardedUnion).variants;
    return fields.flatMap((field, i) =>
      tag.fields[i].sort === chain.sort ? [[chain, field] as const] : [],
    );
  });
  const descents = [...tails.map((tail) => [tail]), ...(tails.length > 1 ? [tails] : [])];
  return encoding.circuit.all(
    descents.map((descent) => noAnswer(encoding, question, new Map(descent))),
  );
}

/** A hypothesis holds for any `d`. Where it tests `distance(a, b) ≤ d`, it says most at equality. */
function withTightLimits(
  encoding: Encoding,
  { rejected }: ExampleQuestion,
  changes: Changes,
): Changes {
  const { inputs } = encoding.dataflow;
  const example = encoding.positiveOn(changes);
  const tight = new Map(changes);
  for (const atom of rejected.flatMap(({ term }) => atomsOf(term))) {
    if (!isApplicationOf(atom, '<=') && !isApplicationOf(atom, '>=')) continue;
    const limit = atom.args.find((arg) => inputs.includes(arg as Variable));
    const measure = atom.args.find(({ kind }) => kind === 'call');
    const value = limit && measure && !tight.has(limit) && example.evaluate(measure).value;
    if (limit && value) tight.set(limit, value);
  }
  return tight;
}

/** The atoms outside any binder. */
function atomsOf(term: Term): Term[] {
  const isConnective = ['and', 'or', '=>', 'not'].some((name) => isApplicationOf(term, name));
  return isConnective ? term.args.flatMap(atomsOf) : [term];
}
