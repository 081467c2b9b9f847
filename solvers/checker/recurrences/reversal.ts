import {
  apply,
  call,
  constructTerm,
  type Definition,
  freeVariables,
  memoized,
  type Problem,
  substitute,
  type Term,
  TRUE,
  testTerm,
  variable,
} from '../../../language/index.js';
import { GENEROUS } from '../../proof/budget.js';
import { Kernel } from '../../proof/kernel/kernel.js';
import type { Z3 } from '../z3.js';
import { callOnParameters, type ListRecurrence, matchOn, type TableAxis } from './recurrence.js';

/** Enough for edit distance, where z3 must show that two nested minimums of nine cells agree. */
const ALLOWANCE = { limits: { ...GENEROUS, effort: 2_000_000 } };

/**
 * Whether the kernel proves that the recurrence gives the same on reversed lists, of any length. That
 * follows if its step holds of the last elements as it does of the first, and those of its edges do.
 */
export function ignoresReversal(recurrence: ListRecurrence, problem: Problem, z3: Z3): boolean {
  const rules = new Kernel(problem, z3, {
    rankingsOf: () => [],
    allowance: ALLOWANCE,
  }).groundRules();
  const functionsOf = memoized(reversalOf);
  /** By induction on the lists. Later proofs may use the equation. */
  const provesLemma = (subject: Term, value: Term, premises: Term[] = []): boolean => {
    const variables = [...freeVariables(subject)];
    const conclusion = apply('=', [subject, value]);
    const law = { variables, equations: [], premises, conclusion, trigger: [subject] };
    const lists = [...variables.keys()].filter((i) => variables[i].sort.kind === 'data');
    return rules.induction([law], lists, ALLOWANCE).some((lemma) => rules.addLemma(lemma));
  };
  const proves = ({ definition, axes, step, edges }: ListRecurrence): boolean => {
    const own = callOnParameters(definition);
    const [grown, reversed] = [new Map<Term, Term>(), new Map<Term, Term>()];
    for (const axis of axes) {
      const { snoc, reverse } = functionsOf(axis);
      grown.set(axis.whole, call(snoc, [axis.tail, axis.head]));
      reversed.set(axis.whole, callOnParameters(reverse));
    }
    return (
      axes.length === 0 ||
      (edges.every(proves) &&
        axes.every(({ nil, whole }, i) =>
          provesLemma(own, callOnParameters(edges[i].definition), [testTerm(nil, whole)]),
        ) &&
        provesLemma(substitute(own, grown), substitute(step, grown)) &&
        provesLemma(substitute(own, reversed), own))
    );
  };
  return proves(recurrence);
}

function reversalOf(axis: TableAxis): Record<'snoc' | 'reverse', Definition> {
  const { whole, head, tail, nil, cons } = axis;
  const { sort } = whole;
  const last = variable('last', head.sort);
  const empty = constructTerm(nil, []);
  const snoc: Definition = { name: 'snoc', parameters: [whole, last], sort, body: TRUE };
  const reverse: Definition = { name: 'reverse', parameters: [whole], sort, body: TRUE };
  const longer = constructTerm(cons, [head, call(snoc, [tail, last])]);
  snoc.body = matchOn(axis, constructTerm(cons, [last, empty]), longer);
  reverse.body = matchOn(axis, empty, call(snoc, [call(reverse, [tail]), head]));
  return { snoc, reverse };
}
