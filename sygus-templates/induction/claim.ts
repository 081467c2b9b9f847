import {
  type Dataflow,
  type Definition,
  type Equation,
  substitute,
  type Term,
  type Variable,
} from '../../language/index.js';
import { freeNames, partsOf, type SmtTerm } from './smt-term.js';
import type { RecursiveCall, Translator } from './translator.js';

/** For all values of `variables`: if the equations' values are defined and the premises true, so is the conclusion. */
export interface Claim {
  readonly variables: readonly Variable[];
  readonly equations: readonly Pick<Equation, 'variable' | 'value'>[];
  readonly premises: readonly Term[];
  readonly conclusion: Term;
}

/** A claim, with the calls that together should set it off once it is proved. */
export interface Conjecture extends Claim {
  readonly trigger: readonly Term[];
}

/** The claim about these values of its variables. `first` is known to be its first equation's value. */
export function instanceOf(
  claim: Claim,
  values: readonly SmtTerm[],
  translator: Translator,
  calls?: RecursiveCall[],
  first?: SmtTerm,
): SmtTerm {
  const { smt } = translator;
  const bindings = translator.bind(claim.variables, values);
  const given: SmtTerm[] = [];
  for (const [i, { variable, value }] of claim.equations.entries()) {
    const result = translator.translate(value, bindings, calls);
    bindings.set(variable, { value: (i === 0 && first) || result.value, defined: smt.true });
    given.push(result.defined);
  }
  given.push(...claim.premises.map((premise) => translator.holds(premise, bindings, calls)));
  const premise = smt.and(...given);
  return smt.implies(premise, translator.holds(claim.conclusion, bindings, calls, premise));
}

/**
 * `body` for all values of `binders`, as a quantifier that fires on the calls in `focus`.
 * It is `true` if no calls mention all the binders, since it then could never fire.
 */
export function generalised(
  binders: readonly SmtTerm[],
  body: SmtTerm,
  translator: Translator,
  focus: readonly SmtTerm[] = [],
): SmtTerm {
  const { smt } = translator;
  const used = new Set(freeNames(body));
  const open = binders.filter((binder) => used.has(binder));
  if (open.length === 0) return body;
  const triggers =
    focus.every(isMatchable) && open.every((b) => freeNames(...focus).includes(b))
      ? [focus]
      : triggersFor(open, body);
  return triggers.length > 0 ? smt.forall(open, triggers, body) : smt.true;
}

/** A solver matches only through function symbols, not through arithmetic or choices. */
function isMatchable(term: SmtTerm): boolean {
  return partsOf(term).every((part) => part.meaning || part.args.length === 0);
}

/** Whether `call` matches `trigger` with a binder grown larger, so that each firing causes another. */
function feeds(call: SmtTerm, trigger: SmtTerm, binders: readonly SmtTerm[]): boolean {
  let grows = false;
  const matches = (part: SmtTerm, pattern: SmtTerm): boolean => {
    if (!binders.includes(pattern))
      return (
        part.head === pattern.head && pattern.args.every((arg, i) => matches(part.args[i], arg))
      );
    grows ||= !binders.includes(part) && freeNames(part).some((name) => binders.includes(name));
    return true;
  };
  return matches(call, trigger) && grows;
}

/** Each least call that mentions all the binders, or else a few calls that do so together. */
function triggersFor(binders: readonly SmtTerm[], body: SmtTerm): SmtTerm[][] {
  const outside = new Set(freeNames(body));
  const calls = partsOf(body)
    .filter(
      (part) =>
        (part.meaning?.kind === 'call' || part.meaning?.kind === 'member') && isMatchable(part),
    )
    .map((call) => ({ call, names: freeNames(call) }))
    .filter(({ names }) => names.every((name) => outside.has(name)));
  const whole = calls
    .filter(({ names }) => binders.every((binder) => names.includes(binder)))
    .map(({ call }) => call)
    .filter((call) => !calls.some((other) => feeds(other.call, call, binders)));
  const least = whole.filter(
    (call) => !whole.some((other) => other !== call && partsOf(call).includes(other)),
  );
  if (least.length > 0) return least.map((call) => [call]);

  const missing = new Set(binders);
  const together = calls.filter(
    ({ names }) => names.filter((name) => missing.delete(name)).length > 0,
  );
  return missing.size === 0 ? [together.map(({ call }) => call)] : [];
}

/** That a property holds of every positive example. */
export function claimOf(
  property: Term,
  { inputs, equations, assumptions, conditions }: Dataflow,
): Claim {
  return {
    variables: inputs,
    equations,
    premises: [...assumptions, ...conditions],
    conclusion: property,
  };
}

/** The claim for all values, as a quantifier that its trigger sets off. */
export function quantifiedOver(lemma: Conjecture, translator: Translator): SmtTerm {
  const values = translator.signature.freshFor(lemma.variables);
  const bindings = translator.bind(lemma.variables, values);
  const focus = lemma.trigger.map((term) => translator.translate(term, bindings).value);
  return generalised(values, instanceOf(lemma, values, translator), translator, focus);
}

/** A term over a function's parameters, on these arguments. */
export function onArguments(term: Term, { parameters }: Definition, args: readonly Term[]): Term {
  return substitute(term, new Map(parameters.map((parameter, i) => [parameter, args[i]])));
}
