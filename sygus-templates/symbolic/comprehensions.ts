import { type List, listConstructors, type TermOf } from '../../language/index.js';
import type { Gate } from '../circuit/gate.js';
import type { Evaluated, Results } from './results.js';
import { type GuardedUnion, type Symbolic, variantOf } from './values.js';

/** A comprehension over a symbolic list. `body` gives its body's result for one element. */
export function comprehend(
  { form, sort }: TermOf<'each'>,
  whole: GuardedUnion,
  results: Results,
  body: (element: Symbolic, position: Gate) => Evaluated,
): Evaluated {
  const { circuit, values } = results;
  const { cons } = listConstructors(whole.variants[0].tag.datatype) as List;
  const built = listConstructors(sort) as List;
  const empty = (): Symbolic => {
    if (form === 'map' || form === 'filter') return values.construct(built.nil, []);
    if (form === 'forall' || form === 'exists') return circuit.constant(form === 'forall', sort);
    return circuit.integer(form === 'index' ? -1 : 0);
  };
  const join = (element: Symbolic, own: Symbolic, rest: Symbolic): Symbolic => {
    if (form === 'map') return values.construct(built.cons, [own, rest]);
    if (form === 'filter')
      return values.merge(own as Gate, values.construct(cons, [element, rest]), rest);
    const summand =
      form === 'sum' ? own : circuit.ite(own as Gate, circuit.integer(1), circuit.integer(0));
    return circuit.plus(summand as Gate, rest as Gate);
  };
  const step = ([element, others]: readonly Symbolic[], position: number): Evaluated => {
    const own = body(element, circuit.integer(position));
    const rest = () => from(others, position + 1);
    if (form === 'forall' || form === 'exists')
      return results.decide(form === 'exists', [() => own, rest]);
    return results.strictly([own], ([value]) =>
      form === 'index'
        ? results.choose(value as Gate, () => results.of(circuit.integer(position)), rest)
        : results.strictly([rest()], ([after]) => results.of(join(element, value, after))),
    );
  };
  const from = (list: Symbolic, position: number): Evaluated => {
    const node = variantOf(list, cons);
    return results.choose(
      node?.guard ?? circuit.false,
      () => step(node?.fields ?? [], position),
      () => results.of(empty()),
    );
  };
  return from(whole, 0);
}
