import { BOOL, recursionGroup, type Variable } from '../../language/index.js';
import { type Claim, instanceOf } from '../../sygus-templates/induction/claim.js';
import type { Formula } from '../../sygus-templates/induction/formula.js';
import type { IndexedTheory } from '../../sygus-templates/induction/indexed-theory.js';
import type { Budget } from './budget.js';

/**
 * Proves a claim about one call on any arguments from the same claim about the calls in the
 * function's body. A call that has a value gets it from calls that get theirs sooner.
 */
export function followsFromCalls(claim: Claim, theory: IndexedTheory, budget: Budget): boolean {
  const [{ value: subject } = { value: undefined }] = claim.equations;
  if (subject?.kind !== 'call') return false;
  const { definition } = subject;
  const positions = subject.args.map((arg) => claim.variables.indexOf(arg as Variable));
  const isGeneral = !positions.includes(-1) && new Set(positions).size === positions.length;
  if (!isGeneral || recursionGroup(definition).size !== 1 || theory.domains.has(definition))
    return false;

  const { translator } = theory;
  const { formulas, signature } = translator;
  const values = claim.variables.map(({ sort }) => signature.fresh(sort));
  const args = positions.map((position) => values[position]);
  const sealed = new Set([
    signature.call(definition, args),
    translator.isDefined(definition, args),
  ]);
  const hypotheses: Formula[] = [];
  const body = translator.replacing(
    definition.body,
    translator.bind(definition.parameters, args),
    (call) => {
      if (call.definition !== definition) return undefined;
      const isDefined = translator.isDefined(definition, call.args);
      // Which calls the value rests on is left open: `or` may do without one that has a value too.
      const isUsed = formulas.and(signature.fresh(BOOL), isDefined);
      const theirs = values.map((value, i) => call.args[positions.indexOf(i)] ?? value);
      hypotheses.push(formulas.implies(isUsed, instanceOf(claim, theirs, translator)));
      sealed.add(signature.call(definition, call.args)).add(isDefined);
      return { defined: isUsed };
    },
  );
  const result = signature.call(definition, args);
  const goal = instanceOf(claim, values, translator, undefined, body.value);
  const facts = [
    formulas.not(goal),
    body.defined,
    formulas.equal(result, body.value),
    ...translator.lists.shortcutsIn(goal),
    ...hypotheses,
  ];
  return budget.refutes(theory.print([...facts, ...theory.support(facts, sealed)]));
}
