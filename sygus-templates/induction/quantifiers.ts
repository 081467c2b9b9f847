import {
  bindersOf,
  type Datatype,
  freeVariables,
  INT,
  isApplicationOf,
  quantifierOf,
  type Term,
  type TermOf,
  type Variable,
} from '../../language/index.js';
import type { Formula } from './formula.js';
import type { Translated, Translator } from './translator.js';

export type Quantifier = TermOf<'forall' | 'exists' | 'each'>;

/** Translates a part of a quantifier, with values for its binders. Only a real call is recorded. */
type Inside = (
  part: Term,
  where: {
    readonly names?: readonly Variable[];
    readonly values?: readonly Formula[];
    readonly given?: Formula;
    readonly isReal: boolean;
  },
) => Translated;

/** A real quantifier over members or indices, so that the solver sees at once that `∀x<3` implies `∀x<5`. */
export function quantify(
  term: Quantifier,
  collection: Formula,
  translator: Translator,
  inside: Inside,
): Translated {
  const { formulas, signature } = translator;
  const form = quantifierOf(term);
  if (!form) throw new Error('a comprehension has not been lifted');
  const sought = soughtBy(term);
  if (sought) {
    const { value, defined } = inside(sought, { isReal: true });
    const isMember = signature.member(term.args[0].sort as Datatype, value, collection);
    if (defined === formulas.true) return { value: isMember, defined };
  }
  const onOne = (isReal: boolean) => {
    const one = anyOne(term, collection, translator);
    return { ...one, body: inside(term.args[1], { ...one, names: bindersOf(term), isReal }) };
  };
  // A call site outlives the quantifier, so it speaks of a member whose name nothing binds.
  onOne(true);
  const { name, trigger, given, body } = onOne(false);
  const every = (condition: Formula): Formula =>
    formulas.forall([name], [[trigger]], formulas.implies(given, condition));
  const undecided = every(formulas.not(translator.is(form === 'exists', body)));
  const defined = formulas.or(formulas.not(undecided), every(body.defined));
  return { value: form === 'forall' ? undecided : formulas.not(undecided), defined };
}

/** The value that a quantifier only looks for. */
function soughtBy(term: Quantifier): Term | undefined {
  const [, body] = term.args;
  if (term.kind !== 'exists' || !isApplicationOf(body, '=') || body.args.length !== 2)
    return undefined;
  const [side, other] = body.args.filter((arg) => arg !== term.binder);
  return side && !other && !freeVariables(side).has(term.binder) ? side : undefined;
}

function anyOne(term: Quantifier, collection: Formula, translator: Translator) {
  const { signature, lists } = translator;
  const sort = term.args[0].sort as Datatype;
  if (term.kind !== 'each') {
    const name = signature.fresh(term.binder.sort);
    const given = signature.member(sort, name, collection);
    return { name, values: [name], trigger: given, given };
  }
  if (!lists) throw new Error('a quantifier with an index has not been lifted');
  const name = signature.fresh(INT);
  const nth = lists.function('nth', sort);
  const trigger = signature.call(nth, [collection, name]);
  return {
    name,
    values: [trigger, name],
    trigger,
    given: translator.isDefined(nth, [collection, name]),
  };
}

/** Membership by constructor. It fires downwards from a value, and upwards to supply witnesses. */
export function membership(datatype: Datatype, { formulas, signature }: Translator): Formula[] {
  const element = datatype.constructors
    .flatMap(({ fields }) => fields)
    .find(({ sort }) => sort !== datatype);
  return datatype.constructors.flatMap((tag) => {
    const x = signature.fresh(element?.sort ?? datatype);
    const fields = signature.freshFor(tag.fields);
    const value = signature.construct(tag, fields);
    const isIn = (part: Formula, item = x): Formula => signature.member(datatype, item, part);
    const parts = fields.filter((_, i) => tag.fields[i].sort === datatype);
    const own = fields.filter((field) => !parts.includes(field));
    const cases = formulas.or(
      ...own.map((field) => formulas.equal(x, field)),
      ...parts.map((part) => isIn(part)),
    );
    const triggers = [[isIn(value)], ...parts.map((part) => [isIn(part), value])];
    return [
      formulas.forall([x, ...fields], triggers, formulas.equal(isIn(value), cases)),
      formulas.forall(fields, [[value]], formulas.and(...own.map((field) => isIn(value, field)))),
    ];
  });
}
