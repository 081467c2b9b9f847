import {
  type Datatype,
  freeVariables,
  INT,
  isApplicationOf,
  quantifierOf,
  type Term,
  type TermOf,
} from '../../language/index.js';
import type { SmtTerm } from './smt-term.js';
import type { SmtValue, Translator } from './translator.js';

export type Quantifier = TermOf<'forall' | 'exists' | 'each'>;

/** A quantifier's value, given `every`, which says that a condition holds of its body on each item. */
export function quantifierFrom(
  term: Quantifier,
  every: (condition: (body: SmtValue) => SmtTerm) => SmtTerm,
  translator: Translator,
): SmtValue {
  const { smt } = translator;
  const form = quantifierOf(term);
  if (!form) throw new Error('a comprehension has not been lifted');
  const undecided = every((body) => smt.not(translator.is(form === 'exists', body)));
  const isTotal = every((body) => body.defined);
  const defined = smt.or(smt.not(undecided), isTotal);
  return { value: form === 'forall' ? undecided : smt.not(undecided), defined };
}

/** The value that a quantifier only looks for. */
export function soughtBy(term: Quantifier): Term | undefined {
  const [, body] = term.args;
  if (term.kind !== 'exists' || !isApplicationOf(body, '=') || body.args.length !== 2)
    return undefined;
  const [side, other] = body.args.filter((arg) => arg !== term.binder);
  return side && !other && !freeVariables(side).has(term.binder) ? side : undefined;
}

/** A name for any member or index, the condition that it is one, and the term that brings it up. */
export function anyOne(term: Quantifier, collection: SmtTerm, translator: Translator) {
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
export function membership(datatype: Datatype, { smt, signature }: Translator): SmtTerm[] {
  const element = datatype.constructors
    .flatMap(({ fields }) => fields)
    .find(({ sort }) => sort !== datatype);
  return datatype.constructors.flatMap((tag) => {
    const x = signature.fresh(element?.sort ?? datatype);
    const fields = signature.freshFor(tag.fields);
    const value = signature.construct(tag, fields);
    const isIn = (part: SmtTerm, item = x): SmtTerm => signature.member(datatype, item, part);
    const parts = fields.filter((_, i) => tag.fields[i].sort === datatype);
    const own = fields.filter((field) => !parts.includes(field));
    const cases = smt.or(
      ...own.map((field) => smt.equal(x, field)),
      ...parts.map((part) => isIn(part)),
    );
    const triggers = [[isIn(value)], ...parts.map((part) => [isIn(part), value])];
    return [
      smt.forall([x, ...fields], triggers, smt.equal(isIn(value), cases)),
      smt.forall(fields, [[value]], smt.and(...own.map((field) => isIn(value, field)))),
    ];
  });
}
